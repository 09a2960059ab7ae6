// Ports. One for input holds its bytes, which for a file are all read as it is opened.
#pragma once

#include "core/library/scheme/values.h"

typedef enum { DEVICE_MEMORY, DEVICE_CONSOLE, DEVICE_ERRORS, DEVICE_FILE } Device;

typedef struct Port {
    const Kind *kind;
    Device device;
    bool is_input;
    bool is_binary;
    bool is_closed;
    bool folds_case;   // after #!fold-case
    bool has_ended;    // standard input has nothing more
    const char *bytes; // the start of a block, which keeps it alive
    size_t at;
    size_t end;
    Text written; // to memory
    FILE *file;
    const char *path;
} Port;

enum { PORT_END = -1 };

// For input from bytes[at] to just before bytes[end], which it does not copy.
Port *port_on_bytes(const char *bytes, size_t at, size_t end);

// The byte that is `ahead` bytes after the next, or PORT_END.
int port_peek_byte(Port *port, size_t ahead);

// A character of UTF-8, U+FFFD for bytes that are none, or PORT_END.
int32_t port_peek(Port *port);
int32_t port_next(Port *port);

// An open port that goes this way, and carries text or bytes, or an error of `host`.
enum { FOR_OUTPUT = 0, FOR_INPUT = 1, FOR_TEXT = 0, FOR_BYTES = 2 };
Port *need_port(const Host *host, Value value, unsigned use);

void port_write(Port *port, const Text *text);

// Both close the files that are open for output, but only the first reports an error.
void ports_close_files(void);
void ports_abandon_files(void);
