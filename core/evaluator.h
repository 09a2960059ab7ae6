// The evaluator interface. An evaluator is one file under variants/ that fills an Evaluator and
// ends with REGISTER_EVALUATOR; the build, the tests and every command find it from there.
#pragma once

#include "core/base/limits.h"
#include "core/base/start.h"
#include "core/rules/outline.h"
#include "core/syntax/purify.h"

typedef enum {
    STRATEGY_VALUE_LTR, // by value, function before argument
    STRATEGY_VALUE_RTL, // by value, argument before function
    STRATEGY_NAME,      // by name; a host function forces each operand as it receives it
    STRATEGY_NEED,      // as by name, but an argument is evaluated at most once
} Strategy;

// What an evaluator offers beyond running programs.
enum {
    FEATURE_COUNTS_BETA = 1 << 0,
    FEATURE_COUNTS_TRANSITIONS = 1 << 1,
    FEATURE_REENTRANT_ESCAPE = 1 << 2, // an escape function outlives its expression
    FEATURE_TRACES_LOAD = 1 << 3,      // for `compile --trace`
    FEATURE_TRACES_RUN = 1 << 4,       // for `run --trace`
    FEATURE_SLOW_LOAD = 1 << 5,        // `load` runs the C compiler, so `check` batches terms
    FEATURE_PURE_ONLY = 1 << 6,        // `load` is given no `print`, reference or `escape`
};

// An option that follows a variant's name, as in c1:pre=off.
typedef struct {
    const char *key;
    const char *values; // "off|hand|auto", or NULL if `prepare` checks the value
} Modifier;

typedef struct Evaluator Evaluator;
struct Expr;

// An evaluator with its modifiers: what `-v` names.
typedef struct {
    const char *name;          // for tables and results: "mine:pre=off"
    const char *specification; // as given, and good for another process: "dir/mine.rules:pre=off"
    const Evaluator *evaluator;
    Strings keys; // the modifiers given, in order
    Strings values;
    void *prepared; // the evaluator's own
    // Set by the command before loading.
    FILE *trace;       // or NULL; write to it with text_write
    const char *stage; // one of the evaluator's stages, or NULL
    bool is_embedded;  // it loads many programs, none is timed, and the store outlasts each
} Variant;

struct Evaluator {
    const char *name;
    const char *family; // the folder under variants/
    Strategy strategy;
    const char *summary;
    unsigned native;           // NATIVE_*: the constructs that purify leaves in the term
    unsigned features;         // FEATURE_*
    const Modifier *modifiers; // ends with {0}; may be NULL
    const char *stages;        // "s|e|k": the languages that `print` can show; may be NULL
    const void *data;          // for descriptors that share their functions

    // Optional, and called once for each Variant: work that does not depend on the program.
    void (*prepare)(Variant *variant);
    // Turns a closed, purified term into code. It runs nothing that the program wrote.
    void *(*load)(const Term *term, const Variant *variant);
    // May be called more than once. A function that it returns can be given to `apply`.
    Value (*run)(void *code);
    // Optional, for an evaluator whose code is not a Term. `print` adds no final newline.
    void (*print)(Text *out, const void *code, const Variant *variant);
    size_t (*size)(const void *code);
    // Optional, for an evaluator that is a set of rules. The text is that of a rule file.
    RuleListing (*rules)(const Variant *variant);
    void (*print_rules)(Text *out, const Variant *variant);
    // Optional, for one that a rule file defines (core/rules/algorithm.h). It needs no `prepare`.
    const struct Algorithm *(*algorithm)(const Variant *variant);
    // Optional, with `algorithm`: code for a tree of symbols (core/rules/tree.h) whose combinators
    // are the variant's.
    void *(*link)(const struct Expr *tree, const Variant *variant);
    // Optional, for a translation in C: its equations as rules for `prove`, and in words how far
    // they go.
    const struct Algorithm *(*equations)(const Variant *variant, const char **extent);
    // Optional: whether the code may equal the term only by η, and so gives normal forms up to η.
    bool (*uses_eta)(const Variant *variant);
};

// The last value given for the modifier `key`, or `fallback`.
const char *variant_modifier(const Variant *variant, const char *key, const char *fallback);

void registry_add(const Evaluator *evaluator);

// Makes the paths that end in `suffix` variants, described by open(path).
void registry_add_file_type(const char *suffix, const Evaluator *(*open)(const char *path));

#define REGISTER_EVALUATOR(descriptor) \
    AT_START(register_##descriptor) {  \
        registry_add(&(descriptor));   \
    }
