// Simple types, which steer the generators towards terms that run for a while before they fail.
//
// A type is a string in prefix form: `i` integer, `b` boolean, `Lt` list of t, `>tu` function from
// t to u. In a signature, `A`, `B` and `C` stand for any type.
#pragma once

#include "core/runtime/host.h"
#include "core/support/random.h"

typedef const char *Type;

Type type_function(Type parameter, Type result);
Type type_parameter(Type function);
Type type_result(Type function);
Type type_random(Random *random);

// NULL for a host function that programs cannot name.
Type type_of_host(HostId host);

// An instance of `signature` that gives `wanted` after `count` arguments, or NULL.
Type type_instance(Type signature, int count, Type wanted, Random *random);
