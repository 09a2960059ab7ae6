// Characters, and what strings have that other sequences lack: order, case and UTF-8.
#include <stdlib.h>
#include <string.h>
#include <unicase.h>
#include <unictype.h>
#include <unistr.h>

#include "core/library/scheme/primitive.h"

TEST(is_char, "char?", is_kind(value, &character_kind))
TEST(is_alphabetic, "char-alphabetic?", uc_is_property_alphabetic(need_character(host, value)))
TEST(is_numeric, "char-numeric?", uc_decimal_value(need_character(host, value)) >= 0)
TEST(is_whitespace, "char-whitespace?", uc_is_property_white_space(need_character(host, value)))
TEST(is_upper_case, "char-upper-case?", uc_is_property_uppercase(need_character(host, value)))
TEST(is_lower_case, "char-lower-case?", uc_is_property_lowercase(need_character(host, value)))

PRIMITIVE(char_to_integer, "char->integer", 1, HOST_PURE) {
    return make_integer(need_character(host, operands[0]));
}

PRIMITIVE(integer_to_char, "integer->char", 1, HOST_PURE) {
    if (!is_integer(operands[0]) || !is_scalar_value(as_integer(operands[0])))
        raise_type_error(who(host), "a Unicode scalar value", operands[0]);
    return make_character((uint32_t)as_integer(operands[0]));
}

PRIMITIVE(digit_value, "digit-value", 1, HOST_PURE) {
    int digit = uc_decimal_value(need_character(host, operands[0]));
    return digit < 0 ? VALUE_FALSE : make_integer(digit);
}

PRIMITIVE(char_upcase, "char-upcase", 1, HOST_PURE) {
    return make_character(uc_toupper(need_character(host, operands[0])));
}

PRIMITIVE(char_downcase, "char-downcase", 1, HOST_PURE) {
    return make_character(uc_tolower(need_character(host, operands[0])));
}

PRIMITIVE(char_foldcase, "char-foldcase", 1, HOST_PURE) {
    uint32_t code = need_character(host, operands[0]);
    bool is_turkic_i = code == 0x130 || code == 0x131; // which simple folding leaves alone
    return make_character(is_turkic_i ? code : uc_tolower(uc_toupper(code)));
}

INLINE int64_t char_order(const Host *host, const Value *operands) {
    int64_t first = need_character(host, operands[0]);
    return first - need_character(host, operands[1]);
}

static int string_order(const Host *host, const Value *operands) {
    const SchemeString *first = need_string(host, operands[0]);
    const SchemeString *second = need_string(host, operands[1]);
    return u32_cmp2(first->codes, first->length, second->codes, second->length);
}

#define ORDER(type, identifier, name, sign, flags)                 \
    PREDICATE(type##_##identifier, "%" #type name "?", 2, flags) { \
        return make_boolean(type##_order(host, operands) sign(0)); \
    }
#define ORDERS(type, flags)                  \
    ORDER(type, equal, "=", ==, flags)       \
    ORDER(type, less, "<", <, flags)         \
    ORDER(type, less_equal, "<=", <=, flags) \
    ORDER(type, greater, ">", >, flags)      \
    ORDER(type, greater_equal, ">=", >=, flags)
ORDERS(char, HOST_PURE)
ORDERS(string, HOST_STATEFUL)

#define CASE_CONVERSION(identifier, name, convert)                                          \
    PRIMITIVE(identifier, name, 1, HOST_STATEFUL) {                                         \
        const SchemeString *string = need_string(host, operands[0]);                        \
        SchemeString *result = scheme_string_new(3 * string->length + 1); /* at most */     \
        limits_hold();                                                                      \
        convert(string->codes, string->length, NULL, NULL, result->codes, &result->length); \
        limits_release();                                                                   \
        return make_object(result);                                                         \
    }
CASE_CONVERSION(string_upcase, "string-upcase", u32_toupper)
CASE_CONVERSION(string_downcase, "string-downcase", u32_tolower)
CASE_CONVERSION(string_foldcase, "string-foldcase", u32_casefold)

PRIMITIVE(string_to_utf8, "%string->utf8", 3, HOST_STATEFUL) {
    const SchemeString *string = need_string(host, operands[0]);
    Range range = need_range(host, operands + 1, string->length);
    Text text = {0};
    text_add_codes(&text, string->codes + range.start, range.count);
    return bytevector_of(text.bytes, text.length);
}

PRIMITIVE(utf8_to_string, "%utf8->string", 3, HOST_STATEFUL) {
    const Bytevector *bytevector = need_kind(host, &bytevector_kind, operands[0]);
    Range range = need_range(host, operands + 1, bytevector->length);
    if (u8_check(bytevector->bytes + range.start, range.count))
        raise_type_error(who(host), "valid UTF-8", operands[0]);
    return scheme_string_from_utf8((const char *)bytevector->bytes + range.start, range.count);
}
