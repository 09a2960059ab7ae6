// Values as text.
#include <inttypes.h>

#include "core/runtime/object.h"
#include "core/support/map.h"

struct Printing {
    Text *out;
    Map open; // the objects that can change, among those that are being printed
};

Text *printing_text(const Printing *printing) {
    return printing->out;
}

static void print_list(Printing *printing, Value list) {
    text_add_char(printing->out, '[');
    for (; is_pair(list); list = as_pair(list)->tail) {
        print_part(printing, as_pair(list)->head, false);
        if (is_pair(as_pair(list)->tail))
            text_add(printing->out, ", ");
    }
    if (list != VALUE_NIL) { // a constant of Scheme
        text_add(printing->out, " . ");
        print_part(printing, list, false);
    }
    text_add_char(printing->out, ']');
}

static void print_object(Printing *printing, Value object, bool as_operand) {
    const Kind *kind = object_kind(object);
    if (kind->changes && map_put(&printing->open, as_object(object), true)) {
        text_add(printing->out, "<cycle>");
        return;
    }
    kind->print(printing, object, as_operand);
    if (kind->changes)
        map_put(&printing->open, as_object(object), false);
}

void print_part(Printing *printing, Value part, bool as_operand) {
    if (is_integer(part))
        text_format(printing->out,
                    as_operand && as_integer(part) < 0 ? "(%" PRId64 ")" : "%" PRId64,
                    as_integer(part));
    else if (is_boolean(part))
        text_add(printing->out, part == VALUE_TRUE ? "true" : "false");
    else if (is_list(part))
        print_list(printing, part);
    else if (is_object(part))
        print_object(printing, part, as_operand);
    else
        text_add(printing->out, "<fun>");
}

void value_print(Text *out, Value value) {
    print_part(&(Printing){out}, value, false);
}

const char *value_string(Value value) {
    Text text = {0};
    value_print(&text, value);
    return text_string(&text);
}
