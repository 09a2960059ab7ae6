// The machine that a run measures.
#pragma once

#include "harness/results/results.h"

Machine machine_describe(void);
