#include "tests/core/front/scheme/fixture.h"

static void open_subject(void *subject) {
    *(Subject *)subject = subject_of(variant_open("debruijn"));
}

Evaluation evaluate_scheme(const char *program) {
    Subject subject;
    succeed(open_subject, &subject);
    return run_scheme(&subject, source_from_string("test.scm", program));
}

void assert_outputs(const char *const (*cases)[2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        Evaluation evaluation = evaluate_scheme(cases[i][0]);
        cr_expect_eq(evaluation.status, STATUS_OK, "%s\n%s", cases[i][0], evaluation.message);
        cr_expect_str_eq(evaluation.output, cases[i][1], "%s\nprints %s", cases[i][0],
                         evaluation.output);
    }
}

void assert_failures(Status status, const char *const (*cases)[2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        Evaluation evaluation = evaluate_scheme(cases[i][0]);
        cr_expect(evaluation.status == status && strstr(evaluation.message, cases[i][1]),
                  "%.200s\nends as %s: %s", cases[i][0], status_name(evaluation.status),
                  evaluation.message);
    }
}
