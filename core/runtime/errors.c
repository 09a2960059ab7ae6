#include "core/runtime/errors.h"

#include "core/base/limits.h"
#include "core/runtime/object.h"

static const char *describe(Value value) {
    if (is_function(value))
        return "a function";
    if (is_object(value))
        return object_kind(value)->name;
    return is_pair(value) ? "a list" : value_string(value);
}

void error_not_function(Value value) {
    fail(STATUS_ERROR, "type error: cannot apply %s, which is not a function", describe(value));
}

void error_type(const char *operation, const char *expected, Value value) {
    fail(STATUS_ERROR, "type error: `%s` needs %s, not %s", operation, expected, describe(value));
}

void error_integers(const char *operation, Value left, Value right) {
    error_type(operation, "an integer", is_integer(left) ? right : left);
}

void error_overflow(const char *operation) {
    fail(STATUS_ERROR, "overflow: the result of `%s` does not fit in 63 bits", operation);
}

void error_division(const char *operation) {
    fail(STATUS_ERROR, "division by zero: the right operand of `%s` is 0", operation);
}

void error_not_pair(const char *operation, Value value) {
    if (value != VALUE_NIL)
        error_type(operation, "a list", value);
    fail(STATUS_ERROR, "empty list: cannot take the `%s` of []", operation);
}

void error_unset(const char *reference) {
    fail(STATUS_ERROR, "unset reference: `%s` is read before it is set", reference);
}

void error_expired_escape(void) {
    fail(STATUS_ERROR, "expired escape: an escape function is applied after its expression has "
                       "returned, which needs an evaluator with continuations");
}
