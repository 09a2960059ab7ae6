// Where compiled code is kept, and whether it can be trusted when it is found again.
#pragma once

#include <stdbool.h>

// An entry is a library, or a folder of files. Its seal is a hash of its name and all its bytes,
// which shows a file that was cut short, overwritten or removed. `draft` is to become `entry` by
// rename(), so that another process finds all of it or nothing. False if it cannot be written.
bool cache_seal(const char *draft, const char *entry);
bool cache_is_intact(const char *entry);

// Why no machine code can run from the cache or from the temporary folder, and how to move it; NULL
// if it can.
const char *cache_noexec(void);
const char *temporary_noexec(void);

// Whether machine code can be kept in the cache. If only the temporary folder can run it, that is
// said once on standard error. If neither can, this fails with STATUS_INPUT.
bool cache_takes_code(void);
