#include "harness/render/width.h"

#include <uniwidth.h>

#include "harness/render/escape.h"

size_t text_width(const char *text) {
    return text ? (size_t)u8_strwidth((const uint8_t *)escape_terminal(text), "UTF-8") : 0;
}

const char *text_padded(const char *text, size_t width) {
    size_t own = text_width(text);
    return string_format("%s%*s", escape_terminal(text), own < width ? (int)(width - own) : 0, "");
}
