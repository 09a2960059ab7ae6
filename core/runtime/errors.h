// The run-time errors. Evaluators raise them through these functions only, so that one mistake in a
// program has one message on all of them, and messages can be compared.
#pragma once

#include "core/runtime/value.h"

#define RAISES _Noreturn __attribute__((cold)) void

RAISES error_not_function(Value value);                                      // "type error: ..."
RAISES error_type(const char *operation, const char *expected, Value value); // "type error: ..."
RAISES error_integers(const char *operation, Value left, Value right);       // "type error: ..."
RAISES error_overflow(const char *operation);                                // "overflow: ..."
RAISES error_division(const char *operation);              // "division by zero: ..."
RAISES error_not_pair(const char *operation, Value value); // "empty list: ..." or a type error
RAISES error_unset(const char *reference);                 // "unset reference: ..."
RAISES error_expired_escape(void);                         // "expired escape: ..."
