#include "core/syntax/operators.h"

#include "core/base/macros.h"
#include "core/support/text.h"

const BinaryOperator binary_operators[] = {
    {"||", 1}, {"&&", 2}, {"==", 3},  {"!=", 3}, {"<", 4},   {"<=", 4}, {">", 4},
    {">=", 4}, {"<.", 4}, {"<=.", 4}, {">.", 4}, {">=.", 4}, {"+", 5},  {"-", 5},
    {"+.", 5}, {"-.", 5}, {"*", 6},   {"/", 6},  {"%", 6},   {"*.", 6}, {"/.", 6}};
const size_t binary_operator_count = LENGTH(binary_operators);

int operator_precedence(const char *spelling) {
    for (size_t i = 0; i < binary_operator_count; i++)
        if (string_equal(binary_operators[i].spelling, spelling))
            return binary_operators[i].precedence;
    return 0;
}
