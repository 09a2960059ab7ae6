// One side of a rule, run on symbolic values as far as the next thing that a program could notice.
#pragma once

#include "harness/prove/operations.h"

typedef enum {
    EVENT_RETURN,  // of operand 0
    EVENT_FAILURE, //
    EVENT_PRINT,   // of operand 0
    EVENT_RUN,     // of the metavariable in `slot`; the operands are the binders allowed in it
    EVENT_CALL,    // of the unknown operand 0, on operand 1
    EVENT_HOST,    // `host` has all its operands, and is not looked into
    EVENT_STUCK,   // the machine cannot tell what comes next
} EventKind;

typedef struct {
    EventKind kind;
    Symbolics operands;
    unsigned slot;
    const Host *host;
    Failure failure;
    const char *obstacle; // of EVENT_STUCK
    bool in_tail_position;
} Event;

typedef struct {
    Path *path;
    const Rule *rule;
    Side side;
    uint32_t atoms; // the slots of the metavariables that are values
    // Whether ESCAPE and CELL are run, which serves while the context never holds what they make.
    bool runs_control;
    size_t call; // how many functions the context has called
    // It evaluates `shape`, or else `term`, or else gives `value` to the continuation.
    const Shape *shape;
    const Term *term;
    const Bound *environment;
    Symbolic *value;
    const struct Pending *continuation;
} SymbolicMachine;

// The value of a metavariable in `atoms`.
Symbolic *machine_atom(SymbolicMachine *machine, unsigned slot);

Event machine_run(SymbolicMachine *machine);

// Goes on from an event, whose result is `value`.
void machine_resume(SymbolicMachine *machine, Symbolic *value);

// Drops the present run for a call by the context.
void machine_call(SymbolicMachine *machine, Symbolic *function, Symbolic *argument);
