// Every closed term up to a size, each with a number. Smaller terms have smaller numbers.
#pragma once

#include "core/syntax/term.h"

typedef enum {
    ALPHABET_WHOLE,         // every construct, over 1, true, print and one reference
    ALPHABET_CALCULUS,      // abstraction and application, over 1 and print
    ALPHABET_PURE,          // every construct that has no effect, over 1, true and not
    ALPHABET_PURE_CALCULUS, // abstraction and application, over 1 and (+)
    ALPHABETS
} Alphabet;

enum { SMALL_TERMS_MAX_SIZE = 14 };

// How many closed terms have at most `size` nodes, up to the names of their variables.
size_t small_terms_count(Alphabet alphabet, int size);

const Term *small_term(Alphabet alphabet, size_t number);
