#include "core/syntax/notation.h"

#include "core/library/floats.h"

int constant_level(Value constant) {
    bool is_negative = is_integer(constant) ? as_integer(constant) < 0
                                            : is_float(constant) && *value_string(constant) == '-';
    return is_negative ? LEVEL_OPEN : LEVEL_ATOM;
}

void print_after(const Printer *printer, const char *before, const void *node, int needed) {
    text_add(printer->out, before);
    if (printer_is_full(printer))
        return;
    bool wrapped = needed > LEVEL_OPEN && printer->notation->level(node) < needed;
    if (wrapped)
        text_add_char(printer->out, '(');
    printer->notation->print_bare(printer, node);
    if (wrapped)
        text_add_char(printer->out, ')');
}

void print_parameter(const Printer *printer, const char *name, bool is_first) {
    if (!printer_is_full(printer))
        text_format(printer->out, "%s%s", is_first ? "\\" : " ", name);
}

void print_body(const Printer *printer, const void *body) {
    if (!printer_is_full(printer))
        print_after(printer, ". ", body, LEVEL_OPEN);
}

const char *notation_string(const Notation *notation, const void *node, size_t most, void *state) {
    Text text = {0};
    Printer printer = {notation, &text, most, state};
    print_after(&printer, "", node, LEVEL_OPEN);
    if (!printer_is_full(&printer))
        return text_string(&text);
    while (text.length > 0 &&
           (text.bytes[text.length - 1] == ')' || text.bytes[text.length - 1] == ' '))
        text.length--;
    text_add(&text, " ...");
    return text_string(&text);
}
