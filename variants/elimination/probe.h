// Counting one occurrence of a combinator, for a back end whose closures do not know theirs.
#pragma once

#include "core/runtime/value.h"
#include "core/support/site.h"

// A function like `combinator`, which enters `site` when the last of `arity` arguments comes. What
// the probe itself allocates is not counted.
Value probe_new(Value combinator, size_t arity, Site *site);
