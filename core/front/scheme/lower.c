#include "core/front/scheme/lower.h"

#include <ctype.h>

#include "core/front/scheme/analysis.h"
#include "core/front/scheme/block.h"
#include "core/front/scheme/files.h"
#include "core/front/scheme/order.h"
#include "core/library/scheme/procedures.h"
#include "core/library/scheme/run.h"

struct Lowering {
    Expander *expander;
    Map global_names; // from a stem to how many references have it
    Map local_names;  // the same for the variables in scope
    Strings stems;    // of those variables
    Map adapted;      // one more than each count of arguments that has its adapter

    // What runs before the program's own forms, in this order.
    Block functions;
    Block procedures;
    Block values;

    Literals literals;
    Positions unknown_counts; // of the arguments of calls whose callee is not known
    bool has_rest_procedures; // as values
};

Lowering *lowering_new(Expander *expander) {
    return NEW(Lowering, expander);
}

// Terms

static const Term *constant(Value value, uint32_t offset) {
    return term_located(term_constant(value), offset);
}

static const Term *applied(const Term *function, size_t count, const Term *const *arguments) {
    for (size_t i = 0; i < count; i++)
        function = term_apply(function, arguments[i]);
    return function;
}

#define CALL_ROW(identifier, offset, ...)                                 \
    applied(constant((Value)ROW(identifier), offset),                     \
            sizeof((const Term *[]){__VA_ARGS__}) / sizeof(const Term *), \
            (const Term *[]){__VA_ARGS__})

// Places. Their names are those of .lam, and none hides another: `set-x!` is set_x_, a second one
// set_x_'2.

static Name stem_of(Value symbol, const char *suffix) {
    enum { LONGEST = 60 };
    const char *name = symbol_name(symbol);
    Text stem = {0};
    if (!isalpha((unsigned char)*name))
        text_add_char(&stem, '_');
    for (; *name && stem.length < LONGEST; name++)
        text_add_char(&stem, isalnum((unsigned char)*name) ? *name : '_');
    text_add(&stem, suffix);
    return name_of(text_string(&stem));
}

static Name unique_name(Map *counts_so_far, Name stem) {
    intptr_t count = map_get(counts_so_far, stem) + 1;
    map_put(counts_so_far, stem, count);
    return count == 1 ? stem : name_of(string_format("%s'%td", stem, count));
}

static Name local_name(Lowering *lowering, Name stem) {
    vector_push(&lowering->stems, stem);
    return unique_name(&lowering->local_names, stem);
}

static void leave_scope(Lowering *lowering, size_t stem_count) {
    while (lowering->stems.count > stem_count) {
        Name stem = lowering->stems.items[--lowering->stems.count];
        map_put(&lowering->local_names, stem, map_get(&lowering->local_names, stem) - 1);
    }
}

static Place new_place(Lowering *lowering, const Variable *variable, const char *suffix) {
    Name stem = stem_of(variable->symbol, suffix);
    if (!variable->is_global)
        return (Place){.name = local_name(lowering, stem)};
    return (Place){store_reference(unique_name(&lowering->global_names, stem))};
}

static const Term *read_place(Place place, uint32_t offset) {
    return term_located(place.reference ? term_get(place.reference) : term_variable(place.name),
                        offset);
}

static void fill_place(Block *block, Place place, const Term *value) {
    if (place.reference)
        block_do(block, term_located(term_set(place.reference, value), value->offset));
    else
        vector_push(block, (Step){place.name, value});
}

static bool is_boxed(const Variable *variable) {
    return !variable->is_global && (variable->is_assigned || variable->is_early);
}

// Procedures

static const Term *lower(Lowering *lowering, const Node *node);

static void bind_value(Lowering *lowering, Block *block, Variable *variable, const Term *value) {
    variable->place = new_place(lowering, variable, "");
    fill_place(block, variable->place,
               is_boxed(variable) ? CALL_ROW(box, value->offset, value) : value);
}

