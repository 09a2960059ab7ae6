// The saturated back end (after the uncurrying of Cohen, Giavitto and Michel, section 2.3.6): one
// C function for each combinator, which receives all its variables at once, in registers.
//
//     combinator CALL2 f a b x y = f x y (a x y) (b x y)
//
// `f x y`, an operand applied to variables, is one jump with no check: entry.c has seen to that.
// The call of its result is one jump too if that waits for two arguments, since then nothing can
// happen before the second. Otherwise it gets each argument as soon as that has been computed.
#include <assert.h>

#include "variants/elimination/back_end.h"
#include "variants/elimination/body.h"
#include "variants/elimination/saturated/entry.h"
#include "variants/first_order.h"

// Among more variables than this, one is chosen by indexing an array of them.
enum { MOST_UNINDEXED = 2 };

typedef struct {
    const Term *head; // no application, but for a primitive with all its operands
    Terms arguments;
} Spine;

// How a body uses its parameters.
typedef struct {
    size_t operands;
    size_t arity;
    size_t uses[MAX_PARAMETERS]; // an OperandUse for each operand
} Usage;

static Spine spine_of(const Term *term) {
    if (term->kind != TERM_APPLY || term_first_order_call(term))
        return (Spine){term};
    Spine spine = spine_of(term->apply.function);
    vector_push(&spine.arguments, term->apply.argument);
    return spine;
}

static bool is_atom(const Term *term) {
    return term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE;
}

// Among the `scope` variables around it, or SIZE_MAX for any other term.
static size_t position_of(const Term *term, size_t scope) {
    return term->kind == TERM_VARIABLE ? scope - 1 - term->variable.index : SIZE_MAX;
}

// The variables that the arguments start with, as far as they come in the order of their binding.
// Names that `let` binds count too, or `let y = a in g x y` would make a closure for `g x`.
static unsigned leading_variables(const Usage *usage, const Spine *spine, size_t scope) {
    unsigned variables = 0;
    for (size_t i = 0, least = usage->operands; i < spine->arguments.count; i++) {
        size_t position = position_of(spine->arguments.items[i], scope);
        if (position < least || position - usage->operands >= MAX_ARITY)
            break;
        variables |= 1U << (position - usage->operands);
        least = position + 1;
    }
    return variables;
}

static size_t use_in(const Usage *usage, const Spine *spine, size_t scope, bool in_tail_position) {
    const Term *first = spine->arguments.count ? spine->arguments.items[0] : NULL;
    if (first && first->kind == TERM_CONSTANT && first->constant == VALUE_NIL)
        return USE_READ;
    size_t count = (size_t)__builtin_popcount(leading_variables(usage, spine, scope));
    if (count == 0)
        return spine->arguments.count == 2 ? USE_ON_TWO : USE_ANY;
    return count + (in_tail_position && count == spine->arguments.count ? USE_CALL : USE_ARGUMENT);
}

// An operand that is used in two ways stays as it is. All but the first part of an `if`, a `let`
// or a `begin` has the position of the whole.
static void survey(Usage *usage, const Term *term, size_t scope, bool in_tail_position) {
    const Host *primitive = term_first_order_call(term);
    for (int i = 0; primitive && i < primitive->arity; i++, term = term->apply.function)
        survey(usage, term->apply.argument, scope, false);
    Spine spine = spine_of(term);
    size_t head = position_of(spine.head, scope);
    if (head < usage->operands) {
        size_t use = use_in(usage, &spine, scope, in_tail_position);
        usage->uses[head] =
            usage->uses[head] == USE_NONE || usage->uses[head] == use ? use : USE_ANY;
    }
    if (spine.head != term && head == SIZE_MAX)
        survey(usage, spine.head, scope, false);
    for (size_t i = 0; spine.head == term && i < term_child_count(term); i++)
        survey(usage, term_child(term, i), scope + term_binder_count(term, i),
               in_tail_position && i > 0);
    for (size_t i = 0; i < spine.arguments.count; i++)
        survey(usage, spine.arguments.items[i], scope, false);
}

static Usage usage_of(const Entries *entries) {
    const Combinator *combinator = entries->combinator;
    Usage usage = {entries->operands, combinator->arity};
    if (usage.arity - usage.operands > MAX_ARITY)
        usage.operands = usage.arity - MAX_ARITY;
    survey(&usage, combinator->body, usage.arity, true);
    return usage;
}

// Calls

