// The body of a combinator as C statements, from left to right. Back ends differ only in where the
// parameters are and in how they call a function.
#pragma once

#include "core/rules/rule_set.h"

typedef struct BodyWriter {
    Text *out;
    Strings variables; // C for each parameter, and then for each name that a `let` has bound
    // Writes the statements for all of an application but its last call, and returns that call.
    const char *(*call)(struct BodyWriter *writer, const Term *application);
    const void *data; // for `call`
    bool has_called;  // for `call` too: whether other code may have run so far
    size_t temporaries;
} BodyWriter;

// Writes statements that return the value of `body`.
void body_write(BodyWriter *writer, const Term *body);

// Writes the statements that evaluate `term`, and returns C for its value that has no effect.
const char *body_value(BodyWriter *writer, const Term *term);

// The library function that `term` applies to all its operands, if they go in one call; or NULL.
const Host *body_library_call(const Term *term);

// C for constants. These two are in back_end.c.
void generate_string_literal(Text *out, const char *string);
const char *generate_constant(Value constant);

// Declares a new variable with this value, and returns its name.
const char *body_temporary(BodyWriter *writer, const char *value);

// The position in `variables` of a term that is a variable.
static inline size_t body_position(const BodyWriter *writer, const Term *variable) {
    return writer->variables.count - 1 - variable->variable.index;
}

// A bit for each parameter that the body mentions.
uint32_t body_used_parameters(const Combinator *combinator);
