#include "harness/prove/words.h"

#include <string.h>

#include "core/rules/rule.h"
#include "harness/prove/conversion_words.h"
#include "harness/render/width.h"

enum { DEEPEST_VALUE = 6, MOST_ASSUMPTIONS = 8, MOST_ARGUMENTS = 24, MOST_TRACED_CASES = 60 };

static const char *unknown_words(const Case *found, const Symbolic *unknown) {
    size_t earlier = 0;
    for (size_t i = 0; i < unknown->number; i++) {
        const Symbolic *other = found->path.shared.items[i];
        earlier += other->form == FORM_UNKNOWN && other->name == unknown->name;
    }
    if (!unknown->name)
        return string_format("?%zu", earlier + 1);
    return earlier ? string_format("%s#%zu", unknown->name, earlier + 1) : unknown->name;
}

static const char *value_within(const Case *found, const Symbolic *value, int depth);

static const char *operand_within(const Case *found, const Symbolic *value, int depth) {
    const char *words = value_within(found, value, depth - 1);
    return strchr(words, ' ') ? string_format("(%s)", words) : words;
}

static const char *function_words(const Case *found, const Symbolic *function) {
    Text text = {0};
    if (function->form == FORM_CLOSURE)
        text_format(&text, "\\%s. ...",
                    function->lambda->synthetic
                        ? "#"
                        : found->rule->slots.items[function->lambda->slot].name);
    else if (function->form == FORM_GETTER || function->form == FORM_SETTER)
        text_format(&text, "%cET_%s", function->form == FORM_GETTER ? 'G' : 'S',
                    function->reference.name);
    else if (function->form != FORM_PARTIAL)
        text_add(&text, function->form == FORM_CELL ? "<rec>" : "<escape>");
    else if (function->combinator)
        text_add(&text, function->combinator->name);
    else
        constant_print(&text, (Value)function->library ?: host_value(function->host));
    return text_string(&text);
}

static const char *value_within(const Case *found, const Symbolic *value, int depth) {
    if (value->form == FORM_CONSTANT)
        return value_string(value->constant);
    if (value->form == FORM_UNKNOWN)
        return unknown_words(found, value);
    if (depth == 0)
        return "...";
    if (value->form == FORM_RESULT || (value->form == FORM_PARTIAL && value->right))
        return string_format(
            "%s %s", value->left ? value_within(found, value->left, depth) : value->library->name,
            operand_within(found, value->right, depth));
    if (value->form != FORM_OPERATION && value->form != FORM_PAIR)
        return function_words(found, value);
    const char *left = operand_within(found, value->left, depth);
    if (!value->right)
        return string_format("%s %s", hosts[value->host].name, left);
    const char *right = operand_within(found, value->right, depth);
    return value->form == FORM_PAIR
               ? string_format("cons %s %s", left, right)
               : string_format("%s %s %s", left, hosts[value->host].name, right);
}

static const char *value_words(const Case *found, const Symbolic *value) {
    return value_within(found, value, DEEPEST_VALUE);
}

static const char *failure_words(const Case *found, const Failure *failure) {
    if (failure->location)
        return string_format("fails, as %s is unset", failure->location->mentions.items[0].name);
    bool applies = string_equal(failure->operation, "application");
    const char *start = string_format(
        "fails, as %s %s", applies ? "a call" : string_format("`%s`", failure->operation),
        failure->complaint);
    return failure->value ? string_format("%s, not %s", start, value_words(found, failure->value))
                          : start;
}

// A variable that stands for itself goes without saying.
static const char *run_words(const Case *found, const Event *event) {
    const RuleSlot *slots = found->rule->slots.items;
    Strings bindings = {0};
    uint32_t rest = slots[event->slot].allowed;
    for (size_t i = 0; rest; rest &= rest - 1, i++) {
        Name binder = slots[__builtin_ctz(rest)].name;
        const char *value = value_words(found, event->operands.items[i]);
        if (!string_equal(binder, value))
            vector_push(&bindings, string_format("%s = %s", binder, value));
    }
    return string_format("runs %s%s%s", slots[event->slot].name, bindings.count ? " with " : "",
                         strings_join(&bindings, ", "));
}

