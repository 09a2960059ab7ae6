// Running whole Scheme programs in the process of a test.
#pragma once

#include "harness/check/subject.h"
#include "tests/support/support.h"

typedef VECTOR(Subject) Subjects;

// The variants that run programs with effects by value: those of VARELIM_VARIANTS, or else each
// evaluator that needs no C compiler, with no modifier.
Subjects subjects_for_scheme(void);

// `value` is the exit code. The status is too-large if the variant cannot load the program.
Evaluation run_scheme(const Subject *subject, const Source *source);
