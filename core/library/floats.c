#include "core/library/floats.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"

// Text

double float_of_digits(const char *digits, long exponent) {
    return strtod(string_format("%se%ld", digits, exponent), NULL);
}

typedef struct {
    uint64_t digits;
    int exponent; // of the last digit
} Decimal;

static double decimal_value(Decimal decimal) {
    return float_of_digits(string_format("%" PRIu64, decimal.digits), decimal.exponent);
}

static Decimal rounded(double number, int count) {
    Decimal decimal = {0};
    const char *text = string_format("%.*e", count - 1, number);
    for (; *text != 'e'; text++)
        if (*text >= '0' && *text <= '9')
            decimal.digits = decimal.digits * 10 + (uint64_t)(*text - '0');
    decimal.exponent = (int)strtol(text + 1, NULL, 10) - (count - 1);
    return decimal;
}

// Of a positive number. If DBL_DIG digits or fewer will do for a normal one, those are its first
// DBL_DIG without the zeros. Above a power of two the doubles lie twice as far apart as below it,
// so the decimal after the nearest may read back where the nearest does not.
static Decimal shortest(double number) {
    for (int count = number < DBL_MIN ? 1 : DBL_DIG;; count++) {
        Decimal decimal = rounded(number, count);
        decimal.digits += decimal_value(decimal) < number;
        if (decimal_value(decimal) != number)
            continue;
        for (; decimal.digits % 10 == 0; decimal.digits /= 10)
            decimal.exponent++;
        return decimal;
    }
}

static void print_positive(Text *out, double number) {
    enum { FIRST_PLAIN = -4, LAST_PLAIN = 15 };
    static const char zeros[] = "0000000000000000";
    Decimal decimal = shortest(number);
    const char *digits = string_format("%" PRIu64, decimal.digits);
    int power = decimal.exponent + (int)strlen(digits) - 1;
    if (power < FIRST_PLAIN || power > LAST_PLAIN)
        text_format(out, "%c%s%se%d", digits[0], digits[1] ? "." : "", digits + 1, power);
    else if (power < 0)
        text_format(out, "0.%.*s%s", -power - 1, zeros, digits);
    else if (decimal.exponent >= 0)
        text_format(out, "%s%.*s.0", digits, decimal.exponent, zeros);
    else
        text_format(out, "%.*s.%s", power + 1, digits, digits + power + 1);
}

static bool shows_sign(double number) {
    return signbit(number) && !isnan(number);
}

void float_print(Text *out, double number) {
    if (shows_sign(number))
        text_add_char(out, '-');
    if (isnan(number))
        text_add(out, "nan");
    else if (isinf(number))
        text_add(out, "inf");
    else if (number == 0)
        text_add(out, "0.0");
    else
        print_positive(out, fabs(number));
}

static void print_float(Printing *printing, Value value, bool as_operand) {
    bool wrapped = as_operand && shows_sign(as_float(value));
    text_add(printing_text(printing), wrapped ? "(" : "");
    float_print(printing_text(printing), as_float(value));
    text_add(printing_text(printing), wrapped ? ")" : "");
}

static bool floats_equal(Comparing *comparing, Value left, Value right) {
    (void)comparing;
    return as_float(left) == as_float(right);
}

const Kind float_kind = {"a float", print_float, floats_equal};

// Functions

#define OPERATOR(identifier, operator, result, make, summary)                                     \
    HOST_FUNCTION(identifier, #operator".", 2, "float -> float -> " result, HOST_PURE, summary) { \
        double left = require_float(host->name, operands[0]);                                     \
        return make(left operator require_float(host->name, operands[1]));                        \
    }

OPERATOR(float_add, +, "float", make_float, "The sum")
OPERATOR(float_subtract, -, "float", make_float, "The difference")
OPERATOR(float_multiply, *, "float", make_float, "The product")
OPERATOR(float_divide, /, "float", make_float, "The quotient; by zero, `inf`, `-inf` or `nan`")
OPERATOR(float_less, <, "bool", make_boolean, "Less than")
OPERATOR(float_less_equal, <=, "bool", make_boolean, "At most")
OPERATOR(float_greater, >, "bool", make_boolean, "Greater than")
OPERATOR(float_greater_equal, >=, "bool", make_boolean, "At least")

#define FUNCTION(function, summary)                                               \
    HOST_FUNCTION(function, #function, 1, "float -> float", HOST_PURE, summary) { \
        return make_float(function(require_float(host->name, operands[0])));      \
    }

FUNCTION(sqrt, "The square root")
FUNCTION(sin, "The sine, of radians")
FUNCTION(cos, "The cosine, of radians")

HOST_FUNCTION(to_float, "to_float", 1, "int -> float", HOST_PURE, "The nearest float") {
    require_integers(host->name, operands[0], operands[0]);
    return make_float((double)as_integer(operands[0]));
}

HOST_FUNCTION(truncate, "truncate", 1, "float -> int", HOST_PURE, "Without its fraction") {
    double number = require_float(host->name, operands[0]);
    if (!(number >= (double)INTEGER_MIN && number < -(double)INTEGER_MIN))
        error_overflow(host->name);
    return make_integer((int64_t)number);
}
