// Rules that can never fire.
#pragma once

#include "core/rules/rule_set.h"

// The first of rules[start, position) that matches all that rules[position] does, or NULL.
const Rule *rule_hidden_by(const Rules *rules, size_t start, size_t position);

// Whether the pattern has one abstraction inside another, which innermost order never shows it.
bool rule_needs_outermost_order(const Rule *rule);
