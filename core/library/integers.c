// Integers, beyond the operators.
#include "core/runtime/library.h"

HOST_FUNCTION(abs, "abs", 1, "int -> int", HOST_PURE, "The magnitude") {
    require_integers(host->name, operands[0], operands[0]);
    int64_t integer = as_integer(operands[0]);
    if (integer == INTEGER_MIN)
        error_overflow(host->name);
    return make_integer(integer < 0 ? -integer : integer);
}

HOST_FUNCTION(min, "min", 2, "int -> int -> int", HOST_PURE, "The smaller") {
    require_integers(host->name, operands[0], operands[1]);
    return as_integer(operands[0]) < as_integer(operands[1]) ? operands[0] : operands[1];
}

HOST_FUNCTION(max, "max", 2, "int -> int -> int", HOST_PURE, "The larger") {
    require_integers(host->name, operands[0], operands[1]);
    return as_integer(operands[0]) < as_integer(operands[1]) ? operands[1] : operands[0];
}
