// The files of prelude/, which are built into the executable.
#pragma once

#include "core/library/scheme/reader.h"

typedef enum {
    TEXT_DEFINITIONS, // all but the next, joined
    TEXT_LIBRARIES,
} BuiltInText;

const char *built_in_text(BuiltInText which);

// From `start` on. What it reads has the offset OFFSET_NOWHERE.
Reader text_reader(BuiltInText which, size_t start);
