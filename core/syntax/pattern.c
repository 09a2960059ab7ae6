#include "core/syntax/pattern.h"

Value head_of_cons(void) {
    static const Pair pair = {VALUE_NIL, VALUE_NIL};
    return (Value)&pair + TAG_PAIR;
}

size_t head_arity(Value head) {
    if (constructor_of_tag(head))
        return constructor_of_tag(head)->arity;
    return is_pair(head) ? 2 : 0;
}

size_t pattern_variable_count(const Pattern *pattern) {
    size_t count = pattern->kind == PATTERN_VARIABLE;
    for (size_t i = 0; i < pattern->parts.count; i++)
        count += pattern_variable_count(pattern->parts.items[i]);
    return count;
}

static void print(Text *out, const Pattern *pattern, const Name **names, bool as_operand);

static bool is_cons(const Pattern *pattern) {
    return pattern->kind == PATTERN_HEAD && is_pair(pattern->head);
}

// A whole chain at once, so that its end is looked for only once.
static void print_conses(Text *out, const Pattern *pattern, const Name **names, bool as_operand) {
    const Pattern *end = pattern;
    while (is_cons(end))
        end = end->parts.items[1];
    bool literal = end->kind == PATTERN_HEAD && end->head == VALUE_NIL;
    size_t open = 0;
    for (const Pattern *rest = pattern; rest != end; rest = rest->parts.items[1]) {
        if (literal) {
            text_add(out, rest == pattern ? "[" : ", ");
        } else {
            open += rest != pattern || as_operand;
            text_add(out, rest != pattern ? " (cons " : as_operand ? "(cons " : "cons ");
        }
        print(out, rest->parts.items[0], names, !literal);
    }
    text_add(out, literal ? "]" : " ");
    if (!literal)
        print(out, end, names, true);
    for (; open > 0; open--)
        text_add_char(out, ')');
}

static void print_constructed(Text *out, const Pattern *pattern, const Name **names,
                              bool as_operand) {
    Name name = constructor_of_tag(pattern->head)->name;
    bool wrapped = !name || (as_operand && pattern->parts.count > 0);
    text_format(out, "%s%s", wrapped ? "(" : "", name ?: "");
    for (size_t i = 0; i < pattern->parts.count; i++) {
        text_add(out, name ? " " : i > 0 ? ", " : "");
        print(out, pattern->parts.items[i], names, name != NULL);
    }
    text_add(out, wrapped ? ")" : "");
}

static void print(Text *out, const Pattern *pattern, const Name **names, bool as_operand) {
    if (pattern->kind != PATTERN_HEAD) {
        text_add(out, pattern->kind == PATTERN_VARIABLE && names ? *(*names)++ : "_");
    } else if (is_cons(pattern)) {
        print_conses(out, pattern, names, as_operand);
    } else if (constructor_of_tag(pattern->head)) {
        print_constructed(out, pattern, names, as_operand);
    } else {
        const char *literal = value_string(pattern->head);
        text_format(out, as_operand && literal[0] == '-' ? "(%s)" : "%s", literal);
    }
}

void pattern_print(Text *out, const Pattern *pattern, const Name **names) {
    print(out, pattern, names, false);
}
