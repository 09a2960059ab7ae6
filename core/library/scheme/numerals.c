#include "core/library/scheme/numerals.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"
#include "core/library/floats.h"

typedef struct {
    const char *at;
    int radix;
    int exactness; // 'e', 'i' or 0
} Scanner;

static const Numeral not_a_number = {VALUE_FALSE};

static int digit_value(char character) {
    int lower = tolower((unsigned char)character);
    return isdigit(lower) ? lower - '0' : lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : 99;
}

// Exact up to 2^64, which is past the integers that we hold.
static bool scan_digits(Scanner *scanner, long double *value) {
    const char *start = scanner->at;
    for (*value = 0; digit_value(*scanner->at) < scanner->radix; scanner->at++)
        *value = *value * scanner->radix + digit_value(*scanner->at);
    return scanner->at > start;
}

Numeral numeral_exact(long double real) {
    if (real != floorl(real))
        return (Numeral){VALUE_FALSE, FRACTIONS};
    if (real < (long double)INTEGER_MIN || real > (long double)INTEGER_MAX)
        return (Numeral){VALUE_FALSE, BIGNUMS};
    return (Numeral){make_integer((int64_t)real)};
}

static void keep_digits(Scanner *scanner, Text *digits) {
    while (isdigit((unsigned char)*scanner->at))
        text_add_char(digits, *scanner->at++);
}

static bool is_exponent_marker(char character) {
    return character && strchr("esfdl", tolower((unsigned char)character));
}

// decimal = digit* [. digit*] [(e|s|f|d|l) [sign] digit+], with a digit before the exponent
static Numeral scan_decimal(Scanner *scanner, int sign) {
    enum { PAST_ANY_EXPONENT = 1 << 30 };
    Text digits = {0};
    keep_digits(scanner, &digits);
    size_t whole_digits = digits.length;
    if (*scanner->at == '.') {
        scanner->at++;
        keep_digits(scanner, &digits);
    }
    long exponent = -(long)(digits.length - whole_digits);
    if (digits.length == 0)
        return not_a_number;
    if (is_exponent_marker(*scanner->at)) {
        bool is_negative = *++scanner->at == '-';
        scanner->at += is_negative || *scanner->at == '+';
        long double written;
        if (!scan_digits(scanner, &written))
            return not_a_number;
        exponent += (is_negative ? -1 : 1) * (long)fminl(written, PAST_ANY_EXPONENT);
    }
    if (scanner->exactness != 'e')
        return (Numeral){make_float(sign * float_of_digits(text_string(&digits), exponent))};
    for (; digits.length > 0 && digits.bytes[digits.length - 1] == '0'; exponent++)
        digits.length--;
    if (digits.length > 0 && exponent < 0)
        return (Numeral){VALUE_FALSE, FRACTIONS};
    const char *whole = string_format("0%.*se%ld", (int)digits.length, digits.bytes, exponent);
    return numeral_exact(sign * strtold(whole, NULL));
}

// real = sign (inf.0 | nan.0) | [sign] (digit+ [/ digit+] | decimal)
static Numeral scan_real(Scanner *scanner) {
    const char *start = scanner->at;
    int sign = *start == '-' ? -1 : 1;
    if (*start == '+' || *start == '-') {
        bool is_infinite = strncasecmp(++scanner->at, "inf.0", 5) == 0;
        if ((is_infinite || strncasecmp(scanner->at, "nan.0", 5) == 0) &&
            scanner->exactness != 'e') {
            scanner->at += 5;
            return (Numeral){make_float(is_infinite ? sign * (double)INFINITY : NAN)};
        }
    }
    long double value, denominator = 1;
    const char *unsigned_start = scanner->at;
    bool has_digits = scan_digits(scanner, &value);
    if (has_digits && *scanner->at == '/') {
        scanner->at++;
        if (!scan_digits(scanner, &denominator) || denominator == 0)
            return not_a_number;
    } else if (scanner->radix == 10 && (scanner->exactness == 'i' || *scanner->at == '.' ||
                                        is_exponent_marker(*scanner->at))) {
        scanner->at = unsigned_start;
        return scan_decimal(scanner, sign);
    } else if (!has_digits) {
        return not_a_number;
    }
    if (scanner->exactness == 'i')
        return (Numeral){make_float((double)(sign * value / denominator))};
    if (denominator != 1 && value >= 0x1p64L)
        return (Numeral){VALUE_FALSE, BIGNUMS};
    if (denominator != 1 && fmodl(value, denominator) != 0)
        return (Numeral){VALUE_FALSE, FRACTIONS};
    return numeral_exact(sign * value / denominator);
}

static bool is_number(Numeral numeral) {
    return numeral.number != VALUE_FALSE || numeral.left_out;
}

// imaginary = sign [real] i, and nothing after it
static bool is_imaginary(Scanner scanner) {
    if (*scanner.at != '+' && *scanner.at != '-')
        return false;
    return strcasecmp(scanner.at + 1, "i") == 0 ||
           (is_number(scan_real(&scanner)) && strcasecmp(scanner.at, "i") == 0);
}

static bool scan_prefixes(Scanner *scanner) {
    for (bool has_radix = false; *scanner->at == '#'; scanner->at += 2) {
        int letter = tolower((unsigned char)scanner->at[1]);
        if ((letter == 'e' || letter == 'i') && !scanner->exactness) {
            scanner->exactness = letter;
        } else if (letter && strchr("bodx", letter) && !has_radix) {
            scanner->radix = letter == 'b' ? 2 : letter == 'o' ? 8 : letter == 'd' ? 10 : 16;
            has_radix = true;
        } else {
            return false;
        }
    }
    return true;
}

Numeral numeral_parse(const char *text, size_t length, int radix) {
    static const Numeral complex_number = {VALUE_FALSE, COMPLEX_NUMBERS};
    Scanner scanner = {text, radix};
    if (strlen(text) != length || !scan_prefixes(&scanner))
        return not_a_number;
    if (is_imaginary(scanner))
        return complex_number;
    Numeral real = scan_real(&scanner);
    if (!is_number(real) || !*scanner.at)
        return real;
    if (is_imaginary(scanner))
        return complex_number;
    bool is_polar = *scanner.at++ == '@' && is_number(scan_real(&scanner)) && !*scanner.at;
    return is_polar ? complex_number : not_a_number;
}

static void print_digits(Text *out, uint64_t magnitude, unsigned radix) {
    if (magnitude >= radix)
        print_digits(out, magnitude / radix, radix);
    text_add_char(out, "0123456789abcdefghijklmnopqrstuvwxyz"[magnitude % radix]);
}

void numeral_print(Text *out, Value number, int radix) {
    if (is_integer(number)) {
        if (as_integer(number) < 0)
            text_add_char(out, '-');
        print_digits(out, (uint64_t)llabs(as_integer(number)), (unsigned)radix);
    } else if (isnan(as_float(number))) {
        text_add(out, "+nan.0");
    } else if (isinf(as_float(number))) {
        text_add(out, as_float(number) > 0 ? "+inf.0" : "-inf.0");
    } else {
        float_print(out, as_float(number));
    }
}