static const char *event_words(const Case *found, const Event *event) {
    if (event->kind == EVENT_STUCK)
        return event->obstacle;
    if (event->kind == EVENT_FAILURE)
        return failure_words(found, &event->failure);
    if (event->kind == EVENT_RUN)
        return run_words(found, event);
    if (event->kind == EVENT_RETURN || event->kind == EVENT_PRINT)
        return string_format("%s %s", event->kind == EVENT_PRINT ? "prints" : "gives",
                             value_words(found, event->operands.items[0]));
    Text text = {0};
    text_add(&text, "calls");
    if (event->kind == EVENT_HOST)
        text_format(&text, " %s", event->host->name);
    for (size_t i = 0; i < event->operands.count; i++)
        text_format(&text, " %s", operand_within(found, event->operands.items[i], DEEPEST_VALUE));
    return text_string(&text);
}

static const char *kinds_words(unsigned kinds) {
    static const struct {
        unsigned kinds;
        const char *words;
    } names[] = {
        {KIND_INTEGER, "an integer"},    {KIND_BOOLEAN, "a boolean"},   {KIND_TRUE, "true"},
        {KIND_FALSE, "false"},           {KIND_LIST, "a list"},         {KIND_NIL, "[]"},
        {KIND_PAIR, "a non-empty list"}, {KIND_FUNCTION, "a function"}, {KIND_OBJECT, "an object"}};
    bool negated = __builtin_popcount(kinds) > 3;
    unsigned rest = negated ? KIND_ANY & ~kinds : kinds;
    Strings words = {0};
    for (size_t i = 0; i < LENGTH(names); i++)
        if ((rest & names[i].kinds) == names[i].kinds) {
            vector_push(&words, names[i].words);
            rest &= ~names[i].kinds;
        }
    return string_format("%s%s", negated ? "not " : "", strings_join(&words, " or "));
}

static const char *fact_words(const Case *found, const Fact *fact) {
    static const char *const words[][2] = {
        [TEST_LESS] = {">=", "<"},
        [TEST_EQUAL] = {"!=", "=="},
        [TEST_OVERFLOWS] = {"fits", "overflows"},
        [TEST_LISTS_FAIL] = {"can be compared with", "cannot be compared with"},
        [TEST_LISTS_EQUAL] = {"!=", "=="},
        [TEST_FAILS] = {"has a value", "fails"}};
    return string_format("%s %s%s%s", value_words(found, fact->left),
                         words[fact->test][fact->holds], fact->right ? " " : "",
                         fact->right ? value_words(found, fact->right) : "");
}

static Strings assumptions(const Case *found, bool all) {
    const Path *path = &found->path;
    Strings words = {0};
    for (size_t i = 0; i < path->locations.count; i++) {
        const Location *location = path->locations.items[i];
        Name name = location->mentions.items[0].name;
        for (size_t j = 1; j < location->mentions.count; j++)
            vector_push(&words, string_format("%s is the reference %s",
                                              location->mentions.items[j].name, name));
        for (size_t j = 0; j < location->contents.count; j++)
            if (location->contents.items[j].value)
                vector_push(&words,
                            string_format("%s %sholds %s", name, j ? "later " : "",
                                          value_words(found, location->contents.items[j].value)));
    }
    for (size_t i = 0; i < path->shared.count; i++) {
        const Symbolic *value = path->shared.items[i];
        bool expected = value->kinds == KIND_INTEGER || value->kinds == KIND_FUNCTION;
        if (value->form != FORM_CONSTANT && (!value->right || value->form == FORM_RESULT) &&
            value->kinds != KIND_ANY && (all || !expected))
            vector_push(&words, string_format("%s is %s", value_words(found, value),
                                              kinds_words(value->kinds)));
    }
    for (size_t i = 0; i < path->facts.count; i++)
        if (all || path->facts.items[i].holds ||
            (path->facts.items[i].test != TEST_OVERFLOWS &&
             path->facts.items[i].test != TEST_FAILS))
            vector_push(&words, fact_words(found, &path->facts.items[i]));
    return words;
}

// What both sides did before the last round, and what the case assumes.
static const char *circumstances(const Case *found) {
    Strings parts = {0};
    Strings arguments = {0};
    for (size_t i = 0; i + 1 < found->rounds.count && i < MOST_ARGUMENTS; i++) {
        const Round *round = &found->rounds.items[i];
        if (round->argument)
            vector_push(&arguments, value_words(found, round->argument));
        else if (round->result && parts.count < MOST_ASSUMPTIONS)
            vector_push(&parts, string_format("%s gives %s",
                                              strchr(event_words(found, round->events), ' ') + 1,
                                              value_words(found, round->result)));
    }
    Strings assumed = assumptions(found, false);
    for (size_t i = 0; i < assumed.count && i <= MOST_ASSUMPTIONS; i++)
        vector_push(&parts, i < MOST_ASSUMPTIONS ? assumed.items[i] : "...");
    const char *given = arguments.count ? string_format("given %s", strings_join(&arguments, " "))
                                        : "before any argument";
    return parts.count ? string_format("%s, when %s", given, strings_join(&parts, " and ")) : given;
}

