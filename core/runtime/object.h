// Objects: every value that is not an integer, a boolean, a list or a function. An object is a
// struct, on the heap or static, whose first word points to its Kind. A new kind is one descriptor:
//
//     typedef struct { const Kind *kind; double x, y; } Point;
//     static const Kind point_kind = {"a point", print_point, points_equal};
//     Value origin = make_object(NEW(Point, &point_kind, 0, 0));
#pragma once

#include "core/runtime/value.h"

typedef struct Kind Kind;
typedef struct Printing Printing;
typedef struct Comparing Comparing;

struct Kind {
    const char *name; // for messages: "a float"
    // With `as_operand` it stands after a constructor, where `-1.5` or `Some 1` needs parentheses.
    void (*print)(Printing *printing, Value value, bool as_operand);
    // `==` on two objects of this kind. If it is NULL, an object equals only itself.
    bool (*equal)(Comparing *comparing, Value left, Value right);
    // Kinds that share one are unequal, as two constructors are. To compare others is a type error.
    const void *family;
    // Its parts can change, so it may hold itself: the printer and `==` watch for that.
    bool changes;
};

typedef struct {
    const Kind *kind;
} Object;

INLINE bool is_object(Value value) {
    return ((value - TAG_OBJECT) & TAG_MASK) == 0;
}

INLINE Value make_object(const void *object) {
    return (Value)object + TAG_OBJECT;
}

INLINE void *as_object(Value value) {
    return (void *)(value - TAG_OBJECT);
}

INLINE const Kind *object_kind(Value object) {
    return ((const Object *)as_object(object))->kind;
}

INLINE bool is_kind(Value value, const Kind *kind) {
    return is_object(value) && object_kind(value) == kind;
}

// For a Kind's `print`: where it writes, and how it writes a value that the object holds.
Text *printing_text(const Printing *printing);
void print_part(Printing *printing, Value part, bool as_operand);

// For a Kind's `equal`.
bool parts_equal(Comparing *comparing, Value left, Value right);
