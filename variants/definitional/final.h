// The end of the computation, for the interpreters that keep their own continuation.
//
// The harness runs a program, and only then applies its value to an argument. That must mean the
// same as running the application, also if an escape function makes the program return again. So a
// function leaves the interpreter inside a Returned. Applying that extends the final continuation
// which it came from: from then on it applies what it receives to the same argument.
//
// A library function that calls back enters the interpreter again, with a final continuation of its
// own. An escape to an outer entry drops the C frames between, and none can return into them.
#pragma once

#include "core/runtime/control.h"

// One entry to the interpreter.
typedef struct Sequel {
    Value argument;
    const void *next; // the continuation of that application, or NULL while there is none
    Value leave;      // makes the entry return its operand, or with VALUE_UNSET begin again
    struct Sequel *outer;
    Value (*begin)(Value function, Value operand, struct Sequel *sequel);
    Value function;
    Value operand;
} Sequel;

typedef struct {
    Code code;
    Value function;
    Sequel *sequel;
} Returned;

// Until an escape function is made nothing can return twice, so a function leaves as it is. That
// lets whoever passed one in know it again.
static bool escape_function_was_made;

static Sequel *latest_entry;

static Sequel *running_entry(void) {
    while (latest_entry && !control_is_live(latest_entry->leave))
        latest_entry = latest_entry->outer;
    return latest_entry;
}

static Value begin_entry(Value leave, void *data) {
    Sequel *sequel = latest_entry = data;
    sequel->leave = leave;
    Value function = sequel->function;
    Value operand = sequel->operand;
    sequel->function = sequel->operand = VALUE_NIL;
    return sequel->begin(function, operand, sequel);
}

// The value of begin(function, operand, a new entry).
static Value final_enter(Value (*begin)(Value, Value, Sequel *), Value function, Value operand) {
    Sequel *sequel = NEW(Sequel, .outer = running_entry(), begin, function, operand);
    Value result = VALUE_UNSET;
    while (result == VALUE_UNSET)
        result = control_escape(begin_entry, sequel);
    return result;
}

// Call this before applying an escape function that was made in the entry `owner`. If that is an
// outer one, it does not return: resume(function, operand, owner) goes on there.
static void final_unwind(Sequel *owner, Value (*resume)(Value, Value, Sequel *), Value function,
                         Value operand) {
    if (owner == running_entry() || !control_is_live(owner->leave))
        return;
    owner->begin = resume;
    owner->function = function;
    owner->operand = operand;
    apply(owner->leave, VALUE_UNSET);
}

// Whether a final continuation has a sequel to go on with.
INLINE bool final_goes_on(const Sequel *sequel) {
    if (sequel->outer && !control_is_live(sequel->leave))
        error_expired_escape();
    return sequel->next;
}

// What one with no sequel yet gives back. `code` calls returned_extend.
static Value final_result(Value value, Sequel *sequel, Code code) {
    if (is_function(value) && escape_function_was_made)
        value = (Value)NEW(Returned, code, value, sequel);
    bool is_outer = sequel != running_entry() && control_is_live(sequel->leave);
    return is_outer ? apply(sequel->leave, value) : value;
}

INLINE Value returned_function(Value returned) {
    return ((const Returned *)returned)->function;
}

INLINE void returned_extend(Value returned, Value argument, const void *next) {
    Sequel *sequel = ((const Returned *)returned)->sequel;
    sequel->argument = argument;
    sequel->next = next;
}
