// The few macros that every folder uses.
#pragma once

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define LENGTH(array) (sizeof(array) / sizeof *(array))
