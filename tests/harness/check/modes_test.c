#include "tests/corpus/modes.h"

#include "core/support/hash.h"
#include "harness/check/verdict.h"
#include "tests/support/support.h"

enum { TERMS = 200, TERMS_SLOW_LOAD = 15 };

// Each mode has a seed of its own, so that the modes of one evaluator see different terms.
static void check_every_mode(void *data) {
    (void)data;
    Strings modes = modes_under_test();
    for (size_t i = 0; i < modes.count; i++) {
        const Variant *variant = variant_open(modes.items[i]);
        bool slow = loads_slowly(variant->evaluator);
        uint64_t seed = hash_bytes(HASH_START, variant->name, strlen(variant->name));
        Budget budget = {seed, slow ? TERMS_SLOW_LOAD : TERMS};
        Text report = {0};
        cr_expect(check_variant(variant, budget, &report), "%s", text_string(&report));
    }
}

Test(check_modes, every_mode_agrees_with_the_reference) {
    succeed(check_every_mode, NULL);
}
