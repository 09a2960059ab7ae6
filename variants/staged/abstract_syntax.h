// The abstract syntax of Romanenko's Figure 1, which both of his interpreters here take, extended
// from a first-order language to ours:
//
//     INT c      VAR x      BIN(op, e1, e2)      IF(e0, e1, e2)      CALL(f, [e1, .., en])
//     UN(op, e)  FUN f      LAMBDA(x, e)         APPLY(e1, e2)       LET(x, e1, e2)
//     GET r      SET(r, e)  SEQ(e1, e2)          LETREC([(f, e), ..], e)
//     ROW(op, [e1, .., en]), for a row of the library with more operands than UN and BIN have
//
// As in the source, there are two kinds of names. Those of a let rec belong to the function
// environment: CALL gives one an argument for each of its leading abstractions, and FUN is any
// other use. All the others are variables, named by a list `ns` and valued by a parallel list `vs`.
#pragma once

#include "core/evaluator.h"
#include "variants/first_order.h"
#include "variants/rows.h"

enum { EXP_NATIVE = NATIVE_ALL & ~NATIVE_ESCAPE };

typedef enum {
    EXP_INT, // any constant
    EXP_VAR,
    EXP_FUN,
    EXP_CALL,   // `first` is the first argument
    EXP_LAMBDA, // `first` is the body
    EXP_APPLY,
    EXP_IF,
    EXP_LET,
    EXP_LETREC, // `first` is the first function, and `second` the body
    EXP_GET,
    EXP_SET,
    EXP_ROW, // `first` is the first operand
    EXP_SEQ,
    EXP_SHORT_ROW, // UN or BIN
#define X(identifier, ...) EXP_##identifier,
    FIRST_ORDER_HOSTS(X) // UN and BIN
#undef X
} ExpKind;

typedef struct Names {
    Name name;
    const struct Names *next;
} Names;

typedef struct Exp {
    ExpKind kind;
    // For `staged`. Of VAR, its place in `ns`; of FUN and CALL, the variables bound since the let
    // rec.
    uint32_t position;
    Name name; // of VAR, FUN and CALL, and of a function of a LETREC
    union {
        Value constant;
        const Names *ns;            // in the body of LAMBDA and LET
        const struct Exp *function; // of FUN and CALL, for `staged`
        const struct Exp *third;    // of IF
        Reference *reference;
        const Host *host;
    };
    const struct Exp *first;
    const struct Exp *second;
    const struct Exp *next; // argument of a CALL or a ROW, or function of a LETREC
} Exp;

const Exp *exp_of(const Term *term);

// In the notation above.
void exp_print(Text *out, const Exp *exp);
size_t exp_size(const Exp *exp);

typedef struct Values {
    Value value;
    const struct Values *next;
} Values;

INLINE const Values *values_bind(Value value, const Values *vs) {
    COUNT(beta);
    return NEW(Values, value, vs);
}
