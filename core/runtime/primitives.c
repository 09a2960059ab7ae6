#include "core/runtime/primitives.h"

static Text *captured_output;

Text *output_redirect(Text *capture) {
    Text *previous = captured_output;
    captured_output = capture;
    return previous;
}

void output_write(const Text *text) {
    if (captured_output)
        text_add_bytes(captured_output, text->bytes, text->length);
    else
        text_write(text, stdout);
}

Value primitive_print(Value value) {
    Text line = {0};
    value_print(&line, value);
    text_add_char(&line, '\n');
    output_write(&line);
    return value;
}
