// The cases of a proof, in words.
#pragma once

#include "harness/prove/proof.h"

// "given x, the left side runs e1 first; the right side runs e2 first".
const char *words_of_mismatch(const Case *found);

const char *words_of_lost_tail_call(const Case *found);

// Each case that was kept, with the two sides in columns.
void words_trace(Text *out, const Proof *proof);
