// What became of each change: whether a commit accepted it, or a later one undid it.
#pragma once

#include "harness/history/changes.h"

// Sets `accepted` and `fate`.
void fates_settle(const Changes *changes, const Timeline *timeline);

const char *fate_words(Fate fate);
