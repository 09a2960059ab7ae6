// Evaluators inline host functions, and not all take a constant that they do not know. So a term
// gets the hosts that accept neutral values from a parameter H, by their numbers:
//
//     a + b                  H add a b
//     if a then b else c     H if a (\#. b) (\#. c) []
//     begin a; b end         H sequence a (\#. b) []
#include "core/normal/neutral.h"

#include "core/normal/canonical.h"
#include "core/runtime/primitives.h"

// A variable or a host function, applied to operands. It is neutral unless the host lacks some.
typedef struct Spine {
    Code code;
    const struct Spine *function; // NULL at the head
    union {
        Value operand;
        const Term *head;
    };
    HostId host; // HOST_COUNT under a variable
    int lacking; // operands; -1 from the first one that is too many, and -2 from then on
} Spine;

static Value extend_spine(Value self, Value operand);

static bool is_neutral(Value value) {
    return is_closure_of(value, extend_spine) && ((const Spine *)value)->lacking <= 0;
}

static bool holds_neutral(Value value) {
    for (; is_pair(value); value = as_pair(value)->tail)
        if (holds_neutral(as_pair(value)->head))
            return true;
    return is_neutral(value);
}

// Whether a neutral value keeps a host function from its result. `first` may be `last`.
static bool is_blocked(HostId host, Value first, Value last) {
    switch (host) {
    case HOST_COMPOSE:
        return false;
    case HOST_IF:
    case HOST_SEQUENCE:
        return is_neutral(first);
    case HOST_EQUAL:
    case HOST_UNEQUAL:
        return holds_neutral(first) || holds_neutral(last);
    case HOST_FILTER:
        return is_neutral(last) ||
               (is_pair(last) && holds_neutral(apply(apply(host_value(HOST_MAP), first), last)));
    case HOST_CONS:
    case HOST_MAP:
    case HOST_FOLD:
        return is_neutral(last);
    default:
        return is_neutral(first) || is_neutral(last);
    }
}

static Value real_host(const Spine *spine) {
    return spine->function ? apply(real_host(spine->function), spine->operand)
                           : host_value(spine->host);
}

static Value first_operand(const Spine *spine, Value last) {
    for (; spine->function; spine = spine->function)
        last = spine->operand;
    return last;
}

// `if` and `begin` give a suspended branch, so that the evaluator makes the tail call itself.
static Value extend_spine(Value self, Value operand) {
    const Spine *spine = (const Spine *)self;
    if (spine->lacking != 1 || is_blocked(spine->host, first_operand(spine, operand), operand))
        return (Value)NEW(Spine, extend_spine, spine, .operand = operand, spine->host,
                          spine->lacking > -2 ? spine->lacking - 1 : -2);
    if (spine->host == HOST_IF)
        return is_true(spine->function->operand) ? spine->operand : operand;
    return spine->host == HOST_SEQUENCE ? operand : apply(real_host(spine), operand);
}

static Value host_by_number(Value self, Value number) {
    static Value made[HOST_COUNT];
    (void)self;
    // Only an unsound rule can pass anything else.
    if (!is_integer(number) || (uint64_t)as_integer(number) >= HOST_COUNT)
        error_type("normal form", "the number of a host function", number);
    HostId id = (HostId)as_integer(number);
    if (!made[id])
        made[id] = (Value)NEW(Spine, extend_spine, .head = term_host(id), id, hosts[id].arity);
    return made[id];
}

// No program can write this name.
#define HOSTS_PARAMETER "#hosts"

static const Term *host_from_parameter(NeutralProgram *program, HostId host) {
    program->takes_hosts = true;
    return term_apply(term_variable(name_of(HOSTS_PARAMETER)), term_constant(make_integer(host)));
}

static const Term *with_neutral_hosts(NeutralProgram *program, const Term *term);

static const Term *child_with_neutral_hosts(const Term *parent, size_t position, void *program) {
    return with_neutral_hosts(program, term_child(parent, position));
}

