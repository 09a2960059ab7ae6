#include "variants/elimination/back_end.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "core/rules/combinator.h"
#include "core/rules/rule.h"

void back_end_generate(Text *out, const BackEnd *back_end, const EntriesList *combinators,
                       const char *table) {
    text_add(out, "#include \"variants/elimination/native_combinator.h\"\n");
    Text bodies = {0};
    Strings codes = back_end->generate(&bodies, combinators);
    if (strstr(text_string(&bodies), " in_place_"))
        text_add(out, "#include \"core/library/frames.h\"\n");
    if (strstr(text_string(&bodies), " row_")) // it takes a while to compile
        text_add(out, "#include \"variants/rows.h\"\n");
    text_add(out, text_string(&bodies));
    text_format(out, "\n%s[] = {\n", table);
    for (size_t i = 0; i < codes.count; i++)
        text_format(out, "    {%#" PRIx64 "U, %s},\n", entries_key(&combinators->items[i]),
                    codes.items[i]);
    text_add(out, "    {0},\n};\n");
}

void generate_heading(Text *out, const Entries *entries) {
    text_format(out, "\n// combinator %s\n", combinator_string(entries->combinator));
    for (size_t i = 0; i < entries->rules.count; i++)
        text_format(out, "// rule %s\n", rule_string(entries->rules.items[i]));
}

// The file is named without its folder, so that the same text anywhere gives the same C.
const char *generate_line_directive(Place place) {
    const char *slash = strrchr(place.source->name, '/');
    Text directive = {0};
    text_format(&directive, "#line %zu ", source_position(place.source, place.offset).line);
    generate_string_literal(&directive, slash ? slash + 1 : place.source->name);
    text_add_char(&directive, '\n');
    return text_string(&directive);
}

void generate_string_literal(Text *out, const char *string) {
    text_add_char(out, '"');
    for (const unsigned char *at = (const unsigned char *)string; *at; at++)
        if (*at < ' ' || *at > '~' || strchr("\"\\?", *at))
            text_format(out, "\\%03o", *at);
        else
            text_add_char(out, (char)*at);
    text_add_char(out, '"');
}

const char *generate_constant(Value constant) {
    if (host_of(constant))
        return string_format("host_value(%d)", (int)host_of(constant)->id);
    if (!is_object(constant) && !is_function(constant))
        return string_format("(Value)%#zxU", (size_t)constant);
    Text key = {0};
    generate_string_literal(&key, pool_key(constant));
    return string_format(is_object(constant) ? "POOLED_OBJECT(%s)" : "(Value)NAMED_FUNCTION(%s)",
                         text_string(&key));
}

const char *generate_identifier(Name name) {
    Text identifier = {0};
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        text_add_char(&identifier, (char)(*at < 0x80 && isalnum(*at) ? *at : '_'));
    return text_string(&identifier);
}
