// The same machine code in another order. Where functions and data lie moves a time by several per
// cent (Mytkowicz, Diwan, Hauswirth and Sweeney, "Producing wrong data without doing anything
// obviously wrong!"), so a measurement links the code again for each round. A seed names a layout.
#pragma once

#include <stdint.h>

#include "core/support/vector.h"

// Writes to `to` the ELF object `bytes`, with its functions and data named so that a linker given
// LAYOUT_LINKER_FLAG puts them in the order of `seed`.
void layout_write_object(const char *bytes, size_t length, uint64_t seed, const char *to);

#define LAYOUT_LINKER_FLAG "-Wl,--sort-section=name"

// Links this executable again as `path`, from the object that it carries, or fails with the reason.
// The folder of `path` is for layouts of this executable alone.
void layout_link_executable(uint64_t seed, const char *path);
