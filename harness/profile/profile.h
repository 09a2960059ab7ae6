// Where a run spends its entries and its bytes. All is counted in the run of the variant's own
// code, so the totals are those of `run --stats`.
#pragma once

#include "harness/profile/workload.h"

typedef struct {
    const char *name; // a function, a position, a combinator, or a pair such as `D_n_y_n _ I _`
    uint64_t entries;
    uint64_t bytes;
    const Region *region;    // of a place, or the first of a function
    const struct Expr *code; // of a place; NULL outside every abstraction
} Expense;

// The costliest first, and only those that cost something.
typedef VECTOR(Expense *) Expenses;

typedef struct {
    const char *value; // or the output of a whole program
    Expense total;
    Expenses functions;
    Expenses places;
    Expenses combinators;
    Expenses pairs; // with no bytes
} Profile;

// What Expenses are ordered by: the entries, and one more for each granule of the heap.
double expense_weight(const Expense *expense);

// Runs the workload on an open variant that has an algorithm, with what it prints set aside. The
// executable must be the counting one. Fails as the program does.
const Profile *profile_take(const Variant *variant, const Workload *workload);
