// What `prove` judges of the bulk translation: its equations, as a set of rules.
#pragma once

#include "core/rules/algorithm.h"
#include "variants/elimination/bulk.h"

// `*extent` says in words how far they go.
const Algorithm *bulk_equations(const char *name, BulkOptions options, const char **extent);