// "count, function, a, b, c, d" or, for function_apply_each, "count, a, b, c, d, function". The
// arguments that have no register are stored first, unless they are NULL: in place already.
static const char *call_of(const char *function, const char *const *arguments, size_t count,
                           bool exact) {
    Text call = {0};
    text_add_char(&call, '(');
    for (size_t i = REGISTER_ARGUMENTS; i < count; i++)
        if (arguments[i])
            text_format(&call, "EXTRA(%zu) = %s, ", i, arguments[i]);
    if (exact)
        text_format(&call, "CALL(%zu, %s", count, function);
    else
        text_format(&call, "function_apply_each(%zu", count);
    for (size_t i = 0; i < REGISTER_ARGUMENTS; i++)
        text_format(&call, ", %s", i < count ? arguments[i] : "unused()");
    text_format(&call, "%s%s))", exact ? "" : ", ", exact ? "" : function);
    return text_string(&call);
}

static const char *apply_each(const char *function, const char *const *arguments, size_t count) {
    return count == 1 ? string_format("saturated_apply(%s, %s)", function, arguments[0])
                      : call_of(function, arguments, count, false);
}

// A call of a function that may wait for any number of arguments. It is the operand in `slot`,
// unless that is SIZE_MAX.
static const char *unknown_call(BodyWriter *writer, const char *callee, size_t slot,
                                const Term *const *terms, size_t count) {
    const char *arguments[MAX_ARITY];
    arguments[0] = body_value(writer, terms[0]);
    writer->has_called = true;
    const char *function = body_temporary(writer, callee);
    const char *exact = body_temporary(
        writer, slot == SIZE_MAX
                    ? string_format("WAITS_FOR(%zu, %s)", count, function)
                    : string_format("OPERAND_WAITS_FOR(%zu, %s, %zu)", count, function, slot));
    size_t applied = 0; // if it is not exact
    for (size_t i = 1; i < count; i++) {
        if (!is_atom(terms[i])) {
            text_format(writer->out, " if (UNLIKELY(!%s)) %s = %s;", exact, function,
                        apply_each(function, arguments + applied, i - applied));
            applied = i;
        }
        arguments[i] = body_value(writer, terms[i]);
    }
    return string_format("(LIKELY(%s) ? %s : %s)", exact, call_of(function, arguments, count, true),
                         apply_each(function, arguments + applied, count - applied));
}

// The one of `variables` whose position `operand` is.
static const char *variable_at(const BodyWriter *writer, const Spine *spine,
                               const Strings *variables, const char *operand) {
    const char *const *names = variables->items;
    assert(names);
    if (variables->count == 1)
        return names[0];
    if (variables->count <= MOST_UNINDEXED)
        return string_format("POSITION(%s) ? %s : %s", operand, names[1], names[0]);
    const Usage *usage = writer->data;
    bool leading =
        usage->operands + variables->count <= usage->arity &&
        leading_variables(usage, spine, writer->variables.count) == (1U << variables->count) - 1;
    const char *array = leading
                            ? "variables"
                            : string_format("((const Value[]){%s})", strings_join(variables, ", "));
    return string_format("%s[POSITION(%s)]", array, operand);
}

// A variable as the argument at `position`. Before the first call it is still where it arrived.
static const char *passed_at(const BodyWriter *writer, const Term *variable, size_t position) {
    const Usage *usage = writer->data;
    size_t own = body_position(writer, variable);
    if (writer->has_called || own != usage->operands + position || own >= usage->arity)
        return writer->variables.items[own];
    return position < REGISTER_ARGUMENTS ? string_format("x%zu", position) : NULL;
}

// The operand at the head of a spine, applied to the variables that it was settled for.
static const char *operand_call(BodyWriter *writer, const Spine *spine, size_t count,
                                bool as_position) {
    assert(spine->arguments.items && count > 0);
    const char *operand = body_value(writer, spine->head);
    Strings variables = {0};
    const char *arguments[MAX_ARITY];
    for (size_t i = 0; i < count; i++) {
        vector_push(&variables, body_value(writer, spine->arguments.items[i]));
        arguments[i] = passed_at(writer, spine->arguments.items[i], i);
    }
    const char *call = call_of(operand, arguments, count, true);
    if (!as_position) // in tail position, so nothing follows it
        return call;
    writer->has_called = true;
    return string_format("ARGUMENT(%s, %s, %s)", operand,
                         variable_at(writer, spine, &variables, operand), call);
}

static const char *write_call(BodyWriter *writer, const Term *application) {
    const Usage *usage = writer->data;
    Spine spine = spine_of(application);
    size_t head = position_of(spine.head, writer->variables.count);
    size_t use = head < usage->operands ? usage->uses[head] : USE_ANY;
    size_t done = use == USE_READ ? 1 : use_count(use);
    const char *call = use >= USE_CALL ? operand_call(writer, &spine, done, use >= USE_ARGUMENT)
                                       : body_value(writer, spine.head);
    if (use == USE_READ) {
        call = string_format("READ(%s)", call);
        writer->has_called = true;
    }
    while (done < spine.arguments.count) {
        size_t count =
            spine.arguments.count - done < MAX_ARITY ? spine.arguments.count - done : MAX_ARITY;
        call = unknown_call(writer, done ? body_temporary(writer, call) : call,
                            !done && head < usage->operands ? head : SIZE_MAX,
                            spine.arguments.items + done, count);
        done += count;
    }
    return call;
}

