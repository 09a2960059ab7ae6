// Counting the instructions of one function, in the same way on every machine.
#pragma once

#include "core/system/process.h"
#include "harness/json/record.h"

// A generous bound on how much slower a run is under callgrind.
enum { CALLGRIND_SLOWDOWN = 200 };

// Puts a launch under callgrind, which counts inside `function` and writes to the file at `path`.
// If `function` is NULL it counts everything, in the programs that this one starts too.
// If `by_process`, each process has a file of its own: that path, a dot, and its number.
void callgrind_wrap(Launch *launch, const char *function, const char *path, bool by_process);

// Adds to the counts named "function NAME" the instructions in such a file of each function itself,
// but for those with under a thousandth of them.
void callgrind_add_functions(const char *path, NamedCounts *functions);

// The instructions in such a file, which is removed; 0 if it has none.
int64_t callgrind_take_total(const char *path);
