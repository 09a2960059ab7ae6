// Fixnums and flonums. A result that neither can hold is an error.
#include <math.h>
#include <stdlib.h>

#include "core/library/scheme/numerals.h"
#include "core/library/scheme/primitive.h"

INLINE bool is_number(Value value) {
    return is_integer(value) || is_float(value);
}

INLINE bool is_finite(Value value) {
    return is_integer(value) || (is_float(value) && isfinite(as_float(value)));
}

static bool is_whole(Value value) {
    return is_integer(value) || (is_finite(value) && as_float(value) == floor(as_float(value)));
}

INLINE double need_real(const Host *host, Value value) {
    if (LIKELY(is_float(value)))
        return as_float(value);
    if (UNLIKELY(!is_integer(value)))
        raise_type_error(who(host), "a number", value);
    return (double)as_integer(value);
}

// With every bit of an integer, so that comparisons are transitive.
INLINE long double need_precise(const Host *host, Value value) {
    return is_integer(value) ? (long double)as_integer(value) : need_real(host, value);
}

static double need_whole(const Host *host, Value value) {
    if (!is_whole(value))
        raise_type_error(who(host), "an integer", value);
    return need_real(host, value);
}

INLINE Value fixnum(const Host *host, int64_t integer) {
    if (UNLIKELY(integer < INTEGER_MIN || integer > INTEGER_MAX))
        raise_overflow(who(host));
    return make_integer(integer);
}

TEST(is_number, "number?", is_number(value))
TEST(is_rational, "rational?", is_finite(value))
TEST(is_integer, "integer?", is_whole(value))
TEST(is_exact_integer, "exact-integer?", is_integer(value))
TEST(is_exact, "exact?", (need_real(host, value), is_integer(value)))
TEST(is_inexact, "inexact?", (need_real(host, value), !is_integer(value)))
TEST(is_nan, "nan?", isnan(need_real(host, value)))
TEST(is_finite, "finite?", isfinite(need_real(host, value)))
TEST(is_infinite, "infinite?", isinf(need_real(host, value)))
TEST(is_zero, "zero?", is_integer(value) ? as_integer(value) == 0 : need_real(host, value) == 0)
TEST(is_positive, "positive?", need_real(host, value) > 0)
TEST(is_negative, "negative?", need_real(host, value) < 0)

INLINE bool is_odd(const Host *host, Value value) {
    return is_integer(value) ? as_integer(value) & 1 : fmod(need_whole(host, value), 2) != 0;
}

TEST(is_odd, "odd?", is_odd(host, value))
TEST(is_even, "even?", !is_odd(host, value))

