#include "core/system/layout.h"

#include "core/system/files.h"
#include "tests/core/system/noexec.h"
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

static void write_two_layouts(void *folder) {
    size_t length;
    const char *bytes = file_bytes(file_beside(folder, "sum.o"), &length);
    layout_write_object(bytes, length, 1, file_beside(folder, "1.o"));
    layout_write_object(bytes, length, 2, file_beside(folder, "2.o"));
}

Test(layouts, every_linker_keeps_the_order_of_a_seed) {
    Text source = {0};
    for (int i = 1; i <= 12; i++)
        text_format(&source, "int d%d = %d; int f%d(void) { return d%d + %s; }\n", i, i, i, i,
                    i > 1 ? string_format("f%d()", i - 1) : "0");
    scratch_file("sum.c", string_format("%sint main(void) { return f12(); }\n", source.bytes));
    assert_exit(shell("cc -ffunction-sections -fdata-sections -c sum.c"), 0);
    succeed(write_two_layouts, (void *)scratch_folder());
    Ran ran = shell("order() { nm -n $1 | grep -o \" $2[0-9]*$\" | tr -d '\\n'; }\n"
                    "for linker in bfd gold lld mold; do\n"
                    "  cc -fuse-ld=$linker sum.o -o plain 2>/dev/null || continue\n"
                    "  for n in 1 2; do cc -fuse-ld=$linker $n.o -o $linker$n; ./$linker$n\n"
                    "    [ $? = 78 ] || exit 1; order $linker$n f; order $linker$n d; echo\n"
                    "  done; done >orders; sort -u orders | wc -l");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "2\n", "%s", shell("cat orders").out);
}

Test(layouts, a_linker_that_undoes_the_order_is_found_out) {
    Ran ran = shell("CC='cc -Wl,--sort-section=name' " BENCH "-v classic");
    assert_exit(ran, 0);
    assert_contains(ran.err, "the linker gave two layouts the same order");
    cr_assert_eq(
        assert_cell(scratch_results("r.json"), "fib-omega", 24, "classic", STATUS_OK)->layouts, 0);
}

Test(layouts, a_noexec_temporary_folder_is_named) {
    Ran ran = shell("%s", with_noexec_folder("tmp", "TMPDIR=$PWD/tmp " BENCH "-v classic"));
    assert_exit(ran, 0);
    assert_contains(ran.err, "is mounted noexec");
    assert_contains(ran.err, "TMPDIR moves it");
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
