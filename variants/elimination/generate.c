// From the definitions of combinators to C.
//
// A combinator of arity n is n functions, or stages. Each but the last makes a closure for the next
// that holds the arguments so far, less those that the body does not use. The last is the body,
// one application a statement, from left to right, ending in a tail call.
//
// A closure with up to three slots takes two granules of the heap. A stage that runs at every call
// and would need more holds the previous closure instead of a copy of it.
//
// A closure with an even number of slots has a word to spare. That word can name the stage after
// the next, which lets the next one be a function that all combinators share. A large family then
// compiles in half the time, and takes no more memory to run.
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
    Vector *shared;     // the bodies of the shared stages so far
    const char **table; // the initializer of each entry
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
        text_add_char(&name, (char)(*at < 0x80 && isalnum(*at) ? *at : '_'));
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

// The slots of the closures that the operand stages make. Those in entry->captured come first, and
// every entry ends in the same closure, so all share the later stages.
static void plan_operand_stages(const Generator *generator, const Entry *entry, Vector *slots) {
    uint32_t received = 0;
    for (size_t stage = 0; stage < entry->combinator->operands; stage++) {
        Layout before = flat_layout(generator, received);
        uint32_t early = entry->captured & ~received;
        received |= 1U << __builtin_ctz(early ? early : ~received);
        for (uint32_t rest = received & generator->used; rest; rest &= rest - 1)
            vector_push(&slots[stage], access(&before, (size_t)__builtin_ctz(rest)));
    }
}

// The slots of the closure that a later stage makes. generator->layout becomes that closure's.
static Vector plan_variable_stage(Generator *generator, size_t stage) {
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
    return slots;
}

// Emits a stage that returns a closure for `next`, and returns its name. A shared stage is given no
// name, and is emitted once in a set.
static const char *emit_holding_stage(Generator *generator, const char *name, const char *next,
                                      const Vector *slots) {
    Text body = {0};
    text_format(&body, "{ NEW_STAGE(%s, %zu);", next, slots->count);
    for (size_t i = 0; i < slots->count; i++)
        text_format(&body, " HELD(closure, %zu) = %s;", i, (const char *)slots->items[i]);
    text_add(&body, " return (Value)closure; }");
    if (!name) {
        long known = vector_find_string(generator->shared, text_string(&body));
        if (known >= 0)
            return string_format("shared_stage%ld", known);
        name = string_format("shared_stage%zu", generator->shared->count);
        vector_push(generator->shared, text_string(&body));
    }
    text_format(generator->out, "%sSTAGE(%s) %s\n", generator->directive, name, text_string(&body));
    return name;
}

// Emits the first `count` stages of an entry, last first, and adds its line to the table.
static void emit_holding_stages(Generator *generator, const Entry *entry, Vector *slots,
                                size_t count) {
    const Combinator *combinator = entry->combinator;
    bool shared[MAX_PARAMETERS] = {false};
    for (size_t stage = 0; stage < count; stage++) {
        bool spare_word = stage == 0 || (!shared[stage - 1] && slots[stage - 1].count % 2 == 0);
        shared[stage] = spare_word && stage != combinator->operands;
    }
    const char *next = stage_name(combinator->entries.items[0], count);
    const char *after_next = "NULL";
    for (size_t stage = count; stage-- > 0;) {
        if (shared[stage + 1])
            vector_push(&slots[stage], string_format("(Value)%s", after_next));
        after_next = next;
        if (shared[stage])
            next = string_format("HELD(self, %zu)", stage ? slots[stage - 1].count : 0);
        const char *name = shared[stage] ? NULL : stage_name(entry, stage);
        next = emit_holding_stage(generator, name, next, &slots[stage]);
    }
    generator->table[entry->index] = string_format("{%s, %s}", next, after_next);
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

static void emit_body(Generator *generator) {
    const Combinator *combinator = generator->combinator;
    text_format(generator->out, "%sSTAGE(%s) { COUNT_ENTRY(", generator->directive,
                stage_name(combinator->entries.items[0], combinator->arity - 1));
    generate_string_literal(generator->out, combinator->name);
    text_add(generator->out, ");");
    emit_into(generator, combinator->body, "return");
    text_add(generator->out, " }\n");
}

static void emit_combinator(Generator *generator) {
    const Combinator *combinator = generator->combinator;
    for (size_t i = 0; i < combinator->entries.count; i++) {
        const Entry *entry = combinator->entries.items[i];
        Vector slots[MAX_PARAMETERS] = {0};
        plan_operand_stages(generator, entry, slots);
        size_t count = combinator->operands;
        if (i == 0) {
            generator->layout = flat_layout(generator, (1U << count) - 1);
            for (; count + 1 < combinator->arity; count++)
                slots[count] = plan_variable_stage(generator, count);
            emit_body(generator);
        }
        emit_holding_stages(generator, entry, slots, count);
    }
}

void generate_combinators(Text *out, const RuleSet *set, bool exported) {
    text_add(out, "#include \"variants/elimination/stages.h\"\n");
    Vector shared = {0};
    const char **table = NEW_ARRAY(const char *, set->entries.count);
    for (size_t i = 0; i < set->combinators.count; i++) {
        const Combinator *combinator = set->combinators.items[i];
        Generator generator = {out,
                               &shared,
                               table,
                               combinator,
                               used_parameters(combinator, combinator->body),
                               line_directive(combinator->place)};
        emit_heading(&generator, set);
        emit_combinator(&generator);
    }
    text_format(out, "\n%sconst EntryClosure %s[] = {\n", exported ? "" : "static ", ENTRY_TABLE);
    for (size_t i = 0; i < set->entries.count; i++)
        text_format(out, "    %s,\n", table[i]);
    text_add(out, "    {NULL, NULL},\n};\n");
}
