// What the printers of terms, of trees of symbols, of a rule's sides and of sequential code share:
// parentheses by level, abstractions, and cutting a long text short. A Notation adds what is its
// own.
#pragma once

#include "core/runtime/value.h"

// How tightly a form holds together. Binary operators lie between the first two.
enum { LEVEL_OPEN = 0, LEVEL_APPLICATION = 7, LEVEL_ATOM = 8 };

typedef struct Printer Printer;

typedef struct {
    int (*level)(const void *node);
    void (*print_bare)(const Printer *printer, const void *node); // with no parentheses around it
} Notation;

struct Printer {
    const Notation *notation;
    Text *out;
    size_t most; // the length of `out` at which printing stops; 0 for none
    void *state; // the notation's own
};

// A negative number is no atom.
int constant_level(Value constant);

INLINE bool printer_is_full(const Printer *printer) {
    return printer->most && printer->out->length >= printer->most;
}

// Prints `before`, and then `node`, in parentheses if its level is less than `needed`.
void print_after(const Printer *printer, const char *before, const void *node, int needed);

// The `\x` and the ` y` of `\x y. e`, and then its `. e`.
void print_parameter(const Printer *printer, const char *name, bool is_first);
void print_body(const Printer *printer, const void *body);

// For a message: cut short with "..." after about `most` bytes.
const char *notation_string(const Notation *notation, const void *node, size_t most, void *state);
