// A state of varelim.h. The runtime has one store and one library, so one state at a time is
// current: its references are in the store, and its functions have their names.
#pragma once

#include "core/embed/places.h"
#include "core/embed/varelim.h"
#include "core/evaluator.h"
#include "core/support/map.h"

enum { ERROR_BYTES = 2 * MESSAGE_BYTES };

struct VarelimHandle {
    Value value;
    VarelimHandle *previous;
    VarelimHandle *next;
};

typedef struct {
    Host row;
    Varelim *state;
    VarelimFunction *function;
    void *data;
    const Host *hidden; // what the name means to other states
} Definition;

struct Varelim {
    VarelimHandle link;    // among those of the open states, which keeps it alive
    VarelimHandle handles; // the head of a ring
    const char *specification;
    const Variant *variant; // NULL until a rule file has been read with the present definitions
    Limits limits;
    double seconds;
    unsigned options;
    Map definitions; // by Name
    Map store;       // while it is not current
    struct SchemeSession *scheme;
    bool speaks_scheme; // the latest script did
    bool was_cut_short; // a failure may have left Scheme inside handlers and winds
    Scripts scripts;
    int calls; // that have not returned
    char error[ERROR_BYTES];
};

extern Varelim *current_state __attribute__((visibility("hidden")));

// It is not open until state_link.
Varelim *state_new(const char *specification);
void state_link(Varelim *state);

// Takes NULL too.
void state_make_current(Varelim *state);

// Lets Scheme reach what the options of the current state allow.
void state_open_world(const Varelim *state);

void state_define(Varelim *state, Definition *definition);

// Takes it out of the runtime. It allocates nothing.
void state_unlink(Varelim *state);

VarelimHandle *state_keep(Varelim *state, Value value);
void handle_unlink(VarelimHandle *handle);
