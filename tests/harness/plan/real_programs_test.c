// The programs of programs/real/, and the draws of programs/held-out.txt.
#include <inttypes.h>
#include <stdlib.h>

#include "harness/plan/suite.h"
#include "tests/support/support.h"

// Each entry's first answer is of a size that is only for these tests.
Test(real_programs, each_gives_its_known_answer) {
    const Suite *suite = suite_read("real");
    cr_assert_eq(suite->entries.count, 12);
    for (size_t i = 0; i < suite->entries.count; i++) {
        const SuiteEntry *entry = suite->entries.items[i];
        const KnownAnswer *known = entry->answers.items[0];
        const Source *source = source_read(string_format("%s/%s", suite->folder, entry->program));
        Evaluation run =
            evaluate("staged", string_format("(%s) %" PRId64, source->text, known->size));
        cr_expect_str_eq(run.value, known->answer, "%s: %s%s", entry->name, run.value, run.message);
    }
}

// VARELIM_ALL_ANSWERS=1 takes the sizes that are timed too.
Test(real_programs, the_known_answers_are_those_of_the_programs_in_scheme) {
    if (shell("command -v guile").exit_code != 0)
        cr_skip_test("it needs the package guile-3.0");
    const Suite *suite = suite_read("real");
    for (size_t i = 0; i < suite->entries.count; i++) {
        const SuiteEntry *entry = suite->entries.items[i];
        for (size_t j = 0; j < (getenv("VARELIM_ALL_ANSWERS") ? entry->answers.count : 1); j++) {
            const KnownAnswer *known = entry->answers.items[j];
            Ran ran =
                shell("guile --no-auto-compile \"$SOURCE/programs/real/answers/%s.scm\" %" PRId64,
                      entry->name, known->size);
            cr_expect_str_eq(ran.out, string_format("%s\n", known->answer), "%s: %s%s", entry->name,
                             ran.out, ran.err);
        }
    }
}

// The manual's table must take just the programs that the draw gives.
static void check_draw(const char *name) {
    const Suite *suite = suite_read(name);
    Strings names = {0};
    for (size_t i = 0; i < suite->entries.count; i++)
        vector_push(&names, suite->entries.items[i]->name);
    Ran ran = shell("cd \"$SOURCE\" && drawn=$(scripts/draw-held-out 466c526 %s | xargs) &&\n"
                    "grep -x \"%s $drawn\" programs/held-out.txt &&\n"
                    "grep -x \"%s-held-out  *%s.json  *-p ${drawn// /,}\" scripts/docs/reports.txt",
                    strings_join(&names, " "), name, name, name);
    assert_exit(ran, 0);
}

Test(real_programs, those_that_are_held_out_are_those_of_the_draw) {
    check_draw("real");
    check_draw("scheme");
}
