// Whether the two sides of a rule are βη-convertible, which is what proves a rule by need.
//
// β keeps all that a pure program does. η is not so harmless here: `\x. e x` is a function, while e
// may be a number or may fail, and a host function can tell. Dropping the abstraction can at worst
// make a program that had a result fail. Adding one turns a number into a function, and changes
// results. So η counts from left to right only.
#pragma once

#include "core/rules/algorithm.h"
#include "core/rules/conversion/form.h"

typedef enum {
    CONVERTS_BY_BETA,
    CONVERTS_BY_ETA,
    CONVERSION_EXPANDS,   // the right side is a function where the left may be anything
    CONVERSION_DIFFERS,   // in a head, or in the number of its arguments
    CONVERSION_UNDECIDED, // the fuel has ended
} ConversionKind;

// Two terms that must be convertible, and the way to them from the two sides.
typedef struct Goal {
    const Form *left;
    const Form *right;
    const struct Goal *parent;
    const Form *variable; // to which both terms of the parent were applied; or, if that is NULL,
    size_t position;      // which of their arguments these are
    size_t depth;
    // The weak head normal forms. There are none if the terms are the same, or if the goal recurs.
    Spine left_spine;
    Spine right_spine;
    bool recurs; // it is one of the goals that led to it
    bool uses_eta;
} Goal;

typedef struct {
    ConversionKind kind;
    VECTOR(const Goal *) goals; // in the order met; if the sides do not convert, the last says why
} Conversion;

Conversion conversion_of(const Rule *rule);

// Whether a rule in force holds by η and not by β alone.
bool algorithm_uses_eta(const Algorithm *algorithm);
