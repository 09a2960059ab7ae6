#include "tests/support/support.h"

// Installs the build under test into "l'opt é", with a stand-in for the manual page. The
// build names a source tree that is gone, which must not matter.
static void install(void) {
    Ran ran = shell("mkdir built && cp \"$(command -v varelim)\"{,-counting} built &&"
                    "touch built/varelim.1 && echo /gone >built/source-tree &&"
                    "\"$SOURCE/packaging/install\" \"$PWD/built\" \"$PWD/l'opt é\" && rm -r built");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
}

Test(install, an_installation_works_on_its_own_files) {
    install();
    scratch_file("work/mine.rules", "combinator W f x = f x x\n"
                                    "rule w: \\x. e x => W (\\x. e)\ninclude bcn\n");
    Ran ran =
        shell("PATH=\"$PWD/l'opt é/bin:$PATH\"; export XDG_CACHE_HOME=$PWD/cache; cd work &&"
              "varelim run --stats -v mine.rules fib-omega 10 &&"
              "varelim bench -v classic,mine.rules -p fib-omega --sizes 5,6 --rounds 2"
              " -o r.json >&2 && varelim report r.json -o report >&2 && ls report/index.html");
    cr_assert_str_eq(ran.out, "89\nreport/index.html\n", "%s", ran.err);
    assert_contains(ran.err, "entries W: ");
}

Test(install, an_installation_has_the_fixed_parts_of_both_hosts) {
    install();
    Ran ran = shell("*/bin/varelim emit --host java tak && */bin/varelim emit --host ocaml tak");
    assert_exit(ran, 0);
    assert_contains(ran.out, "abstract class ValFun");
    assert_contains(ran.out, "V_Fun of");
}

Test(install, an_installation_does_not_fall_back_on_the_source_tree) {
    install();
    Ran ran = shell("rm */share/varelim/programs/tak.lam && */bin/varelim run tak 1");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "tak");
    cr_assert_eq(shell("varelim run tak 1").exit_code, 0);
}

Test(install, uninstalling_leaves_no_file_but_those_of_others) {
    install();
    Ran ran = shell("touch \"l'opt é/bin/other\"; \"$SOURCE/packaging/install\" --remove"
                    " \"$PWD/l'opt é\" && find \"l'opt é\" -type f");
    cr_assert_str_eq(ran.out, "l'opt é/bin/other\n");
}

Test(install, the_manual_page_has_every_command_and_keeps_backslashes) {
    Ran ran = shell("varelim describe | awk -v version=9.9 -f \"$SOURCE/packaging/manual.awk\" -"
                    " \"$SOURCE/packaging/varelim.1.in\"");
    assert_contains(ran.out, "\"varelim 9.9\"");
    assert_contains(ran.out, ".SS varelim \\&bench");
    assert_contains(ran.out, "\\(aq\\ex y. y x\\(aq");
}

static const char *completed(const char *words) {
    return shell("source \"$SOURCE/packaging/varelim.bash\"; COMP_WORDS=(varelim %s);"
                 "COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                 "_varelim varelim \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\";"
                 "printf %%s \"${COMPREPLY[*]}\"",
                 words)
        .out;
}

Test(install, bash_completes_commands_options_and_names) {
    cr_assert_str_eq(completed("comp"), "compile compare");
    cr_assert_str_eq(completed("run --sta"), "--stack --stats");
    cr_assert_str_eq(completed("run -v debr"), "debruijn");
    cr_assert_str_eq(completed("run fib"), "fib-imp fib-omega");
    cr_assert_str_eq(completed("run --dialect a"), "ait");
    cr_assert_str_eq(completed("bench qu"), "quick");
    cr_assert_str_eq(completed("bench -v c2,debr"), "c2,debruijn");
}
