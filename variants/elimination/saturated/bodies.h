// What the bodies of saturated combinators are written in (see generate.c).
//
// A combinator takes its operands, and becomes a FlatClosure that waits for its variables. Whatever
// can be known of an operand is settled then, once, so that the body need not check it.
#pragma once

#include "core/runtime/control.h"
#include "core/runtime/host.h"
#include "core/runtime/primitives.h"
#include "variants/elimination/native_combinator.h"
#include "variants/uncurried/function.h"

// What the closure holds for an operand, by how the body uses it.
typedef enum {
    USE_NONE,
    USE_ANY,    // the operand itself
    USE_READ,   // only as `r []`: a Reference
    USE_ON_TWO, // only applied to two arguments: a host function is replaced by a FlatClosure
    USE_CALL,   // plus n: only applied to n variables; something that CALL can enter with them
    USE_ARGUMENT =
        USE_CALL + MAX_ARITY +
        1, // plus n: the same, and never in tail position; or else the
           // position of one of them, as an integer, if all that it does is to give that one
} OperandUse;

// The n of USE_CALL or USE_ARGUMENT, or 0.
INLINE size_t use_count(size_t use) {
    return use < USE_CALL ? 0 : use - (use >= USE_ARGUMENT ? USE_ARGUMENT : USE_CALL);
}

typedef enum {
    RUNS_BODY,
    RUNS_SELECTION,  // its body applies its one used operand to some variables, in order
    RUNS_PROJECTION, // its body is a variable
} Runs;

// A Node.
typedef struct {
    NodeCode run; // for RUNS_BODY
    const char *name;
    const char *uses; // an OperandUse for each operand
    uint8_t operand_count;
    uint8_t variable_count;
    Runs runs : 8;
    uint16_t selected; // a bit for each variable, the first lowest
} SaturatedCombinator;

#ifdef VARELIM_COUNTING
void saturated_count_entry(const Node *node);
#else
#define saturated_count_entry(node) ((void)0)
#endif

#define UNUSED __attribute__((unused))
#define BODY(name)                                                                        \
    UNMERGED static Value name(UNUSED const Node *node, UNUSED Value x0, UNUSED Value x1, \
                               UNUSED Value x2, UNUSED Value x3, UNUSED Value x4)
#define OPERAND(slot) (((const FlatClosure *)x4)->captured[slot])
#define EXTRA(position) function_extras[(position)-REGISTER_ARGUMENTS].value

// These are macros, as thousands of expansions compile faster than inline functions.

#define CALL(count, function, a, b, c, d) \
    (COUNT_BY(applications, count),       \
     (*(const NodeCode *)function_body(function))(function_body(function), a, b, c, d, function))

// An operand of USE_ARGUMENT, applied. Reading a variable even if it is a closure saves a jump, and
// as the heap aligns closures, their POSITION is 0.
#define POSITION(operand) ((operand) % HEAP_GRANULE / 2)
#define ARGUMENT(operand, variable, call) \
    __extension__({                       \
        Value chosen = (variable);        \
        if (LIKELY(!is_integer(operand))) \
            chosen = (call);              \
        chosen;                           \
    })

// Whether `function` waits for exactly `count` arguments. It is first replaced by the function that
// it forwards to, if it is a name of a `let rec`.
#define WAITS_FOR(count, function)                                             \
    (LIKELY(is_function(function)) &&                                          \
     (LIKELY(as_closure(function)->code == function_codes[count]) ||           \
      (LIKELY(as_closure(function)->code == control_forward) &&                \
       LIKELY(as_closure((function) = as_closure(function)->slots[0])->code == \
              function_codes[count]))))

// The same for an operand, which keeps the function in place of the name, as a name is tied once.
#define OPERAND_WAITS_FOR(count, function, slot)                                    \
    (LIKELY(is_function(function)) &&                                               \
     (LIKELY(as_closure(function)->code == function_codes[count]) ||                \
      (UNLIKELY(as_closure(function)->code == control_forward) &&                   \
       as_closure(as_closure(function)->slots[0])->code == function_codes[count] && \
       ((function) = ((FlatClosure *)x4)->captured[slot] = as_closure(function)->slots[0]))))

// `r []`, for an operand of USE_READ. The getter of a reference that is unset fails.
#define READ(operand)                                             \
    (LIKELY(((const Reference *)(operand))->value != VALUE_UNSET) \
         ? ((const Reference *)(operand))->value                  \
         : saturated_apply(((const Reference *)(operand))->getter, VALUE_NIL))

// `apply`, out of line.
Value saturated_apply(Value function, Value argument);