// Combinators

static const char *body_text(const Combinator *combinator, const Usage *usage) {
    Text text = {0};
    BodyWriter writer = {&text, .call = write_call, .data = usage};
    bool indexed = false;
    for (size_t i = 0; i < usage->operands; i++) {
        vector_push(&writer.variables, string_format("OPERAND(%zu)", i));
        indexed |= usage->uses[i] > USE_ARGUMENT + MOST_UNINDEXED;
    }
    uint32_t used = body_used_parameters(combinator) >> usage->operands;
    Strings received = {0};
    for (size_t i = 0; usage->operands + i < usage->arity; i++) {
        const char *name = string_format(i < REGISTER_ARGUMENTS ? "x%zu" : "extra%zu", i);
        if (i >= REGISTER_ARGUMENTS && used >> i & 1)
            text_format(&text, " UNUSED Value %s = EXTRA(%zu);", name, i);
        vector_push(&received, name);
        vector_push(&writer.variables, indexed ? string_format("variables[%zu]", i) : name);
    }
    // Volatile, or the compiler keeps a second copy of each in a register that it has to save.
    if (indexed)
        text_format(&text, " volatile Value variables[%zu];", received.count);
    for (size_t i = 0; indexed && i < received.count; i++)
        if (used >> i & 1)
            text_format(&text, " variables[%zu] = %s;", i, received.items[i]);
    body_write(&writer, combinator->body);
    return text_string(&text);
}

// Combinators whose bodies are the same C, as are those of `x1 + k` for any arity, share them.
static const char *write_body(Text *out, Map *written, const Combinator *combinator,
                              const Usage *usage) {
    Name text = name_of(body_text(combinator, usage));
    const char *name = (const char *)map_get(written, text);
    if (name)
        return name;
    name = string_format("body%zu_%s", written->count, generate_identifier(combinator->name));
    map_put(written, text, (intptr_t)name);
    text_format(out, "%sBODY(%s) { saturated_count_entry(node);%s }\n",
                generate_line_directive(combinator->place), name, text);
    return name;
}

static const char *write_combinator(Text *out, Map *written, const Entries *entries) {
    const Combinator *combinator = entries->combinator;
    Usage usage = usage_of(entries);
    Spine spine = spine_of(combinator->body);
    unsigned selected = leading_variables(&usage, &spine, usage.arity);
    size_t head = position_of(spine.head, usage.arity);
    Runs runs = RUNS_BODY;
    if (head < usage.operands && (size_t)__builtin_popcount(selected) == spine.arguments.count)
        runs = RUNS_SELECTION;
    if (head >= usage.operands && combinator->body->kind == TERM_VARIABLE) {
        runs = RUNS_PROJECTION;
        selected = 1U << (head - usage.operands);
    }
    generate_heading(out, entries);
    Text fields = {0};
    text_format(&fields, "{%s, ",
                runs != RUNS_BODY ? "NULL" : write_body(out, written, combinator, &usage));
    generate_string_literal(&fields, combinator->name);
    text_add(&fields, ", \"");
    for (size_t i = 0; i < usage.operands; i++)
        text_format(&fields, "\\%03o", (unsigned)usage.uses[i]);
    text_format(&fields, "\", %zu, %zu, %d, %u}", usage.operands, usage.arity - usage.operands,
                (int)runs, selected);
    return text_string(&fields);
}

// The code of a combinator is a SaturatedCombinator.
static Strings generate(Text *out, const EntriesList *combinators) {
    text_add(out, "#include \"variants/elimination/saturated/bodies.h\"\n");
    Map written = {0};
    Strings table = {0};
    Strings codes = {0};
    for (size_t i = 0; i < combinators->count; i++) {
        vector_push(&table, write_combinator(out, &written, &combinators->items[i]));
        vector_push(&codes, string_format("&saturated[%zu]", i));
    }
    if (table.count > 0)
        text_format(out, "\nstatic const SaturatedCombinator saturated[] = {\n    %s,\n};\n",
                    strings_join(&table, ",\n    "));
    return codes;
}

static Value entry_value(const void *code, const Entries *entries, size_t entry) {
    return saturated_entry(code, entries->captures.items[entry]);
}

static Value site_value(const void *code, const Entries *entries, size_t entry, Site *site) {
    return entry_value(saturated_copy(code, site), entries, entry);
}

const BackEnd saturated_back_end = {generate, entry_value, site_value, .row_value = saturated_row};
