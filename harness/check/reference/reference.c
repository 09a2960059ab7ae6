// A machine with an environment and an explicit continuation, written to be plainly right. It is
// either evaluating a term or giving a value to the first frame of the continuation.
//
// By name, a variable is bound to a term with its environment, and anything but an abstraction
// forces its operand. By need, the first value that the term gives takes its place. An escape
// function is live while the frame of its expression is pending.
//
// A library function is run as it is. If it calls back, the machine goes on above its C frame.
#include "harness/check/reference/reference.h"

#include <assert.h>
#include <limits.h>

#include "core/library/matching.h"
#include "core/runtime/control.h"
#include "core/runtime/primitives.h"
#include "core/support/map.h"
#include "core/syntax/match.h"
#include "harness/check/reference/fuel.h"
#include "harness/check/reference/patterns.h"

typedef struct Environment {
    Name name;
    Value value;
    const Term *delayed; // if not NULL, the variable stands for this term in `scope`
    const struct Environment *scope;
    const struct Environment *next;
} Environment;

typedef enum {
    AWAIT_FUNCTION,  // then turn to the argument of `term`
    AWAIT_ARGUMENT,  // then turn to the function of `term`
    APPLY_FUNCTION,  // apply `function` to the value
    APPLY_TO,        // apply the value to `held`
    AWAIT_CONSTRUCT, // the value is that of the first part of `term`
    UPDATE,          // the value is that of the delayed term at the head of `environment`
    GATHER,          // the value is what `function` makes of the head of `rest`
    CALLED_BACK,     // the value is for a library function
} FrameKind;

typedef struct Frame {
    FrameKind kind;
    HostId host;
    const Term *term; // on whose behalf the frame waits
    const Call *calls;
    const Environment *environment;
    Value function;
    Value held;
    Value rest;
    const struct Frame *next;
    struct Run *run; // that pushed it
} Frame;

// One of three: an abstraction, an escape function, or a host function and its operands so far.
typedef struct {
    Code code; // call_back
    const Term *lambda;
    const Environment *environment;
    const Frame *exit;
    const Host *host;
    int count;
    Value operands[3];
} Function;

// One loop of the machine on the C stack.
typedef struct Run {
    Value leave; // an escape function, which drops the C frames above it and goes on
} Run;

typedef struct {
    Semantics semantics;
    long fuel;
    const Term *term; // NULL while `value` is being given
    const Environment *environment;
    Value value;
    const Frame *continuation;
    Map store;
    Text output;
    Backtrace backtrace; // it has no effect on the run
    bool keeps_calls;
    Run *run;
    Run *first_run;
} ReferenceState;

static ReferenceState *running;
static Value call_back(Value self, Value argument);

Semantics semantics_of(const Evaluator *evaluator) {
    return (Semantics){evaluator->strategy, evaluator->features & FEATURE_REENTRANT_ESCAPE};
}

static void evaluate(ReferenceState *machine, const Term *term, const Environment *environment) {
    machine->term = term;
    machine->environment = environment;
}

static void give(ReferenceState *machine, Value value) {
    machine->term = NULL;
    machine->value = value;
}

static void push(ReferenceState *machine, Frame frame) {
    Frame *pushed = NEW_ARRAY(Frame, 1);
    *pushed = frame;
    pushed->term = machine->backtrace.site;
    pushed->calls = machine->backtrace.calls;
    pushed->next = machine->continuation;
    pushed->run = machine->run;
    machine->continuation = pushed;
}

static void call(ReferenceState *machine, Value function, Value argument) {
    push(machine, (Frame){APPLY_FUNCTION, .function = function});
    give(machine, argument);
}

static Function as_function(Value value) {
    if (!is_function(value))
        error_not_function(value);
    return is_closure_of(value, call_back) ? *(const Function *)value
                                           : (Function){call_back, .host = host_of(value)};
}

static const Environment *extend(const Environment *environment, Name name, Value value) {
    return NEW(Environment, name, value, .next = environment);
}

// Goes on with a map, a filter or a fold, which has made `held` of the items before `rest`.
static void traverse(ReferenceState *machine, HostId host, Value function, Value held, Value rest) {
    if (!is_list(rest))
        error_type(hosts[host].name, "a list", rest);
    if (rest != VALUE_NIL) {
        push(machine, (Frame){GATHER, host, .function = function, held, rest});
        if (host == HOST_FOLD)
            push(machine, (Frame){APPLY_TO, .held = as_pair(rest)->head});
        call(machine, function, host == HOST_FOLD ? held : as_pair(rest)->head);
    } else if (host == HOST_FOLD) {
        give(machine, held);
    } else {
        Value in_order = VALUE_NIL;
        for (; held != VALUE_NIL; held = as_pair(held)->tail)
            in_order = make_pair(as_pair(held)->head, in_order);
        give(machine, in_order);
    }
}

