// By value and from left to right, with an environment and a continuation. A combinator is its
// definition, and an abstraction on either side is a closure: no other rule plays a part.
#include "harness/prove/machine.h"

#include "core/runtime/library.h"
#include "harness/prove/data_laws.h"

enum { STEPS_TO_AN_EVENT = 4000 };

typedef enum {
    PENDING_ARGUMENT,  // the value is a function, to be applied to `shape` or `term`
    PENDING_APPLY,     // apply `held` to the value
    PENDING_CONSTRUCT, // the value is that of the first part of `term`
    PENDING_ESCAPE,    // `held` leaves to here
} PendingKind;

typedef struct Pending {
    PendingKind kind;
    const Shape *shape;
    const Term *term;
    const Bound *environment;
    Symbolic *held;
    const struct Pending *next;
} Pending;

// Each step returns the event that it meets, or NULL.
typedef const Event *Met;

static void push(SymbolicMachine *machine, Pending pending) {
    machine->continuation = NEW(Pending, pending.kind, pending.shape, pending.term,
                                machine->environment, pending.held, machine->continuation);
}

void machine_resume(SymbolicMachine *machine, Symbolic *value) {
    machine->shape = NULL;
    machine->term = NULL;
    machine->value = value;
}

static Met give(SymbolicMachine *machine, Symbolic *value) {
    machine_resume(machine, value);
    return NULL;
}

static Met call(SymbolicMachine *machine, Symbolic *function, Symbolic *argument) {
    push(machine, (Pending){PENDING_APPLY, .held = function});
    return give(machine, argument);
}

void machine_call(SymbolicMachine *machine, Symbolic *function, Symbolic *argument) {
    machine->continuation = NULL;
    machine->call++;
    call(machine, function, argument);
}

static Event *event_of(EventKind kind, Symbolic *const *operands, size_t count) {
    Event *event = NEW(Event, kind);
    for (size_t i = 0; i < count; i++)
        vector_push(&event->operands, operands[i]);
    return event;
}

static Met failed(Failure failure) {
    return NEW(Event, EVENT_FAILURE, .failure = failure);
}

static Met stuck(const char *obstacle) {
    return NEW(Event, EVENT_STUCK, .obstacle = obstacle);
}

static Symbolic *accessor(ValueForm form, Name name, bool any) {
    return NEW(Symbolic, form, KIND_FUNCTION, .reference = {name, any});
}

static Symbolic *constant(SymbolicMachine *machine, Value value) {
    if (any_host_of(value))
        return NEW(Symbolic, FORM_PARTIAL, KIND_FUNCTION, any_host_of(value)->id,
                   .library = library_function_of(value));
    if (store_getter_target(value))
        return accessor(FORM_GETTER, store_getter_target(value)->name, false);
    if (store_setter_target(value))
        return accessor(FORM_SETTER, store_setter_target(value)->name, false);
    return path_constant(machine->path, value);
}

// Host functions

static Met not_looked_into(const Host *host, Symbolic *const *operands) {
    Event *event = event_of(EVENT_HOST, operands, (size_t)host->arity);
    event->host = host;
    return event;
}

static Met traverse(SymbolicMachine *machine, HostId host, Symbolic *const *operands) {
    Symbolic *list = operands[hosts[host].arity - 1];
    Failure failure;
    if (!operation_requires(machine->path, hosts[host].name, list, KIND_LIST, &failure))
        return failed(failure);
    if (path_is(machine->path, list, KIND_PAIR))
        return not_looked_into(&hosts[host], operands);
    return give(machine, host == HOST_FOLD ? operands[1] : list);
}

static Met tie(SymbolicMachine *machine, Symbolic *const *operands) {
    Symbolic *cell = operands[0];
    Failure failure;
    if (cell->form != FORM_CELL)
        return not_looked_into(&hosts[HOST_TIE], operands);
    if (cell->left || cell->call != machine->call)
        return stuck("ties a `let rec` again, or in a later call");
    if (!operation_requires(machine->path, "application", operands[1], KIND_FUNCTION, &failure))
        return failed(failure);
    cell->left = operands[1];
    return call(machine, operands[2], constant(machine, VALUE_NIL));
}

static Met run_control(SymbolicMachine *machine, HostId host, Symbolic *const *operands) {
    if (!machine->runs_control)
        return not_looked_into(&hosts[host], operands);
    Symbolic *made = NEW(Symbolic, host == HOST_CELL ? FORM_CELL : FORM_ESCAPE, KIND_FUNCTION,
                         .call = machine->call);
    if (host == HOST_ESCAPE)
        push(machine, (Pending){PENDING_ESCAPE, .held = made});
    return call(machine, operands[0], made);
}

