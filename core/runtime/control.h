// The host functions that stand for control constructs in purified code. `[]` is the dummy value,
// and each application on the right that is in tail position is a tail call.
//
//     IF c a b  = if c then a [] else b []
//     SEQ a b   = b []
//     CELL k    = k f          where f is a new function that forwards to the one tied to it
//     TIE f g k = k []         after tying g to f
//     ESCAPE b  = b k          where k v makes ESCAPE return v
#pragma once

#include "core/runtime/apply.h"

// The value of body(k, data), unless k is applied first: then its argument. This is `escape` for
// evaluators that run on the C stack. After it has returned, applying k is a run-time error.
Value control_escape(Value (*body)(Value escape_function, void *data), void *data);

// Whether the expression of an escape function that control_escape made has yet to return.
bool control_is_live(Value escape_function);

// An escape does not jump over a barrier (limits.h). It fails that attempt, and stands here until
// the C between has returned; else this is 0.
extern Value control_held_back;
void control_resume_escape(void);

// The Code of the function that CELL makes. Its one slot holds a function, to which it forwards.
Value control_forward(Value self, Value argument);
