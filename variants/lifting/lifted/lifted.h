// λ-lifting: a term as a set of closed functions of several parameters, whose bodies name every
// intermediate result. `fused` goes on to eliminate the variables, and `super` to write C.
//
//     block ::= x = simple; block  |  effect; block  |  simple
//             | x = NEST block; block                   the only way to wait for a call
//             | COMBINE op a block                      op a (the value of the block)
//             | CALL f a1 ... an                        always a tail call
//             | IF block, ... THEN block ELSE block     a conjunction of conditions
//             | RESUME f a1 ... an p  |  FINISH p a     the ends of a loop that fills a list
//
// Instructions run in the order of the source. An operand has no effect and cannot fail, so it may
// be read late; the exceptions are operands of a CALL, which reads them as f a1 ... an would. A
// field that can change is an operand only of the very next test or CALL.
#pragma once

#include "core/support/map.h"
#include "core/syntax/purify.h"
#include "variants/uncurried/function.h"

// is_closure_of, expected to hold. Each test has its own hint, or gcc puts that case behind a jump.
#define HAS_CODE(value, wanted) \
    (LIKELY(is_function(value)) && LIKELY(as_closure(value)->code == (wanted)))

// What purify should leave in a term that is to be lifted.
enum { LIFTED_NATIVE = NATIVE_ALL & ~NATIVE_ESCAPE };

typedef struct Function Function;
typedef struct Instruction Instruction;
typedef struct Constructor Constructor;
typedef VECTOR(Function *) Functions;
typedef VECTOR(Instruction *) Instructions;

typedef struct {
    uint32_t number;                // unique in the program
    bool is_pair;                   // known to be so at the point that lifting has reached
    const Constructor *constructor; // known to have made it, likewise
    Name name;                      // NULL for an intermediate result
    Function *owner;                // whose body binds it
    const Instruction *maker;       // that gives it, if that makes data
    Function *callee;               // the function of which it holds a closure, if that is known
} Variable;

typedef VECTOR(Variable *) Variables;

typedef enum {
    OPERAND_CONSTANT,
    OPERAND_FUNCTION, // the one closure of a function that captures nothing
    OPERAND_VARIABLE,
    OPERAND_FIELD,       // the word at `offset` from a variable: a captured value, a head or a tail
    OPERAND_PLUS,        // variable + offset; only as an argument of a call, or once in a SETTLE
    OPERAND_MINUS,       // variable - offset; the same
    OPERAND_SCHEME_PLUS, // the same two, as `scm_add` and `scm_subtract` have them
    OPERAND_SCHEME_MINUS,
    OPERAND_REFERENCE, // only as the function of a call or a SETTLE
} OperandKind;

typedef struct {
    OperandKind kind;
    int32_t offset;
    union {
        Value constant;
        Function *function;
        Variable *variable;
        Reference *reference;
    };
} Operand;

typedef enum {
    OP_COPY,
    OP_PRIMITIVE, // `host` on its operands
    OP_ROW,       // the same for `row`
    OP_TRAVERSE,  // the same for map, filter and fold; with `function` as a CALL has it
    OP_GET,
    OP_CLOSURE, // of `function`, capturing the operands
    OP_CLIMB,   // function_climb
    OP_SETTLE,  // f if it takes exactly `arity` arguments, else function_ignoring (f a1 ... ai)
    OP_OPEN,    // like the next two, the function of lists.h
    OP_APPEND,
    OP_FINISH,
    OP_SET,   // an effect
    OP_PATCH, // an effect: writes the second operand to the field that is the first
    OP_NEST,
    OP_COMBINE,
    OP_CALL,   // of `function`, if that is known to take exactly these arguments
    OP_RESUME, // a CALL of `function` if f is the one that it fills, else FINISH p (f a1 ... an)
    OP_IF,
} Operation;

struct Instruction {
    Operation operation : 8;
    HostId host : 8;
    uint8_t arity;      // of the call that it belongs to, without the pair that a filler receives
    bool expected : 1;  // at the end of a condition: the value with which it holds
    bool may_recur : 1; // that call looks like one of its own function: f f a, or !f a in f
    uint32_t position;  // in the program: after what runs before it, and a block in one interval
    size_t count;
    Operand *operands; // a CALL has at most REGISTER_ARGUMENTS arguments here, after its function
    Variable *target;
    Instruction *next; // NULL at the end of a block; for an IF, the block after THEN
    union {
        Reference *reference;
        Function *function;
        size_t hops;
        Instruction *nested;
        Instruction *otherwise;
        Variable *subject; // of a test by a row, if it names one
    };
    union {
        Instructions
            *conditions; // an IF's: blocks that end in a COPY, a row, a comparison or `null`
        const Host *row;
    };
};

typedef struct {
    const Term *body;
    size_t size;
    size_t level; // the number of binders around the function
} SmallBody;

struct Function {
    size_t number; // its place in Lifted.functions
    Name name;     // of the variable that it is bound to, or NULL
    size_t arity;
    Variable *parameters[REGISTER_ARGUMENTS];
    Variable *self;        // the closure
    bool is_static;        // it has one closure, and does not read it
    const Function *fills; // if it is a filler (filling.c), whose; it receives that one's closure
    Instruction *body;
    // For the lifting itself.
    const SmallBody *small; // while calls of it may be inlined
    bool is_inlined;        // by some call
    size_t depth;
    size_t reach; // the depth of the outermost closure that it climbs to
    Variables captures;
    Map slots; // from a captured variable to one more than its position
};

typedef struct {
    bool uncurry; // gather the parameters of \x. \y. e, and the arguments of f a b
    bool fuse; // use operands other than variables, tests other than of one, lists.h and inlining
} LiftOptions;

typedef struct {
    Functions functions; // the first has no parameter, and is the program
    size_t variable_count;
    size_t instruction_count;
} Lifted;

// Takes time and space linear in the size of the purified term.
Lifted lift(const Term *term, LiftOptions options);

INLINE bool operand_has_variable(Operand operand) {
    return operand.kind >= OPERAND_VARIABLE && operand.kind < OPERAND_REFERENCE;
}

INLINE bool operand_is_step(OperandKind kind) {
    return kind >= OPERAND_PLUS && kind <= OPERAND_SCHEME_MINUS;
}

INLINE bool step_adds(OperandKind kind) {
    return kind == OPERAND_PLUS || kind == OPERAND_SCHEME_PLUS;
}

INLINE bool operation_is_call(Operation operation) {
    return operation == OP_CALL || operation == OP_RESUME;
}

INLINE bool host_is_comparison(HostId host) {
    return intrinsic_class(host) == INTRINSIC_COMPARISON;
}

// The constructor whose tag is the first operand of a row, or NULL.
const Constructor *row_constructor(const Instruction *call);

// The same, if the instruction is certain to make data of it.
const Constructor *row_makes(const Instruction *instruction);

// Calls visit(instruction, data) on all of a block and what it contains, in the order of position.
void block_walk(Instruction *block, void (*visit)(Instruction *, void *), void *data);
