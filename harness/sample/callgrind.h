// Counting the instructions of one function, in the same way on every machine.
#pragma once

#include "core/system/process.h"

// Puts a launch under callgrind, which counts inside `function` and writes to the file `counts`.
// If `by_process`, each process has a file of its own: that path, a dot, and its number.
void callgrind_wrap(Launch *launch, const char *function, const char *counts, bool by_process);

// The instructions in such a file, which is removed; 0 if it has none.
int64_t callgrind_take_total(const char *counts);
