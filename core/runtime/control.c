#include "core/runtime/control.h"

#include <setjmp.h>

#include "core/base/guest.h"
#include "core/base/limits.h"
#include "core/base/start.h"
#include "core/runtime/host.h"

static Value finish_if(Value self, Value otherwise) {
    const Value *held = as_closure(self)->slots;
    return apply(is_true(held[0]) ? held[1] : otherwise, VALUE_NIL);
}

static Value second_if(Value self, Value then) {
    return host_hold_second(finish_if, self, then);
}

Value host_call_if(Value self, Value operand) {
    (void)self;
    return host_hold_first(second_if, operand);
}

static Value finish_sequence(Value self, Value rest) {
    (void)self;
    return apply(rest, VALUE_NIL);
}

Value host_call_sequence(Value self, Value operand) {
    (void)self;
    (void)operand;
    static const Closure waiting = {finish_sequence};
    return (Value)&waiting;
}

static Value call_untied(Value self, Value argument) {
    (void)self;
    (void)argument;
    error_unset("let rec");
}

Value control_forward(Value self, Value argument) {
    Value tied = as_closure(self)->slots[0];
    return as_closure(tied)->code(tied, argument);
}

Value host_call_cell(Value self, Value operand) {
    (void)self;
    static const Closure untied = {call_untied};
    return apply(operand, host_hold_first(control_forward, (Value)&untied));
}

static Value finish_tie(Value self, Value rest) {
    const Value *held = as_closure(self)->slots;
    // Purify passes a cell and a function, but an unsound rule may turn them into anything.
    if (UNLIKELY(!is_closure_of(held[0], control_forward)))
        error_type("TIE", "a cell", held[0]);
    if (UNLIKELY(!is_function(held[1])))
        error_not_function(held[1]);
    as_closure(held[0])->slots[0] = held[1];
    return apply(rest, VALUE_NIL);
}

static Value second_tie(Value self, Value function) {
    return host_hold_second(finish_tie, self, function);
}

Value host_call_tie(Value self, Value operand) {
    (void)self;
    return host_hold_first(second_tie, operand);
}

typedef struct Escape {
    Code code;
    sigjmp_buf *exit; // NULL once the expression has returned
    Value result;
    struct Escape *outer;
    int barriers; // around its expression
} Escape;

static Escape *live_escapes;

static void *innermost_escape(void) {
    return live_escapes;
}

static void expire_escapes(void *kept) {
    while (live_escapes != kept) {
        Escape *escape = live_escapes;
        live_escapes = escape->outer;
        escape->exit = NULL;
    }
}

AT_START(expire_abandoned_escapes) {
    limits_on_unwind(innermost_escape, expire_escapes);
}

Value control_held_back;

static Value leave(Value self, Value result) {
    Escape *escape = (Escape *)self;
    if (!escape->exit)
        error_expired_escape();
    escape->result = result;
    if (escape->barriers != guest_barriers) {
        control_held_back = self;
        fail(STATUS_ERROR, "an escape is leaving the host function");
    }
    siglongjmp(*escape->exit, 1);
}

Value control_escape(Value (*body)(Value escape_function, void *data), void *data) {
    sigjmp_buf exit;
    Escape *volatile escape = NEW(Escape, leave, &exit, VALUE_UNSET, live_escapes, guest_barriers);
    if (sigsetjmp(exit, 0) == 0) {
        live_escapes = escape;
        escape->result = body((Value)escape, data);
    }
    expire_escapes(escape->outer);
    return escape->result;
}

void control_resume_escape(void) {
    Value escape = control_held_back;
    control_held_back = 0;
    leave(escape, ((const Escape *)escape)->result);
}

bool control_is_live(Value escape_function) {
    return ((const Escape *)escape_function)->exit;
}

static Value apply_body(Value escape_function, void *body) {
    return apply((Value)body, escape_function);
}

Value host_call_escape(Value self, Value operand) {
    (void)self;
    return control_escape(apply_body, (void *)operand);
}
