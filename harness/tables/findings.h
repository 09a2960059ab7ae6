// What a results file shows, in a few sentences. None of them claims a difference inside the noise.
#pragma once

#include "harness/tables/study.h"

// A Vector of strings, which ends with the failures and warnings.
Vector findings_of(const Study *study);
