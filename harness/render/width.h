// Text in the columns of a terminal, where a character may take none, one or two.
#pragma once

#include "core/support/text.h"

// As a terminal shows it; 0 for NULL.
size_t text_width(const char *text);

// Escaped for a terminal, and followed by the spaces that it lacks to be `width` wide.
const char *text_padded(const char *text, size_t width);
