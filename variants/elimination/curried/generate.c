// The back end of the paper: combinators as curried C closures.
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
#include "variants/elimination/back_end.h"
#include "variants/elimination/body.h"
#include "variants/elimination/stages.h"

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
    Strings *shared;    // the bodies of the shared stages so far
    Strings *table;     // the initializer of each entry so far
    size_t first_entry; // in the table
    const Entries *entries;
    const Combinator *combinator;
    uint32_t used;         // the parameters that the body mentions
    const char *directive; // #line
    Layout layout;         // of the closure that the body is entered with
} StageWriter;

// The name is there for profiles, and the number makes it unique.
static const char *stage_name(const StageWriter *writer, size_t entry, size_t stage) {
    return string_format("entry%zu_%s_stage%zu", writer->first_entry + entry,
                         generate_identifier(writer->combinator->name), stage);
}

// The used parameters among `received`, in order.
static Layout flat_layout(const StageWriter *writer, uint32_t received) {
    Layout layout = {.held = received & writer->used};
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

// The slots of the closures that the operand stages make. Those in `captured` come first, and
// every entry ends in the same closure, so all share the later stages.
static void plan_operand_stages(const StageWriter *writer, uint32_t captured, Strings *slots) {
    uint32_t received = 0;
    for (size_t stage = 0; stage < writer->entries->operands; stage++) {
        Layout before = flat_layout(writer, received);
        received |= 1U << entry_next_parameter(captured, received);
        for (uint32_t rest = received & writer->used; rest; rest &= rest - 1)
            vector_push(&slots[stage], access(&before, (size_t)__builtin_ctz(rest)));
    }
}

// The slots of the closure that a later stage makes. writer->layout becomes that closure's.
static Strings plan_variable_stage(StageWriter *writer, size_t stage) {
    Layout *layout = &writer->layout;
    bool used = writer->used >> stage & 1;
    Strings slots = {0};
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
static const char *emit_holding_stage(StageWriter *writer, const char *name, const char *next,
                                      const Strings *slots) {
    Text body = {0};
    text_format(&body, "{ NEW_STAGE(%s, %zu);", next, slots->count);
    for (size_t i = 0; i < slots->count; i++)
        text_format(&body, " HELD(closure, %zu) = %s;", i, slots->items[i]);
    text_add(&body, " return (Value)closure; }");
    if (!name) {
        long known = strings_find(writer->shared, text_string(&body));
        if (known >= 0)
            return string_format("shared_stage%ld", known);
        name = string_format("shared_stage%zu", writer->shared->count);
        vector_push(writer->shared, text_string(&body));
    }
    text_format(writer->out, "%sSTAGE(%s) %s\n", writer->directive, name, text_string(&body));
    return name;
}

// Emits the first `count` stages of an entry, last first, and adds its line to the table.
static void emit_holding_stages(StageWriter *writer, size_t entry, Strings *slots, size_t count) {
    bool shared[MAX_PARAMETERS] = {false};
    for (size_t stage = 0; stage < count; stage++) {
        bool spare_word = stage == 0 || (!shared[stage - 1] && slots[stage - 1].count % 2 == 0);
        shared[stage] = spare_word && stage != writer->entries->operands;
    }
    const char *next = stage_name(writer, 0, count);
    const char *after_next = "NULL";
    for (size_t stage = count; stage-- > 0;) {
        if (shared[stage + 1])
            vector_push(&slots[stage], string_format("(Value)%s", after_next));
        after_next = next;
        if (shared[stage])
            next = string_format("HELD(self, %zu)", stage ? slots[stage - 1].count : 0);
        const char *name = shared[stage] ? NULL : stage_name(writer, entry, stage);
        next = emit_holding_stage(writer, name, next, &slots[stage]);
    }
    vector_push(writer->table, string_format("{%s, %s}", next, after_next));
}

static const char *apply_one(BodyWriter *body, const Term *application) {
    const char *function = body_value(body, application->apply.function);
    return string_format("apply(%s, %s)", function, body_value(body, application->apply.argument));
}

static void emit_body(StageWriter *writer) {
    const Combinator *combinator = writer->combinator;
    text_format(writer->out, "%sSTAGE(%s) { COUNT_ENTRY(", writer->directive,
                stage_name(writer, 0, combinator->arity - 1));
    generate_string_literal(writer->out, combinator->name);
    text_add(writer->out, ");");
    BodyWriter body = {writer->out, .call = apply_one};
    for (size_t parameter = 0; parameter < combinator->arity; parameter++)
        vector_push(&body.variables, access(&writer->layout, parameter));
    body_write(&body, combinator->body);
    text_add(writer->out, " }\n");
}

static void emit_combinator(StageWriter *writer) {
    const Entries *entries = writer->entries;
    for (size_t entry = 0; entry < entries->captures.count; entry++) {
        Strings slots[MAX_PARAMETERS] = {0};
        plan_operand_stages(writer, entries->captures.items[entry], slots);
        size_t count = entries->operands;
        if (entry == 0) {
            writer->layout = flat_layout(writer, (1U << count) - 1);
            for (; count + 1 < entries->combinator->arity; count++)
                slots[count] = plan_variable_stage(writer, count);
            emit_body(writer);
        }
        emit_holding_stages(writer, entry, slots, count);
    }
}

// The code of a combinator is an array of EntryClosures, one for each entry.
static Strings generate(Text *out, const EntriesList *combinators) {
    text_add(out, "#include \"variants/elimination/stages.h\"\n");
    Strings shared = {0};
    Strings table = {0};
    Strings codes = {0};
    for (size_t i = 0; i < combinators->count; i++) {
        const Entries *entries = &combinators->items[i];
        const Combinator *combinator = entries->combinator;
        vector_push(&codes, string_format("&entries[%zu]", table.count));
        generate_heading(out, entries);
        emit_combinator(&(StageWriter){out, &shared, &table, table.count, entries, combinator,
                                       body_used_parameters(combinator),
                                       generate_line_directive(combinator->place)});
    }
    if (table.count > 0)
        text_format(out, "\nstatic const EntryClosure entries[] = {\n    %s,\n};\n",
                    strings_join(&table, ",\n    "));
    return codes;
}

static Value entry_value(const void *code, const Entries *entries, size_t entry) {
    (void)entries;
    return (Value)((const EntryClosure *)code + entry);
}

const BackEnd curried_back_end = {generate, entry_value};
