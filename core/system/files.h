// Writing a file in one step, and keeping paths out of what is written.
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool file_is_folder(const char *path);
bool file_is_standard_output(const char *path);

// `path`, taken as relative to `folder` unless it is absolute.
const char *file_beside(const char *folder, const char *path);

// Whether `path` is "-", a device or a pipe: written in place, and so only once.
bool file_is_stream(const char *path);

// A reader sees the old contents or the new, whenever this process ends. A failure leaves the old.
void file_replace(const char *path, const char *contents);

// Takes the name `path` for this process, until it ends or closes the descriptor that is returned.
// Fails with STATUS_INPUT if another process has it. Returns -1 where nothing can be locked.
int file_reserve(const char *path);

// Sixteen hexadecimal digits.
const char *content_hash(const char *bytes, size_t length);

// The same of a file's bytes, however many.
const char *file_hash(const char *path);

// The bytes of a file that is not a user's text, such as one under /proc; "" if it cannot be read.
const char *file_bytes(const char *path, size_t *length);

// `text` with the folders of its absolute paths replaced by "...".
const char *without_folders(const char *text);
