// What identifiers mean, and the state of an expansion.
//
// Hygiene is by renaming (Clinger and Rees, "Macros that work"). Each use of a macro gives every
// identifier of its template a new Alias. A binding form binds that alias and nothing else; an
// alias that nothing binds means what its original does where the macro was defined.
#pragma once

#include "core/front/scheme/expand/node.h"
#include "core/library/scheme/reader.h"
#include "core/syntax/reading.h"

typedef struct Library Library;
typedef struct Expander Expander;

// Scopes open and close as a stack, and a macro's own is open wherever it is used. So a count tells
// which local bindings an environment has.
typedef struct {
    Library *library;
    size_t depth;
} Environment;

typedef struct Alias {
    const Syntax *original;
    Environment environment;
} Alias;

typedef struct {
    const char *name;
    Node *(*expand)(Environment environment, const Syntax *form); // NULL in no expression
    size_t least;                                                 // items after the keyword
    size_t most;
    const char *usage; // NULL for `else` and its like
} Keyword;

// One of the three.
typedef struct {
    Variable *variable;
    const Keyword *keyword;
    const struct Macro *macro;
} Meaning;

// A name at the top level of a library.
typedef struct {
    Library *library;
    Value symbol;
} Export;

// The program and the prelude are libraries too.
struct Library {
    Expander *expander;
    Map own;     // from a symbol or an alias to a Meaning
    Map imports; // from a symbol to an Export
    bool sees_everything;
};

typedef struct {
    bool is_read; // to its end, without an error
} Script;

struct Expander {
    Library *prelude;
    Library *program;
    const Meaning *(*find_standard)(Expander *expander, Value symbol);
    const Meaning *(*find_guest)(Expander *expander, Value symbol);
    Map libraries; // see files.c
    Forms standard_libraries;
    bool takes_scripts;

    // Of the program or script at hand.
    Script *script;
    Sources sources;
    TopForms forms;
    Map locals;
    VECTOR(const void *) bound; // the keys of `locals`, in order
    size_t levels;
    size_t work;
};

enum { EXPANDER_MOST_LEVELS = 100000, EXPANDER_WORK = 20000000, EXPANDER_WORK_PER_BYTE = 64 };

// Errors and limits

_Noreturn void reject(Environment environment, const Syntax *where, const char *pattern, ...)
    PRINTF_LIKE(3, 4);

// Of a form whose first item means `keyword`.
_Noreturn void reject_usage(Environment environment, const Keyword *keyword, const Syntax *where);

// Counts steps against the limit that ends an endless expansion.
void charge(Environment environment, const Syntax *where, size_t steps);

// Around every recursion over a form.
void descend(Environment environment, const Syntax *form);
void ascend(Environment environment);

// Syntax

INLINE bool is_identifier(const Syntax *syntax) {
    return syntax->kind == SYNTAX_IDENTIFIER;
}

INLINE bool is_proper(const Syntax *syntax) {
    return syntax->kind == SYNTAX_LIST && !syntax->tail;
}

// Two identifiers with one key bind each other.
INLINE const void *identifier_key(const Syntax *identifier) {
    return identifier->alias ? (const void *)identifier->alias : (const void *)identifier->value;
}

// By its spelling alone.
bool is_named(const Syntax *syntax, const char *name);

// The list of the items from `start` on, or the tail.
const Syntax *syntax_rest(const Syntax *list, size_t start);

// What a label stands for, and any other syntax itself.
const Syntax *unlabelled(Environment environment, const Syntax *syntax);

// A constant, as `quote` makes it.
Node *quotation(Environment environment, const Syntax *syntax);
const char *syntax_brief(Environment environment, const Syntax *syntax);

// Every datum of a source, which becomes one of the expander's.
Forms read_forms(Expander *expander, const Source *source, bool folds_case);

// Bindings

typedef struct {
    Environment environment;
    size_t bound_before;
} LocalScope;

LocalScope scope_open(Environment outer);
void scope_close(LocalScope scope);

// In the innermost scope, or at the top level.
void bind_identifier(Environment environment, const Syntax *identifier, Meaning meaning);
Variable *bind_variable(Environment environment, const Syntax *identifier);

// NULL if it is unbound.
const Meaning *meaning_of(Environment environment, const Syntax *identifier);
const Meaning *library_meaning(Library *library, Value symbol);

// For an identifier that means no keyword and no macro.
Variable *variable_of(Environment environment, const Syntax *identifier);

// The variable that a top-level definition of `identifier` sets.
Variable *global_variable(Environment environment, const Syntax *identifier);

bool mean_the_same(Environment first, const Syntax *left, Environment second, const Syntax *right);
bool is_keyword(Environment environment, const Syntax *syntax, const char *name);

// The prelude's, whatever the program has bound.
const Syntax *standard_identifier(Environment environment, const char *name, uint32_t offset);
Variable *standard_variable(Expander *expander, const char *name);
