// Simple types, which steer the generators towards terms that run for a while before they fail.
//
// A type is a string in prefix form: `i` integer, `b` boolean, `Lt` list and `Vt` vector of t,
// `Ptu` pair, `>tu` function from t to u. In a signature, `A`, `B` and `C` stand for any type. Each
// other type that the library names, such as `float`, has a byte of its own above ASCII.
#pragma once

#include "core/runtime/library.h"
#include "core/support/random.h"

typedef const char *Type;

Type type_function(Type parameter, Type result);
Type type_parameter(Type function); // or the first of a pair
Type type_result(Type function);    // or the second
Type type_random(Random *random);

// NULL for an intrinsic that programs cannot name.
Type type_of_host(const Host *host);

// The library functions that programs can name, and some types of objects: data, pairs, vectors,
// and all that their signatures name.
Hosts type_library(void);
Strings type_objects(void);

// The type that signatures write so: "int", "float", "[a] -> bool".
Type type_named(const char *written);

static inline bool type_is_object(Type type) {
    return *type & 0x80 || *type == 'V' || *type == 'P';
}

// An instance of `signature` that gives `wanted` after `count` arguments, or NULL.
Type type_instance(Type signature, int count, Type wanted, Random *random);
