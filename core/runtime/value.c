#include "core/runtime/value.h"

#include <inttypes.h>

static void print_list(Text *out, Value list) {
    text_add_char(out, '[');
    for (; is_pair(list); list = as_pair(list)->tail) {
        value_print(out, as_pair(list)->head);
        if (as_pair(list)->tail != VALUE_NIL)
            text_add(out, ", ");
    }
    text_add_char(out, ']');
}

void value_print(Text *out, Value value) {
    if (is_integer(value))
        text_format(out, "%" PRId64, as_integer(value));
    else if (is_boolean(value))
        text_add(out, value == VALUE_TRUE ? "true" : "false");
    else if (is_list(value))
        print_list(out, value);
    else
        text_add(out, "<fun>");
}

const char *value_string(Value value) {
    Text text = {0};
    value_print(&text, value);
    return text_string(&text);
}
