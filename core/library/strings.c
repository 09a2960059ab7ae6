#include "core/library/strings.h"

#include <string.h>
#include <unistr.h>

#include "core/base/limits.h"
#include "core/library/vectors.h"

bool is_code_point(int64_t number) {
    return (number >= 0 && number < 0xD800) || (number >= 0xE000 && number <= 0x10FFFF);
}

void text_add_code_point(Text *out, uint32_t point) {
    uint8_t bytes[4];
    text_add_bytes(out, (const char *)bytes, (size_t)u8_uctomb(bytes, point, sizeof bytes));
}

// What would not show, or would not read back.
static bool needs_number(uint32_t point) {
    return point < ' ' || (point >= 0x7F && point < 0xA0) || point == 0x2028 || point == 0x2029 ||
           point == 0xFFFD;
}

static void print_string(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    static const char letters[] = {
        ['\n'] = 'n', ['\t'] = 't', ['\r'] = 'r', ['"'] = '"', ['\\'] = '\\'};
    const String *string = as_object(value);
    Text *out = printing_text(printing);
    text_add_char(out, '"');
    for (size_t i = 0; i < string->length; i++) {
        uint32_t point = string->points[i];
        if (point < sizeof letters && letters[point])
            text_add_bytes(out, (char[]){'\\', letters[point]}, 2);
        else if (needs_number(point))
            text_format(out, "\\u{%x}", point);
        else
            text_add_code_point(out, point);
    }
    text_add_char(out, '"');
}

static bool strings_equal(Comparing *comparing, Value left_value, Value right_value) {
    (void)comparing;
    const String *left = as_object(left_value);
    const String *right = as_object(right_value);
    return left->length == right->length &&
           memcmp(left->points, right->points, left->length * sizeof *left->points) == 0;
}

const Kind string_kind = {"a string", print_string, strings_equal};

static String *string_new(size_t length) {
    String *string = heap_alloc_bytes(sizeof *string + length * sizeof *string->points);
    *string = (String){&string_kind, length};
    return string;
}

Value make_string(const Text *text) {
    const uint8_t *bytes = (const uint8_t *)text_string(text);
    String *string = string_new(u8_mbsnlen(bytes, text->length));
    for (size_t i = 0, at = 0; i < string->length; i++)
        at += (size_t)u8_mbtouc(&string->points[i], bytes + at, text->length - at);
    return make_object(string);
}

static const String *require_string(const Host *host, Value value) {
    return require_kind(host->name, &string_kind, value);
}

HOST_FUNCTION(string_length, "string_length", 1, "string -> int", HOST_PURE,
              "The number of code points") {
    return make_integer((int64_t)require_string(host, operands[0])->length);
}

HOST_FUNCTION(string_get, "string_get", 2, "string -> int -> int", HOST_PURE,
              "The code point at an index, from 0") {
    const String *string = require_string(host, operands[0]);
    return make_integer(string->points[require_index(host->name, operands[1], string->length)]);
}

HOST_FUNCTION(string_of_code, "string_of_code", 1, "int -> string", HOST_PURE,
              "The string of one code point") {
    if (!is_integer(operands[0]) || !is_code_point(as_integer(operands[0])))
        error_type(host->name, "a code point", operands[0]);
    String *string = string_new(1);
    string->points[0] = (uint32_t)as_integer(operands[0]);
    return make_object(string);
}

// Between two code points, or at an end.
static size_t require_boundary(const Host *host, Value index, const String *string) {
    if (index == make_integer((int64_t)string->length))
        return string->length;
    return require_index(host->name, index, string->length);
}

HOST_FUNCTION(substring, "substring", 3, "string -> int -> int -> string", HOST_PURE,
              "From the first index up to the second, which is left out") {
    const String *string = require_string(host, operands[0]);
    size_t from = require_boundary(host, operands[1], string);
    size_t to = require_boundary(host, operands[2], string);
    if (to < from)
        fail(STATUS_ERROR, "bad index: `substring` cannot go from %zu back to %zu", from, to);
    String *part = string_new(to - from);
    memcpy(part->points, string->points + from, part->length * sizeof *part->points);
    return make_object(part);
}

HOST_FUNCTION(string_append, "string_append", 2, "string -> string -> string", HOST_PURE,
              "The first string, then the second") {
    const String *left = require_string(host, operands[0]);
    const String *right = require_string(host, operands[1]);
    String *whole = string_new(left->length + right->length);
    memcpy(whole->points, left->points, left->length * sizeof *whole->points);
    memcpy(whole->points + left->length, right->points, right->length * sizeof *whole->points);
    return make_object(whole);
}

// The printer reads vectors, so these two are not pure.
HOST_FUNCTION(show, "show", 1, "a -> string", HOST_STATEFUL, "The value as `print` writes it") {
    Text text = {0};
    value_print(&text, operands[0]);
    return make_string(&text);
}

HOST_FUNCTION(error, "error", 1, "a -> b", HOST_STATEFUL,
              "Ends the run with `error:` and a string's text, or any other value as printed") {
    if (!is_kind(operands[0], &string_kind))
        fail(STATUS_ERROR, "error: %s", value_string(operands[0]));
    const String *string = as_object(operands[0]);
    Text text = {0};
    for (size_t i = 0; i < string->length && text.length < MESSAGE_BYTES; i++)
        text_add_code_point(&text, string->points[i] ?: 0xFFFD);
    fail(STATUS_ERROR, "error: %s", text_string(&text));
}
