// Vectors, strings and bytevectors, which differ only in their items.
#include <string.h>

#include "core/library/scheme/primitive.h"

// All three are laid out so.
typedef struct {
    const Kind *kind;
    size_t length;
    char items[];
} Sequence;

_Static_assert(offsetof(Sequence, items) == offsetof(SchemeString, codes) &&
                   offsetof(Sequence, items) == offsetof(Bytevector, bytes) &&
                   offsetof(Sequence, items) == offsetof(Array, items),
               "the items of every sequence follow its length");

INLINE size_t item_size(const Kind *kind) {
    return kind == &vector_kind ? sizeof(Value) : kind == &bytevector_kind ? 1 : sizeof(uint32_t);
}

INLINE Value item_at(const Kind *kind, const Sequence *sequence, size_t position) {
    if (kind == &vector_kind)
        return ((const Array *)sequence)->items[position];
    if (kind == &bytevector_kind)
        return make_integer(((const Bytevector *)sequence)->bytes[position]);
    return make_character(((const SchemeString *)sequence)->codes[position]);
}

INLINE void put(const Host *host, const Kind *kind, Sequence *sequence, size_t position,
                Value item) {
    if (kind == &vector_kind)
        ((Array *)sequence)->items[position] = item;
    else if (kind == &bytevector_kind)
        ((Bytevector *)sequence)->bytes[position] = need_byte(host, item);
    else
        ((SchemeString *)sequence)->codes[position] = need_character(host, item);
}

static Sequence *sequence_new(const Kind *kind, size_t length) {
    if (length > limits.heap_bytes)
        fail(STATUS_MEMORY, "out of memory: %s of %zu items is larger than the heap", kind->name,
             length);
    size_t bytes = sizeof(Sequence) + length * item_size(kind);
    Sequence *sequence = kind == &vector_kind ? heap_alloc(bytes) : heap_alloc_bytes(bytes);
    *sequence = (Sequence){kind, length};
    return sequence;
}

static void move(Sequence *to, size_t at, const Sequence *from, Range range) {
    size_t size = item_size(to->kind);
    memmove(to->items + at * size, from->items + range.start * size, range.count * size);
}

// Each of these is the body of three primitives.

INLINE Value sequence_is(const Host *host, const Kind *kind, const Value *operands) {
    (void)host;
    return make_boolean(is_kind(operands[0], kind));
}

INLINE Value sequence_length(const Host *host, const Kind *kind, const Value *operands) {
    return make_integer((int64_t)((const Sequence *)need_kind(host, kind, operands[0]))->length);
}

INLINE Value sequence_ref(const Host *host, const Kind *kind, const Value *operands) {
    const Sequence *sequence = need_kind(host, kind, operands[0]);
    return item_at(kind, sequence, need_index(host, operands[1], sequence->length));
}

INLINE Value sequence_set(const Host *host, const Kind *kind, const Value *operands) {
    Sequence *sequence = need_kind(host, kind, operands[0]);
    put(host, kind, sequence, need_index(host, operands[1], sequence->length), operands[2]);
    return SCHEME_UNSPECIFIED;
}

INLINE Value sequence_make(const Host *host, const Kind *kind, const Value *operands) {
    Sequence *sequence = sequence_new(kind, need_count(host, operands[0]));
    for (size_t i = 0; i < sequence->length; i++)
        put(host, kind, sequence, i, operands[1]);
    return make_object(sequence);
}

static Value sequence_fill(const Host *host, const Kind *kind, const Value *operands) {
    Sequence *sequence = need_kind(host, kind, operands[0]);
    Range range = need_range(host, operands + 2, sequence->length);
    for (size_t i = 0; i < range.count; i++)
        put(host, kind, sequence, range.start + i, operands[1]);
    return SCHEME_UNSPECIFIED;
}

static Value sequence_from_list(const Host *host, const Kind *kind, const Value *operands) {
    Value list = operands[0];
    Sequence *sequence = sequence_new(kind, need_list(host, list));
    for (size_t i = 0; i < sequence->length; i++, list = cdr(list))
        put(host, kind, sequence, i, car(list));
    return make_object(sequence);
}

