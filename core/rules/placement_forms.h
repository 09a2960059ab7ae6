// A purified program with its `let`s and `let rec`s found again, as the passes of placement.h see
// it.
#pragma once

#include "core/rules/tree.h"
#include "core/support/vector.h"

enum {
    REGISTERS = 4,
    MOST_PARAMETERS = 8, // that a function takes at once
};

typedef struct Form Form;
typedef struct Function Function;
typedef struct Local Local;
typedef VECTOR(const Form *) Forms;
typedef VECTOR(Local *) Locals;

struct Local {
    const Expr *variable; // as written, or NULL
    // Filled by forms.c.
    const Function *owner;   // NULL outside every function, where it is bound once at most
    size_t last_read;        // a time, as Function.start is
    size_t fewest_arguments; // that any use of it is applied to
    // By closures.c. It is a constant, a lifted function, an item of a record, or itself.
    const Form *constant;
    const Function *lifted;
    Local *record;
    size_t index;
    bool is_record;
    VECTOR(size_t) uses; // times, in order
    // By registers.c.
    const Expr *access;
};

struct Function {
    Locals parameters;
    const Form *body;
    // Filled by forms.c.
    Function *around;
    size_t start;
    Locals free; // those that have an owner
    bool has_let;
    Local *name; // in a `let rec`
    // By closures.c.
    Locals captured;  // all that it needs from around it
    const Expr *cell; // if it is lifted: then the captured come before its parameters
    size_t loose;     // if not 0, its callers put the arguments after so many in a record,
    size_t packed;    // which has this many
};

typedef VECTOR(Function *) Functions;

typedef enum {
    FORM_ATOM,     // expr: a constant, or a variable that the program does not bind
    FORM_USE,      // local
    FORM_CALL,     // value, applied to arguments
    FORM_THUNK,    // body, which runs at once or never, and whose variable is expr
    FORM_FUNCTION, // function
    FORM_LET,      // local = value in body, whose uses have the times from start to before end
    FORM_REC,      // functions in body; only before closures.c
    FORM_AFTER,    // value and then body, outside every function; only after it
} FormKind;

struct Form {
    FormKind kind;
    const Expr *expr;
    Local *local;
    const Form *value;
    const Form *body;
    Forms arguments;
    Function *function;
    Functions functions;
    size_t start;
    size_t end;
};

// An abstraction that purify has made to suspend its body.
static inline bool is_thunk(const Expr *expr) {
    return expr->kind == EXPR_LAMBDA && string_equal(expr->parameter->name, "#");
}

const Form *form_of(const Expr *program);

typedef struct {
    Functions lifted;
    const Form *main;
} Converted;

Converted closures_convert(const Form *program);

const Expr *registers_assign(Converted program, size_t *variables);
