#include "core/library/scheme/primitive.h"

#include "core/library/scheme/writer.h"

static const char *describe(Value raised) {
    if (!is_kind(raised, &error_object_kind))
        return string_format("uncaught exception: %s", scheme_brief(raised));
    const ErrorObject *error = as_object(raised);
    Text text = {0};
    text_format(&text, "%s: ", error->category);
    scheme_write(&text, error->message, STYLE_DISPLAY);
    // Older programs name the procedure first, and give the message next.
    bool names_procedure = !is_kind(error->message, &scheme_string_kind);
    for (Value rest = error->irritants; is_pair(rest) && text.length < MESSAGE_BYTES;
         rest = cdr(rest)) {
        Value irritant = car(rest);
        bool is_message =
            names_procedure && rest == error->irritants && is_kind(irritant, &scheme_string_kind);
        text_add(&text, is_message ? ": " : " ");
        scheme_write(&text, irritant, is_message ? STYLE_DISPLAY : STYLE_BRIEF);
    }
    return text_string(&text);
}

static Value error_object(const char *category, Value message, Value irritants) {
    return make_object(NEW(ErrorObject, &error_object_kind, category, message, irritants));
}

void raise_error(const char *category, Value irritants, const char *pattern, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&message, pattern, arguments);
    va_end(arguments);
    Value error = error_object(category, scheme_string_of(text_string(&message)), irritants);
    if (scheme_run()->handler)
        apply(scheme_run()->handler, error);
    fail(STATUS_ERROR, "%s", describe(error));
}

void raise_type_error(const char *operation, const char *expected, Value value) {
    raise_error("type error", LIST(value), "`%s` needs %s, not", operation, expected);
}

void raise_range_error(const char *operation, Value index, size_t least, size_t limit) {
    if (!is_integer(index))
        raise_type_error(operation, "an exact integer", index);
    if (limit == 0)
        raise_error("out of range", LIST(index), "`%s` has no items, and so none at", operation);
    raise_error("out of range", LIST(index), "`%s` needs an index from %zu to %zu, not", operation,
                least, limit - 1);
}

void raise_overflow(const char *operation) {
    raise_error("overflow", VALUE_NIL,
                "the result of `%s` does not fit in 63 bits, and bignums are left out", operation);
}

void refuse(const char *operation, const char *left_out) {
    fail(STATUS_ERROR, "not supported: `%s` needs %s, which this Scheme leaves out", operation,
         left_out);
}

Range need_range(const Host *host, const Value *bounds, size_t length) {
    size_t start = need_index(host, bounds[0], length + 1);
    if (bounds[1] == SCHEME_UNSPECIFIED)
        return (Range){start, length - start};
    if (!is_integer(bounds[1]) || (size_t)as_integer(bounds[1]) - start > length - start)
        raise_range_error(who(host), bounds[1], start, length + 1);
    return (Range){start, (size_t)as_integer(bounds[1]) - start};
}

static const char *phrase(Value string) {
    Text text = {0};
    scheme_write(&text, string, STYLE_DISPLAY);
    return text_string(&text);
}

PRIMITIVE(type_error, "%type-error", 3, HOST_EFFECT) {
    raise_type_error(phrase(operands[0]), phrase(operands[1]), operands[2]);
}

// The operation, the index, and the least index that is too large.
PRIMITIVE(range_error, "%range-error", 3, HOST_EFFECT) {
    raise_range_error(phrase(operands[0]), operands[1], 0, need_count(host, operands[2]));
}

PRIMITIVE(refuse, "%refuse", 2, HOST_EFFECT) {
    refuse(phrase(operands[0]), phrase(operands[1]));
}

// The name of a variable, and that of the standard library that has it, or #f.
PRIMITIVE(unbound, "%unbound", 2, HOST_EFFECT) {
    if (operands[1] != VALUE_FALSE)
        raise_error("unbound variable", LIST(operands[0]), "it takes (import %s) to define",
                    phrase(operands[1]));
    raise_error("unbound variable", LIST(operands[0]), "nothing defines");
}

// The name of a variable, and what it holds.
PRIMITIVE(defined, "%defined", 2, HOST_PURE) {
    if (UNLIKELY(operands[1] == SCHEME_UNASSIGNED))
        raise_error("unbound variable", LIST(operands[0]), "nothing has yet defined");
    return operands[1];
}

PRIMITIVE(on_error, "%on-error", 1, HOST_EFFECT) {
    const Procedure *raise = need_kind(host, &procedure_kind, operands[0]);
    scheme_run()->handler = raise->function;
    return SCHEME_UNSPECIFIED;
}

PRIMITIVE(uncaught, "%uncaught", 1, HOST_EFFECT) {
    fail(STATUS_ERROR, "%s", describe(operands[0]));
}

PRIMITIVE(handler_returned, "%handler-returned", 1, HOST_EFFECT) {
    raise_error("error", VALUE_NIL, "a handler has returned from `raise`, which was given: %s",
                is_kind(operands[0], &error_object_kind) ? describe(operands[0])
                                                         : scheme_brief(operands[0]));
}

PRIMITIVE(make_error, "%make-error", 2, HOST_STATEFUL) {
    return error_object("error", operands[0], operands[1]);
}

static bool is_error_of(const char *category, Value value) {
    return is_kind(value, &error_object_kind) &&
           string_equal(((const ErrorObject *)as_object(value))->category, category);
}

TEST(is_error_object, "error-object?", is_kind(value, &error_object_kind))
TEST(is_read_error, "read-error?", is_error_of("read error", value))
TEST(is_file_error, "file-error?", is_error_of("file error", value))

PRIMITIVE(error_message, "error-object-message", 1, HOST_PURE) {
    return ((const ErrorObject *)need_kind(host, &error_object_kind, operands[0]))->message;
}

PRIMITIVE(error_irritants, "error-object-irritants", 1, HOST_PURE) {
    return ((const ErrorObject *)need_kind(host, &error_object_kind, operands[0]))->irritants;
}