static const Term *lower_function(Lowering *lowering, const Lambda *lambda, uint32_t offset) {
    size_t scope = lowering->stems.count;
    Strings names = {0};
    Block boxes = {0};
    for (size_t i = 0; i < lambda->parameters.count; i++) {
        Variable *parameter = lambda->parameters.items[i];
        parameter->place = new_place(lowering, parameter, "");
        vector_push(&names, parameter->place.name);
        if (is_boxed(parameter))
            bind_value(lowering, &boxes, parameter, read_place(parameter->place, offset));
    }
    if (names.count == 0)
        vector_push(&names, local_name(lowering, name_of("_")));
    const Term *term = block_finish(&boxes, lower(lowering, lambda->body), offset);
    while (names.count > 0)
        term = term_located(term_lambda(names.items[--names.count], term), offset);
    leave_scope(lowering, scope);
    return term;
}

// Each function is read from its place if it has one, and otherwise is made here.
static const Term *lower_procedure(Lowering *lowering, const Lambda *lambda, uint32_t offset) {
    lowering->has_rest_procedures |= lambda->formals->has_rest;
    const Term *function = lambda->place.reference || lambda->place.name
                               ? read_place(lambda->place, offset)
                               : lower_function(lowering, lambda, offset);
    const Term *first =
        CALL_ROW(procedure, offset, constant(make_object(lambda->formals), offset), function);
    return lambda->next
               ? CALL_ROW(clauses, offset, first, lower_procedure(lowering, lambda->next, offset))
               : first;
}

// A global gets its places where it is first needed, and a standard one its code too.
static Place function_place(Lowering *lowering, const Variable *variable, Lambda *clause) {
    if (!clause->place.reference && !clause->place.name) {
        clause->place = new_place(lowering, variable, "");
        if (variable->is_standard) {
            const Term *function = lower_function(lowering, clause, OFFSET_NOWHERE);
            fill_place(&lowering->functions, clause->place, function);
        }
    }
    return clause->place;
}

static Place value_place(Lowering *lowering, Variable *variable) {
    if (variable->place.reference || variable->place.name)
        return variable->place;
    Lambda *known = known_procedure(variable);
    variable->place = new_place(lowering, variable, known ? "'" : "");
    if (variable->is_standard) {
        for (Lambda *clause = known; clause; clause = clause->next)
            function_place(lowering, variable, clause);
        const Term *value = lower(lowering, variable->value);
        fill_place(known ? &lowering->procedures : &lowering->values, variable->place, value);
    }
    return variable->place;
}

// A script may use what a library of an earlier one has defined.
static bool is_value(const Lowering *lowering, const Variable *variable) {
    return variable->is_used_as_value || (variable->library && lowering->expander->takes_scripts);
}

static bool is_needed(const Lowering *lowering, const Variable *variable) {
    return variable->is_called || is_value(lowering, variable) ||
           !variable->value->lambda->is_inlined;
}

// Where none of its places has to be filled before another is named.
static void bind_procedure(Lowering *lowering, Block *functions, Block *values,
                           Variable *variable) {
    const Node *node = variable->value;
    if (!is_needed(lowering, variable))
        return;
    bool is_only_value =
        is_value(lowering, variable) && !variable->is_called && !variable->is_global;
    for (Lambda *clause = node->lambda; clause && !is_only_value; clause = clause->next) {
        Place place = function_place(lowering, variable, clause);
        const Term *function = lower_function(lowering, clause, node->offset);
        fill_place(functions, place, function);
    }
    if (is_value(lowering, variable)) {
        const Term *procedure = lower(lowering, node);
        fill_place(values, value_place(lowering, variable), procedure);
    }
}

// Local procedures that may call and name each other.
static void bind_recursively(Lowering *lowering, Block *block, Variables procedures) {
    VECTOR(Binding) bindings = {0};
    for (size_t i = 0; i < procedures.count; i++) {
        Variable *variable = procedures.items[i];
        uint32_t offset = variable->value->offset;
        for (Lambda *clause = variable->value->lambda; clause; clause = clause->next)
            function_place(lowering, variable, clause);
        if (variable->is_used_as_value)
            fill_place(block, value_place(lowering, variable),
                       CALL_ROW(procedure, offset,
                                constant(make_object(variable->value->lambda->formals), offset),
                                constant(VALUE_NIL, offset)));
    }
    for (size_t i = 0; i < procedures.count; i++) {
        const Node *node = procedures.items[i]->value;
        for (const Lambda *clause = node->lambda; clause; clause = clause->next)
            vector_push(&bindings, (Binding){clause->place.name,
                                             lower_function(lowering, clause, node->offset)});
    }
    if (bindings.count > 0)
        vector_push(block, (Step){.rec = bindings.items, bindings.count});
    for (size_t i = 0; i < procedures.count; i++) {
        const Variable *variable = procedures.items[i];
        uint32_t offset = variable->value->offset;
        if (variable->is_used_as_value)
            block_do(block, CALL_ROW(become, offset, read_place(variable->place, offset),
                                     lower(lowering, variable->value)));
    }
}