static Met perform(SymbolicMachine *machine, HostId host, Symbolic *const *operands) {
    Failure failure;
    switch (host) {
    case HOST_PRINT:
        return event_of(EVENT_PRINT, operands, 1);
    case HOST_COMPOSE:
        push(machine, (Pending){PENDING_APPLY, .held = operands[0]});
        return call(machine, operands[1], operands[2]);
    case HOST_MAP:
    case HOST_FILTER:
    case HOST_FOLD:
        return traverse(machine, host, operands);
    case HOST_IF: {
        if (!operation_requires(machine->path, "if", operands[0], KIND_BOOLEAN, &failure))
            return failed(failure);
        Symbolic *branch = operands[path_is(machine->path, operands[0], KIND_TRUE) ? 1 : 2];
        return call(machine, branch, constant(machine, VALUE_NIL));
    }
    case HOST_SEQUENCE:
        return call(machine, operands[1], constant(machine, VALUE_NIL));
    case HOST_TIE:
        return tie(machine, operands);
    case HOST_CELL:
    case HOST_ESCAPE:
        return run_control(machine, host, operands);
    case HOST_NOT:
    case HOST_HEAD:
    case HOST_TAIL:
    case HOST_NULL:
        BINARY_HOSTS(HOST_CASE)
    case HOST_COUNT:
        break;
    }
    Symbolic *result = operation_perform(machine->path, host, operands, &failure);
    return result ? give(machine, result) : failed(failure);
}

// A pure one is an unknown function that may fail. On what only one side has made it is an event.
static Met call_library(SymbolicMachine *machine, const Host *host, Symbolic *const *operands) {
    bool is_event = host->flags & HOST_IMPURE;
    for (int i = 0; i < host->arity; i++)
        is_event |= !symbolic_is_shared(operands[i]);
    if (is_event)
        return not_looked_into(host, operands);
    Symbolic *result = data_law(machine->path, host, operands);
    if (result)
        return give(machine, result);
    result = path_result(machine->path, host, operands);
    if (path_holds(machine->path, TEST_FAILS, result, NULL))
        return failed((Failure){host->name, "refuses its operands", .lists = {result},
                                .may_be_handled = true});
    return give(machine, result);
}

// Application

static Met apply_partial(SymbolicMachine *machine, Symbolic *function, Symbolic *argument) {
    const Combinator *combinator = function->combinator;
    const Host *host = function->library ?: &hosts[function->host];
    size_t arity = combinator ? combinator->arity : (size_t)host->arity;
    Symbolic *longer =
        NEW(Symbolic, FORM_PARTIAL, KIND_FUNCTION, function->host, function, argument, combinator,
            function->operands + 1, .library = function->library);
    if (longer->operands < arity)
        return give(machine, longer);
    Symbolic **operands = NEW_ARRAY(Symbolic *, arity);
    for (; longer->operands > 0; longer = longer->left)
        operands[longer->operands - 1] = longer->right;
    if (function->library)
        return call_library(machine, host, operands);
    if (!combinator)
        return perform(machine, function->host, operands);
    machine->environment = NULL;
    for (size_t i = 0; i < arity; i++)
        machine->environment = NEW(Bound, 0, operands[i], machine->environment);
    machine->term = combinator->body;
    return NULL;
}

static Met apply_accessor(SymbolicMachine *machine, const Symbolic *function, Symbolic *argument) {
    Location *location = path_location(machine->path, function->reference);
    if (function->form == FORM_SETTER)
        location->written[machine->side] = argument;
    Symbolic *value = path_read(machine->path, location, machine->side);
    return value ? give(machine, value)
                 : failed((Failure){"!", "reads an unset reference", .location = location});
}

static Met apply_escape(SymbolicMachine *machine, const Symbolic *escape, Symbolic *argument) {
    if (escape->call != machine->call)
        return stuck("applies an escape function in a later call");
    const Pending *exit = machine->continuation;
    while (exit && (exit->kind != PENDING_ESCAPE || exit->held != escape))
        exit = exit->next;
    if (!exit)
        return failed((Failure){"escape", "has expired"});
    machine->continuation = exit;
    return give(machine, argument);
}

static Met apply_value(SymbolicMachine *machine, Symbolic *function, Symbolic *argument) {
    Failure failure;
    if (!operation_requires(machine->path, "application", function, KIND_FUNCTION, &failure))
        return failed(failure);
    switch (function->form) {
    case FORM_CLOSURE:
        machine->shape = function->lambda->left;
        machine->environment = function->environment;
        if (!function->lambda->synthetic)
            machine->environment =
                NEW(Bound, function->lambda->slot, argument, function->environment);
        return NULL;
    case FORM_PARTIAL:
        return apply_partial(machine, function, argument);
    case FORM_GETTER:
    case FORM_SETTER:
        return apply_accessor(machine, function, argument);
    case FORM_ESCAPE:
        return apply_escape(machine, function, argument);
    case FORM_CELL:
        return function->left ? call(machine, function->left, argument)
                              : stuck("calls a `let rec` that is not yet tied");
    default:
        return event_of(EVENT_CALL, (Symbolic *[]){function, argument}, 2);
    }
}

// Steps

static Symbolic *bound_in_slot(const Bound *environment, unsigned slot) {
    while (environment->slot != slot)
        environment = environment->outer;
    return environment->value;
}

