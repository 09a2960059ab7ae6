// Scheme's primitives, which are rows of the library, and the errors that they raise.
//
//     PRIMITIVE(car, "car", 1, HOST_STATEFUL) { ... operands[0] ... }
//
// makes the row `scm_car`, whose summary is its name in the prelude. A name that starts with `%` is
// for the prelude and the lowering alone, and errors leave the `%` out. No primitive applies a
// procedure but `%escape`, so that every call is the evaluator's own, and a tail call takes no
// space on a machine with its own stack. But one that fails applies the program's handler, and that
// does not return.
#pragma once

#include "core/base/limits.h"
#include "core/library/scheme/values.h"
#include "core/runtime/library.h"

#define OPERANDS_1 "a -> "
#define OPERANDS_2 "a -> b -> "
#define OPERANDS_3 "a -> b -> c -> "
#define OPERANDS_4 "a -> b -> c -> d -> "
#define OPERANDS_5 "a -> b -> c -> d -> e -> "

#define PRIMITIVE_PREFIX "scm_"

#define PRIMITIVE_OF_TYPE(result, identifier, name, arity, flags)                                 \
    HOST_FUNCTION(scm_##identifier, PRIMITIVE_PREFIX #identifier, arity, OPERANDS_##arity result, \
                  HOST_INTERNAL | (flags), name)
#define PRIMITIVE(identifier, name, arity, flags) \
    PRIMITIVE_OF_TYPE("z", identifier, name, arity, flags)

// Its result is a boolean, so a conditional takes it as it is.
#define PREDICATE(identifier, name, arity, flags) \
    PRIMITIVE_OF_TYPE("bool", identifier, name, arity, flags)

// The whole of a pure predicate, whose `test` is an expression in `value`.
#define TEST(identifier, name, test)            \
    PREDICATE(identifier, name, 1, HOST_PURE) { \
        Value value = operands[0];              \
        return make_boolean(test);              \
    }

INLINE const char *who(const Host *host) {
    return host->summary + (host->summary[0] == '%');
}

// An error that a handler can catch.
RAISES raise_error(const char *category, Value irritants, const char *pattern, ...)
    PRINTF_LIKE(3, 4);
RAISES raise_type_error(const char *operation, const char *expected, Value value);
RAISES raise_range_error(const char *operation, Value index, size_t least, size_t limit);
RAISES raise_overflow(const char *operation);

// Ends the run, since whatever a handler did next would be a wrong answer.
RAISES refuse(const char *operation, const char *left_out);

INLINE void *need_kind(const Host *host, const Kind *kind, Value value) {
    if (UNLIKELY(!is_kind(value, kind)))
        raise_type_error(who(host), kind->name, value);
    return as_object(value);
}

INLINE Pair *need_pair(const Host *host, Value value) {
    if (UNLIKELY(!is_pair(value)))
        raise_type_error(who(host), "a pair", value);
    return as_pair(value);
}

INLINE size_t need_list(const Host *host, Value value) {
    int64_t length = proper_length(value);
    if (length < 0)
        raise_type_error(who(host), "a list", value);
    return (size_t)length;
}

INLINE uint32_t need_character(const Host *host, Value value) {
    return ((const Character *)need_kind(host, &character_kind, value))->code;
}

INLINE SchemeString *need_string(const Host *host, Value value) {
    return need_kind(host, &scheme_string_kind, value);
}

INLINE uint8_t need_byte(const Host *host, Value value) {
    if (UNLIKELY(!is_integer(value) || (uint64_t)as_integer(value) > UINT8_MAX))
        raise_type_error(who(host), "a byte", value);
    return (uint8_t)as_integer(value);
}

INLINE size_t need_count(const Host *host, Value value) {
    if (UNLIKELY(!is_integer(value) || as_integer(value) < 0))
        raise_type_error(who(host), "an exact integer that is not negative", value);
    return (size_t)as_integer(value);
}

// Below `limit`.
INLINE size_t need_index(const Host *host, Value value, size_t limit) {
    if (UNLIKELY(!is_integer(value) || (size_t)as_integer(value) >= limit))
        raise_range_error(who(host), value, 0, limit);
    return (size_t)as_integer(value);
}

typedef struct {
    size_t start;
    size_t count;
} Range;

// From two operands, a start and an end. The prelude leaves an end unspecified if the program does.
Range need_range(const Host *host, const Value *bounds, size_t length);
