#include "harness/emit/language.h"

#include "core/base/limits.h"

const Language *language_named(const char *name) {
    return string_equal(name, language_java.name) ? &language_java : &language_ocaml;
}

size_t language_nursery_bytes(void) {
    enum { MOST = 32 << 20 };
    return limits.heap_bytes / 2 < MOST ? limits.heap_bytes / 2 : MOST;
}

// A backslash is written in octal too, since Java reads \u before it reads anything else.
const char *language_escape(const Language *language, const char *bytes) {
    Text out = {0};
    for (const unsigned char *at = (const unsigned char *)bytes; *at; at++) {
        if (*at < ' ' || *at > '~' || *at == '"' || *at == '\\')
            text_format(&out, "\\%s%03o", language == &language_ocaml ? "o" : "", *at);
        else
            text_add_char(&out, (char)*at);
    }
    return text_string(&out);
}

const char *language_fill(const Language *language, const char *name, const Filling *fillings) {
    return template_fill_from(string_format("harness/emit/%s", language->name), name, fillings);
}

const char *language_fixed_part(const Language *language, const char *name) {
    return language_fill(language, name, (const Filling[]){{0}});
}
