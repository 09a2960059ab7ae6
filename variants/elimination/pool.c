#include "variants/elimination/pool.h"

#include "core/runtime/library.h"
#include "core/support/map.h"
#include "core/support/name.h"

static Map objects;

const char *pool_key(Value constant) {
    if (any_host_of(constant))
        return any_host_of(constant)->name;
    if (!is_object(constant))
        return value_string(constant);
    Name key =
        name_of(string_format("%s: %s", object_kind(constant)->name, value_string(constant)));
    if (!map_get(&objects, key))
        map_put(&objects, key, (intptr_t)constant);
    return key;
}

Value pool_object(const char *key) {
    return (Value)map_get(&objects, name_of(key));
}
