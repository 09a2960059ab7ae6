// The back end of a set by need: each combinator as one step of the graph reducer (see steps.h).
//
// The step builds the body and overwrites the redex with it. It pushes the spine that it has built,
// and unwinds from there. Where the body contains its own left side, as in `Y f = f (Y f)`, that is
// an edge to the redex: a cycle. A test or a host function on parameters alone is done in place,
// if it is what the body does first.
#include "variants/elimination/back_end.h"
#include "variants/elimination/graph/code.h"
#include "variants/elimination/graph/steps.h"
#include "variants/first_order.h"

typedef struct {
    Text *out;
    Combinators *emitted; // the combinators of this text: those asked for, and those they name
    const Combinator *combinator;
    Strings variables; // C for each parameter, and then for each name that a `let` has bound
    size_t temporaries;
    size_t nodes; // that the rewrite under way has made
} StepWriter;

// The name is there for profiles, and the number makes it unique.
static const char *descriptor_name(Combinators *emitted, const Combinator *combinator) {
    size_t position = 0;
    while (position < emitted->count && emitted->items[position] != combinator)
        position++;
    if (position == emitted->count)
        vector_push(emitted, combinator);
    return string_format("graph%zu_%s", position, generate_identifier(combinator->name));
}

// The position in `variables` of a variable; SIZE_MAX for any other term, or a combinator's name.
static size_t position_of(const StepWriter *writer, const Term *term) {
    size_t scope = writer->variables.count;
    bool is_bound = term->kind == TERM_VARIABLE && term->variable.index < scope;
    return is_bound ? scope - 1 - term->variable.index : SIZE_MAX;
}

static const Combinator *combinator_of(const StepWriter *writer, const Term *term) {
    size_t scope = writer->variables.count;
    if (term->kind != TERM_VARIABLE || term->variable.index < scope)
        return NULL;
    return writer->combinator->named.items[term->variable.index - scope];
}

static bool is_left_side(const StepWriter *writer, const Term *term) {
    for (size_t i = writer->combinator->arity; i-- > 0; term = term->apply.function)
        if (term->kind != TERM_APPLY || position_of(writer, term->apply.argument) != i)
            return false;
    return combinator_of(writer, term) == writer->combinator;
}

// Building

static const char *new_node(StepWriter *writer, const char *function, const char *argument) {
    const char *node = string_format("t%zu", ++writer->temporaries);
    text_format(writer->out, " Edge %s __attribute__((unused)) = NEW_NODE(%s, %s);", node, function,
                argument);
    writer->nodes++;
    return node;
}

static const char *constant_edge(StepWriter *writer, Value constant) {
    const Host *host = host_of(constant);
    if (!is_function(constant))
        return generate_constant(constant);
    if (host && primitive_c_name(host->id))
        return string_format("EDGE_TO(graph_primitives[%d])", (int)host->id);
    return new_node(writer, "EDGE_TO(graph_foreign)", generate_constant(constant));
}

static const char *build(StepWriter *writer, const Term *term);

// Adds to `spine` the edge to the head of `term`, and then those to its arguments.
static void build_parts(StepWriter *writer, const Term *term, Strings *spine) {
    if (is_left_side(writer, term)) {
        vector_push(spine, "redex");
    } else if (term->kind == TERM_APPLY) {
        build_parts(writer, term->apply.function, spine);
        vector_push(spine, build(writer, term->apply.argument));
    } else if (term->kind == TERM_LET) {
        vector_push(&writer->variables, build(writer, term->let.value));
        build_parts(writer, term->let.body, spine);
        writer->variables.count--;
    } else if (term->kind == TERM_IF || term->kind == TERM_SEQUENCE) {
        vector_push(spine, term->kind == TERM_IF ? "EDGE_TO(graph_if)" : "EDGE_TO(graph_sequence)");
        for (size_t i = 0; i < term_child_count(term); i++)
            vector_push(spine, build(writer, term_child(term, i)));
    } else if (term->kind == TERM_CONSTANT) {
        vector_push(spine, constant_edge(writer, term->constant));
    } else if (combinator_of(writer, term)) {
        const char *name = descriptor_name(writer->emitted, combinator_of(writer, term));
        vector_push(spine, string_format("EDGE_TO(%s)", name));
    } else {
        vector_push(spine, writer->variables.items[position_of(writer, term)]);
    }
}

// Replaces each of the first `count` parts by its application to the part before.
static void build_spine(StepWriter *writer, Strings *spine, size_t count) {
    for (size_t i = 1; i < count; i++)
        spine->items[i] = new_node(writer, spine->items[i - 1], spine->items[i]);
}

static const char *build(StepWriter *writer, const Term *term) {
    Strings spine = {0};
    build_parts(writer, term, &spine);
    build_spine(writer, &spine, spine.count);
    return spine.items[spine.count - 1];
}

// Rewriting

static void write_reduction(const StepWriter *writer) {
    text_add(writer->out, " COUNT_ENTRY(");
    generate_string_literal(writer->out, writer->combinator->name);
    text_format(writer->out, "); REDUCE(%zu);", writer->combinator->arity);
}

