#include "tests/corpus/modes.h"

#include <stdlib.h>

#include "core/registry.h"
#include "core/rules/algorithm.h"

// A modifier that repeats a set's own setting makes the same variant. And the curried code of a set
// that is written for saturated calls takes minutes to compile, so that mode runs only by its name.
static bool is_left_out(const char *mode) {
    const Variant *variant = variant_parse(mode);
    const Algorithm *modified = variant->keys.count ? variant_algorithm(variant) : NULL;
    if (!modified)
        return false;
    const RuleSet *own = modified->set;
    return modified->calls == own->calls ? modified->pre_eval == own->pre_eval
                                         : own->calls == CALLS_SATURATED;
}

static Strings distinct_modes(void) {
    Strings all = registry_modes();
    Strings kept = {0};
    for (size_t i = 0; i < all.count; i++)
        if (!is_left_out(all.items[i]))
            vector_push(&kept, all.items[i]);
    return kept;
}

Strings modes_under_test(void) {
    Strings all = distinct_modes();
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
