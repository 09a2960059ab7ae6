#include "tests/corpus/modes.h"

#include <stdlib.h>

#include "core/registry.h"

Vector modes_under_test(void) {
    Vector all = registry_modes();
    const char *chosen = getenv("VARELIM_VARIANTS");
    if (!chosen || !*chosen)
        return all;
    Vector names = vector_split(chosen, ',');
    Vector modes = {0};
    for (size_t i = 0; i < names.count; i++) {
        vector_push(&modes, names.items[i]);
        const char *prefix = string_format("%s:", (const char *)names.items[i]);
        for (size_t j = 0; j < all.count; j++)
            if (string_starts_with(all.items[j], prefix))
                vector_push(&modes, all.items[j]);
    }
    return modes;
}
