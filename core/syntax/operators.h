// The binary operators, which the lexer reads and the printer writes.
#pragma once

#include <stddef.h>

typedef struct {
    const char *spelling;
    int precedence; // how tightly it binds, as in C: 1 for ||, up to 6 for * / %
} BinaryOperator;

extern const BinaryOperator binary_operators[];
extern const size_t binary_operator_count;

// 0 if there is no such operator.
int operator_precedence(const char *spelling);