// clang-format off
#define ARITHMETIC(identifier, sign, overflows)                                   \
    PRIMITIVE(identifier, "%" #sign, 2, HOST_PURE) {                              \
        Value left = operands[0], right = operands[1];                            \
        int64_t result;                                                           \
        if (!is_integer(left & right)) {                                          \
            double first = need_real(host, left);                                 \
            return make_float(first sign need_real(host, right));                 \
        }                                                                         \
        if (UNLIKELY(overflows((int64_t)(left - 1), SECOND_##identifier, &result))) \
            raise_overflow(#sign);                                                \
        return (Value)result + 1;                                                 \
    }
#define SECOND_add (int64_t)(right - 1)
#define SECOND_subtract (int64_t)(right - 1)
#define SECOND_multiply as_integer(right)
ARITHMETIC(add, +, __builtin_add_overflow)
ARITHMETIC(subtract, -, __builtin_sub_overflow)
ARITHMETIC(multiply, *, __builtin_mul_overflow)

#define COMPARISON(identifier, name, sign)                            \
    PREDICATE(identifier, name, 2, HOST_PURE) {                       \
        Value left = operands[0], right = operands[1];                \
        if (LIKELY(is_integer(left & right)))                         \
            return make_boolean((int64_t)left sign (int64_t)right);   \
        if (is_float(left) && is_float(right))                        \
            return make_boolean(as_float(left) sign as_float(right)); \
        long double first = need_precise(host, left);                 \
        return make_boolean(first sign need_precise(host, right));    \
    }
COMPARISON(same_number, "%=", ==)
COMPARISON(less, "%<", <)
COMPARISON(less_equal, "%<=", <=)
COMPARISON(greater, "%>", >)
COMPARISON(greater_equal, "%>=", >=)
// clang-format on

PRIMITIVE(negate, "%negate", 1, HOST_PURE) {
    const Host *minus = &library_scm_subtract;
    return is_integer(operands[0]) ? fixnum(minus, -as_integer(operands[0]))
                                   : make_float(-need_real(minus, operands[0]));
}

PRIMITIVE(abs, "abs", 1, HOST_PURE) {
    return is_integer(operands[0]) ? fixnum(host, llabs(as_integer(operands[0])))
                                   : make_float(fabs(need_real(host, operands[0])));
}

static RAISES raise_division(const Host *host) {
    raise_error("division by zero", VALUE_NIL, "the divisor of `%s` is 0", who(host));
}

PRIMITIVE(divide, "%/", 2, HOST_PURE) {
    Value left = operands[0], right = operands[1];
    double dividend = need_real(host, left), divisor = need_real(host, right);
    if (UNLIKELY(right == make_integer(0)))
        raise_division(host);
    if (is_integer(left & right) && as_integer(left) % as_integer(right) == 0)
        return fixnum(host, as_integer(left) / as_integer(right));
    return make_float(dividend / divisor);
}

typedef enum { TRUNCATE, FLOOR } Rounding;
typedef enum { QUOTIENT, REMAINDER } Part;

static Value divide_inexactly(const Host *host, const Value *operands, Rounding rounding,
                              Part part) {
    double dividend = need_whole(host, operands[0]), divisor = need_whole(host, operands[1]);
    if (divisor == 0)
        raise_division(host);
    double remainder = fmod(dividend, divisor) + 0.0; // never -0.0
    if (rounding == FLOOR && remainder != 0 && (remainder < 0) != (divisor < 0))
        remainder += divisor;
    return make_float(part == REMAINDER ? remainder : round((dividend - remainder) / divisor));
}

INLINE Value divide_whole(const Host *host, const Value *operands, Rounding rounding, Part part) {
    if (UNLIKELY(!is_integer(operands[0] & operands[1]) || operands[1] == make_integer(0)))
        return divide_inexactly(host, operands, rounding, part);
    int64_t dividend = as_integer(operands[0]), divisor = as_integer(operands[1]);
    int64_t remainder = dividend % divisor;
    bool goes_down = rounding == FLOOR && remainder != 0 && (remainder ^ divisor) < 0;
    return part == REMAINDER ? make_integer(goes_down ? remainder + divisor : remainder)
                             : fixnum(host, dividend / divisor - goes_down);
}

#define DIVISION(identifier, name, rounding, part)           \
    PRIMITIVE(identifier, name, 2, HOST_PURE) {              \
        return divide_whole(host, operands, rounding, part); \
    }
DIVISION(quotient, "quotient", TRUNCATE, QUOTIENT)
DIVISION(remainder, "remainder", TRUNCATE, REMAINDER)
DIVISION(floor_quotient, "floor-quotient", FLOOR, QUOTIENT)
DIVISION(modulo, "modulo", FLOOR, REMAINDER)

#define ROUNDING(name, function)                                                            \
    PRIMITIVE(name, #name, 1, HOST_PURE) {                                                  \
        Value number = operands[0];                                                         \
        return is_integer(number) ? number : make_float(function(need_real(host, number))); \
    }
ROUNDING(floor, floor)
ROUNDING(ceiling, ceil)
ROUNDING(truncate, trunc)
ROUNDING(round, nearbyint)

PRIMITIVE(inexact, "inexact", 1, HOST_PURE) {
    return make_float(need_real(host, operands[0]));
}

PRIMITIVE(exact, "exact", 1, HOST_PURE) {
    if (!is_finite(operands[0]))
        raise_type_error(who(host), "a finite number", operands[0]);
    Numeral numeral = numeral_exact(need_precise(host, operands[0]));
    if (numeral.left_out && string_equal(numeral.left_out, BIGNUMS))
        raise_overflow(who(host));
    if (numeral.left_out)
        refuse(who(host), numeral.left_out);
    return numeral.number;
}

// Outside the domain from `least` to `most` the result is complex.
#define TRANSCENDENTAL(function, name, least, most) \
    PRIMITIVE(function, name, 1, HOST_PURE) {       \
        double real = need_real(host, operands[0]); \
        if (real < (least) || real > (most))        \
            refuse(who(host), COMPLEX_NUMBERS);     \
        return make_float(function(real));          \
    }
TRANSCENDENTAL(exp, "exp", -INFINITY, INFINITY)
TRANSCENDENTAL(log, "%log", 0, INFINITY)
TRANSCENDENTAL(sin, "sin", -INFINITY, INFINITY)
TRANSCENDENTAL(cos, "cos", -INFINITY, INFINITY)
TRANSCENDENTAL(tan, "tan", -INFINITY, INFINITY)
TRANSCENDENTAL(asin, "asin", -1, 1)
TRANSCENDENTAL(acos, "acos", -1, 1)

PRIMITIVE(atan, "%atan", 2, HOST_PURE) {
    double rise = need_real(host, operands[0]);
    return make_float(atan2(rise, need_real(host, operands[1])));
}

static int64_t integer_root(int64_t square) {
    int64_t root = (int64_t)sqrt((double)square);
    return root * root > square ? root - 1 : root;
}

PRIMITIVE(integer_sqrt, "%exact-integer-sqrt", 1, HOST_PURE) {
    return make_integer(integer_root((int64_t)need_count(host, operands[0])));
}

PRIMITIVE(sqrt, "sqrt", 1, HOST_PURE) {
    double real = need_real(host, operands[0]);
    if (real < 0)
        refuse(who(host), COMPLEX_NUMBERS);
    if (is_integer(operands[0])) {
        int64_t root = integer_root(as_integer(operands[0]));
        if (root * root == as_integer(operands[0]))
            return make_integer(root);
    }
    return make_float(sqrt(real));
}

static Value exact_power(const Host *host, int64_t base, int64_t exponent) {
    int64_t power = 1;
    for (; exponent > 0; exponent /= 2)
        if ((exponent % 2 && __builtin_mul_overflow(power, base, &power)) ||
            (exponent > 1 && __builtin_mul_overflow(base, base, &base)))
            raise_overflow(who(host));
    return fixnum(host, power);
}

PRIMITIVE(expt, "expt", 2, HOST_PURE) {
    double base = need_real(host, operands[0]), exponent = need_real(host, operands[1]);
    bool is_exact = is_integer(operands[0] & operands[1]);
    if (is_exact && (exponent >= 0 || fabs(base) == 1))
        return exact_power(host, as_integer(operands[0]), llabs(as_integer(operands[1])));
    if (is_exact && base == 0)
        raise_division(host);
    if (base < 0 && isfinite(exponent) && exponent != floor(exponent))
        refuse(who(host), COMPLEX_NUMBERS);
    return make_float(pow(base, exponent));
}

static int need_radix(const Host *host, Value radix) {
    if (!is_integer(radix) || as_integer(radix) < 2 || as_integer(radix) > 36)
        raise_type_error(who(host), "a radix from 2 to 36", radix);
    return (int)as_integer(radix);
}

PRIMITIVE(number_to_string, "%number->string", 2, HOST_STATEFUL) {
    need_real(host, operands[0]);
    int radix = need_radix(host, operands[1]);
    if (is_float(operands[0]) && radix != 10)
        raise_type_error(who(host), "the radix 10 for an inexact number", operands[1]);
    Text text = {0};
    numeral_print(&text, operands[0], radix);
    return scheme_string_of(text_string(&text));
}

PRIMITIVE(string_to_number, "%string->number", 2, HOST_STATEFUL) {
    need_string(host, operands[0]);
    Text text = scheme_string_utf8(operands[0]);
    int radix = need_radix(host, operands[1]);
    return numeral_parse(text_string(&text), text.length, radix).number; // as section 6.2.7 says
}
