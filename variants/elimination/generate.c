// From the definitions of combinators to C.
//
// A combinator of arity n is n functions, or stages. Each but the last makes a closure for the next
// that holds the arguments so far, less those that the body does not use. The last is the body,
// one application a statement, from left to right, ending in a tail call.
//
// A closure with up to three slots takes two granules of the heap. A stage that runs at every call
// and would need more holds the previous closure instead of a copy of it.
#include <ctype.h>
#include <string.h>

#include "variants/elimination/rule_set.h"

enum { SMALL_CLOSURE_SLOTS = 3 };

// Where each argument is: in which slot, after following slot 0 how many times.
typedef struct {
    uint32_t held; // the parameters that have a place
    unsigned links[MAX_PARAMETERS];
    unsigned slot[MAX_PARAMETERS];
    unsigned slot_count;
} Layout;

typedef struct {
    Text *out;
    Vector *shared; // the bodies of the shared stages so far
    const Combinator *combinator;
    uint32_t used;         // the parameters that the body mentions
    const char *directive; // #line
    Layout layout;         // of the closure that the body is entered with
    size_t temporaries;
} Generator;

void generate_string_literal(Text *out, const char *string) {
    text_add_char(out, '"');
    for (const unsigned char *at = (const unsigned char *)string; *at; at++)
        if (*at < ' ' || *at > '~' || strchr("\"\\?", *at))
            text_format(out, "\\%03o", *at);
        else
            text_add_char(out, (char)*at);
    text_add_char(out, '"');
}

// The name is there for profiles, and the number makes it unique.
static const char *stage_name(const Entry *entry, size_t stage) {
    Text name = {0};
    text_format(&name, "entry%zu_", entry->index);
    for (const unsigned char *at = (const unsigned char *)entry->combinator->name; *at; at++)
        text_add_char(&name, *at < 0x80 && isalnum(*at) ? (char)*at : '_');
    text_format(&name, "_stage%zu", stage);
    return text_string(&name);
}

static size_t parameter_of(const Combinator *combinator, const Term *variable) {
    return combinator->arity - 1 - variable->variable.index;
}

static uint32_t used_parameters(const Combinator *combinator, const Term *term) {
    uint32_t used = term->kind == TERM_VARIABLE ? 1U << parameter_of(combinator, term) : 0;
    for (size_t i = 0; i < term_child_count(term); i++)
        used |= used_parameters(combinator, term_child(term, i));
    return used;
}

// The used parameters among `received`, in order.
static Layout flat_layout(const Generator *generator, uint32_t received) {
    Layout layout = {.held = received & generator->used};
    for (size_t parameter = 0; parameter < MAX_PARAMETERS; parameter++)
        if (layout.held >> parameter & 1)
            layout.slot[parameter] = layout.slot_count++;
    return layout;
}

// A parameter that has no place in `self` is the one that this stage receives.
static const char *access(const Layout *layout, size_t parameter) {
    if (!(layout->held >> parameter & 1))
        return "argument";
    const char *closure = "self";
    for (unsigned i = 0; i < layout->links[parameter]; i++)
        closure = string_format("HELD(%s, 0)", closure);
    return string_format("HELD(%s, %u)", closure, layout->slot[parameter]);
}

// The body of a function that returns a closure for `next`.
static const char *holding_body(const char *next, const Vector *slots) {
    Text body = {0};
    text_format(&body, "{ NEW_STAGE(%s, %zu);", next, slots->count);
    for (size_t i = 0; i < slots->count; i++)
        text_format(&body, " HELD(closure, %zu) = %s;", i, (const char *)slots->items[i]);
    text_add(&body, " return (Value)closure; }");
    return text_string(&body);
}

