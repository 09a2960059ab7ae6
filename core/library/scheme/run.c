#include "core/library/scheme/run.h"

#include <string.h>

#include "core/library/scheme/ports.h"
#include "core/library/scheme/primitive.h"
#include "core/library/scheme/world.h"

typedef struct {
    void *start;
    size_t bytes; // 0 if nothing in it can change
} Extent;

static Extent extent_of(Value value) {
    if (is_pair(value))
        return (Extent){as_pair(value), sizeof(Pair)};
    if (is_vector(value))
        return (Extent){as_vector(value)->items, as_vector(value)->length * sizeof(Value)};
    if (is_kind(value, &scheme_string_kind)) {
        SchemeString *string = as_object(value);
        return (Extent){string->codes, string->length * sizeof *string->codes};
    }
    if (is_kind(value, &bytevector_kind)) {
        Bytevector *bytevector = as_object(value);
        return (Extent){bytevector->bytes, bytevector->length};
    }
    return (Extent){0};
}

void literals_add(Literals *literals, Value literal) {
    for (;; literal = cdr(literal)) {
        Extent extent = extent_of(literal);
        if (extent.bytes == 0 || map_get(&literals->copies, (const void *)literal))
            return;
        void *copy = memcpy(heap_alloc(extent.bytes), extent.start, extent.bytes);
        map_put(&literals->copies, (const void *)literal, (intptr_t)copy);
        for (size_t i = 0; is_vector(literal) && i < as_vector(literal)->length; i++)
            literals_add(literals, as_vector(literal)->items[i]);
        if (!is_pair(literal))
            return;
        literals_add(literals, car(literal));
    }
}

typedef struct {
    const Kind *kind;
    Map copies;
    bool may_have_changed;
} Originals;

static void print_originals(Printing *printing, Value value, bool as_operand) {
    (void)value;
    (void)as_operand;
    text_add(printing_text(printing), "#<literals>");
}

static const Kind originals_kind = {"literals", print_originals};

Value literals_value(const Literals *literals) {
    return make_object(NEW(Originals, &originals_kind, literals->copies));
}

PRIMITIVE(begin, "%begin", 1, HOST_EFFECT) {
    Originals *originals = need_kind(host, &originals_kind, operands[0]);
    for (size_t i = 0; originals->may_have_changed && i < originals->copies.capacity; i++) {
        const MapEntry *entry = &originals->copies.entries[i];
        Extent extent = entry->key ? extent_of((Value)entry->key) : (Extent){0};
        if (extent.bytes > 0)
            memcpy(extent.start, (const void *)entry->value, extent.bytes);
    }
    originals->may_have_changed = true;
    *scheme_run() = (SchemeRun){.pending = VALUE_NIL, .adapters = VALUE_NIL};
    world_begin();
    ports_abandon_files(); // those of a run that has failed
    return SCHEME_UNSPECIFIED;
}

// Gives its operand, the exit code.
PRIMITIVE(end, "%end", 1, HOST_EFFECT) {
    ports_close_files();
    return operands[0];
}
