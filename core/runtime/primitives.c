#include "core/runtime/primitives.h"

bool values_equal(const char *operation, Value left, Value right) {
    for (; is_pair(left) && is_pair(right); left = as_pair(left)->tail) {
        if (!values_equal(operation, as_pair(left)->head, as_pair(right)->head))
            return false;
        right = as_pair(right)->tail;
    }
    if (is_function(left))
        error_type(operation, "an integer, a boolean or a list", left);
    if (is_integer(left) && !is_integer(right))
        error_type(operation, "an integer", right);
    if (is_boolean(left) && !is_boolean(right))
        error_type(operation, "a boolean", right);
    if (is_list(left) && !is_list(right))
        error_type(operation, "a list", right);
    return left == right;
}

static Text *captured_output;

Text *output_redirect(Text *capture) {
    Text *previous = captured_output;
    captured_output = capture;
    return previous;
}

Value primitive_print(Value value) {
    Text line = {0};
    value_print(&line, value);
    text_add_char(&line, '\n');
    if (captured_output)
        text_add_bytes(captured_output, line.bytes, line.length);
    else
        text_write(&line, stdout);
    return value;
}
