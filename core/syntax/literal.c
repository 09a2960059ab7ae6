#include "core/syntax/literal.h"

#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/support/map.h"
#include "core/support/name.h"

bool literals_are_kept = true;

static Value intern(Value literal) {
    static Map literals;
    const char *written = value_string(literal);
    for (size_t i = 0; !literals_are_kept && i < literals.capacity; i++)
        if (literals.entries[i].key && string_equal(literals.entries[i].key, written))
            return (Value)literals.entries[i].value;
    if (!literals_are_kept)
        return literal;
    Name text = name_of(written);
    if (!map_get(&literals, text))
        map_put(&literals, text, (intptr_t)literal);
    return (Value)map_get(&literals, text);
}

Value literal_float(double number) {
    return intern(make_float(number));
}

Value literal_string(const Text *utf8) {
    return intern(make_string(utf8));
}
