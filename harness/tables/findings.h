// What a results file shows, in a few sentences. None of them claims a difference inside the noise.
#pragma once

#include "harness/tables/study.h"

// Which ends with the failures and warnings.
Strings findings_of(const Study *study);
