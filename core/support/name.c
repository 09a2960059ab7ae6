#include "core/support/name.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"
#include "core/support/hash.h"

typedef struct {
    Name *names;
    size_t count;
    size_t capacity;
} Table;

static Table interned;

static Name *find(const Table *table, const char *bytes, size_t length) {
    for (size_t at = hash_bytes(HASH_START, bytes, length);; at++) {
        Name *entry = &table->names[at & (table->capacity - 1)];
        if (!*entry || (strncmp(*entry, bytes, length) == 0 && (*entry)[length] == '\0'))
            return entry;
    }
}

// Names last for ever, so they stay off the collected heap, where every collection would mark them.
static void *allocate(size_t bytes) {
    void *memory = calloc(bytes, 1);
    if (!memory)
        fail(STATUS_MEMORY, "out of memory: the system refuses room for another name");
    return memory;
}

static void grow(void) {
    Table grown = {NULL, interned.count, interned.capacity ? 2 * interned.capacity : 256};
    grown.names = allocate(grown.capacity * sizeof(Name));
    for (size_t i = 0; i < interned.capacity; i++)
        if (interned.names[i])
            *find(&grown, interned.names[i], strlen(interned.names[i])) = interned.names[i];
    free(interned.names);
    interned = grown;
}

Name name_from_bytes(const char *bytes, size_t length) {
    limits_hold();
    if (2 * interned.count >= interned.capacity)
        grow();
    Name *entry = find(&interned, bytes, length);
    if (!*entry) {
        *entry = memcpy(allocate(length + 1), bytes, length);
        interned.count++;
    }
    limits_release();
    return *entry;
}

Name name_of(const char *string) {
    return name_from_bytes(string, strlen(string));
}
