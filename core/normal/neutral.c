// Evaluators inline the intrinsics, so a term gets constants in their place that accept neutral
// values too. Written with a prime:
//
//     a + b                  add' a b
//     if a then b else c     if' a (\#. b) (\#. c) []
//     begin a; b end         sequence' a (\#. b) []
#include "core/normal/neutral.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/library/matching.h"
#include "core/normal/canonical.h"
#include "core/runtime/library.h"
#include "core/support/map.h"
#include "core/syntax/match.h"

// A variable or a host function, applied to operands. It is neutral unless the host lacks some.
typedef struct Spine {
    Code code;
    const struct Spine *function; // NULL at the head
    union {
        Value operand;
        const Term *head;
    };
    const Host *host; // NULL under a variable
    int lacking;      // operands; -1 from the first one that is too many, and -2 from then on
} Spine;

static Value extend_spine(Value self, Value operand);

static bool is_neutral(Value value) {
    return is_closure_of(value, extend_spine) && ((const Spine *)value)->lacking <= 0;
}

static bool holds_neutral(Value value) {
    for (; is_pair(value); value = as_pair(value)->tail)
        if (holds_neutral(as_pair(value)->head))
            return true;
    for (size_t i = 0; data_of(value) && i < data_of(value)->constructor->arity; i++)
        if (holds_neutral(data_of(value)->fields[i]))
            return true;
    return is_neutral(value);
}

static bool is_call_of(const Spine *spine, HostId id) {
    return spine->host == &hosts[id];
}

// A pure function whose signature has `[a]` here does not look at the items, and no test of a
// pattern looks at the fields.
static bool ignores_items(const Host *host, int position) {
    if (host == &library_is_a || host == &library_field || host == &library_is_literal ||
        host == &library_sorts_before)
        return true;
    const char *parameter = host->signature;
    for (; position > 0 && parameter; position--)
        parameter = strstr(parameter + 1, "-> ");
    parameter = parameter ? parameter + strspn(parameter, "-> ") : "";
    return !(host->flags & HOST_IMPURE) && parameter[0] == '[' && parameter[2] == ']';
}

static bool blocks_library(const Spine *spine, Value last) {
    if (is_data_maker(spine->host))
        return false;
    for (int position = spine->host->arity - 1; position >= 0; position--) {
        if (ignores_items(spine->host, position) ? is_neutral(last) : holds_neutral(last))
            return true;
        last = spine->operand;
        spine = spine->function ?: spine;
    }
    return false;
}

static Value first_operand(const Spine *spine, Value last) {
    for (; spine->function; spine = spine->function)
        last = spine->operand;
    return last;
}

// Whether a neutral value keeps a host function from its result. `first` may be `last`.
static bool is_blocked(const Spine *spine, Value last) {
    Value first = first_operand(spine, last);
    if (spine->host->body)
        return blocks_library(spine, last);
    if (is_call_of(spine, HOST_COMPOSE))
        return false;
    if (is_call_of(spine, HOST_IF) || is_call_of(spine, HOST_SEQUENCE))
        return is_neutral(first);
    if (is_call_of(spine, HOST_EQUAL) || is_call_of(spine, HOST_UNEQUAL))
        return holds_neutral(first) || holds_neutral(last);
    if (is_call_of(spine, HOST_FILTER) && is_pair(last))
        return holds_neutral(apply(apply(host_value(HOST_MAP), first), last));
    bool needs_first = !is_call_of(spine, HOST_CONS) && !(spine->host->flags & HOST_CALLS_BACK);
    return is_neutral(last) || (needs_first && is_neutral(first));
}

static Value real_host(const Spine *spine) {
    return spine->function ? apply(real_host(spine->function), spine->operand) : (Value)spine->host;
}

static Value waiting(const Spine *spine, Value operand) {
    return (Value)NEW(Spine, extend_spine, spine, .operand = operand, spine->host,
                      spine->lacking > -2 ? spine->lacking - 1 : -2);
}

static void call_real_host(void *call) {
    ((Spine *)call)->operand = real_host(call);
}

// What a library function gets by calling back may be neutral, which it takes for a function.
static Value call_with_care(const Spine *spine, Value operand) {
    Spine *call = (Spine *)waiting(spine, operand);
    Outcome outcome = attempt(call_real_host, call);
    if (outcome.status == STATUS_OK)
        return call->operand;
    if (outcome.status != STATUS_ERROR || !string_ends_with(outcome.message, "not a function") ||
        strstr(outcome.message, "cannot apply"))
        fail_with(&outcome);
    return (Value)call;
}