// Variables

static bool is_unbound(const Variable *variable) {
    return variable->definitions == 0 && !variable->imported && !variable->is_open;
}

static const Term *unbound(const Lowering *lowering, const Node *node) {
    Value symbol = node->variable->symbol;
    return CALL_ROW(unbound, node->offset, constant(symbol, node->offset),
                    constant(library_exporting(lowering->expander, symbol), node->offset));
}

static const Term *checked(const Node *node, const Term *value) {
    const Variable *variable = node->variable;
    bool is_early = variable->library ? node->is_early && !variable->imported : variable->is_early;
    return is_early
               ? CALL_ROW(defined, node->offset, constant(variable->symbol, node->offset), value)
               : value;
}

static const Term *lower_variable(Lowering *lowering, const Node *node) {
    if (is_unbound(node->variable))
        return unbound(lowering, node);
    const Term *held = read_place(value_place(lowering, node->variable), node->offset);
    return checked(node, is_boxed(node->variable) ? CALL_ROW(unbox, node->offset, held) : held);
}

// The term gives the value if the variable is global.
static const Term *assignment(Lowering *lowering, Variable *variable, const Term *value,
                              uint32_t offset) {
    Place place = value_place(lowering, variable);
    return place.reference ? term_located(term_set(place.reference, value), offset)
                           : CALL_ROW(set_box, offset, read_place(place, offset), value);
}

static const Term *lower_effect(Lowering *lowering, const Node *node) {
    if (node->kind != NODE_ASSIGN)
        return lower(lowering, node);
    const Term *value = lower(lowering, node->parts.items[0]);
    if (is_unbound(node->variable))
        return term_located(term_sequence(value, unbound(lowering, node)), node->offset);
    return assignment(lowering, node->variable, value, node->offset);
}

// Blocks

static void bind_part(Lowering *lowering, Block *block, Variable *variable, const Node *value) {
    if (!variable)
        block_do(block, lower_effect(lowering, value));
    else if (known_procedure(variable))
        bind_procedure(lowering, block, block, variable);
    else if (variable->place.reference || variable->place.name || variable->is_global)
        block_do(block, assignment(lowering, variable, lower(lowering, value), value->offset));
    else
        bind_value(lowering, block, variable, lower(lowering, value));
}

static void bind_component(Lowering *lowering, Block *block, const Node *body,
                           const Component *component) {
    Variables procedures = {0};
    Positions others = {0};
    for (size_t i = 0; i < component->positions.count; i++) {
        size_t position = component->positions.items[i];
        Variable *variable = body->variables.items[position];
        if (variable && known_procedure(variable)) {
            vector_push(&procedures, variable);
            continue;
        }
        vector_push(&others, position);
        if (variable && component->is_recursive) {
            variable->is_early = true;
            bind_value(lowering, block, variable, constant(SCHEME_UNASSIGNED, body->offset));
        }
    }
    bool is_hoisted = others.count == 0 && order_is_closed(body, component);
    for (size_t i = 0; i < procedures.count; i++)
        procedures.items[i]->is_global |= is_hoisted;
    if (component->is_recursive && procedures.count > 0 && !procedures.items[0]->is_global)
        bind_recursively(lowering, block, procedures);
    else
        for (size_t i = 0; i < procedures.count; i++)
            bind_procedure(lowering, is_hoisted ? &lowering->functions : block,
                           is_hoisted ? &lowering->procedures : block, procedures.items[i]);
    for (size_t i = 0; i < others.count; i++)
        bind_part(lowering, block, body->variables.items[others.items[i]],
                  body->parts.items[others.items[i]]);
}

static void bind_body(Lowering *lowering, Block *block, const Node *body) {
    bool *is_procedure = NEW_ARRAY(bool, body->parts.count);
    for (size_t i = 0; i < body->variables.count; i++)
        is_procedure[i] = body->variables.items[i] && known_procedure(body->variables.items[i]);
    Components components = order_components(body, is_procedure);
    for (size_t i = 0; i < components.count; i++)
        bind_component(lowering, block, body, &components.items[i]);
}

