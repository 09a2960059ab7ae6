#include "core/runtime/store.h"

#include "core/base/limits.h"
#include "core/runtime/private_reference.h"
#include "core/runtime/saved_store.h"
#include "core/support/map.h"

static Map references;

static Reference *target(Value accessor) {
    return (Reference *)as_closure(accessor)->slots[0];
}

static Value call_getter(Value self, Value ignored) {
    (void)ignored;
    return store_get(target(self));
}

static Value call_setter(Value self, Value value) {
    return store_set(target(self), value);
}

static Reference *reference_new(Name name) {
    Reference *reference = NEW(Reference, .value = VALUE_UNSET, .name = name);
    reference->getter = host_hold_first(call_getter, (Value)reference);
    reference->setter = host_hold_first(call_setter, (Value)reference);
    return reference;
}

Value store_private_getter(Name name) {
    return reference_new(name)->getter;
}

Reference *store_reference(Name name) {
    Reference *reference = (Reference *)map_get(&references, name);
    if (!reference) {
        reference = reference_new(name);
        limits_hold();
        map_put(&references, name, (intptr_t)reference);
        limits_release();
    }
    return reference;
}

void store_reset(void) {
    for (size_t i = 0; i < references.capacity; i++)
        if (references.entries[i].key)
            ((Reference *)references.entries[i].value)->value = VALUE_UNSET;
}

Map store_save(void) {
    Map saved = {0};
    for (size_t i = 0; i < references.capacity; i++) {
        const Reference *reference = (const Reference *)references.entries[i].value;
        if (reference && reference->value != VALUE_UNSET)
            map_put(&saved, reference, (intptr_t)reference->value);
    }
    store_reset();
    return saved;
}

void store_restore(const Map *saved) {
    for (size_t i = 0; i < saved->capacity; i++)
        if (saved->entries[i].key)
            ((Reference *)saved->entries[i].key)->value = (Value)saved->entries[i].value;
}

Reference *store_getter_target(Value value) {
    return is_closure_of(value, call_getter) ? target(value) : NULL;
}

Reference *store_setter_target(Value value) {
    return is_closure_of(value, call_setter) ? target(value) : NULL;
}
