// For the tests of what reads a JSON document.
#pragma once

#include "tests/support/support.h"

// The file f.json. Apostrophes stand for quotation marks.
const Source *json(const char *text);

// Each case is a text, which read(text) must refuse as bad input, and a part of the message.
void assert_refusals(void (*read)(void *), const char *const cases[][2], size_t count);
