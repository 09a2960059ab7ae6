// Where compiled code is kept, and whether it can be trusted when it is found again.
#pragma once

#include <stdbool.h>

// An entry is a library, or a folder of files. Its seal is a hash of its name and all its bytes,
// which shows a file that was cut short, overwritten or removed. `draft` is to become `entry` by
// rename(), so that another process finds all of it or nothing. False if it cannot be written.
bool cache_seal(const char *draft, const char *entry);
bool cache_is_intact(const char *entry);

// The folder of that name in the cache, made if need be; NULL if it cannot be written.
const char *cache_folder(const char *name);

// Unless the folder `entry` is intact, has `fill` write a draft, which then takes its place. If
// `fill` fails, so does this, and nothing is left.
typedef void CacheFiller(const char *draft, void *data);
void cache_fill(const char *entry, CacheFiller *fill, void *data);

// Why no machine code can run from the cache or from the temporary folder, and how to move it; NULL
// if it can.
const char *cache_noexec(void);
const char *temporary_noexec(void);

// Whether machine code can be kept in the cache. If only the temporary folder can run it, that is
// said once on standard error. If neither can, this fails with STATUS_INPUT.
bool cache_takes_code(void);
