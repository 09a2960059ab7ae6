// Input text: the one place that reads and decodes a user's file, and that points into it.
#pragma once

#include <stdint.h>

#include "core/base/limits.h"
#include "core/support/text.h"

enum { SOURCE_MAX_MEGABYTES = 64 };

// `text` is valid UTF-8 in composed form (NFC), with LF line ends, no byte-order mark and no NUL,
// however the file was saved. A byte that decodes to nothing becomes U+FFFD, which harms no
// comment.
typedef struct {
    const char *name;
    const char *text;
    size_t length;
} Source;

#define SOURCE_UNDECODABLE "\xEF\xBF\xBD"

// "-" is standard input. Fails with the reason if the file cannot be read or is too large.
const Source *source_read(const char *path);
const Source *source_from_bytes(const char *name, const char *bytes, size_t length);
const Source *source_from_string(const char *name, const char *string);

typedef struct {
    size_t line; // both count from 1, and a column is a character
    size_t column;
} Position;

Position source_position(const Source *source, size_t offset);

// "name:line:column: message", then the line and a caret.
const char *source_point_at(const Source *source, size_t offset, const char *message);

// Fails with STATUS_INPUT and that text, and then `notes`: lines that each follow a line end.
_Noreturn void fail_with_notes(const Source *source, size_t offset, const char *message,
                               const char *notes);

// The same with no notes.
_Noreturn void fail_at(const Source *source, size_t offset, const char *pattern, ...)
    PRINTF_LIKE(3, 4);
