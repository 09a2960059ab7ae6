// The workflows, and what can be tried of docs/ci.md without a server.
#include "tests/support/support.h"

#define EXTRACT "\"$SOURCE/scripts/recipes/extract\""

Test(recipes, the_steps_of_the_matrix_give_the_whole_run_and_its_figures) {
    Ran ran = shell("VARELIM=$(command -v varelim) \"$SOURCE/scripts/exercise-recipes\" matrix");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "matrix: 4 shards merge into the whole run\n");
}

Test(recipes, the_matrix_installs_gnuplot_before_the_report_and_uploads_it_after) {
    Ran ran = shell(EXTRACT " matrix: | sed -n '/^  merge:/,$p' |"
                            " grep -oE 'setup figures|varelim report|upload-artifact|^ +report$' |"
                            " xargs");
    cr_assert_str_eq(ran.out, "setup figures varelim report upload-artifact report\n");
}

Test(recipes, the_merge_waits_for_the_array_whether_or_not_sbatch_names_the_cluster) {
    const char *printed[] = {"42", "42;north"};
    for (size_t i = 0; i < LENGTH(printed); i++) {
        Ran ran = shell("sbatch() { [ \"$1\" = --parsable ] && echo '%s' || echo \"$1\"; }\n"
                        "eval \"$(" EXTRACT " sbatch)\"",
                        printed[i]);
        cr_assert_str_eq(ran.out, "--dependency=afterany:42\n");
    }
}

Test(recipes, a_recipe_that_is_absent_or_ambiguous_is_an_error) {
    assert_exit(shell(EXTRACT " qsub"), 2);
    assert_exit(shell(EXTRACT " merge"), 2);
}

// Each least version is the first whose action.yml declares node24.
Test(recipes, no_action_runs_on_node_20) {
    Ran ran = shell("cd \"$SOURCE\"; grep -ohP 'uses: \\K.*' docs/ci.md .github/workflows/* |"
                    " awk -F @v 'BEGIN { least[\"actions/checkout\"] = 5;"
                    "   least[\"actions/upload-artifact\"] = 6;"
                    "   least[\"actions/download-artifact\"] = 7 }"
                    " { print (($1 in least) && $2 >= least[$1] ? \"current\" : $0) }' | sort -u");
    cr_assert_str_eq(ran.out, "current\n");
}

Test(recipes, a_workflow_runs_the_tests_on_each_pull_request) {
    Ran ran =
        shell("grep -l 'run: make test$' \"$SOURCE\"/.github/workflows/* | xargs -d '\\n' cat");
    assert_contains(ran.out, "\n  pull_request:\n");
}