typedef const Term *Lower(Lowering *lowering, const Node *node);

static const Term *lower_block(Lowering *lowering, const Node *node, Lower *lower_result) {
    size_t scope = lowering->stems.count;
    Block block = {0};
    if (node->kind == NODE_BODY)
        bind_body(lowering, &block, node);
    for (size_t i = 0; node->kind != NODE_BODY && i + 1 < node->parts.count; i++)
        bind_part(lowering, &block, node->kind == NODE_LET ? node->variables.items[i] : NULL,
                  node->parts.items[i]);
    const Term *term =
        block_finish(&block, lower_result(lowering, node_result(node)), node->offset);
    leave_scope(lowering, scope);
    return term;
}

// Conditionals

static const Term *lower_test(Lowering *lowering, const Node *node);

static const Term *lower_if(Lowering *lowering, const Node *node, Lower *lower_branch) {
    const Node *test = node->parts.items[0];
    bool is_swapped = false;
    for (; test->row && string_equal(test->row->name, "scm_not"); test = test->parts.items[0])
        is_swapped = !is_swapped;
    const Term *condition = lower_test(lowering, test);
    const Term *then = lower_branch(lowering, node->parts.items[1 + is_swapped]);
    const Term *otherwise = lower_branch(lowering, node->parts.items[2 - is_swapped]);
    return term_located(term_if(condition, then, otherwise), node->offset);
}

static const Term *lower_or(Lowering *lowering, const Node *node, Lower *lower_rest) {
    const Node *first = node->parts.items[0];
    uint32_t offset = node->offset;
    if (lower_rest == lower_test || gives_boolean(first)) {
        const Term *test = lower_test(lowering, first);
        return term_if(test, constant(VALUE_TRUE, offset), lower_rest(lowering, node_result(node)));
    }
    const Term *value = lower(lowering, first);
    size_t scope = lowering->stems.count;
    Name name = value->kind == TERM_VARIABLE ? value->variable.name
                                             : local_name(lowering, name_of("first"));
    const Term *choice =
        term_if(CALL_ROW(truth, offset, read_place((Place){.name = name}, offset)),
                read_place((Place){.name = name}, offset), lower_rest(lowering, node_result(node)));
    leave_scope(lowering, scope);
    return value->kind == TERM_VARIABLE ? choice
                                        : term_located(term_let(name, value, choice), offset);
}

// A boolean: whether the value is other than #f.
static const Term *lower_test(Lowering *lowering, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return constant(make_boolean(node->constant != VALUE_FALSE), node->offset);
    case NODE_IF:
        return lower_if(lowering, node, lower_test);
    case NODE_OR:
        return lower_or(lowering, node, lower_test);
    case NODE_SEQUENCE:
    case NODE_LET:
    case NODE_BODY:
        return lower_block(lowering, node, lower_test);
    default:
        return gives_boolean(node) ? lower(lowering, node)
                                   : CALL_ROW(truth, node->offset, lower(lowering, node));
    }
}

// Calls

static const Term *with_arguments(Lowering *lowering, const Term *function, const Node *node,
                                  size_t start) {
    if (start == node->parts.count)
        return term_apply(function, constant(VALUE_NIL, node->offset));
    for (size_t i = start; i < node->parts.count; i++)
        function = term_apply(function, lower(lowering, node->parts.items[i]));
    return function;
}

static const Term *lower_call(Lowering *lowering, const Node *call) {
    const Node *callee = call->parts.items[0];
    uint32_t offset = call->offset;
    size_t count = call->parts.count - 1;
    const Term *function;
    if (call->lambda) {
        Place place = function_place(lowering, callee->variable, call->lambda);
        function = checked(callee, read_place(place, offset));
    } else if (count < CALLEES_BY_COUNT) {
        const Host *row = library_find(string_format("scm_callee%zu", count));
        function = term_apply(constant((Value)row, offset), lower(lowering, callee));
    } else {
        function = CALL_ROW(callee, offset, constant(make_integer((int64_t)count), offset),
                            lower(lowering, callee));
    }
    if (!call->lambda && !map_put(&lowering->adapted, (const void *)(count + 1), true))
        vector_push(&lowering->unknown_counts, count);
    return with_arguments(lowering, function, call, 1);
}

