// The code of `fused`: combinators applied to their constant operands, awaiting five variables.
//
// The code that a combinator goes on with is the node after it in memory; `link` is a second one.
// A function's nodes form one array, so whoever can reach the function keeps all of them alive.
#pragma once

#include "variants/lifting/lifted/lifted.h"

// In the equations, k is the next node, l the link, and `xs` stands for x0 x1 x2 x3 x4.
#define NODE_KINDS(X)                                                             \
    X(COPY)      /* xd = a, then k; or, like the next nine, return that value */  \
    X(PRIMITIVE) /* xd = op a b, or a row on its operands */                      \
    X(TRAVERSE)  /* xd = map a b, filter a b or fold a b c */                     \
    X(GET)       /* xd = !r */                                                    \
    X(CLOSURE)   /* xd = a closure of l that captures a b ... */                  \
    X(CLIMB)     /* xd = function_climb a */                                      \
    X(SETTLE)    /* xd = f, or function_ignoring (f a b ...) for another arity */ \
    X(OPEN)      /* xd = list_open a */                                           \
    X(APPEND)    /* xd = list_append xd a */                                      \
    X(FINISH)    /* list_finish a b */                                            \
    X(FRAME)     /* x4 = a new frame that holds x4 */                             \
    X(SET)       /* r := a, then k */                                             \
    X(STORE)     /* writes b to the field a, then k */                            \
    X(SELECT)    /* k xa xb xc x3 x4 */                                           \
    X(SWAP)      /* exchanges two variables, then k */                            \
    X(BRANCH)    /* if op a b is as expected then k xs else l xs */               \
    X(DECIDE)    /* if k xs is as expected then `onward` xs else l xs */          \
    X(NEST)      /* xd = k xs, then l, keeping only some variables */             \
    X(COMBINE)   /* op a (k xs) */                                                \
    X(RESUME)    /* a CALL of l, if f is the function that l fills */             \
    X(CALL)      /* f a b ..., where an argument may be a sum x + k or a field */

typedef enum {
#define X(name) NODE_##name,
    NODE_KINDS(X)
#undef X
} NodeKind;

enum { RETURN = REGISTER_COUNT, DISCARD };   // as destinations; the second only of a row
enum { FRAME_REGISTER = 4, FIRST_SLOT = 1 }; // an offset of 0 in a frame means none
enum { NO_HOST = HOST_COUNT };
enum { MOST_CAPTURED_FIELDS = 5 }; // that a member of CLOSURE captures

// Where a member of CLOSURE puts what it captures, in words from the start of the new closure.
typedef struct {
    uint8_t of_variable[REGISTER_COUNT]; // 0 for one that is not captured
    uint8_t of_field[MOST_CAPTURED_FIELDS];
    uint8_t fields[MOST_CAPTURED_FIELDS]; // the words of x4 that are captured
    uint8_t granules;
} Captures;

// Where a combinator finds an operand. OPERAND_FUNCTION has become a constant.
typedef struct {
    OperandKind kind : 8;
    uint8_t variable;
    int32_t slot; // if not 0, the variable is at this offset in the frame, which `variable` holds
    union {
        int32_t offset;
        Value constant;
        Reference *reference;
    };
} OperandOrigin;

struct Node {
    // What the specialised combinator reads. It fills `constant` and `offsets` as it likes.
    NodeCode run;
    union {
        Value constant;
        Code code;
        Reference *reference;
        const Node *onward; // where a DECIDE goes if its test holds
    };
    union {
        const Node *link;
        Reference *cell; // that a SET writes or a CALL reads
        int32_t callee_offset;
    };
    union {
        int32_t offsets[REGISTER_ARGUMENTS];
        Captures captures;
    };
    // What the node means: for the general combinators, for printing and for counting.
    const OperandOrigin *origins;
    uint32_t count;  // of the origins
    uint32_t number; // of the function called or closed; of hops; of a frame's words; of a link
    NodeKind kind : 8;
    uint8_t host; // or NO_HOST; of a row, an intrinsic whose members do its common case
    uint8_t destination;
    uint8_t arity;
    uint8_t kept; // by a NEST: one bit for each variable
    bool expected;
    bool is_direct; // a CALL that jumps to its link
    bool is_row;    // a PRIMITIVE or a BRANCH: more origins follow the `count` of its operands
};

// Those origins: the row, and the combinator to go to where an intrinsic's member gives up.
enum { ORIGIN_OF_ROW, ORIGIN_OF_FALLBACK, ROW_ORIGINS };

INLINE const Host *node_row(const Node *node) {
    return (const Host *)node->origins[node->count + ORIGIN_OF_ROW].constant;
}

// The combinators that work for any operands, and to which the specialised ones leave their rare
// cases: errors, an empty free list, a function of another arity.
Value general_operation(const Node *node, VARIABLES);
Value general_call(const Node *node, VARIABLES);
Value general_resume(const Node *node, VARIABLES);
Value general_row(const Node *node, VARIABLES);

// The combinators of the two kinds of node that have no other.
Value general_decide(const Node *node, VARIABLES);
Value general_frame(const Node *node, VARIABLES);

// Gives a node whose meaning and links are complete its combinator.
void node_specialise(Node *node);

// rows.c: the intrinsic that does the common case of `row`, or NO_HOST.
HostId row_intrinsic(const Host *row);

// The combinator of a row's node. `shared` is the member of that intrinsic, or NULL.
NodeCode node_row_combinator(Node *node, NodeCode shared);

// A member that does the work of this node and of the next, or NULL.
NodeCode node_pair_combinator(Node *node);

// Whether a CALL has a member although its operands are not yet where the callee wants them.
bool node_moves_arguments(Node call);

typedef struct {
    Name name;
    size_t arity;
    size_t count;
    Node *nodes;
    FlatClosure *closure; // if it captures nothing; a filler has that of its function
    size_t fills;         // the number of that function, or 0
} Routine;

typedef struct {
    size_t count;
    Routine *routines; // the first is the program
} Program;

Program *eliminate_variables(const Lifted *lifted);
void program_print(Text *out, const Program *program);
const char *node_kind_name(NodeKind kind);
