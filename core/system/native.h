// C text compiled at run time, with the flags that the linked evaluators were compiled with.
//
// The compiler is $CC, or else the one that built this executable. What it makes is kept under
// $XDG_CACHE_HOME/varelim or ~/.cache/varelim, by a hash of the text, the headers that it includes,
// the flags, the compiler and whether this executable counts. Processes may race for an entry, and
// a damaged one is made again (see cache.h). Where the cache cannot be used, the text is compiled
// in a temporary folder each time.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "core/support/vector.h"

// Compiles `text`, loads it for good, and returns the address of its external `symbol`.
//
// The text may #include "core/..." and "variants/..." headers and use what the executable defines.
// The collector does not scan its static variables. A compiler that is missing or fails is
// STATUS_INPUT. A time limit that passes meanwhile stops the compiler and then takes effect.
const void *native_symbol(const char *text, const char *symbol);

// The same for a user's file, which may include varelim.h. `hash` stands for its contents.
const void *native_user_symbol(const char *path, const char *hash, const char *symbol);

// What a library does to its code, where an executable has its headers and its exported names.
typedef struct {
    const char *(*self_contained)(const char *text);
    const char *flags;
    void (*bind)(void *library);
} NativeGuest;

extern const NativeGuest *native_guest; // or NULL

// The compiler and its flags, then the words of `more`.
Strings native_compiler(const char *more);

// From now on code is loaded in the layout of `seed` (see layout.h), and kept beside the
// executable.
void native_choose_layout(uint64_t seed);

// Whether this process has had to run the compiler.
bool native_has_compiled(void);