static Value sequence_to_list(const Host *host, const Kind *kind, const Value *operands) {
    const Sequence *sequence = need_kind(host, kind, operands[0]);
    Range range = need_range(host, operands + 1, sequence->length);
    Value list = VALUE_NIL;
    while (range.count-- > 0)
        list = make_pair(item_at(kind, sequence, range.start + range.count), list);
    return list;
}

static Value sequence_copy(const Host *host, const Kind *kind, const Value *operands) {
    const Sequence *sequence = need_kind(host, kind, operands[0]);
    Range range = need_range(host, operands + 1, sequence->length);
    Sequence *copy = sequence_new(kind, range.count);
    move(copy, 0, sequence, range);
    return make_object(copy);
}

static Value sequence_copy_into(const Host *host, const Kind *kind, const Value *operands) {
    Sequence *to = need_kind(host, kind, operands[0]);
    size_t at = need_index(host, operands[1], to->length + 1);
    const Sequence *from = need_kind(host, kind, operands[2]);
    Range range = need_range(host, operands + 3, from->length);
    if (range.count > to->length - at)
        raise_error("out of range", VALUE_NIL, "`%s` has %zu items to copy, and room for %zu",
                    who(host), range.count, to->length - at);
    move(to, at, from, range);
    return SCHEME_UNSPECIFIED;
}

// Of a list of sequences.
static Value sequence_append(const Host *host, const Kind *kind, const Value *operands) {
    size_t length = 0;
    for (Value rest = operands[0]; is_pair(rest); rest = cdr(rest))
        length += ((const Sequence *)need_kind(host, kind, car(rest)))->length;
    Sequence *whole = sequence_new(kind, length);
    size_t at = 0;
    for (Value rest = operands[0]; is_pair(rest); rest = cdr(rest)) {
        const Sequence *part = as_object(car(rest));
        move(whole, at, part, (Range){0, part->length});
        at += part->length;
    }
    return make_object(whole);
}

#define ROW(define, type, kind, operation, name, arity, flags) \
    define(type##_##operation, name, arity, flags) {           \
        return sequence_##operation(host, kind, operands);     \
    }
#define SEQUENCE(type, kind, item)                                            \
    ROW(PREDICATE, type, kind, is, #type "?", 1, HOST_PURE)                   \
    ROW(PRIMITIVE, type, kind, length, #type "-length", 1, HOST_PURE)         \
    ROW(PRIMITIVE, type, kind, ref, #type item "-ref", 2, HOST_STATEFUL)      \
    ROW(PRIMITIVE, type, kind, set, #type item "-set!", 3, HOST_EFFECT)       \
    ROW(PRIMITIVE, type, kind, make, "%make-" #type, 2, HOST_STATEFUL)        \
    ROW(PRIMITIVE, type, kind, copy, "%" #type "-copy", 3, HOST_STATEFUL)     \
    ROW(PRIMITIVE, type, kind, copy_into, "%" #type "-copy!", 5, HOST_EFFECT) \
    ROW(PRIMITIVE, type, kind, append, "%" #type "-append", 1, HOST_STATEFUL)

SEQUENCE(vector, &vector_kind, "")
SEQUENCE(string, &scheme_string_kind, "")
SEQUENCE(bytevector, &bytevector_kind, "-u8")

ROW(PRIMITIVE, vector, &vector_kind, from_list, "list->vector", 1, HOST_STATEFUL)
ROW(PRIMITIVE, string, &scheme_string_kind, from_list, "list->string", 1, HOST_STATEFUL)
ROW(PRIMITIVE, bytevector, &bytevector_kind, from_list, "%bytevector", 1, HOST_STATEFUL)
ROW(PRIMITIVE, vector, &vector_kind, fill, "%vector-fill!", 4, HOST_EFFECT)
ROW(PRIMITIVE, string, &scheme_string_kind, fill, "%string-fill!", 4, HOST_EFFECT)
ROW(PRIMITIVE, vector, &vector_kind, to_list, "%vector->list", 3, HOST_STATEFUL)
ROW(PRIMITIVE, string, &scheme_string_kind, to_list, "%string->list", 3, HOST_STATEFUL)

PRIMITIVE(substring, "substring", 3, HOST_STATEFUL) {
    return sequence_copy(host, &scheme_string_kind, operands);
}