static Value gathered(const Frame *frame, Value value) {
    if (frame->host == HOST_FOLD)
        return value;
    if (frame->host == HOST_MAP)
        return make_pair(value, frame->held);
    if (!is_boolean(value))
        error_type("filter", "a boolean from its test", value);
    return value == VALUE_TRUE ? make_pair(as_pair(frame->rest)->head, frame->held) : frame->held;
}

static Value primitive(HostId host, const Value *operands) {
    switch (host) {
#define X(identifier, name, function) \
    case HOST_##identifier:           \
        return primitive_##function(operands[0]);
        UNARY_HOSTS(X)
#undef X
#define X(identifier, name, function) \
    case HOST_##identifier:           \
        return primitive_##function(operands[0], operands[1]);
        BINARY_HOSTS(X)
#undef X
        HIGHER_ORDER_HOSTS(HOST_CASE)
        CONTROL_HOSTS(HOST_CASE)
    case HOST_COUNT:
        break;
    }
    fail(STATUS_TIMEOUT, "`%s` is not in the source language", hosts[host].name);
}

static void perform(ReferenceState *machine, HostId host, const Value *operands) {
    if (hosts[host].flags & HOST_EFFECT || host == HOST_EQUAL || host == HOST_UNEQUAL)
        fuel_spend_on_parts(&machine->fuel, operands[0]);
    if (host == HOST_COMPOSE) {
        push(machine, (Frame){APPLY_FUNCTION, .function = operands[0]});
        call(machine, operands[1], operands[2]);
    } else if (host == HOST_MAP || host == HOST_FILTER) {
        traverse(machine, host, operands[0], VALUE_NIL, operands[1]);
    } else if (host == HOST_FOLD) {
        traverse(machine, host, operands[0], operands[1], operands[2]);
    } else {
        give(machine, primitive(host, operands));
    }
}

static bool is_pending(const ReferenceState *machine, const Frame *wanted) {
    const Frame *frame = machine->continuation;
    while (frame && frame != wanted)
        frame = frame->next;
    return frame != NULL;
}

static void note_call(ReferenceState *machine) {
    enum { LONGEST_LOOP = 32 };
    Backtrace *backtrace = &machine->backtrace;
    Call entered = {backtrace->site, 1, backtrace->calls, machine->continuation};
    const Call *earlier = entered.caller;
    for (int i = 0; i < LONGEST_LOOP && earlier && earlier->continuation == entered.continuation;
         i++, earlier = earlier->caller)
        if (earlier->site == entered.site) {
            entered.times = earlier->times + 1;
            entered.caller = earlier->caller;
            break;
        }
    backtrace->calls = NEW(Call, entered.site, entered.times, entered.caller, entered.continuation);
}

static void enter(ReferenceState *machine, const Term *lambda, const Environment *environment) {
    if (machine->keeps_calls)
        note_call(machine);
    evaluate(machine, lambda->lambda.body, environment);
}

static void apply_to_value(ReferenceState *machine, Value applied, Value argument) {
    Function function = as_function(applied);
    if (function.lambda) {
        enter(machine, function.lambda,
              extend(function.environment, function.lambda->lambda.parameter, argument));
    } else if (function.exit) {
        if (!machine->semantics.reentrant && !is_pending(machine, function.exit))
            error_expired_escape();
        machine->continuation = function.exit;
        give(machine, argument);
        const Run *owner = function.exit->run;
        if (owner != machine->run && control_is_live(owner->leave))
            apply(owner->leave, VALUE_UNSET);
    } else if (!function.host) {
        fuel_spend_on_call(&machine->fuel, applied, argument);
        Run *run = machine->run;
        const Frame *continuation = machine->continuation;
        give(machine, apply(applied, argument));
        machine->run = run; // it may have caught a failure of its callback
        machine->continuation = continuation;
    } else if (function.count + 1 < function.host->arity) {
        Function *partial = NEW_ARRAY(Function, 1);
        *partial = function;
        partial->operands[partial->count++] = argument;
        give(machine, (Value)partial);
    } else {
        function.operands[function.count] = argument;
        perform(machine, function.host->id, function.operands);
    }
}

