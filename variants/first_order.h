// For evaluators whose source has primitive operations, and not only curried host functions.
#pragma once

#include "core/runtime/primitives.h"
#include "core/syntax/term.h"

#define FIRST_ORDER_HOSTS(X) UNARY_HOSTS(X) BINARY_HOSTS(X)

// The first-order host function that `term` applies to all its operands, or NULL.
static inline const Host *term_first_order_call(const Term *term) {
#define X(identifier, ...) [HOST_##identifier] = true,
    static const bool first_order[HOST_COUNT] = {FIRST_ORDER_HOSTS(X)};
#undef X
    for (int arity = 1; arity <= 2; arity++) {
        const Host *host = term_host_call(term, (size_t)arity);
        if (host && host->arity == arity && first_order[host->id])
            return host;
    }
    return NULL;
}
