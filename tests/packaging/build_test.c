#include "tests/support/support.h"

// Builds one object, outside the tree.
static const char *built_with(const char *options) {
    Ran ran = shell("rm -rf out; make --no-print-directory -C \"$SOURCE\" %s BUILD=\"$PWD/out\""
                    " \"$PWD/out/timed/core/base/counts.o\"",
                    options);
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    return ran.out;
}

Test(build, prints_a_line_for_a_file_or_the_command_or_nothing) {
    cr_assert_str_eq(built_with("V=0"), "  CC     core/base/counts.c\n");
    assert_contains(built_with("V=1"), " -c core/base/counts.c -o ");
    cr_assert_str_eq(built_with("-s"), "");
}

Test(build, outside_the_tree_finds_programs_and_headers_and_records_no_path) {
    built_with("-s");
    scratch_file("mine.rules", "combinator W f x = f x x\n"
                               "rule w: \\x. e x => W (\\x. e)\ninclude bcn\n");
    Ran ran =
        shell("cp \"$(command -v varelim)\"{,-counting} out &&"
              "export XDG_CACHE_HOME=$PWD/cache && out/varelim run -v mine.rules fib-omega 10 &&"
              "out/varelim bench -v mine.rules -p fib-omega --sizes 5 --rounds 1 -o r.json >&2");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    cr_assert_str_eq(ran.out, "89\n");
    const char *results = shell("cat r.json").out;
    assert_contains(results, "fib-omega");
    assert_lacks(results, scratch_folder());
    assert_lacks(results, path_directory(path_shipped(".")));
}

Test(build, says_when_its_source_tree_is_gone) {
    scratch_file("out/source-tree", string_format("%s/moved\n", scratch_folder()));
    Ran ran = shell("cp \"$(command -v varelim)\" out && out/varelim run fib-omega 10");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "source-tree names is gone");
}
