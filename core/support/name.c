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

// Names lie in the first half of a page. libc's strcmp takes another way if the offsets of its two
// strings, or'ed together, come near the end of one. That luck moves `classic` by 2% in
// instructions.
static char *room_for(size_t bytes) {
    enum { PAGE_BYTES = 4096, USABLE = PAGE_BYTES / 2, ALIGNMENT = 16, PAGES_AT_ONCE = 16 };
    static char *next;
    static char *end;
    if (bytes > USABLE)
        return allocate(bytes);
    if ((uintptr_t)next % PAGE_BYTES + bytes > USABLE)
        next += PAGE_BYTES - (uintptr_t)next % PAGE_BYTES;
    if (!next || next == end) {
        char *block = allocate((size_t)(PAGES_AT_ONCE + 1) * PAGE_BYTES);
        next = block + PAGE_BYTES - (uintptr_t)block % PAGE_BYTES;
        end = next + PAGES_AT_ONCE * PAGE_BYTES;
    }
    char *room = next;
    next += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return room;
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
        *entry = memcpy(room_for(length + 1), bytes, length);
        interned.count++;
    }
    limits_release();
    return *entry;
}

Name name_of(const char *string) {
    return name_from_bytes(string, strlen(string));
}
