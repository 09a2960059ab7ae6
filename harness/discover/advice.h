// The rules that would save most on one program, by the model.
#pragma once

#include "harness/discover/draft.h"

typedef struct {
    const Proposal *proposal;
    double saving; // its estimated share of the instructions, after those found before it
} Advice;

typedef VECTOR(Advice) Advices;

// At most `count` proved rules, in an order in which they can stand before `start`. The workload
// is run by value.
Advices advice_for(const Algorithm *start, Workload *workload, size_t count);
