#include "core/library/vectors.h"

#include "core/base/limits.h"

static void print_vector(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    const Array *vector = as_object(value);
    text_add(printing_text(printing), "[|");
    for (size_t i = 0; i < vector->length; i++) {
        text_add(printing_text(printing), i > 0 ? ", " : "");
        print_part(printing, vector->items[i], false);
    }
    text_add(printing_text(printing), "|]");
}

static bool vectors_equal(Comparing *comparing, Value left_value, Value right_value) {
    const Array *left = as_object(left_value);
    const Array *right = as_object(right_value);
    bool equal = left->length == right->length;
    for (size_t i = 0; equal && i < left->length; i++)
        equal = parts_equal(comparing, left->items[i], right->items[i]);
    return equal;
}

const Kind vector_kind = {"a vector", print_vector, vectors_equal, .changes = true};

Value make_vector(size_t length, Value item) {
    if (length > limits.heap_bytes / sizeof(Value))
        fail(STATUS_MEMORY, "out of memory: a vector of %zu items is larger than the heap", length);
    Array *vector = heap_alloc(sizeof *vector + length * sizeof(Value));
    *vector = (Array){&vector_kind, length};
    for (size_t i = 0; i < length; i++)
        vector->items[i] = item;
    return make_object(vector);
}

void error_index(const char *operation, Value index, size_t length) {
    require_integers(operation, index, index);
    fail(STATUS_ERROR, "bad index: `%s` is given %s, and the length is %zu", operation,
         value_string(index), length);
}

HOST_FUNCTION(vector, "vector", 2, "int -> a -> vector a", HOST_STATEFUL,
              "A new vector of so many items, all this one") {
    if (!is_integer(operands[0]) || as_integer(operands[0]) < 0)
        error_type(host->name, "a length of 0 or more", operands[0]);
    return make_vector((size_t)as_integer(operands[0]), operands[1]);
}

HOST_FUNCTION(vector_length, "vector_length", 1, "vector a -> int", HOST_PURE,
              "The number of items") {
    return make_integer((int64_t)require_vector(host->name, operands[0])->length);
}

HOST_FUNCTION(vector_get, "vector_get", 2, "vector a -> int -> a", HOST_STATEFUL,
              "The item at an index, from 0") {
    const Array *vector = require_vector(host->name, operands[0]);
    return vector->items[require_index(host->name, operands[1], vector->length)];
}

HOST_FUNCTION(vector_set, "vector_set", 3, "vector a -> int -> a -> a", HOST_EFFECT,
              "Puts an item at an index, and yields the item") {
    Array *vector = require_vector(host->name, operands[0]);
    return vector->items[require_index(host->name, operands[1], vector->length)] = operands[2];
}
