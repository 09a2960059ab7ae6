// The same machine code in another order. Where functions and data lie moves a time by several per
// cent (Mytkowicz, Diwan, Hauswirth and Sweeney, "Producing wrong data without doing anything
// obviously wrong!"), so a measurement links the code again for each round. A seed names a layout.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Writes to `to` the ELF object `bytes`, with its functions and data in the order of `seed`. That
// takes no option of the linker: bfd, gold, lld and mold all keep the order of an object's
// sections.
void layout_write_object(const char *bytes, size_t length, uint64_t seed, const char *to);

// Whether two linked files have their functions in the same order.
bool layouts_are_alike(const char *left_path, const char *right_path);
