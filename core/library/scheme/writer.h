// Values as Scheme's `write` and `display` show them.
#pragma once

#include "core/runtime/value.h"

typedef enum {
    STYLE_DISPLAY,
    STYLE_WRITE,  // with labels for cycles, as STYLE_DISPLAY has
    STYLE_SHARED, // with labels for all that is shared
    STYLE_SIMPLE, // with none
    STYLE_BRIEF,  // as STYLE_WRITE, cut short for a message
} Style;

void scheme_write(Text *out, Value value, Style style);
const char *scheme_brief(Value value);
