#include "core/library/matching.h"

#include <math.h>

#include "core/base/limits.h"
#include "core/library/data.h"
#include "core/library/floats.h"
#include "core/library/strings.h"

typedef enum { INTEGERS, FALSES, TRUES, NILS, PAIRS, FLOATS, STRINGS, CONSTRUCTED, OTHERS } Class;

static const Constructor *constructor_in(Value value) {
    return data_of(value) ? data_of(value)->constructor : constructor_of_tag(value);
}

static Class class_of(Value value) {
    if (is_integer(value))
        return INTEGERS;
    if (is_boolean(value))
        return value == VALUE_TRUE ? TRUES : FALSES;
    if (is_list(value))
        return is_pair(value) ? PAIRS : NILS;
    if (is_float(value))
        return isnan(as_float(value)) ? OTHERS : FLOATS;
    if (is_kind(value, &string_kind))
        return STRINGS;
    return constructor_in(value) ? CONSTRUCTED : OTHERS;
}

#define ORDER(left, right) (((left) > (right)) - ((left) < (right)))

static int strings_compare(const String *left, const String *right) {
    if (left->length != right->length)
        return ORDER(left->length, right->length);
    for (size_t i = 0; i < left->length; i++)
        if (left->points[i] != right->points[i])
            return ORDER(left->points[i], right->points[i]);
    return 0;
}

int heads_compare(Value left, Value right) {
    Class class = class_of(left);
    if (class != class_of(right))
        return ORDER(class, class_of(right));
    switch (class) {
    case INTEGERS:
        return ORDER(as_integer(left), as_integer(right));
    case FLOATS:
        return ORDER(as_float(left), as_float(right));
    case STRINGS:
        return strings_compare(as_object(left), as_object(right));
    case CONSTRUCTED:
        return ORDER(constructor_in(left)->serial, constructor_in(right)->serial);
    default:
        return 0;
    }
}

HOST_FUNCTION(sorts_before, "sorts_before", 2, "a -> b -> bool", HOST_INTERNAL,
              "Whether a tag or a literal sorts before the value: a step of a binary search") {
    return make_boolean(heads_compare(operands[0], operands[1]) < 0);
}

HOST_FUNCTION(is_literal, "is_literal", 2, "a -> a -> bool", HOST_INTERNAL,
              "Whether the value is this integer, boolean, float, string or `[]`") {
    Value literal = operands[0];
    if (is_function(literal) || is_pair(literal))
        return VALUE_FALSE;
    if (!is_object(literal))
        return make_boolean(literal == operands[1]);
    Class class = class_of(literal);
    return make_boolean((class == FLOATS || class == STRINGS) &&
                        heads_compare(literal, operands[1]) == 0);
}

HOST_FUNCTION(is_cons, "is_cons", 1, "[a] -> bool", HOST_INTERNAL,
              "Whether the value is a list with an item") {
    return make_boolean(is_pair(operands[0]));
}

// Only the outside, which is short and cannot change.
static const char *outline(Value value) {
    enum { LONGEST_STRING = 60 };
    Class class = class_of(value);
    if (data_of(value) && data_of(value)->constructor->name)
        return string_format("`%s%s`", data_of(value)->constructor->name,
                             data_of(value)->constructor->arity > 0 ? " ..." : "");
    if (class == PAIRS)
        return "this list";
    if (is_function(value))
        return "a function";
    if (!is_object(value) || is_float(value) ||
        (class == STRINGS && ((const String *)as_object(value))->length <= LONGEST_STRING))
        return value_string(value);
    return data_of(value) ? "this tuple" : object_kind(value)->name;
}

void error_no_match(Value subject) {
    fail(STATUS_ERROR, "no matching arm: no pattern fits %s", outline(subject));
}

HOST_FUNCTION(no_match, "no_match", 1, "a -> b", HOST_INTERNAL,
              "Ends the run, since no arm fits the value") {
    error_no_match(operands[0]);
}
