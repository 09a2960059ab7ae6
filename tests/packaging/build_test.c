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

Test(build, has_the_code_of_every_variant_but_super) {
    Ran ran = shell("export XDG_CACHE_HOME=$PWD/cache CC=absent-cc\n"
                    "varelim list | awk 'NR > 1 { print $1 }' | while read -r name; do\n"
                    "  [ \"$(varelim run -v $name fib-omega 5)\" = 8 ] || echo $name; done");
    cr_assert_str_eq(ran.out, "super\n", "%s", ran.err);
}

// c3 has thousands of combinators, and this program needs one.
Test(build, leaves_a_large_set_to_be_counted_with_only_what_a_program_uses) {
    scratch_file("copying-cc",
                 "#!/bin/sh\nfor last; do :; done; cp \"$last\" seen.c\nexec cc \"$@\"\n");
    Ran ran =
        shell("export XDG_CACHE_HOME=$PWD/cache CC=$PWD/copying-cc; chmod +x copying-cc\n"
              "varelim run -v c3 --stats -e '(\\x. x + 1) 2'; grep -c '^// combinator' seen.c");
    cr_assert_str_eq(ran.out, "3\n1\n", "%s", ran.err);
    assert_contains(ran.err, "entries OP_VK_1_add_x1: 1\n");
}