static bool is_lazy(const ReferenceState *machine) {
    Strategy strategy = machine->semantics.strategy;
    return strategy == STRATEGY_NAME || strategy == STRATEGY_NEED;
}

static void apply_to_term(ReferenceState *machine, Value applied, const Term *argument,
                          const Environment *scope) {
    const Term *lambda = is_lazy(machine) ? as_function(applied).lambda : NULL;
    if (lambda) {
        enter(machine, lambda,
              NEW(Environment, lambda->lambda.parameter, .delayed = argument, scope,
                  as_function(applied).environment));
    } else {
        push(machine, (Frame){APPLY_FUNCTION, .function = applied});
        evaluate(machine, argument, scope);
    }
}

static const Environment *extend_recursively(const Environment *environment, const Term *letrec) {
    VECTOR(Function *) functions = {0};
    for (size_t i = 0; i < letrec->letrec.count; i++) {
        const Binding *binding = &letrec->letrec.bindings[i];
        vector_push(&functions, NEW(Function, call_back, .lambda = binding->value));
        environment = extend(environment, binding->name, (Value)functions.items[i]);
    }
    for (size_t i = 0; i < functions.count; i++)
        functions.items[i]->environment = environment;
    return environment;
}

static void look_up(ReferenceState *machine, Name name, const Environment *environment) {
    while (environment->name != name)
        environment = environment->next;
    if (!environment->delayed) {
        give(machine, environment->value);
        return;
    }
    if (machine->semantics.strategy == STRATEGY_NEED)
        push(machine, (Frame){UPDATE, .environment = environment});
    evaluate(machine, environment->delayed, environment->scope);
}

// Through a reference a term may need its own variable, which then has a value already.
static void update(ReferenceState *machine, Environment *binding, Value value) {
    if (binding->delayed)
        *binding = (Environment){binding->name, value, .next = binding->next};
    give(machine, binding->value);
}

static void step_term(ReferenceState *machine, const Term *term, const Environment *environment) {
    machine->backtrace.site = term;
    if (term->kind == TERM_CONSTANT) {
        give(machine, term->constant);
    } else if (term->kind == TERM_VARIABLE) {
        look_up(machine, term->variable.name, environment);
    } else if (term->kind == TERM_LAMBDA) {
        give(machine, (Value)NEW(Function, call_back, .lambda = term, environment));
    } else if (term_is_match(term)) {
        push(machine, (Frame){AWAIT_CONSTRUCT, .environment = environment});
        evaluate(machine, match_subject(term), environment);
    } else if (term->kind == TERM_APPLY) {
        bool backwards = machine->semantics.strategy == STRATEGY_VALUE_RTL;
        push(machine,
             (Frame){backwards ? AWAIT_ARGUMENT : AWAIT_FUNCTION, .environment = environment});
        evaluate(machine, backwards ? term->apply.argument : term->apply.function, environment);
    } else if (term->kind == TERM_LET && is_lazy(machine)) {
        evaluate(
            machine, term->let.body,
            NEW(Environment, term->let.name, .delayed = term->let.value, environment, environment));
    } else if (term->kind == TERM_LETREC) {
        evaluate(machine, term->letrec.body, extend_recursively(environment, term));
    } else if (term->kind == TERM_GET) {
        give(machine, (Value)map_get(&machine->store, term->get.reference));
        if (!machine->value)
            error_unset(term->get.reference->name);
    } else {
        push(machine, (Frame){AWAIT_CONSTRUCT, .environment = environment});
        if (term->kind == TERM_ESCAPE)
            environment = extend(environment, term->escape.parameter,
                                 (Value)NEW(Function, call_back, .exit = machine->continuation));
        evaluate(machine, term_child(term, 0), environment);
    }
}

static void choose_arm(ReferenceState *machine, const Term *match, const Environment *environment) {
    Arms arms = match_arms(match);
    for (const Arm *arm = arms.items; arm < arms.items + arms.count; arm++) {
        Bound bound = {0};
        if (!pattern_fits(arm->pattern, machine->value, &bound))
            continue;
        for (size_t i = 0; i < bound.count; i++)
            environment = extend(environment, arm->names.items[i], bound.items[i]);
        evaluate(machine, arm->body, environment);
        return;
    }
    error_no_match(machine->value);
}

