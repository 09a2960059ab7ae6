// A history on standard output.
#pragma once

#include "harness/history/history.h"

void summary_print(const History *history);

// docs/history.md has the keys.
const char *summary_json(const History *history);
