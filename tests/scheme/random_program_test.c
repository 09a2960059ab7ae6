// VARELIM_SCHEME_PROGRAMS=10000 takes that many programs, in place of a few.
#include <stdlib.h>

#include "tests/scheme/random_program.h"
#include "tests/scheme/running.h"

enum { USUAL_PROGRAMS = 60, BATCH = 500 };

static Strings lines_from_guile(size_t first, size_t end) {
    Text batch = {0};
    for (size_t seed = first; seed < end; seed++)
        text_format(&batch, "(%s)\n", random_scheme_program(seed));
    scratch_file("batch", text_string(&batch));
    Ran ran = shell("guile --no-auto-compile \"$SOURCE/tests/scheme/run-batch.scm\" <batch "
                    "2> >(grep -v '^WARNING' >&2)");
    assert_exit(ran, 0);
    Strings lines = strings_split(ran.out, '\n');
    cr_assert_eq(lines.count, end - first + 1);
    return lines;
}

// It goes to the first variant from its turn on that can load it.
static void check_program(const Subjects *subjects, size_t seed, const char *expected) {
    const Source *source = source_from_string("random.scm", random_scheme_program(seed));
    for (size_t i = 0; i < subjects->count; i++) {
        const Subject *subject = &subjects->items[(seed + i) % subjects->count];
        Evaluation run = run_scheme(subject, source);
        if (run.status == STATUS_TOO_LARGE)
            continue;
        cr_assert(run.status == STATUS_OK && string_equal(run.output, expected),
                  "seed %zu on %s: %s\n%sGuile:   %svarelim: %s", seed, subject->variant->name,
                  run.message, source->text, expected, run.output);
        return;
    }
    cr_assert_fail("no variant loads the program of seed %zu", seed);
}

Test(random_scheme, the_variants_in_turn_print_what_guile_does) {
    if (shell("command -v guile").exit_code != 0)
        cr_skip_test("it needs the package guile-3.0");
    const char *wanted = getenv("VARELIM_SCHEME_PROGRAMS");
    size_t count = wanted ? strtoul(wanted, NULL, 10) : USUAL_PROGRAMS;
    Subjects subjects = subjects_for_scheme();
    for (size_t first = 0; first < count; first += BATCH) {
        size_t end = first + BATCH < count ? first + BATCH : count;
        Strings lines = lines_from_guile(first, end);
        for (size_t seed = first; seed < end; seed++)
            check_program(&subjects, seed, string_format("%s\n", lines.items[seed - first]));
    }
}

Test(random_scheme, most_programs_have_each_feature) {
    static const char *const features[] = {"(set! ", "(lambda ", " . ", "(call/cc ", "(apply "};
    for (size_t i = 0; i < LENGTH(features); i++) {
        size_t having = 0;
        for (size_t seed = 0; seed < 100; seed++)
            having += strstr(strstr(random_scheme_program(seed), "\n(note "), features[i]) != NULL;
        cr_assert_gt(having, 50, "%s: %zu", features[i], having);
    }
}
