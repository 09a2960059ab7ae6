#include "tests/scheme/running.h"

#include <stdlib.h>

#include "core/runtime/primitives.h"
#include "tests/corpus/modes.h"

enum { SECONDS = 300, PROHIBITIVE_NODES = 2000000 };

static void open_all(void *data) {
    Subjects *subjects = data;
    Strings modes = modes_under_test();
    for (size_t i = 0; i < modes.count; i++) {
        const Evaluator *evaluator = variant_parse(modes.items[i])->evaluator;
        bool by_value =
            evaluator->strategy == STRATEGY_VALUE_LTR || evaluator->strategy == STRATEGY_VALUE_RTL;
        bool is_usual = !strchr(modes.items[i], ':') && !loads_slowly(evaluator);
        if (by_value && !(evaluator->features & FEATURE_PURE_ONLY) &&
            (is_usual || getenv("VARELIM_VARIANTS")))
            vector_push(subjects, subject_of(variant_open(modes.items[i])));
    }
}

Subjects subjects_for_scheme(void) {
    Subjects subjects = {0};
    succeed(open_all, &subjects);
    return subjects;
}

typedef struct {
    const Subject *subject;
    const Source *source;
    const char *value;
} Job;

static void run_job(void *data) {
    Job *job = data;
    const Term *term = program_parse(job->source, DIALECT_SCHEME);
    if (subject_expected_nodes(job->subject, term) > PROHIBITIVE_NODES)
        fail(STATUS_TOO_LARGE, "the code would have millions of nodes");
    const Variant *variant = job->subject->variant;
    job->value = value_string(variant_run(variant, variant_load(variant, term)));
}

Evaluation run_scheme(const Subject *subject, const Source *source) {
    Job job = {subject, source, ""};
    Text output = {0};
    Text *previous = output_redirect(&output);
    Outcome outcome = attempt_within(SECONDS, run_job, &job);
    output_redirect(previous);
    return (Evaluation){outcome.status, string_format("%s", outcome.message), job.value,
                        text_string(&output)};
}
