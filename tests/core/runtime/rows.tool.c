// Host functions and a kind that nothing knows but by their rows. library_test.c runs an executable
// that has this file linked in.
#include "core/runtime/library.h"

static int64_t integer_at(const Host *host, const Value *operands, int position) {
    require_integers(host->name, operands[position], operands[position]);
    return as_integer(operands[position]) % 1000;
}

HOST_FUNCTION(triple, "triple", 1, "int -> int", HOST_PURE, "Three times") {
    return make_integer(3 * integer_at(host, operands, 0));
}

HOST_FUNCTION(squares, "squares", 2, "int -> int -> int", HOST_PURE, "The sum of the squares") {
    int64_t a = integer_at(host, operands, 0);
    int64_t b = integer_at(host, operands, 1);
    return make_integer(a * a + b * b);
}

HOST_FUNCTION(digits, "digits", 5, "int -> int -> int -> int -> int -> int", HOST_PURE,
              "The number that has these digits") {
    int64_t number = 0;
    for (int i = 0; i < host->arity; i++)
        number = 10 * number + integer_at(host, operands, i);
    return make_integer(number);
}

HOST_FUNCTION(twice, "twice", 2, "(a -> a) -> a -> a", HOST_CALLS_BACK, "`f (f x)`") {
    Value once = apply(operands[0], operands[1]);
    return apply(operands[0], once);
}

HOST_FUNCTION(shout, "shout", 2, "int -> a -> a", HOST_EFFECT, "Prints the first") {
    primitive_print(make_integer(-integer_at(host, operands, 0)));
    return operands[1];
}

typedef struct {
    const Kind *kind;
    Value inside;
} Wrapped;

static Value inside(Value wrapped) {
    return ((const Wrapped *)as_object(wrapped))->inside;
}

static void print_wrapped(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    text_add(printing_text(printing), "{");
    print_part(printing, inside(value), false);
    text_add(printing_text(printing), "}");
}

static bool wrapped_equal(Comparing *comparing, Value left, Value right) {
    return parts_equal(comparing, inside(left), inside(right));
}

static const Kind wrapped_kind = {"a parcel", print_wrapped, wrapped_equal};

HOST_FUNCTION(wrap, "wrap", 1, "int -> parcel", HOST_PURE, "A parcel") {
    return make_object(NEW(Wrapped, &wrapped_kind, operands[0]));
}

HOST_FUNCTION(unwrap, "unwrap", 1, "parcel -> int", HOST_PURE, "What is in it") {
    require_kind(host->name, &wrapped_kind, operands[0]);
    return inside(operands[0]);
}
