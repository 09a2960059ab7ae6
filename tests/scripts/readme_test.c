// The commands of the README but its make targets, in order, in a user's repository with an
// installed library. tutorial_test.c compares what its `console` blocks print.
#include "tests/harness/revisions/fixture.h"

Test(readme, its_commands_work_one_after_another) {
    Ran ran = shell(
        IN_A_FOLDER
        "set -e; block() { \"$SOURCE/scripts/recipes/extract\" \"$1\" ../README.md; }\n"
        "\"$SOURCE/packaging/install-library\" \"$(dirname \"$(command -v varelim)\")\" "
        "\"$TMPDIR/prefix\" 0.1.0\n"
        "export {PKG_CONFIG_PATH,LD_LIBRARY_PATH}=$TMPDIR/prefix/lib; PKG_CONFIG_PATH+=/pkgconfig\n"
        "eval \"$(block '>mine.rules' | sed -n 's/^\\$ \\(.*>mine.rules\\)$/\\1/p')\"\n"
        "cp -r \"$SOURCE/examples\" .; git init -q -b main; git add .; git commit -qm Start\n"
        "gate=$(block 'varelim regress'); others=$(block 'varelim history')\n"
        "eval \"${gate} && echo the gate passes\"; eval \"${others// && /; }\"\n"
        "./lines fused '\\path. string_length path * 1000' sum.scm");
    assert_exit(ran, 0);
    static const char *const steps[] = {"the gate passes\n", "(4 6)", "Measured 1 commit", "7000"};
    const char *rest = ran.out;
    for (size_t i = 0; i < LENGTH(steps); i++)
        cr_assert((rest = strstr(rest, steps[i])), "no `%s` in:\n%s%s", steps[i], ran.out, ran.err);
}
