// Short Scheme programs on one quick variant.
#pragma once

#include "tests/scheme/running.h"

Evaluation evaluate_scheme(const char *program);

// Each case is a program and what it prints.
void assert_outputs(const char *const (*cases)[2], size_t count);

// Each case is a program and a part of the message with which it fails.
void assert_failures(Status status, const char *const (*cases)[2], size_t count);
