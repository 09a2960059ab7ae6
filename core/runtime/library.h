// The library: every host function that is no intrinsic. One row, in any C file that is linked, is
// all that the evaluators, the tools and the manual know of it:
//
//     HOST_FUNCTION(max, "max", 2, "int -> int -> int", HOST_PURE, "The larger of two integers") {
//         require_integers(host->name, operands[0], operands[1]);
//         return (int64_t)operands[0] < (int64_t)operands[1] ? operands[1] : operands[0];
//     }
//
// The body runs once it has all its operands, which are values. It may fail, and with
// HOST_CALLS_BACK it may `apply` one. In a signature, `[t]` is a list and a letter is any type.
#pragma once

#include "core/runtime/host.h"
#include "core/runtime/object.h"
#include "core/runtime/primitives.h"
#include "core/support/vector.h"

// Further flags, of a function that a user's C defines (varelim.h). A Scheme program can name it.
enum {
    HOST_GUEST = 1 << 4,
    HOST_NO_OPERAND = 1 << 5, // its one operand is a dummy
};

// Defines the row library_IDENTIFIER, whose Value is its address, and begins its body. The linker
// gathers the rows' addresses in one table.
#define HOST_FUNCTION(identifier, name, arity, signature, flags, summary)                         \
    static HostBody body_##identifier;                                                            \
    const Host library_##identifier = {library_call, HOST_COUNT,  arity,                          \
                                       name,         signature,   flags,                          \
                                       summary,      #identifier, body_##identifier};             \
    __attribute__((used, section("varelim_library"))) static const Host *const row_##identifier = \
        &library_##identifier;                                                                    \
    static Value body_##identifier(const Host *host __attribute__((unused)),                      \
                                   const Value *operands __attribute__((unused)))

// The object, or a type error of `operation`.
INLINE void *require_kind(const char *operation, const Kind *kind, Value value) {
    if (UNLIKELY(!is_kind(value, kind)))
        error_type(operation, kind->name, value);
    return as_object(value);
}

// The Code of every library function. A Host made at run time with this Code and the id HOST_COUNT
// is one too, and may be the start of a larger struct.
Value library_call(Value self, Value operand);

// A library function on all its operands. These hold the array, which would keep their caller from
// making tail calls.
enum { LIBRARY_CALL_OPERANDS = 4 };
Value library_call_1(Value function, Value a);
Value library_call_2(Value function, Value a, Value b);
Value library_call_3(Value function, Value a, Value b, Value c);
Value library_call_4(Value function, Value a, Value b, Value c, Value d);

// The library function that `value` is, or NULL: also for a partial application of one.
INLINE const Host *library_function_of(Value value) {
    return is_closure_of(value, library_call) ? (const Host *)value : NULL;
}

// The same for an intrinsic or a library function.
INLINE const Host *any_host_of(Value value) {
    return host_of(value) ? host_of(value) : library_function_of(value);
}

// The intrinsic or library function of this name, or NULL. It may be HOST_INTERNAL.
const Host *library_find(const char *name);

// The same for a program, which cannot name a HOST_INTERNAL one.
const Host *library_find_public(const char *name);

typedef VECTOR(const Host *) Hosts;

// All that have a name: the intrinsics in their order, and then the others in that of their names.
Hosts library_rows(void);

// Makes `name` mean `row`, or with NULL nothing, and returns what it meant. No intrinsic's name.
const Host *library_bind(const char *name, const Host *row);

// Where generated C finds the function of this name, whose address it may not hold.
const Host *const *library_slot(const char *name);