Symbolic *machine_atom(SymbolicMachine *machine, unsigned slot) {
    Symbolic **atom = &machine->path->metavariables[slot];
    if (!*atom)
        *atom = path_unknown(machine->path, machine->rule->slots.items[slot].name);
    return *atom;
}

static Met run_metavariable(SymbolicMachine *machine, unsigned slot) {
    if (machine->atoms >> slot & 1)
        return give(machine, machine_atom(machine, slot));
    Event *event = NEW(Event, EVENT_RUN, .slot = slot);
    for (uint32_t rest = machine->rule->slots.items[slot].allowed; rest; rest &= rest - 1)
        vector_push(&event->operands,
                    bound_in_slot(machine->environment, (unsigned)__builtin_ctz(rest)));
    return event;
}

static Met step_shape(SymbolicMachine *machine, const Shape *shape) {
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return give(machine, constant(machine, shape->constant));
    case SHAPE_COMBINATOR:
        for (size_t i = shape->operands.count; i-- > 0;)
            push(machine, (Pending){PENDING_ARGUMENT, shape->operands.items[i]});
        return give(machine,
                    NEW(Symbolic, FORM_PARTIAL, KIND_FUNCTION, .combinator = shape->combinator));
    case SHAPE_GETTER:
    case SHAPE_SETTER:
        return give(machine, accessor(shape->kind == SHAPE_GETTER ? FORM_GETTER : FORM_SETTER,
                                      machine->rule->slots.items[shape->slot].name, true));
    case SHAPE_VARIABLE:
        return give(machine, bound_in_slot(machine->environment, shape->slot));
    case SHAPE_METAVARIABLE:
        return run_metavariable(machine, shape->slot);
    case SHAPE_LAMBDA:
        return give(machine, NEW(Symbolic, FORM_CLOSURE, KIND_FUNCTION, .lambda = shape,
                                 machine->environment));
    case SHAPE_APPLY:
        push(machine, (Pending){PENDING_ARGUMENT, shape->right});
        machine->shape = shape->left;
        return NULL;
    }
    return stuck("has a form that the prover does not know");
}

static Met step_term(SymbolicMachine *machine, const Term *term) {
    const Bound *bound = machine->environment;
    switch (term->kind) {
    case TERM_CONSTANT:
        return give(machine, constant(machine, term->constant));
    case TERM_VARIABLE:
        for (size_t i = 0; i < term->variable.index; i++)
            bound = bound->outer;
        return give(machine, bound->value);
    case TERM_GET:
        return apply_accessor(machine, accessor(FORM_GETTER, term->get.reference->name, false),
                              NULL);
    case TERM_SET:
        push(machine, (Pending){PENDING_APPLY,
                                .held = accessor(FORM_SETTER, term->set.reference->name, false)});
        break;
    case TERM_APPLY:
        push(machine, (Pending){PENDING_ARGUMENT, .term = term->apply.argument});
        break;
    case TERM_IF:
    case TERM_LET:
    case TERM_SEQUENCE:
        push(machine, (Pending){PENDING_CONSTRUCT, .term = term});
        break;
    default:
        return stuck("has a form that the prover does not know");
    }
    machine->term = term_child(term, 0);
    return NULL;
}

static Met finish_construct(SymbolicMachine *machine, const Term *term, Symbolic *value) {
    Failure failure;
    machine->term = term_child(term, 1);
    if (term->kind == TERM_LET)
        machine->environment = NEW(Bound, 0, value, machine->environment);
    if (term->kind != TERM_IF)
        return NULL;
    if (!operation_requires(machine->path, "if", value, KIND_BOOLEAN, &failure))
        return failed(failure);
    if (!path_is(machine->path, value, KIND_TRUE))
        machine->term = term->branch.otherwise;
    return NULL;
}

static Met step_value(SymbolicMachine *machine, Symbolic *value) {
    const Pending *pending = machine->continuation;
    if (!pending)
        return event_of(EVENT_RETURN, &value, 1);
    machine->continuation = pending->next;
    machine->environment = pending->environment;
    switch (pending->kind) {
    case PENDING_ARGUMENT:
        push(machine, (Pending){PENDING_APPLY, .held = value});
        machine->shape = pending->shape;
        machine->term = pending->term;
        return NULL;
    case PENDING_APPLY:
        return apply_value(machine, pending->held, value);
    case PENDING_CONSTRUCT:
        return finish_construct(machine, pending->term, value);
    default:
        return NULL;
    }
}

Event machine_run(SymbolicMachine *machine) {
    Met met = NULL;
    for (int steps = 0; !met; steps++)
        met = steps == STEPS_TO_AN_EVENT ? stuck("runs on, and may never end")
              : machine->shape           ? step_shape(machine, machine->shape)
              : machine->term            ? step_term(machine, machine->term)
                                         : step_value(machine, machine->value);
    Event event = *met;
    event.in_tail_position = !machine->continuation;
    return event;
}
