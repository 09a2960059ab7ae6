// What a run says on standard error while it measures.
#pragma once

#include "core/support/text.h"

// What is being done now. It shows only on a terminal, on a line that the next message replaces.
void progress_status(const char *pattern, ...) PRINTF_LIKE(1, 2);

// A line that stays.
void progress_line(const char *pattern, ...) PRINTF_LIKE(1, 2);

void progress_clear(void);
