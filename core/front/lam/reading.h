// The front ends for λ-terms: our own syntax, and those of dialect.h.
#pragma once

#include "core/syntax/reading.h"

FrontEnd lam_read, lam_read_n_ways, lam_read_ait;
