// Symbolic values, and one path through the cases of a proof.
//
// Code that needs to know something about an unknown asks the path, which answers from what it has
// assumed or else assumes one answer. The proof is then run again from its start for each other
// sequence of answers, so no state is ever copied or undone.
#pragma once

#include "core/rules/rule_set.h"

enum {
    KIND_INTEGER = 1 << 0,
    KIND_TRUE = 1 << 1,
    KIND_FALSE = 1 << 2,
    KIND_NIL = 1 << 3,
    KIND_PAIR = 1 << 4,
    KIND_FUNCTION = 1 << 5,
    KIND_OBJECT = 1 << 6, // of any kind
    KIND_BOOLEAN = KIND_TRUE | KIND_FALSE,
    KIND_LIST = KIND_NIL | KIND_PAIR,
    KIND_ANY = KIND_INTEGER | KIND_BOOLEAN | KIND_LIST | KIND_FUNCTION | KIND_OBJECT,
};

// Values of the first four forms are made once, and both sides share them.
typedef enum {
    FORM_CONSTANT, // an integer, a boolean, [] or an object
    FORM_UNKNOWN,  //
    FORM_RESULT, // of the pure `library` on the operands of `left`, which may be NULL, and `right`
    FORM_OPERATION, // arithmetic on `left` and `right`, or the head or tail of the unknown `left`
    FORM_PAIR,      // of `left` and `right`
    FORM_CLOSURE,   //
    FORM_PARTIAL,   // a host or a combinator; with operands, `left` applied to `right`
    FORM_GETTER,    //
    FORM_SETTER,    //
    FORM_ESCAPE,    // made by ESCAPE in this run
    FORM_CELL,      // made by CELL in this run; `left` is what is tied to it
} ValueForm;

typedef struct Symbolic Symbolic;
typedef VECTOR(Symbolic *) Symbolics;

typedef struct Bound {
    unsigned slot; // in a rule; a combinator's body counts positions instead
    Symbolic *value;
    const struct Bound *outer;
} Bound;

// A reference as a rule has it: by its own name, or as `any` reference.
typedef struct {
    Name name;
    bool any;
} Mention;

struct Symbolic {
    ValueForm form;
    unsigned kinds; // those that it may still have on this path
    HostId host;
    Symbolic *left;
    Symbolic *right;
    const Combinator *combinator;
    size_t operands;
    Value constant;
    const Shape *lambda;
    const Bound *environment;
    Mention reference;
    size_t call;         // of an escape or a cell: the call by the context in which it was made
    size_t number;       // of a shared value: its place in Path.shared
    Name name;           // of an unknown, or NULL
    const Host *library; // where `host` is HOST_COUNT
};

typedef enum {
    TEST_LESS,
    TEST_EQUAL,
    TEST_OVERFLOWS,   // `left` is an operation
    TEST_LISTS_FAIL,  // comparing these two unknown lists or objects is an error
    TEST_LISTS_EQUAL, //
    TEST_FAILS,       // `left` is a result
} TestKind;

typedef struct {
    TestKind test;
    Symbolic *left;
    Symbolic *right;
    bool holds;
    size_t turn; // an object can change, and so can what comparing it gives
} Fact;

typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDES } Side;

// What the context left in a reference, after so many turns of its own.
typedef struct {
    size_t turn;
    Symbolic *value; // NULL if it is unset
} Content;

// One reference of the store. All the mentions of one location are the same reference.
typedef struct {
    VECTOR(Mention) mentions;
    bool named;               // one of them is not `any`
    bool was_set;             // at some earlier turn, and so for ever
    VECTOR(Content) contents; // those that were looked at
    Symbolic *written[SIDES]; // since the context's last turn
} Location;

typedef VECTOR(bool) Answers;

typedef struct {
    Answers *answers;
    size_t asked;
    Symbolics shared;
    VECTOR(Fact) facts;
    VECTOR(Location *) locations;
    size_t turn; // how often the context has had control
    Symbolic *metavariables[MAX_RULE_NAMES];
} Path;

static inline bool symbolic_is_shared(const Symbolic *value) {
    return value->form <= FORM_OPERATION;
}

// False on one path, and true on another.
bool path_fork(Path *path);

// Moves to the answers of the next path, and returns false if there is none.
bool answers_advance(Answers *answers);

Symbolic *path_constant(Path *path, Value constant);
Symbolic *path_unknown(Path *path, Name name);
Symbolic *path_operation(Path *path, HostId host, Symbolic *left, Symbolic *right);

// The same for the same operands, which are shared, and else unknown.
Symbolic *path_result(Path *path, const Host *library, Symbolic *const *operands);

// The head or the tail of a value that is known to be a pair.
Symbolic *path_part(Path *path, HostId part, Symbolic *pair);

// Whether `value` has one of `kinds`.
bool path_is(Path *path, Symbolic *value, unsigned kinds);
bool path_holds(Path *path, TestKind test, Symbolic *left, Symbolic *right);

Location *path_location(Path *path, Mention mention);

// NULL if the reference is unset.
Symbolic *path_read(Path *path, Location *location, Side side);

// The context has control, and may write any reference. The stores of the sides must agree.
void path_yield(Path *path);
