#include "core/support/name.h"

#include <string.h>

#include "core/base/heap.h"
#include "core/base/limits.h"
#include "core/support/hash.h"
#include "core/support/text.h"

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

static void grow(void) {
    Table grown = {NULL, interned.count, interned.capacity ? 2 * interned.capacity : 256};
    grown.names = NEW_ARRAY(Name, grown.capacity);
    for (size_t i = 0; i < interned.capacity; i++)
        if (interned.names[i])
            *find(&grown, interned.names[i], strlen(interned.names[i])) = interned.names[i];
    limits_hold();
    interned = grown;
    limits_release();
}

Name name_from_bytes(const char *bytes, size_t length) {
    if (2 * interned.count >= interned.capacity)
        grow();
    Name *entry = find(&interned, bytes, length);
    if (!*entry) {
        interned.count++;
        *entry = string_copy(bytes, length);
    }
    return *entry;
}

Name name_of(const char *string) {
    return name_from_bytes(string, strlen(string));
}
