#include "variants/elimination/probe.h"

typedef struct {
    Code code;
    Value function;
    size_t awaited;
    Site *site;
} Probe;

static Value pass_on(Value self, Value argument) {
    const Probe *probe = (const Probe *)self;
    Code code = as_closure(probe->function)->code;
    if (probe->awaited > 1)
        return probe_new(code(probe->function, argument), probe->awaited - 1, probe->site);
    site_enter(probe->site);
    return code(probe->function, argument);
}

// Out of line, or its local variable could keep `pass_on` from making a tail call.
__attribute__((noinline)) Value probe_new(Value combinator, size_t arity, Site *site) {
    uint64_t allocated = counts.bytes_allocated;
    const Probe *probe = NEW(Probe, pass_on, combinator, arity, site);
    counts.bytes_allocated = allocated;
    return (Value)probe;
}
