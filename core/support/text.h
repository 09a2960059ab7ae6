// Growable strings on the collected heap. A Text starts as {0} and is never freed.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "core/base/macros.h"

typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, char character);
void text_format(Text *text, const char *pattern, ...) PRINTF_LIKE(2, 3);
void text_format_list(Text *text, const char *pattern, va_list arguments) PRINTF_LIKE(2, 0);

// The contents, terminated by NUL, and valid until the next addition.
const char *text_string(const Text *text);

// The way to write to a stream under a time limit: see limits_hold.
void text_write(const Text *text, FILE *stream);

char *string_format(const char *pattern, ...) PRINTF_LIKE(1, 2);
char *string_copy(const char *bytes, size_t length);
bool string_equal(const char *left, const char *right);
bool string_starts_with(const char *string, const char *prefix);
bool string_ends_with(const char *string, const char *suffix);
