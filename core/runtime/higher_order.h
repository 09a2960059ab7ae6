// The host functions that apply their operands (Cohen, Giavitto and Michel, section 2.2.5):
//
//     compose f g x = f (g x)            map f [a, b]    = [f a, f b]
//     filter p [a, b]                    fold f z [a, b] = f (f z a) b
//
// Items are visited first to last. Each function is written once, as a stepper that asks for one
// application at a time. `apply` drives it on the C stack. An evaluator that keeps its own
// continuation drives it itself, and so can leave and re-enter a `map` half way:
//
//     HostFrame frame;
//     if (host_frame_begin(&frame, function, argument))
//         ... host_frame_step(&frame, result of the application last asked for) ...
//
// A frame is plain data: a copy of it resumes independently of the original.
#pragma once

#include "core/runtime/host.h"

typedef enum {
    HOST_STEP_RETURN,    // the result is frame->argument
    HOST_STEP_CALL,      // apply frame->function to frame->argument, and step again with the result
    HOST_STEP_TAIL_CALL, // the result is that of this application
} HostStep;

typedef struct {
    Value function;
    Value argument;
    HostId host;
    int phase;
    Value operator;
    Value rest;
    Value gathered;
} HostFrame;

// Whether `argument` is the last operand of a higher-order host; if so, prepares `frame`.
bool host_frame_begin(HostFrame *frame, Value function, Value argument);

// The first step ignores `result`.
HostStep host_frame_step(HostFrame *frame, Value result);