static const char *store_words(const Case *found, Side side) {
    Name name = found->location->mentions.items[0].name;
    if (!found->location->written[side])
        return string_format("leaves %s alone", name);
    return string_format("has stored %s in %s", value_words(found, found->differing[side]), name);
}

static const char *difference(const Case *found) {
    if (found->mismatch == MISMATCH_TOO_LONG)
        return string_format("the sides still go on after %zu events", found->rounds.count);
    const Event *events = found->rounds.items[found->rounds.count - 1].events;
    const char *left = event_words(found, &events[SIDE_LEFT]);
    if (found->mismatch == MISMATCH_STORE)
        return string_format("as each side %s, the left %s; the right %s",
                             events->kind == EVENT_RETURN ? "returns" : left,
                             store_words(found, SIDE_LEFT), store_words(found, SIDE_RIGHT));
    bool reordered = found->mismatch == MISMATCH_EVENTS && events[SIDE_LEFT].kind >= EVENT_PRINT &&
                     events[SIDE_RIGHT].kind >= EVENT_PRINT &&
                     events[SIDE_LEFT].kind != EVENT_STUCK &&
                     events[SIDE_RIGHT].kind != EVENT_STUCK;
    const char *first = reordered ? " first" : "";
    return string_format("the left side %s%s; the right side %s%s", left, first,
                         event_words(found, &events[SIDE_RIGHT]), first);
}

const char *words_of_mismatch(const Case *found) {
    return string_format("%s, %s", circumstances(found), difference(found));
}

const char *words_of_lost_tail_call(const Case *found) {
    return string_format("the left side %s as a tail call, and the right side does not: a loop "
                         "through it fills the stack",
                         event_words(found, found->lost_tail_call));
}

static void trace_rounds(Text *out, const Case *found) {
    size_t width = 30;
    for (size_t i = 0; i < found->rounds.count; i++) {
        size_t own = text_width(event_words(found, found->rounds.items[i].events));
        width = own > width ? own : width;
    }
    for (size_t i = 0; i < found->rounds.count; i++) {
        const Round *round = &found->rounds.items[i];
        const char *left = event_words(found, &round->events[SIDE_LEFT]);
        text_format(out, "      %s | %s\n", text_padded(left, width),
                    event_words(found, &round->events[SIDE_RIGHT]));
        if (round->result)
            text_format(out, "        which gives %s\n", value_words(found, round->result));
        else if (round->argument)
            text_format(out, "        the program applies %s to %s\n",
                        round->functions[SIDE_LEFT] == round->events->operands.items[0] &&
                                round->events->kind == EVENT_RETURN
                            ? "both"
                            : string_format("%s and %s",
                                            value_words(found, round->functions[SIDE_LEFT]),
                                            value_words(found, round->functions[SIDE_RIGHT])),
                        value_words(found, round->argument));
    }
}

void words_trace(Text *out, const Proof *proof) {
    text_format(out, "    %s\n", rule_declaration(proof->rule));
    if (proof->conversion)
        words_trace_conversion(out, proof->conversion);
    for (size_t i = 0; i < proof->cases.count; i++) {
        const JudgedCase *judged = &proof->cases.items[i];
        bool impossible = judged->solution.kind == SOLUTION_NONE;
        if (i == MOST_TRACED_CASES)
            text_format(out, "    of %zu more cases, only those that disagree follow\n",
                        proof->cases.count - i);
        if (i >= MOST_TRACED_CASES && (!judged->found->mismatch || impossible))
            continue;
        Strings assumed = assumptions(judged->found, true);
        text_format(out, "    case %zu%s%s\n", i + 1, assumed.count ? ": " : "",
                    strings_join(&assumed, "; "));
        trace_rounds(out, judged->found);
        if (judged->found->ill_typed)
            text_add(out, "      the left side ends in a type error, so the case does not count\n");
        else if (impossible)
            text_add(out, "      no integers are so, says Z3\n");
        else if (judged->found->mismatch)
            text_format(out, "      mismatch: %s\n", difference(judged->found));
    }
}
