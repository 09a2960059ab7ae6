// A host's compiler. What it makes is kept beside compiled C (core/system/native.h), by a hash of
// the source and of the compiler. A damaged entry is made again. Where that cache cannot be used,
// each process compiles anew.
#pragma once

#include "harness/emit/language.h"

// Why the language cannot be run here, with the package to install; NULL if it can.
const char *toolchain_absence(const Language *language);

// The folder in which `source` has been compiled. Fails with STATUS_INPUT.
const char *toolchain_build(const Language *language, const char *source);
