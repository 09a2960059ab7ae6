// Scheme's reader, for programs and for `read` alike. It gives data that know their places.
#pragma once

#include "core/library/scheme/ports.h"
#include "core/support/map.h"
#include "core/support/vector.h"

enum { READER_MOST_LEVELS = 1000000 };

typedef enum {
    SYNTAX_ATOM,
    SYNTAX_IDENTIFIER,
    SYNTAX_LIST,
    SYNTAX_VECTOR,
    SYNTAX_LABEL, // both #0=datum and #0#
} SyntaxKind;

typedef struct Syntax Syntax;
typedef VECTOR(const Syntax *) Forms;

typedef struct {
    const Syntax *syntax;
    Value datum; // 0 until it is made
} Label;

struct Syntax {
    SyntaxKind kind;
    uint32_t offset;
    size_t count; // of items; 0 in what has none
    union {
        struct {
            Value value;               // of an atom; the symbol of an identifier
            const struct Alias *alias; // if a macro has put the identifier here
        };
        struct {
            const Syntax *const *items;
            const Syntax *tail; // after a dot, or NULL; never a list
        };
        Label *label;
    };
};

const Syntax *syntax_atom(Value value, uint32_t offset);

// The items of a `tail` that is a list join the others.
const Syntax *syntax_list(Forms items, const Syntax *tail, uint32_t offset);

// As `quote` gives it.
Value syntax_datum(const Syntax *syntax);

typedef struct Reader {
    Port *port;
    void (*fail)(const struct Reader *reader, size_t offset, const char *message); // never returns
    bool is_program; // its text is a Source's, where U+FFFD stands for bytes that mean nothing
    uint32_t base;   // added to every offset, up to UINT32_MAX
    size_t depth;
    Map labels;
} Reader;

// NULL at the end of the input.
const Syntax *reader_next(Reader *reader);
