// Random terms in every construct of the language, dense in effects and mostly well typed.
#pragma once

#include "core/syntax/term.h"
#include "harness/check/terms/type.h"

// The variables in scope, innermost first.
typedef struct Context {
    Name name;
    Type type; // NULL if the variable only hides others of its name
    const struct Context *next;
    bool recursive; // a function that ends if its first argument is `n - 1`
} Context;

// What a rule mentions, and so what terms that test it should mention too.
typedef struct {
    VECTOR(int64_t) integers; // with their neighbours
    VECTOR(Reference *) references;
    VECTOR(Value) literals; // objects
    Hosts hosts;
} Vocabulary;

typedef struct {
    Random random;
    int mistakes;  // the percentage of subterms that get a type at random
    int64_t label; // the last number printed, so that no two effects look alike
    Vocabulary vocabulary;
} TermGenerator;

bool generator_chance(TermGenerator *generator, int percent);

// `context` with one more variable. There are few names, so that they often hide each other.
const Context *generator_bind(TermGenerator *generator, const Context *context, Type type);

// `print 1`, then `print 2`, and so on.
const Term *generator_effect(TermGenerator *generator);

const Term *random_constant(TermGenerator *generator, Type type);

// A small term whose value is an object of this type.
const Term *random_object(TermGenerator *generator, Type type);

// A term of very roughly `size` nodes.
const Term *random_term(TermGenerator *generator, const Context *context, Type type, int size);

// `function` applied to `count` random arguments, as far as its type has parameters.
const Term *random_call(TermGenerator *generator, const Context *context, const Term *function,
                        Type type, int count, int size);

// `term`, most often after assignments to the references that it reads.
const Term *random_prologue(TermGenerator *generator, const Term *term);

// A closed term.
const Term *random_program(Random random);

// In random_data.c

// A float, a string, a constructor without fields or a tag; NULL for any other type.
const Term *random_literal(TermGenerator *generator, Type type);

// Data, a tuple or a vector, made of random terms; NULL for any other type.
const Term *random_structure(TermGenerator *generator, const Context *context, Type type, int size);

const Term *random_match(TermGenerator *generator, const Context *context, Type type, int size);

// A term that has a vector in scope, and has written to it.
const Term *random_with_vector(TermGenerator *generator, const Context *context, Type type,
                               int size);

// A write to one of the vectors in scope, or NULL.
const Term *random_write(TermGenerator *generator, const Context *context, int size);
