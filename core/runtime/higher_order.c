#include "core/runtime/higher_order.h"

enum { PHASE_START, PHASE_ITEM, PHASE_ACCUMULATOR };

INLINE HostStep ask(HostFrame *frame, int phase, Value function, Value argument) {
    frame->phase = phase;
    frame->function = function;
    frame->argument = argument;
    return HOST_STEP_CALL;
}

INLINE HostStep give(HostFrame *frame, Value result) {
    frame->argument = result;
    return HOST_STEP_RETURN;
}

// A new list, because a continuation may still hold the gathered one.
static Value reversed(Value list) {
    Value result = VALUE_NIL;
    for (; list != VALUE_NIL; list = as_pair(list)->tail)
        result = make_pair(as_pair(list)->head, result);
    return result;
}

INLINE Value take_item(HostFrame *frame) {
    const Pair *pair = as_pair(frame->rest);
    frame->rest = pair->tail;
    return pair->head;
}

INLINE void require_list(const HostFrame *frame) {
    if (UNLIKELY(!is_list(frame->rest)))
        error_type(hosts[frame->host].name, "a list", frame->rest);
}

// `operator` is the first operand, `rest` the last, and `gathered` the one between, or [].
INLINE HostStep step_compose(HostFrame *frame, Value result) {
    if (frame->phase == PHASE_START)
        return ask(frame, PHASE_ITEM, frame->gathered, frame->rest);
    ask(frame, PHASE_ITEM, frame->operator, result);
    return HOST_STEP_TAIL_CALL;
}

INLINE HostStep ask_about_next_item(HostFrame *frame) {
    if (frame->rest == VALUE_NIL)
        return give(frame, reversed(frame->gathered));
    return ask(frame, PHASE_ITEM, frame->operator, take_item(frame));
}

INLINE HostStep step_map(HostFrame *frame, Value result) {
    if (frame->phase == PHASE_START)
        require_list(frame);
    else
        frame->gathered = make_pair(result, frame->gathered);
    return ask_about_next_item(frame);
}

INLINE HostStep step_filter(HostFrame *frame, Value result) {
    if (frame->phase == PHASE_START)
        require_list(frame);
    else if (result == VALUE_TRUE)
        frame->gathered = make_pair(frame->argument, frame->gathered);
    else if (UNLIKELY(result != VALUE_FALSE))
        error_type("filter", "a boolean from its test", result);
    return ask_about_next_item(frame);
}

INLINE HostStep step_fold(HostFrame *frame, Value result) {
    if (frame->phase == PHASE_ACCUMULATOR)
        return ask(frame, PHASE_ITEM, result, take_item(frame));
    if (frame->phase == PHASE_START) {
        require_list(frame);
        result = frame->gathered;
    }
    if (frame->rest == VALUE_NIL)
        return give(frame, result);
    return ask(frame, PHASE_ACCUMULATOR, frame->operator, result);
}

INLINE HostFrame first_frame(HostId host, int arity, Value self, Value last) {
    const Value *held = as_closure(self)->slots;
    return (HostFrame){.host = host,
                       .operator= held[0],
                       .gathered = arity == 3 ? held[1] : VALUE_NIL,
                       .rest = last};
}

// The frame lives in `drive`, which has returned by the time that `finish` makes the tail call.
typedef struct {
    Value function; // VALUE_UNSET if `argument` is the result
    Value argument;
} TailCall;

#define X(identifier, name, host, arity)                                               \
    static __attribute__((noinline)) TailCall drive_##host(Value self, Value last) {   \
        HostFrame frame = first_frame(HOST_##identifier, arity, self, last);           \
        HostStep step = step_##host(&frame, VALUE_NIL);                                \
        while (step == HOST_STEP_CALL)                                                 \
            step = step_##host(&frame, apply(frame.function, frame.argument));         \
        return (TailCall){step == HOST_STEP_RETURN ? VALUE_UNSET : frame.function,     \
                          frame.argument};                                             \
    }                                                                                  \
    static Value finish_##host(Value self, Value last) {                               \
        TailCall ending = drive_##host(self, last);                                    \
        if (ending.function == VALUE_UNSET)                                            \
            return ending.argument;                                                    \
        return apply(ending.function, ending.argument);                                \
    }                                                                                  \
    static Value second_##host(Value self, Value operand) {                            \
        return host_hold_second(finish_##host, self, operand);                         \
    }                                                                                  \
    Value host_call_##host(Value self, Value operand) {                                \
        (void)self;                                                                    \
        return host_hold_first((arity) == 3 ? second_##host : finish_##host, operand); \
    }
HIGHER_ORDER_HOSTS(X)
#undef X

bool host_frame_begin(HostFrame *frame, Value function, Value argument) {
#define X(identifier, name, host, arity)                                    \
    if (is_closure_of(function, finish_##host)) {                           \
        *frame = first_frame(HOST_##identifier, arity, function, argument); \
        return true;                                                        \
    }
    HIGHER_ORDER_HOSTS(X)
#undef X
    return false;
}

HostStep host_frame_step(HostFrame *frame, Value result) {
    switch (frame->host) {
#define X(identifier, name, host, arity) \
    case HOST_##identifier:              \
        return step_##host(frame, result);
        HIGHER_ORDER_HOSTS(X)
#undef X
        UNARY_HOSTS(HOST_CASE)
        BINARY_HOSTS(HOST_CASE)
        CONTROL_HOSTS(HOST_CASE)
    case HOST_COUNT:
        break;
    }
    __builtin_trap();
}
