// Many terms as one program, for a variant that is slow to load.
#pragma once

#include "harness/check/subject.h"

// A program whose value is [\_. t1, \_. t2, ...], for closed terms. Where one of them holds an
// earlier one, as a probe does, it calls that one's function and does not repeat its code.
const Term *batch_program(const Terms *terms);

// How many programs are best loaded at a time.
size_t batch_lanes(const Subject *subject);

// Loads the programs side by side in other processes, so that loading them here finds their code in
// the cache. Whatever goes wrong there is left to go wrong here.
void batch_load_ahead(const Subject *subject, const Terms *programs);
