// How the harness reaches evaluators: by name, through here.
#pragma once

#include "core/evaluator.h"

const char *strategy_name(Strategy strategy);

typedef VECTOR(const Evaluator *) Evaluators;

// By family and then by name.
Evaluators registry_evaluators(void);

// The name of every evaluator, each followed by that name with every listed value of a modifier of
// its own, which `host` is not.
Strings registry_modes(void);

// A name or a path, then any number of `:key=value`. Fails with STATUS_INPUT and the nearest name.
Variant *variant_open(const char *specification);

// Whether `specification` starts with a path rather than a name. The file need not exist.
bool variant_is_file(const char *specification);

// The same with no work done and nothing compiled: good only for the rules of a rule file.
Variant *variant_parse(const char *specification);

// Both sides of the rules in force, and their combinators (core/rules/algorithm.h). NULL for a
// variant that no rule file defines.
const struct Algorithm *variant_algorithm(const Variant *variant);

// `classic` and every rule set by value take :host=, which runs them in another language. Such a
// variant is never prepared, and `runner` loads, runs, prints and sizes its code. `refusal` is
// its variant_refusal.
#define HOST_LANGUAGES "ocaml|java"
typedef const char *HostRefusal(const Variant *variant, const Term *term);
void registry_set_host_runner(const Evaluator *runner, HostRefusal *refusal);

// NULL if the variant runs in C.
const char *variant_host(const Variant *variant);

// Why the variant does not take this source term, or NULL if it does.
const char *variant_refusal(const Variant *variant, const Term *term);

bool variant_uses_eta(const Variant *variant);

// Purifies a closed term and loads it. One that the variant refuses fails with STATUS_INPUT.
void *variant_load(const Variant *variant, const Term *term);

// Runs loaded code on an empty store.
Value variant_run(const Variant *variant, void *code);

void variant_print(Text *out, const Variant *variant, const void *code);
size_t variant_code_size(const Variant *variant, const void *code);

// Whether the variant is a set of rules. The two functions below fail with STATUS_INPUT if not.
// A set that lacks a rule which a program needs opens, and fails with STATUS_INPUT at load.
bool variant_has_rules(const Variant *variant);
RuleListing variant_rules(const Variant *variant);

// The set with its includes and families expanded and its modifiers applied, as a rule file.
void variant_print_rules(Text *out, const Variant *variant);
