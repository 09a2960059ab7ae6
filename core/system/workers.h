// Work that is done in copies of this process, side by side.
#pragma once

#include <stddef.h>

// The processors that this process may use; 0 if the system does not say.
size_t workers_cores(void);

// Calls work(data, i) for each i below `count`, each in a child of its own that starts from the
// same heap and exits with 0 when that returns. Up to `most` run at a time, or one if that is 0.
//
// Returns 0, or the wait status of the first child that ends otherwise. No more are started after
// that one, and those under way are waited for.
int workers_run(size_t count, size_t most, void (*work)(void *data, size_t i), void *data);