// Returns the number of slots that it pushes above the redex.
static size_t write_update(StepWriter *writer, const Term *term) {
    Strings spine = {0};
    build_parts(writer, term, &spine);
    if (spine.count == 1) {
        text_format(writer->out, " return graph_become(MACHINE, %s);", spine.items[0]);
        return 0;
    }
    size_t last = spine.count - 1;
    build_spine(writer, &spine, last);
    text_format(writer->out, " set_node(*top, %s, %s);", spine.items[last - 1], spine.items[last]);
    for (size_t i = last - 1; i > 0; i--)
        text_format(writer->out, " *++top = as_node(%s);", spine.items[i]);
    text_format(writer->out, " return graph_unwind(MACHINE, %s);", spine.items[0]);
    return last - 1;
}

static void write_rewrite(StepWriter *writer, const Term *term) {
    Text *out = writer->out;
    Text update = {0};
    size_t arity = writer->combinator->arity;
    writer->out = &update;
    writer->nodes = 0;
    size_t pushed = write_update(writer, term);
    writer->out = out;
    if (pushed >= arity)
        text_format(out, " REQUIRE_SLOTS(%zu);", pushed + 1 - arity);
    text_format(out, " REQUIRE_NODES(%zu);", writer->nodes);
    for (size_t i = 0; i < arity; i++)
        text_format(out, " Edge x%zu __attribute__((unused)) = ON_SPINE(%zu);", i, i);
    write_reduction(writer);
    text_format(out, " Edge redex __attribute__((unused)) = (Edge)*top;%s", text_string(&update));
}

// Whether `term` is a parameter, a constant that is no function, or a primitive on such terms.
static bool is_computable(const StepWriter *writer, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return !is_function(term->constant);
    if (!term_first_order_call(term))
        return position_of(writer, term) != SIZE_MAX;
    for (; term->kind == TERM_APPLY; term = term->apply.function)
        if (!is_computable(writer, term->apply.argument))
            return false;
    return true;
}

// Writes the statements that evaluate such a term, and returns C for its value.
static const char *compute(StepWriter *writer, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return constant_edge(writer, term->constant);
    const char *value = string_format("t%zu", ++writer->temporaries);
    const Host *host = term_first_order_call(term);
    if (!host) {
        text_format(writer->out, " FORCE(%s, %zu);", value, position_of(writer, term));
        return value;
    }
    Strings operands = {0};
    if (host->arity == 2)
        vector_push(&operands, compute(writer, term->apply.function->apply.argument));
    vector_push(&operands, compute(writer, term->apply.argument));
    text_format(writer->out, " Value %s __attribute__((unused)) = %s(%s);", value,
                primitive_c_name(host->id), strings_join(&operands, ", "));
    return value;
}

static void write_result(StepWriter *writer, const Term *term) {
    if (term->kind == TERM_IF && is_computable(writer, term->branch.test)) {
        text_format(writer->out, " if (is_true(%s)) {", compute(writer, term->branch.test));
        write_result(writer, term->branch.then);
        text_add(writer->out, " } else {");
        write_result(writer, term->branch.otherwise);
        text_add(writer->out, " }");
    } else if (term->kind == TERM_SEQUENCE && is_computable(writer, term->sequence.first)) {
        compute(writer, term->sequence.first);
        write_result(writer, term->sequence.second);
    } else if (term->kind == TERM_APPLY && is_computable(writer, term)) {
        const char *value = compute(writer, term);
        write_reduction(writer);
        text_format(writer->out, " return graph_become_value(MACHINE, %s);", value);
    } else {
        write_rewrite(writer, term);
    }
}

static void write_step(Text *out, Combinators *emitted, const Combinator *combinator) {
    StepWriter writer = {out, emitted, combinator};
    for (size_t i = 0; i < combinator->arity; i++)
        vector_push(&writer.variables, string_format("x%zu", i));
    const char *name = descriptor_name(emitted, combinator);
    text_format(out, "%sSTEP(%s_step) { REQUIRE_ARGUMENTS(%zu);",
                generate_line_directive(combinator->place), name, combinator->arity);
    write_result(&writer, combinator->body);
    text_format(out, " }\nstatic const GraphCombinator %s = {%s_step, %zu};\n", name, name,
                combinator->arity);
}

// The code of a combinator is its GraphCombinator.
static Strings generate(Text *out, const EntriesList *combinators) {
    Combinators emitted = {0};
    Strings codes = {0};
    for (size_t i = 0; i < combinators->count; i++)
        vector_push(&codes, string_format("&%s", descriptor_name(
                                                     &emitted, combinators->items[i].combinator)));
    Text steps = {0};
    for (size_t i = 0; i < emitted.count; i++) {
        generate_heading(&steps, i < combinators->count ? &combinators->items[i]
                                                        : &(Entries){emitted.items[i]});
        write_step(&steps, &emitted, emitted.items[i]);
    }
    text_add(out, "#include \"variants/elimination/graph/steps.h\"\n\n");
    for (size_t i = 0; i < emitted.count; i++)
        text_format(out, "static const GraphCombinator %s;\n",
                    descriptor_name(&emitted, emitted.items[i]));
    text_add(out, text_string(&steps));
    return codes;
}

static Value entry_value(const void *code, const Entries *entries, size_t entry) {
    (void)entries;
    (void)entry;
    return (Value)code;
}

static Value site_value(const void *code, const Entries *entries, size_t entry, Site *site) {
    const GraphCombinator *shared = (const GraphCombinator *)entry_value(code, entries, entry);
    return (Value)NEW(GraphCombinator, shared->step, shared->arity, site);
}

const BackEnd graph_back_end = {generate, entry_value, site_value, graph_code_new, graph_describe};