static const Term *lower_primitive(Lowering *lowering, const Node *node) {
    if (!node->row)
        return with_arguments(lowering, lower(lowering, node->parts.items[0]), node, 1);
    bool negates_boolean =
        string_equal(node->row->name, "scm_not") && gives_boolean(node->parts.items[0]);
    Value function = negates_boolean ? host_value(HOST_NOT) : (Value)node->row;
    return with_arguments(lowering, constant(function, node->offset), node, 0);
}

static const Term *lower(Lowering *lowering, const Node *node) {
    uint32_t offset = node->offset;
    switch (node->kind) {
    case NODE_CONSTANT:
        literals_add(&lowering->literals, node->constant);
        // In a box, which those who print or compare terms do not look into.
        return node->has_labels
                   ? CALL_ROW(unbox, offset,
                              constant(make_object(NEW(Box, &box_kind, node->constant)), offset))
                   : constant(node->constant, offset);
    case NODE_VARIABLE:
        return lower_variable(lowering, node);
    case NODE_ASSIGN: {
        const Term *effect = lower_effect(lowering, node);
        return effect->kind == TERM_SET
                   ? term_located(term_sequence(effect, constant(SCHEME_UNSPECIFIED, offset)),
                                  offset)
                   : effect;
    }
    case NODE_IF:
        return lower_if(lowering, node, lower);
    case NODE_OR:
        return lower_or(lowering, node, lower);
    case NODE_LAMBDA:
        return lower_procedure(lowering, node->lambda, offset);
    case NODE_CALL:
        return lower_call(lowering, node);
    case NODE_PRIMITIVE:
        return lower_primitive(lowering, node);
    default:
        return lower_block(lowering, node, lower);
    }
}

// The top level

static const Term *standard_function(Lowering *lowering, const char *name) {
    Variable *variable = standard_variable(lowering->expander, name);
    analyse_standard(lowering->expander, variable);
    return read_place(function_place(lowering, variable, known_procedure(variable)),
                      OFFSET_NOWHERE);
}

// See core/library/scheme/procedures.c.
static void add_adapter(Lowering *lowering, size_t count) {
    const uint32_t nowhere = OFFSET_NOWHERE;
    const Term *list = constant(VALUE_NIL, nowhere);
    for (size_t i = count; i > 0; i--)
        list =
            CALL_ROW(cons, nowhere,
                     read_place((Place){.name = name_of(string_format("x%zu", i))}, nowhere), list);
    const Term *term = term_apply(standard_function(lowering, "%apply"),
                                  CALL_ROW(pending, nowhere, constant(VALUE_NIL, nowhere)));
    term = term_apply(term, list);
    for (size_t i = count > 0 ? count : 1; i > 0; i--)
        term = term_located(term_lambda(name_of(string_format("x%zu", i)), term), nowhere);
    block_do(&lowering->procedures,
             CALL_ROW(adapter, nowhere, constant(make_integer((int64_t)count), nowhere), term));
}

static void declare_early(Lowering *lowering, Block *block, Variable *variable) {
    const Term *unassigned = constant(SCHEME_UNASSIGNED, OFFSET_NOWHERE);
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
    const Term *result = constant(is_script ? SCHEME_UNSPECIFIED : make_integer(0), nowhere);
    Block declarations = {0}, forms = {0}, whole = {0};
    for (size_t i = 0; i < expander->forms.count; i++) {
        TopForm form = expander->forms.items[i];
        if (!form.node)
            declare_early(lowering, &declarations, form.variable);
        else if (is_script && !form.variable && i + 1 == expander->forms.count)
            result = lower(lowering, form.node);
        else
            bind_part(lowering, &forms, form.variable, form.node);
    }
    result = with_exit(lowering, block_finish(&forms, result, nowhere));
    while ((lowering->has_rest_procedures || is_script) && lowering->unknown_counts.count > 0)
        add_adapter(lowering, lowering->unknown_counts.items[--lowering->unknown_counts.count]);
    if (!is_script) {
        block_do(&whole,
                 CALL_ROW(begin, nowhere, constant(literals_value(&lowering->literals), nowhere)));
        result = CALL_ROW(end, nowhere, result);
    }
    lowering->literals = (Literals){0};
    append_steps(&whole, &lowering->functions);
    append_steps(&whole, &lowering->procedures);
    append_steps(&whole, &lowering->values);
    append_steps(&whole, &declarations);
    return block_finish(&whole, result, nowhere);
}
