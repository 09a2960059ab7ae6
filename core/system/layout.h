// The same machine code in another order. Where functions and data lie moves a time by several per
// cent (Mytkowicz, Diwan, Hauswirth and Sweeney, "Producing wrong data without doing anything
// obviously wrong!"), so a measurement links the code again for each round. A seed names a layout.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Writes to `to` the ELF object `bytes`, with its functions and data named so that a linker given
// LAYOUT_LINKER_FLAG puts them in the order of `seed`.
void layout_write_object(const char *bytes, size_t length, uint64_t seed, const char *to);

#define LAYOUT_LINKER_FLAG "-Wl,--sort-section=name"
