#include "core/base/counts.h"

Counts counts;

#ifdef VARELIM_COUNTING
const bool counts_enabled = true;
#else
const bool counts_enabled = false;
#endif
