#include "core/runtime/library.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"
#include "core/runtime/store.h"
#include "core/support/map.h"
#include "core/support/name.h"

// Calling

typedef struct {
    Code code;
    const Host *host;
    size_t count;
    Value operands[];
} Partial;

static Value take_further(Value self, Value operand);

// The body gets a copy, since a continuation may apply `held` again.
static Value take(const Host *host, const Value *held, size_t count, Value operand) {
    enum { ON_STACK = 6 };
    bool is_last = count + 1 == (size_t)host->arity;
    Value on_stack[ON_STACK];
    Partial *partial = NULL;
    if (!is_last || count >= ON_STACK) {
        partial = heap_alloc(sizeof *partial + (count + 1) * sizeof(Value));
        *partial = (Partial){take_further, host, count + 1};
    }
    Value *operands = partial ? partial->operands : on_stack;
    for (size_t i = 0; i < count; i++)
        operands[i] = held[i];
    operands[count] = operand;
    return is_last ? host->body(host, operands) : (Value)partial;
}

static Value take_further(Value self, Value operand) {
    const Partial *partial = (const Partial *)self;
    return take(partial->host, partial->operands, partial->count, operand);
}

Value library_call(Value self, Value operand) {
    return take((const Host *)self, NULL, 0, operand);
}

#define CALL(...) \
    ((const Host *)function)->body((const Host *)function, (const Value[]){__VA_ARGS__})

Value library_call_1(Value function, Value a) {
    return CALL(a);
}

Value library_call_2(Value function, Value a, Value b) {
    return CALL(a, b);
}

Value library_call_3(Value function, Value a, Value b, Value c) {
    return CALL(a, b, c);
}

Value library_call_4(Value function, Value a, Value b, Value c, Value d) {
    return CALL(a, b, c, d);
}

// Names

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names for the ends of the section.
extern const Host *const __start_varelim_library[], *const __stop_varelim_library[];

static Map slots; // from a Name to where its row is kept

static const Host **slot_of(Name name) {
    const Host **slot = (const Host **)map_get(&slots, name);
    if (!slot) {
        slot = NEW_ARRAY(const Host *, 1);
        for (const Host *const *row = __start_varelim_library; row < __stop_varelim_library; row++)
            if ((*row)->name[0] == name[0] && string_equal((*row)->name, name))
                *slot = *row;
        limits_hold();
        map_put(&slots, name, (intptr_t)slot);
        limits_release();
    }
    return slot;
}

const Host *const *library_slot(const char *name) {
    return slot_of(name_of(name));
}

const Host *library_bind(const char *name, const Host *row) {
    const Host **slot = slot_of(name_of(name));
    const Host *earlier = *slot;
    *slot = row;
    return earlier;
}

const Host *library_find(const char *name) {
    return host_named(name) ?: *library_slot(name);
}

const Host *library_find_public(const char *name) {
    const Host *host = library_find(name);
    return host && !(host->flags & HOST_INTERNAL) ? host : NULL;
}

static int by_name(const void *left, const void *right) {
    return strcmp((*(const Host *const *)left)->name, (*(const Host *const *)right)->name);
}

Hosts library_rows(void) {
    Hosts rows = {0};
    for (HostId id = 0; id < HOST_COUNT; id++)
        if (host_named(hosts[id].name))
            vector_push(&rows, &hosts[id]);
    size_t intrinsics = rows.count;
    for (const Host *const *row = __start_varelim_library; row < __stop_varelim_library; row++)
        library_slot((*row)->name);
    for (size_t i = 0; i < slots.capacity; i++)
        if (slots.entries[i].key && *(const Host **)slots.entries[i].value)
            vector_push(&rows, *(const Host **)slots.entries[i].value);
    if (rows.count > intrinsics)
        qsort(rows.items + intrinsics, rows.count - intrinsics, sizeof(const Host *), by_name);
    return rows;
}

void constant_print(Text *out, Value constant) {
    const Host *host = any_host_of(constant);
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
