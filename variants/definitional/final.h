// The end of the computation, for the interpreters that keep their own continuation.
//
// The harness runs a program, and only then applies its value to an argument. That must mean the
// same as running the application, also if an escape function makes the program return again. So a
// function leaves the interpreter inside a Returned. Applying that extends the final continuation
// which it came from: from then on it applies what it receives to the same argument.
#pragma once

#include "core/runtime/value.h"

typedef struct {
    Value argument;
    const void *next; // the continuation of that application, or NULL while there is none
} Sequel;

typedef struct {
    Code code;
    Value function;
    Sequel *sequel;
} Returned;

// Until an escape function is made nothing can return twice, so a function leaves as it is. That
// lets whoever passed one in know it again.
static bool escape_function_was_made;

// What a final continuation with no sequel yet gives back. `code` calls returned_extend.
INLINE Value final_result(Value value, Sequel *sequel, Code code) {
    return is_function(value) && escape_function_was_made
               ? (Value)NEW(Returned, code, value, sequel)
               : value;
}

INLINE Value returned_function(Value returned) {
    return ((const Returned *)returned)->function;
}

INLINE void returned_extend(Value returned, Value argument, const void *next) {
    *((const Returned *)returned)->sequel = (Sequel){argument, next};
}
