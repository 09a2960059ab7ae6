// Whether any integers meet what a path has assumed. Z3 decides that.
#pragma once

#include "harness/prove/path.h"

typedef enum {
    SOLUTION_FOUND, // also where nothing is assumed of integers, which needs no solver
    SOLUTION_NONE,
    SOLUTION_UNDECIDED,
    SOLUTION_NO_SOLVER,
} SolutionKind;

typedef struct {
    SolutionKind kind;
    const Value *integers; // for each shared value of the path; 0 where the solver chose none
} Solution;

Solution solve(const Path *path);
