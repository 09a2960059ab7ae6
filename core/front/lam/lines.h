// Whether a lambda-n-ways file holds one term, or one on each line.
#pragma once

#include "core/syntax/reading.h"

// The terms of a file whose every line is a whole term, closed unless `open`, and not indented
// under the first. Any other file is one term, and gives none; if that reading is in doubt,
// `*warning` says why.
NumberedTerms lines_parse(const Source *source, bool open, const char **warning);
