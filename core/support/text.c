#include "core/support/text.h"

#include <string.h>

#include "core/base/heap.h"
#include "core/base/limits.h"

static void reserve(Text *text, size_t extra) {
    size_t needed = text->length + extra + 1;
    if (needed <= text->capacity)
        return;
    size_t capacity = needed > 2 * text->capacity ? needed + 32 : 2 * text->capacity;
    char *bytes = heap_alloc_bytes(capacity);
    if (text->length > 0)
        memcpy(bytes, text->bytes, text->length);
    text->bytes = bytes;
    text->capacity = capacity;
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    reserve(text, length);
    if (length > 0)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char character) {
    text_add_bytes(text, &character, 1);
}

void text_format_list(Text *text, const char *pattern, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, pattern, measured);
    va_end(measured);
    if (length < 0)
        fail(STATUS_TOO_LARGE, "a piece of text is longer than 2 GB");
    reserve(text, (size_t)length);
    vsnprintf(text->bytes + text->length, (size_t)length + 1, pattern, arguments);
    text->length += (size_t)length;
}

void text_format(Text *text, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(text, pattern, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

void text_write(const Text *text, FILE *stream) {
    limits_hold();
    fwrite(text_string(text), 1, text->length, stream);
    limits_release();
}

char *string_format(const char *pattern, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&text, pattern, arguments);
    va_end(arguments);
    return text.bytes;
}

char *string_copy(const char *bytes, size_t length) {
    char *copy = heap_alloc_bytes(length + 1);
    memcpy(copy, bytes, length);
    copy[length] = '\0';
    return copy;
}

bool string_equal(const char *left, const char *right) {
    return strcmp(left, right) == 0;
}

bool string_starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_ends_with(const char *string, const char *suffix) {
    size_t length = strlen(string);
    size_t suffix_length = strlen(suffix);
    return length >= suffix_length && string_equal(string + length - suffix_length, suffix);
}
