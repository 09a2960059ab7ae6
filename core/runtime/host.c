#include "core/runtime/host.h"

#include <ctype.h>

#include "core/runtime/primitives.h"
#include "core/runtime/store.h"

#define X(identifier, name, function)                         \
    static Value call_##function(Value self, Value operand) { \
        (void)self;                                           \
        return primitive_##function(operand);                 \
    }
UNARY_HOSTS(X)
#undef X

#define X(identifier, name, function)                                   \
    static Value finish_##function(Value self, Value right) {           \
        return primitive_##function(as_closure(self)->slots[0], right); \
    }                                                                   \
    static Value call_##function(Value self, Value left) {              \
        (void)self;                                                     \
        return host_hold_first(finish_##function, left);                \
    }
BINARY_HOSTS(X)
#undef X

#define UNARY(identifier, name, function) {call_##function, HOST_##identifier, 1, name},
#define BINARY(identifier, name, function) {call_##function, HOST_##identifier, 2, name},
#define OTHER(identifier, name, function, arity) \
    {host_call_##function, HOST_##identifier, arity, name},

const Host hosts[HOST_COUNT] = {UNARY_HOSTS(UNARY) BINARY_HOSTS(BINARY) HIGHER_ORDER_HOSTS(OTHER)
                                    CONTROL_HOSTS(OTHER)};

const Host *host_named(const char *name) {
    if (isupper((unsigned char)name[0])) // the control hosts
        return NULL;
    for (size_t i = 0; i < HOST_COUNT; i++)
        if (string_equal(hosts[i].name, name))
            return &hosts[i];
    return NULL;
}

bool host_is_operator(const Host *host) {
    return !isalpha((unsigned char)host->name[0]);
}

void constant_print(Text *out, Value constant) {
    const Host *host = host_of(constant);
    if (host && host_is_operator(host))
        text_format(out, "(%s)", host->name);
    else if (host)
        text_add(out, host->name);
    else if (store_getter_target(constant))
        text_format(out, "GET_%s", store_getter_target(constant)->name);
    else if (store_setter_target(constant))
        text_format(out, "SET_%s", store_setter_target(constant)->name);
    else
        value_print(out, constant);
}
