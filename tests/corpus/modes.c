#include "tests/corpus/modes.h"

#include <stdlib.h>

#include "core/registry.h"

Strings modes_under_test(void) {
    Strings all = registry_modes();
    const char *chosen = getenv("VARELIM_VARIANTS");
    if (!chosen || !*chosen)
        return all;
    Strings names = strings_split(chosen, ',');
    Strings modes = {0};
    for (size_t i = 0; i < names.count; i++) {
        vector_push(&modes, names.items[i]);
        const char *prefix = string_format("%s:", names.items[i]);
        for (size_t j = 0; j < all.count; j++)
            if (string_starts_with(all.items[j], prefix))
                vector_push(&modes, all.items[j]);
    }
    return modes;
}
