// What a reader of a history should know beside its changes. All text is plain.
#pragma once

#include "harness/history/history.h"

// Where some series begin anew, for one cause.
typedef struct {
    const Stop *stop;
    size_t position;
    Obstacle obstacle;
    size_t series;
} Split;

typedef VECTOR(Split *) Splits;

// The oldest first.
Splits splits_of(const History *history);

// The commits at which a run was slow in most of its cells, and for a short time only.
Stops slow_days_of(const History *history);

// Sentences: how much was read and in what order, what was left out, the splits, the slow days, and
// what is too new to judge.
Strings remarks_of(const History *history);
