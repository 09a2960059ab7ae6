// `--load FILE.c`: a user's host functions, in a command.
#pragma once

#include "core/support/vector.h"

// Compiles the file, unless it has been loaded, and calls its varelim_extend. Its functions are
// then rows of the library, in this process and in every varelim that this one starts.
void extension_load(const char *path);

// Those of the process that started this one.
void extension_load_inherited(void);

// For each, its name and a hash of its text and of the headers that it includes from its folder.
Strings extensions_loaded(void);