// Operand stages are most of a set's functions, and differ only in the stage that follows. They
// jump to a few shared ones, which halves the time that a large family takes to compile.
static void emit_operand_stage(Generator *generator, const char *name, const char *next,
                               const Vector *slots) {
    const char *body = holding_body("next", slots);
    if (vector_find_string(generator->shared, body) < 0) {
        text_format(generator->out, "%sSHARED_STAGE(hold%zu) %s\n", generator->directive,
                    generator->shared->count, body);
        vector_push(generator->shared, body);
    }
    text_format(generator->out, "%sSTAGE(%s) { return hold%ld(self, argument, %s); }\n",
                generator->directive, name, vector_find_string(generator->shared, body), next);
}

// The stages that take the operands, those in entry->captured first. Every entry ends in the same
// closure, so all share the later stages.
static void emit_operand_stages(Generator *generator, const Entry *entry) {
    const Combinator *combinator = generator->combinator;
    uint32_t all = (1U << combinator->operands) - 1;
    uint32_t received = 0;
    for (size_t stage = 0; received != all; stage++) {
        Layout before = flat_layout(generator, received);
        uint32_t early = entry->captured & ~received;
        received |= 1U << __builtin_ctz(early ? early : ~received);
        Vector slots = {0};
        for (uint32_t rest = received & generator->used; rest; rest &= rest - 1)
            vector_push(&slots, access(&before, (size_t)__builtin_ctz(rest)));
        const Entry *next = received == all ? combinator->entries.items[0] : entry;
        emit_operand_stage(generator, stage_name(entry, stage), stage_name(next, stage + 1),
                           &slots);
    }
}

static void emit_variable_stage(Generator *generator, size_t stage) {
    Layout *layout = &generator->layout;
    bool used = generator->used >> stage & 1;
    Vector slots = {0};
    if (layout->slot_count + used > SMALL_CLOSURE_SLOTS) {
        vector_push(&slots, "self");
        for (size_t parameter = 0; parameter < stage; parameter++)
            layout->links[parameter]++;
    } else {
        for (unsigned slot = 0; slot < layout->slot_count; slot++)
            vector_push(&slots, string_format("HELD(self, %u)", slot));
    }
    if (used) {
        layout->held |= 1U << stage;
        layout->slot[stage] = (unsigned)slots.count;
        vector_push(&slots, "argument");
    }
    layout->slot_count = (unsigned)slots.count;
    const Entry *entry = generator->combinator->entries.items[0];
    text_format(generator->out, "%sSTAGE(%s) %s\n", generator->directive, stage_name(entry, stage),
                holding_body(stage_name(entry, stage + 1), &slots));
}

static const char *constant_string(Value constant) {
    const Host *host = host_of(constant);
    if (host)
        return string_format("host_value(%d)", (int)host->id);
    return string_format("(Value)%#zxU", (size_t)constant);
}

static const char *const primitives[HOST_COUNT] = {
#define X(identifier, name, function) [HOST_##identifier] = "primitive_" #function,
    UNARY_HOSTS(X) BINARY_HOSTS(X)
#undef X
};

static void emit_into(Generator *generator, const Term *term, const char *destination);

// Emits the statements that evaluate `term`, and returns C for its value that has no effect.
static const char *emit_value(Generator *generator, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return constant_string(term->constant);
    if (term->kind == TERM_VARIABLE)
        return access(&generator->layout, parameter_of(generator->combinator, term));
    const char *temporary = string_format("t%zu", ++generator->temporaries);
    text_format(generator->out, " Value %s;", temporary);
    emit_into(generator, term, string_format("%s =", temporary));
    return temporary;
}

// Emits the operands, and returns the call. A primitive with all its operands is called directly.
static const char *emit_call(Generator *generator, const Term *term) {
    const Host *host = term_host_call(term, 1);
    if (host && host->arity == 1 && primitives[host->id])
        return string_format("%s(%s)", primitives[host->id],
                             emit_value(generator, term->apply.argument));
    host = term_host_call(term, 2);
    bool direct = host && host->arity == 2 && primitives[host->id];
    const Term *function = term->apply.function;
    const char *first = emit_value(generator, direct ? function->apply.argument : function);
    const char *second = emit_value(generator, term->apply.argument);
    return string_format("%s(%s, %s)", direct ? primitives[host->id] : "apply", first, second);
}

