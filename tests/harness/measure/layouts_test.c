#include "tests/harness/measure/fixture.h"

#define BENCH "varelim bench -p fib-omega --sizes 24 --rounds 6 -o r.json "

Test(layouts, a_function_starts_a_cache_line_whatever_comes_before_it) {
    cr_assert_eq((uintptr_t)variant_run % 64, 0);
    cr_assert_eq((uintptr_t)variant_load % 64, 0);
    cr_assert_eq((uintptr_t)program_parse % 64, 0);
}

Test(layouts, a_seed_names_an_order_of_functions_of_data_and_of_loaded_code) {
    shell("cp \"$SOURCE/scripts/gate/loaded.rules\" mine.rules");
    Ran ran = shell("set -e; order() { nm -n $2 | grep -i \" $1 \" | cut -c 20-; }\n"
                    "for n in 1 2; do varelim sample link $n \"$PWD/v$n\"\n"
                    "  for _ in 1 2; do ./v$n sample --layout=$n run mine.rules varelim 10 "
                    "<\"$SOURCE/programs/fib-omega.lam\"; done | tee replies\n"
                    "  grep -q '\"answer\": \"89\"' replies; done\n"
                    "differ() { [ \"$(order $1 $2)\" != \"$(order $1 $3)\" ]\n"
                    "  [ \"$(order $1 $2 | sort)\" = \"$(order $1 $3 | sort)\" ]; }\n"
                    "differ t v1 v2; differ b v1 v2; differ d v1 v2; differ t *-1.so *-2.so");
    assert_exit(ran, 0);
}

Test(layouts, each_round_has_its_own) {
    assert_exit(shell(BENCH "-v classic"), 0);
    const Cell *cell =
        assert_cell(scratch_results("r.json"), "fib-omega", 24, "classic", STATUS_OK);
    cr_assert(cell->layouts == 6 && cell->samples_ns.count == 6);
}

Test(layouts, a_build_that_cannot_be_linked_again_is_measured_with_a_warning) {
    Ran ran = shell("CC=absent-cc " BENCH "-v classic");
    assert_exit(ran, 0);
    assert_contains(ran.err, "this build ran in one layout");
    const Cell *cell =
        assert_cell(scratch_results("r.json"), "fib-omega", 24, "classic", STATUS_OK);
    cr_assert(cell->layouts == 0 && cell->samples_ns.count == 6);
}
