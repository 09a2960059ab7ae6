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

// decimal = digit* [. digit*] [(e|s|f|d|l) [sign] digit+], with a digit before the exponent
static Numeral scan_decimal(Scanner *scanner, const char *start, bool has_digits) {
    long double ignored;
    if (*scanner->at == '.') {
        scanner->at++;
        has_digits |= scan_digits(scanner, &ignored);
    }
    size_t marker = (size_t)(scanner->at - start);
    bool has_exponent = *scanner->at && strchr("esfdl", tolower((unsigned char)*scanner->at));
    if (has_exponent) {
        scanner->at += 1 + (scanner->at[1] == '+' || scanner->at[1] == '-');
        has_digits &= scan_digits(scanner, &ignored);
    }
    if (!has_digits)
        return not_a_number;
    char *digits = string_copy(start, (size_t)(scanner->at - start));
    if (has_exponent)
        digits[marker] = 'e';
    if (scanner->exactness == 'e')
        return numeral_exact(strtold(digits, NULL));
    return (Numeral){make_float(strtod(digits, NULL))};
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
    bool has_digits = scan_digits(scanner, &value);
    if (has_digits && *scanner->at == '/') {
        scanner->at++;
        if (!scan_digits(scanner, &denominator) || denominator == 0)
            return not_a_number;
    } else if (scanner->radix == 10 &&
               (scanner->exactness == 'i' ||
                (*scanner->at && strchr(".esfdl", tolower((unsigned char)*scanner->at))))) {
        return scan_decimal(scanner, start, has_digits);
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
