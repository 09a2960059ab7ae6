#include "core/syntax/literal.h"

#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/support/map.h"
#include "core/support/name.h"

static Value intern(Value literal) {
    static Map literals;
    Name text = name_of(value_string(literal));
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