static void finish_construct(ReferenceState *machine, const Term *term,
                             const Environment *environment) {
    Value value = machine->value;
    if (term->kind == TERM_IF)
        evaluate(machine, is_true(value) ? term->branch.then : term->branch.otherwise, environment);
    else if (term_is_match(term))
        choose_arm(machine, term, environment);
    else if (term->kind == TERM_LET)
        evaluate(machine, term->let.body, extend(environment, term->let.name, value));
    else if (term->kind == TERM_SEQUENCE)
        evaluate(machine, term->sequence.second, environment);
    else if (term->kind == TERM_SET)
        map_put(&machine->store, term->set.reference, (intptr_t)value);
    else
        assert(term->kind == TERM_ESCAPE);
}

static void step_value(ReferenceState *machine, Value value) {
    const Frame *frame = machine->continuation;
    machine->continuation = frame->next;
    machine->backtrace = (Backtrace){frame->term, frame->calls};
    switch (frame->kind) {
    case AWAIT_FUNCTION:
        apply_to_term(machine, value, frame->term->apply.argument, frame->environment);
        break;
    case AWAIT_ARGUMENT:
        push(machine, (Frame){APPLY_TO, .held = value});
        evaluate(machine, frame->term->apply.function, frame->environment);
        break;
    case APPLY_FUNCTION:
        apply_to_value(machine, frame->function, value);
        break;
    case APPLY_TO:
        apply_to_value(machine, value, frame->held);
        break;
    case AWAIT_CONSTRUCT:
        finish_construct(machine, frame->term, frame->environment);
        break;
    case UPDATE:
        update(machine, (Environment *)frame->environment, value);
        break;
    case GATHER:
        traverse(machine, frame->host, frame->function, gathered(frame, value),
                 as_pair(frame->rest)->tail);
        break;
    case CALLED_BACK: // by an escape function, after the library function has gone on
        error_expired_escape();
    }
}

static bool has_ended(const ReferenceState *machine) {
    const Frame *frame = machine->continuation;
    return !machine->term && (!frame || (frame->kind == CALLED_BACK && frame->run == machine->run));
}

static Value take_steps(Value leave, void *run) {
    ReferenceState *machine = running;
    machine->run = run;
    machine->run->leave = leave;
    while (!has_ended(machine)) {
        fuel_spend(&machine->fuel, 1);
        if (machine->term)
            step_term(machine, machine->term, machine->environment);
        else
            step_value(machine, machine->value);
    }
    return machine->value;
}

static Value finish_run(Run *run) {
    while (control_escape(take_steps, run) == VALUE_UNSET)
        continue;
    return running->value;
}

static Value call_back(Value self, Value argument) {
    ReferenceState *machine = running;
    Backtrace caller = machine->backtrace;
    Run *run = machine->run = NEW_ARRAY(Run, 1);
    push(machine, (Frame){CALLED_BACK});
    call(machine, self, argument);
    Value result = finish_run(run);
    if (!machine->continuation) // an escape function has run the program to its end
        apply(machine->first_run->leave, result);
    machine->continuation = machine->continuation->next;
    machine->backtrace = caller;
    return result;
}

static void run_machine(void *data) {
    ReferenceState *machine = data;
    running = machine;
    machine->first_run = NEW_ARRAY(Run, 1);
    finish_run(machine->first_run);
    fuel_spend_on_parts(&machine->fuel, machine->value);
}

static Behaviour observe(ReferenceState *machine) {
    Text *previous = output_redirect(&machine->output);
    Outcome outcome = attempt(run_machine, machine);
    output_redirect(previous);
    running = NULL;
    bool ended = outcome.status == STATUS_OK;
    if (outcome.status == STATUS_MEMORY) // to make room for the answer
        *machine = (ReferenceState){.output = machine->output};
    return (Behaviour){outcome.status,
                       ended ? value_string(machine->value) : string_format("%s", outcome.message),
                       text_string(&machine->output)};
}

Behaviour reference_run(const Term *term, Semantics semantics, long fuel, Value *value) {
    ReferenceState machine = {semantics, fuel, term};
    Behaviour behaviour = observe(&machine);
    *value = behaviour.status == STATUS_OK ? machine.value : VALUE_UNSET;
    return behaviour;
}

Behaviour reference_trace(const Term *term, Semantics semantics, Backtrace *backtrace) {
    ReferenceState machine = {semantics, LONG_MAX, term, .keeps_calls = true};
    Behaviour behaviour = observe(&machine);
    *backtrace = machine.backtrace;
    return behaviour;
}
