// libFuzzer targets. Each defines fuzz_source, and driver.fuzz.c feeds it decoded input.
#pragma once

#include "core/support/source.h"

// It may refuse the input or reach a limit of size. Any other end is a finding.
void fuzz_source(const Source *source);
