// The variants that a test of every variant runs on.
#pragma once

#include "core/support/vector.h"

// The specifications in VARELIM_VARIANTS, separated by commas, where a bare name stands for all of
// its modes. Without that variable, every mode of every evaluator.
Strings modes_under_test(void);
