// A host language: how to write the parts of an interpreter that depend on the rule set, and how to
// build and start the result. The fixed parts are the files of the folder that has its name.
#pragma once

#include "core/support/text.h"
#include "core/support/vector.h"
#include "harness/render/template.h"

// What a combinator's body takes from the host functions or the store, once, at load.
typedef struct {
    const char *variable;
    const char *text; // a word of code, or else the tag of a reference
    bool is_reference;
} Import;

typedef struct {
    const char *name;
    Strings parameters; // in the order in which they arrive
    Strings functions;  // those that the body only applies, but for the last to arrive
    VECTOR(Import) imports;
    Strings lines; // of the body, indented among themselves
} HostCombinator;

typedef struct {
    const char *name;    // as in :host=NAME
    const char *package; // Debian's
    // The fixed parts: two interpreters, each of which takes either driver.
    const char *classic;
    const char *elimination;
    const char *main_driver;
    const char *sample_driver;
    // The part that has `library_case "NAME" ->` for each library function that the host runs.
    const char *library;
    const char *library_case;

    const char *indentation;
    const char *line_joint; // between two pieces of a long string literal, without their quotes
    const char *(*apply)(const HostCombinator *within, const char *function, const char *argument);
    const char *(*call)(const char *host_function, const Strings *operands);
    const char *(*bind)(const char *variable, const char *value);
    // A conditional is `open`, a branch, `otherwise`, a branch, `close`, and each branch ends in a
    // `give`. Its value goes to `variable`, or is returned if that is NULL.
    const char *(*open)(const char *variable, const char *test);
    const char *otherwise;
    const char *(*close)(const char *variable);
    const char *(*give)(const char *variable, const char *value);
    void (*write_combinator)(Text *out, const HostCombinator *combinator);
    void (*write_table)(Text *out, const Strings *names);

    bool is_native; // the compiler makes machine code
    const char *source_file;
    const char *probe;        // a fixed part in C, which the compiler finds as probe.c; may be NULL
    Strings (*compile)(void); // the command, to be run beside `source_file`
    Strings (*start)(const char *built); // the command, given the folder of that compilation
} Language;

// For a host's compiler and its driver. In the locale C, the JVM opens no path that is not ASCII.
#define HOST_LOCALE "LC_ALL=C.UTF-8"

extern const Language language_ocaml, language_java;

const Language *language_named(const char *name);

// What every host may allocate between two collections: the most that the heap in C allows.
size_t language_nursery_bytes(void);

// `bytes` as they stand between the quotes of a string literal.
const char *language_escape(const Language *language, const char *bytes);

// A file of the language's folder with its holes filled, and one as it is.
const char *language_fill(const Language *language, const char *name, const Filling *fillings);
const char *language_fixed_part(const Language *language, const char *name);
