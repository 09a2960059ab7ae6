// Data and `match` in source terms, which need no kind of their own. A constructor is `newN`
// applied to its tag. A `match` applies a constant that holds its patterns, so that a walk which
// knows nothing of it still sees every binder:
//
//     match e with Leaf -> a | Node l _ r -> b end      PATTERNS begin e; a; \l r. b end
//
// The reference evaluator runs that form. No variant sees it, since purify lowers it.
#pragma once

#include "core/syntax/decision.h"
#include "core/syntax/term.h"

// The constructor as a curried function, or as a value if it has no fields.
const Term *term_constructor(const Constructor *constructor, size_t offset);
const Term *term_constructed(const Constructor *constructor, const Terms *fields, size_t offset);

typedef struct {
    const Pattern *pattern;
    Strings names; // of its variables
    const Term *body;
} Arm;

typedef VECTOR(Arm) Arms;

// With at least one arm.
const Term *term_match(const Term *subject, const Arms *arms, size_t offset);

bool term_is_match(const Term *term);
const Term *match_subject(const Term *match);
Arms match_arms(const Term *match);
const DecisionTree *match_tree(const Term *match);

// For one who edits terms blindly: whether every `match` still has its form.
bool matches_are_whole(const Term *term);

// `term` with each `match` as the tests of its decision tree, or `term` itself if it has none. By
// name a `let` would evaluate the subject at each use, so there a host function forces it.
const Term *matches_lower(const Term *term, bool by_name);
