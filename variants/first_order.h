// For evaluators whose source has primitive operations, and not only curried host functions.
#pragma once

#include "core/runtime/primitives.h"
#include "core/syntax/term.h"

#define FIRST_ORDER_HOSTS(X) UNARY_HOSTS(X) BINARY_HOSTS(X)

// The C function of primitives.h that does what a host function does, or NULL if it is not of the
// first order.
static inline const char *primitive_c_name(HostId id) {
#define X(identifier, name, function) [HOST_##identifier] = "primitive_" #function,
    static const char *const names[HOST_COUNT] = {FIRST_ORDER_HOSTS(X)};
#undef X
    return names[id];
}

// The first-order host function that `term` applies to all its operands, or NULL.
static inline const Host *term_first_order_call(const Term *term) {
    for (int arity = 1; arity <= 2; arity++) {
        const Host *host = term_host_call(term, (size_t)arity);
        if (host && host->arity == arity && primitive_c_name(host->id))
            return host;
    }
    return NULL;
}