// `destination` is "return" or "t1 =".
static void emit_into(Generator *generator, const Term *term, const char *destination) {
    if (term->kind == TERM_IF) {
        text_format(generator->out, " if (is_true(%s)) {",
                    emit_value(generator, term->branch.test));
        emit_into(generator, term->branch.then, destination);
        text_add(generator->out, " } else {");
        emit_into(generator, term->branch.otherwise, destination);
        text_add(generator->out, " }");
        return;
    }
    const char *value =
        term->kind == TERM_APPLY ? emit_call(generator, term) : emit_value(generator, term);
    text_format(generator->out, " %s %s;", destination, value);
}

static bool mentions(const Shape *shape, const Combinator *combinator) {
    if (!shape)
        return false;
    for (size_t i = 0; i < shape->operands.count; i++)
        if (mentions(shape->operands.items[i], combinator))
            return true;
    return shape->combinator == combinator || mentions(shape->left, combinator) ||
           mentions(shape->right, combinator);
}

static void emit_heading(Generator *generator, const RuleSet *set) {
    const Combinator *combinator = generator->combinator;
    Text *out = generator->out;
    text_format(out, "\n// combinator %s\n", combinator_string(combinator));
    for (size_t i = 0; i < set->rules.count; i++) {
        const Rule *rule = set->rules.items[i];
        if (mentions(rule->right, combinator))
            text_format(out, "// rule %s\n", rule_string(rule));
    }
    for (size_t i = 0; i < combinator->entries.count; i++)
        for (size_t stage = 1; stage < (i == 0 ? combinator->arity : combinator->operands); stage++)
            text_format(out, "STAGE(%s);\n", stage_name(combinator->entries.items[i], stage));
}

// The file is named without its folder, so that the same text anywhere gives the same C.
static const char *line_directive(Place place) {
    const char *slash = strrchr(place.source->name, '/');
    Text directive = {0};
    text_format(&directive, "#line %zu ", source_position(place.source, place.offset).line);
    generate_string_literal(&directive, slash ? slash + 1 : place.source->name);
    text_add_char(&directive, '\n');
    return text_string(&directive);
}

static void emit_combinator(Text *out, Vector *shared, const RuleSet *set,
                            const Combinator *combinator) {
    Generator generator = {out, shared, combinator, used_parameters(combinator, combinator->body),
                           line_directive(combinator->place)};
    emit_heading(&generator, set);
    for (size_t i = 0; i < combinator->entries.count; i++)
        emit_operand_stages(&generator, combinator->entries.items[i]);
    generator.layout = flat_layout(&generator, (1U << combinator->operands) - 1);
    for (size_t stage = combinator->operands; stage + 1 < combinator->arity; stage++)
        emit_variable_stage(&generator, stage);
    text_format(out, "%sSTAGE(%s) { COUNT_ENTRY(", generator.directive,
                stage_name(combinator->entries.items[0], combinator->arity - 1));
    generate_string_literal(out, combinator->name);
    text_add(out, ");");
    emit_into(&generator, combinator->body, "return");
    text_add(out, " }\n");
}

void generate_combinators(Text *out, const RuleSet *set, bool exported) {
    text_add(out, "#include \"variants/elimination/stages.h\"\n");
    Vector shared = {0};
    for (size_t i = 0; i < set->combinators.count; i++)
        emit_combinator(out, &shared, set, set->combinators.items[i]);
    text_format(out, "\n%sconst Code %s[] = {\n", exported ? "" : "static ", ENTRY_TABLE);
    for (size_t i = 0; i < set->entries.count; i++)
        text_format(out, "    %s,\n", stage_name(set->entries.items[i], 0));
    text_add(out, "    NULL,\n};\n");
}