// `if` and `begin` give a suspended branch, so that the evaluator makes the tail call itself.
static Value extend_spine(Value self, Value operand) {
    const Spine *spine = (const Spine *)self;
    if (spine->lacking != 1 || is_blocked(spine, operand))
        return waiting(spine, operand);
    if (is_call_of(spine, HOST_IF))
        return is_true(spine->function->operand) ? spine->operand : operand;
    if (spine->host->body && spine->host->flags & HOST_CALLS_BACK)
        return call_with_care(spine, operand);
    return is_call_of(spine, HOST_SEQUENCE) ? operand : apply(real_host(spine), operand);
}

static const Term *neutral_host(const Host *host) {
    static Map made;
    if (!map_get(&made, host))
        map_put(&made, host,
                (intptr_t)NEW(Spine, extend_spine, .head = term_constant((Value)host), host,
                              host->arity));
    return term_constant((Value)map_get(&made, host));
}

static const Term *neutral_child(const Term *parent, size_t position, void *data) {
    (void)data;
    return neutral_term(term_child(parent, position));
}

static const Term *lower_control(const Term *term, HostId host) {
    const Term *call = neutral_host(&hosts[host]);
    for (size_t i = 0; i < term_child_count(term); i++) {
        const Term *child = neutral_term(term_child(term, i));
        call = term_apply(call, i == 0 ? child : term_lambda(name_of("#"), child));
    }
    return term_apply(call, term_constant(VALUE_NIL));
}

// A list that is written out, as that of a file's terms is, has no neutral tail and stays as it is.
static const Term *lower_cons(const Term *term) {
    const Term *head = neutral_term(term->apply.function->apply.argument);
    const Term *tail = neutral_term(term->apply.argument);
    if (term_host_call(tail, 2) || (tail->kind == TERM_CONSTANT && tail->constant == VALUE_NIL))
        return term_binary(HOST_CONS, head, tail);
    return term_apply(term_apply(neutral_host(&hosts[HOST_CONS]), head), tail);
}

const Term *neutral_term(const Term *term) {
    if (term_is_match(term))
        term = matches_lower(term, false);
    if (term->kind == TERM_CONSTANT && any_host_of(term->constant))
        return neutral_host(any_host_of(term->constant));
    if (term->kind == TERM_IF || term->kind == TERM_SEQUENCE)
        return lower_control(term, term->kind == TERM_IF ? HOST_IF : HOST_SEQUENCE);
    if (term_host_call(term, 2) == &hosts[HOST_CONS])
        return lower_cons(term);
    return term_map(term, neutral_child, NULL);
}

static const Term *read_back(Value value, size_t depth);

static const Term *read_branch(const Spine *spine, size_t depth) {
    return read_back(apply(spine->operand, VALUE_NIL), depth);
}

// The `if` or `begin` that the last operand of `spine` would have gone on with.
static const Term *read_control(const Spine *spine, size_t depth) {
    const Spine *last = spine->function;
    const Term *first = read_back(first_operand(last, VALUE_NIL), depth);
    if (is_call_of(spine, HOST_SEQUENCE))
        return term_sequence(first, read_branch(last, depth));
    const Term *then = read_branch(last->function, depth);
    return term_if(first, then, read_branch(last, depth));
}

static const Term *read_spine(const Spine *spine, size_t depth) {
    if (!spine->function)
        return spine->head;
    if (spine->lacking == -1 && (is_call_of(spine, HOST_IF) || is_call_of(spine, HOST_SEQUENCE)))
        return read_control(spine, depth);
    const Term *function = read_spine(spine->function, depth);
    return term_apply(function, read_back(spine->operand, depth));
}

static const Term *read_back(Value value, size_t depth) {
    if (is_closure_of(value, extend_spine))
        return read_spine((const Spine *)value, depth);
    if (is_function(value)) {
        const Spine *variable = NEW(Spine, extend_spine, .head = canonical_variable(depth));
        return term_lambda(variable->head->variable.name,
                           read_back(apply(value, (Value)variable), depth + 1));
    }
    if (data_of(value)) {
        const Data *data = data_of(value);
        Terms fields = {0};
        for (size_t i = 0; i < data->constructor->arity; i++)
            vector_push(&fields, read_back(data->fields[i], depth));
        return term_constructed(data->constructor, &fields, 0);
    }
    if (!is_pair(value))
        return term_constant(value);
    const Term *head = read_back(as_pair(value)->head, depth);
    return term_binary(HOST_CONS, head, read_back(as_pair(value)->tail, depth));
}

const Term *neutral_read_back(Value value) {
    return read_back(value, 0);
}
