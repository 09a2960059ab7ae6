#include "core/support/map.h"

#include "core/base/heap.h"

// Open addressing in a power of two of entries, at most half of them used.
static MapEntry *find(const Map *map, const void *key) {
    size_t at = (size_t)(((uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
    for (;; at++) {
        MapEntry *entry = &map->entries[at & (map->capacity - 1)];
        if (entry->key == key || entry->key == NULL)
            return entry;
    }
}

static void grow(Map *map) {
    Map grown = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 8};
    grown.entries = NEW_ARRAY(MapEntry, grown.capacity);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->entries[i].key)
            *find(&grown, map->entries[i].key) = map->entries[i];
    *map = grown;
}

intptr_t map_get(const Map *map, const void *key) {
    return map->capacity ? find(map, key)->value : 0;
}

intptr_t map_put(Map *map, const void *key, intptr_t value) {
    if (2 * map->count >= map->capacity)
        grow(map);
    MapEntry *entry = find(map, key);
    intptr_t previous = entry->value;
    map->count += entry->key == NULL;
    *entry = (MapEntry){key, value};
    return previous;
}
