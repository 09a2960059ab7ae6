#include "harness/tables/wording.h"

#include <string.h>

#include "core/support/text.h"

Wording wording;

const char *variant_shown(const char *variant) {
    long position = strings_find(&wording.variants, variant);
    if (position >= 0)
        return wording.names.items[position];
    const char *colon = strrchr(variant, ':');
    if (!colon)
        return variant;
    return string_format("%s%s", variant_shown(string_copy(variant, (size_t)(colon - variant))),
                         colon);
}
