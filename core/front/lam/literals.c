#include "core/front/lam/literals.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/syntax/literal.h"

static int byte_at(Span span, size_t at) {
    return at < span.end ? (unsigned char)span.source->text[at] : '\0';
}

// Stops growing at UINT64_MAX.
static uint64_t scan_digits(Span span, size_t *at) {
    uint64_t number = 0;
    for (; isdigit(byte_at(span, *at)); ++*at)
        number = number >= UINT64_MAX / 10 ? UINT64_MAX
                                           : number * 10 + (uint64_t)(byte_at(span, *at) - '0');
    return number;
}

// exponent = (("e" | "E") ("+" | "-")? digit+)?
static long scan_exponent(Span span, size_t *at) {
    enum { BEYOND_ANY = 1 << 30 };
    int sign = byte_at(span, *at + 1);
    size_t digits = *at + 1 + (sign == '+' || sign == '-');
    if (tolower(byte_at(span, *at)) != 'e' || !isdigit(byte_at(span, digits)))
        return 0;
    *at = digits;
    uint64_t magnitude = scan_digits(span, at);
    return (sign == '-' ? -1 : 1) * (long)(magnitude < BEYOND_ANY ? magnitude : BEYOND_ANY);
}

// number = digit+ ("." digit+)? exponent
Literal scan_number(Span span, size_t start) {
    size_t end = start;
    uint64_t magnitude = scan_digits(span, &end);
    size_t point = end;
    if (byte_at(span, end) == '.' && isdigit(byte_at(span, end + 1))) {
        end++;
        scan_digits(span, &end);
    }
    int places = end > point ? (int)(end - point - 1) : 0;
    long exponent = scan_exponent(span, &end);
    if (end == point)
        return (Literal){end - start, magnitude};
    const char *text = span.source->text;
    const char *digits =
        string_format("%.*s%.*s", (int)(point - start), text + start, places, text + point + 1);
    double number = float_of_digits(digits, exponent - places);
    if (isinf(number))
        fail_at(span.source, start, "this float is too large: the largest is about 1.8e308");
    return (Literal){end - start, .object = literal_float(number)};
}

// At least `least` digits and at most `most`; otherwise -1.
static int64_t scan_hexadecimal(Span span, size_t *at, int least, int most) {
    int64_t number = 0;
    int count = 0;
    for (int digit; count < most && isxdigit(digit = byte_at(span, *at)); count++, ++*at)
        number = number * 16 + (isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
    return count >= least ? number : -1;
}

// After `\u`: {1F600}, 00E9, or a pair of surrogates as JSON writes it.
static int64_t scan_unicode(Span span, size_t *at) {
    if (byte_at(span, *at) == '{') {
        ++*at;
        int64_t point = scan_hexadecimal(span, at, 1, 8);
        return byte_at(span, (*at)++) == '}' ? point : -1;
    }
    int64_t high = scan_hexadecimal(span, at, 4, 4);
    if (high < 0 || high / 0x400 != 0xD800 / 0x400 || byte_at(span, *at) != '\\' ||
        byte_at(span, *at + 1) != 'u')
        return high;
    *at += 2;
    int64_t low = scan_hexadecimal(span, at, 4, 4);
    return low / 0x400 == 0xDC00 / 0x400 ? 0x10000 + high % 0x400 * 0x400 + low % 0x400 : high;
}

static uint32_t scan_escape(Span span, size_t *at) {
    static const char letters[] = "ntr0abfve\\\"'/";
    static const char meanings[] = "\n\t\r\0\a\b\f\v\033\\\"'/";
    size_t start = *at;
    int letter = byte_at(span, start + 1);
    *at += 2;
    if (letter == '0' && isdigit(byte_at(span, *at)))
        fail_at(span.source, start, "there are no octal escapes; write `\\u{1b}` or `\\x1b`");
    if (letter && strchr(letters, letter))
        return (uint32_t)meanings[strchr(letters, letter) - letters];
    int64_t point = letter == 'u'   ? scan_unicode(span, at)
                    : letter == 'x' ? scan_hexadecimal(span, at, 2, 2)
                    : letter == 'U' ? scan_hexadecimal(span, at, 8, 8)
                                    : -1;
    if (point < 0)
        fail_at(span.source, start,
                "unknown escape; there are \\n \\t \\r \\0 \\\\ \\\" \\x41 \\u00e9 and \\u{1f600}");
    if (!is_code_point(point))
        fail_at(span.source, start, "U+%04llX is not a character", (long long)point);
    return (uint32_t)point;
}

Literal scan_string(Span span, size_t start) {
    Text text = {0};
    size_t at = start + 1;
    for (int byte; (byte = byte_at(span, at)) != '"';) {
        if (byte == '\0' || byte == '\n')
            fail_at(span.source, start, "this string has no closing `\"` on its line");
        if (byte == (unsigned char)SOURCE_UNDECODABLE[0] &&
            string_starts_with(span.source->text + at, SOURCE_UNDECODABLE))
            fail_at(span.source, at, "this is not UTF-8 text: save the file as UTF-8");
        if (byte == '\\')
            text_add_code_point(&text, scan_escape(span, &at));
        else
            text_add_char(&text, span.source->text[at++]);
    }
    return (Literal){at + 1 - start, .object = literal_string(&text)};
}