static const Term *lower_control(NeutralProgram *program, const Term *term, HostId host) {
    const Term *call = host_from_parameter(program, host);
    for (size_t i = 0; i < term_child_count(term); i++) {
        const Term *child = with_neutral_hosts(program, term_child(term, i));
        call = term_apply(call, i == 0 ? child : term_lambda(name_of("#"), child));
    }
    return term_apply(call, term_constant(VALUE_NIL));
}

// A list that is written out, as that of a file's terms is, has no neutral tail and stays as it is.
static const Term *lower_cons(NeutralProgram *program, const Term *term) {
    const Term *head = with_neutral_hosts(program, term->apply.function->apply.argument);
    const Term *tail = with_neutral_hosts(program, term->apply.argument);
    if (term_host_call(tail, 2) || (tail->kind == TERM_CONSTANT && tail->constant == VALUE_NIL))
        return term_binary(HOST_CONS, head, tail);
    return term_apply(term_apply(host_from_parameter(program, HOST_CONS), head), tail);
}

static const Term *with_neutral_hosts(NeutralProgram *program, const Term *term) {
    if (term->kind == TERM_CONSTANT && host_of(term->constant))
        return host_from_parameter(program, host_of(term->constant)->id);
    if (term->kind == TERM_IF || term->kind == TERM_SEQUENCE)
        return lower_control(program, term, term->kind == TERM_IF ? HOST_IF : HOST_SEQUENCE);
    if (term_host_call(term, 2) == &hosts[HOST_CONS])
        return lower_cons(program, term);
    return term_map(term, child_with_neutral_hosts, program);
}

NeutralProgram neutral_program(const Term *source) {
    NeutralProgram program = {0};
    const Term *term = with_neutral_hosts(&program, source);
    program.term = program.takes_hosts ? term_lambda(name_of(HOSTS_PARAMETER), term) : term;
    return program;
}

Value neutral_program_value(const NeutralProgram *program, Value loaded) {
    static const Closure hosts_parameter = {host_by_number};
    return program->takes_hosts ? apply(loaded, (Value)&hosts_parameter) : loaded;
}

static const Term *read_back(Value value, size_t depth);

static const Term *read_branch(const Spine *spine, size_t depth) {
    return read_back(apply(spine->operand, VALUE_NIL), depth);
}

// The `if` or `begin` that the last operand of `spine` would have gone on with.
static const Term *read_control(const Spine *spine, size_t depth) {
    const Spine *last = spine->function;
    const Term *first = read_back(first_operand(last, VALUE_NIL), depth);
    if (spine->host == HOST_SEQUENCE)
        return term_sequence(first, read_branch(last, depth));
    const Term *then = read_branch(last->function, depth);
    return term_if(first, then, read_branch(last, depth));
}

static const Term *read_spine(const Spine *spine, size_t depth) {
    if (!spine->function)
        return spine->head;
    if (spine->lacking == -1 && (spine->host == HOST_IF || spine->host == HOST_SEQUENCE))
        return read_control(spine, depth);
    const Term *function = read_spine(spine->function, depth);
    return term_apply(function, read_back(spine->operand, depth));
}

static const Term *read_back(Value value, size_t depth) {
    if (is_closure_of(value, extend_spine))
        return read_spine((const Spine *)value, depth);
    if (is_function(value)) {
        const Spine *variable =
            NEW(Spine, extend_spine, .head = canonical_variable(depth), HOST_COUNT, 0);
        return term_lambda(variable->head->variable.name,
                           read_back(apply(value, (Value)variable), depth + 1));
    }
    if (!is_pair(value))
        return term_constant(value);
    const Term *head = read_back(as_pair(value)->head, depth);
    return term_binary(HOST_CONS, head, read_back(as_pair(value)->tail, depth));
}

const Term *neutral_read_back(Value value) {
    return read_back(value, 0);
}
