#include "core/embed/state.h"

#include "core/base/guest.h"
#include "core/library/scheme/world.h"
#include "core/runtime/library.h"
#include "core/runtime/saved_store.h"

Varelim *current_state;

static VarelimHandle open_states = {0, &open_states, &open_states};

static void insert(VarelimHandle *ring, VarelimHandle *handle) {
    handle->previous = ring;
    handle->next = ring->next;
    ring->next = ring->next->previous = handle;
}

void handle_unlink(VarelimHandle *handle) {
    handle->previous->next = handle->next;
    handle->next->previous = handle->previous;
    *handle = (VarelimHandle){0, handle, handle};
}

VarelimHandle *state_keep(Varelim *state, Value value) {
    VarelimHandle *handle = NEW(VarelimHandle, value);
    insert(&state->handles, handle);
    return handle;
}

Varelim *state_new(const char *specification) {
    Varelim *state = NEW_ARRAY(Varelim, 1);
    state->handles.previous = state->handles.next = &state->handles;
    state->limits = (Limits)USUAL_LIMITS;
    state->specification = string_format("%s", specification);
    return state;
}

void state_link(Varelim *state) {
    insert(&open_states, &state->link);
}

static void bind_definitions(const Varelim *state, bool are_visible) {
    for (size_t i = 0; state && i < state->definitions.capacity; i++) {
        Definition *definition = (Definition *)state->definitions.entries[i].value;
        if (definition && are_visible)
            definition->hidden = library_bind(definition->row.name, &definition->row);
        else if (definition)
            library_bind(definition->row.name, definition->hidden);
    }
}

void state_open_world(const Varelim *state) {
    scheme_world.is_closed = is_guest && !(state->options & VARELIM_ALLOW_FILES);
    scheme_world.denies_exit = is_guest && !(state->options & VARELIM_ALLOW_EXIT);
}

void state_make_current(Varelim *state) {
    limits_hold();
    if (current_state)
        current_state->store = store_save();
    bind_definitions(current_state, false);
    current_state = state;
    bind_definitions(state, true);
    if (state) {
        state_open_world(state);
        store_restore(&state->store);
        state->store = (Map){0};
    }
    limits_release();
}

void state_define(Varelim *state, Definition *definition) {
    limits_hold();
    Name name = definition->row.name;
    library_slot(name); // so that nothing below allocates half way
    const Definition *earlier =
        (Definition *)map_put(&state->definitions, name, (intptr_t)definition);
    const Host *hidden = library_bind(name, &definition->row);
    definition->hidden = earlier ? earlier->hidden : hidden;
    limits_release();
}

void state_unlink(Varelim *state) {
    if (state == current_state) {
        bind_definitions(state, false);
        store_reset();
        current_state = NULL;
    }
    handle_unlink(&state->link);
}
