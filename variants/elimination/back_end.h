// A back end gives the combinators of a rule set native code, to which link.c binds a tree of
// symbols. Each has a folder of its own.
#pragma once

#include "core/evaluator.h"
#include "core/rules/tree.h"
#include "variants/elimination/body.h"
#include "variants/elimination/entries.h"
#include "variants/elimination/native_combinator.h"

struct Site;

typedef struct {
    // Writes C for the combinators, and returns for each a C expression for NativeCombinator.code.
    Strings (*generate)(Text *out, const EntriesList *combinators);
    // The function for entries->captures.items[entry].
    Value (*entry_value)(const void *code, const Entries *entries, size_t entry);
    // Optional: the same for one occurrence of the combinator, which counts at `site`.
    Value (*site_value)(const void *code, const Entries *entries, size_t entry, struct Site *site);
    // Optional, where step E does not run the linked tree: the code that is made of it, and what
    // sets the strategy, `run`, `print` and `size` of an Evaluator with such code.
    void *(*code_of)(const Expr *linked);
    void (*describe)(Evaluator *evaluator);
    // Optional: a function that does what a library function does, and is quicker to call.
    Value (*row_value)(const Host *row);
} BackEnd;

extern const BackEnd curried_back_end;
extern const BackEnd saturated_back_end;
extern const BackEnd graph_back_end;

static inline const BackEnd *back_end_for(const RuleSet *set, Calls calls) {
    if (set->by_need)
        return &graph_back_end;
    return calls == CALLS_SATURATED ? &saturated_back_end : &curried_back_end;
}

// The back end's C, then the array of NativeCombinators that `table` declares, which ends with {0}.
void back_end_generate(Text *out, const BackEnd *back_end, const EntriesList *combinators,
                       const char *table);

// For generators, with those of body.h.

// Comments that echo the definition and its rules.
void generate_heading(Text *out, const Entries *entries);
const char *generate_line_directive(Place place);
const char *generate_identifier(Name name);
