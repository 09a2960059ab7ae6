#include "core/front/scheme/lower/top_level.h"

#include "core/front/scheme/lower/analysis.h"

static const Term *standard_function(Lowering *lowering, const char *name) {
    Variable *variable = standard_variable(lowering->expander, name);
    analyse_standard(lowering->expander, variable);
    return read_place(function_place(lowering, variable, known_procedure(variable)),
                      OFFSET_NOWHERE);
}

// See core/library/scheme/procedures.c.
static void add_adapter(Lowering *lowering, size_t count) {
    const uint32_t nowhere = OFFSET_NOWHERE;
    const Term *list = constant_at(VALUE_NIL, nowhere);
    for (size_t i = count; i > 0; i--)
        list =
            CALL_ROW(cons, nowhere,
                     read_place((Place){.name = name_of(string_format("x%zu", i))}, nowhere), list);
    const Term *term = term_apply(standard_function(lowering, "%apply"),
                                  CALL_ROW(pending, nowhere, constant_at(VALUE_NIL, nowhere)));
    term = term_apply(term, list);
    for (size_t i = count > 0 ? count : 1; i > 0; i--)
        term = term_located(term_lambda(name_of(string_format("x%zu", i)), term), nowhere);
    block_do(&lowering->procedures,
             CALL_ROW(adapter, nowhere, constant_at(make_integer((int64_t)count), nowhere), term));
}

static void declare_early(Lowering *lowering, Block *block, Variable *variable) {
    const Term *unassigned = constant_at(SCHEME_UNASSIGNED, OFFSET_NOWHERE);
    if (is_unbound(variable))
        return;
    for (Lambda *clause = known_procedure(variable); clause; clause = clause->next)
        fill_place(block, function_place(lowering, variable, clause), unassigned);
    fill_place(block, value_place(lowering, variable), unassigned);
}

static void append_steps(Block *block, Block *steps) {
    for (size_t i = 0; i < steps->count; i++)
        vector_push(block, steps->items[i]);
    *steps = (Block){0};
}

// If the program can call `exit`, all of it is a thunk that `exit` escapes from.
static const Term *with_exit(Lowering *lowering, const Term *program) {
    if (!standard_variable(lowering->expander, "%exit")->place.reference)
        return program;
    const Term *thunk = term_located(term_lambda(name_of("_"), program), OFFSET_NOWHERE);
    return term_apply(standard_function(lowering, "%with-exit"), thunk);
}

const Term *lower_forms(Lowering *lowering) {
    const Expander *expander = lowering->expander;
    const uint32_t nowhere = OFFSET_NOWHERE;
    bool is_script = expander->takes_scripts;
    const Term *result = constant_at(is_script ? SCHEME_UNSPECIFIED : make_integer(0), nowhere);
    Block declarations = {0}, forms = {0}, whole = {0};
    if (lowering->recovers)
        block_do(&forms, term_apply(standard_function(lowering, "%recover"),
                                    constant_at(VALUE_NIL, nowhere)));
    lowering->recovers = false;
    for (size_t i = 0; i < expander->forms.count; i++) {
        TopForm form = expander->forms.items[i];
        if (!form.node)
            declare_early(lowering, &declarations, form.variable);
        else if (is_script && !form.variable && i + 1 == expander->forms.count)
            result = lower_node(lowering, form.node);
        else
            bind_part(lowering, &forms, form.variable, form.node);
    }
    result = with_exit(lowering, block_finish(&forms, result, nowhere));
    while ((lowering->has_rest_procedures || is_script) && lowering->unknown_counts.count > 0)
        add_adapter(lowering, lowering->unknown_counts.items[--lowering->unknown_counts.count]);
    if (!is_script) {
        block_do(&whole, CALL_ROW(begin, nowhere,
                                  constant_at(literals_value(&lowering->literals), nowhere)));
        result = CALL_ROW(end, nowhere, result);
    }
    lowering->literals = (Literals){0};
    append_steps(&whole, &lowering->functions);
    append_steps(&whole, &lowering->procedures);
    append_steps(&whole, &lowering->values);
    append_steps(&whole, &declarations);
    return block_finish(&whole, result, nowhere);
}
