// The conditions after `where`, as they are written. rule.c gives them their meaning.
#pragma once

#include "core/rules/rule_set.h"

// `pattern` tells a name from a word of the grammar: `closed`, `first` and `any` are words unless
// the pattern has them.
Conditions conditions_read(Lexer *lexer, const Term *pattern);

// " where x not in e, k < 3", or "".
const char *conditions_string(const Conditions *conditions);
