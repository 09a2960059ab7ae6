// A cut of an abstraction: its binders, and the top of its body, which one combinator is to do.
// What lies below is left to operands. With the cut in brackets,
//
//     \m n. [if m == 0] then n + 1 [else] m * n
//
// stands for this rule, in which the constant has become any atom:
//
//     combinator IF_EQ_X_C_E_E_2 c1 f1 f2 x y = if x == c1 then f1 x y else f2 x y
//     rule if-eq-x-c-e-e-2: \x y. if x == c1 then e1 else e2 => ... c1 (\x y. e1) (\x y. e2)
#pragma once

#include "core/rules/tree.h"
#include "core/support/vector.h"

enum { MOST_CUT_VARIABLES = 8, MOST_CUT_OPERATIONS = 4, MOST_CUT_OPERANDS = 8 };

typedef enum {
    // Left to an operand, which receives all the variables, or only those that it uses.
    PIECE_OPERAND,
    PIECE_NARROW_OPERAND,
    // Leaves of the cut.
    PIECE_ATOM, // any constant or outer variable
    PIECE_HOST, // this host function
    PIECE_VARIABLE,
    PIECE_READ, // of any reference
    // With children, in the order of their evaluation.
    PIECE_APPLY,
    PIECE_IF,
    PIECE_LET,
    PIECE_SEQUENCE,
} PieceKind;

// The variables of the cut that are in scope, innermost first.
typedef struct Binders {
    const Expr *variable;
    size_t count;
    const struct Binders *outer;
} Binders;

typedef struct Piece {
    PieceKind kind;
    const Expr *expr;
    const Binders *binders;
    size_t child_count;
    const struct Piece *children[3];
} Piece;

// A cut is the Piece of the body.
typedef VECTOR(const Piece *) Cuts;

// The small cuts of an abstraction, from the most general to the most specific.
Cuts cuts_of(const Expr *lambda);

// Those that differ from `cut` in one piece.
Cuts cut_neighbours(const Piece *cut);

// Calls, conditionals, bindings and sequences. A call counts once, whatever its arguments.
size_t cut_operations(const Piece *cut);

// A conditional is `IF test (\#. a) (\#. b)`. Whether the call at the top of the cut could match
// one, and whether any of its calls could.
bool cut_may_be_conditional(const Piece *cut);
bool cut_may_call_conditional(const Piece *cut);

// Whether the operand of a piece receives this variable.
bool piece_receives(const Piece *operand, const Binders *binder);
