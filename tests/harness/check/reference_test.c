#include "harness/check/reference/reference.h"

#include "tests/corpus/case.h"
#include "tests/support/support.h"

static void hold_to_the_corpus(void *data) {
    const Evaluator *evaluator = data;
    Cases cases = case_read_all();
    size_t tried = 0;
    for (size_t i = 0; i < cases.count; i++) {
        const Case *example = cases.items[i];
        Expectation expected = case_expectation(example, evaluator);
        if (expected.skip)
            continue;
        tried++;
        Value value;
        Behaviour actual =
            reference_run(example->program, semantics_of(evaluator), 10000000, &value);
        cr_expect(expectation_met(&expected, &actual), "%s, %s: %s", example->name,
                  strategy_name(evaluator->strategy), behaviour_describe(&actual));
    }
    cr_assert_gt(tried, cases.count / 2);
}

Test(check_reference, does_what_the_corpus_expects_of_each_strategy) {
    for (Strategy strategy = STRATEGY_VALUE_LTR; strategy <= STRATEGY_NEED; strategy++)
        succeed(hold_to_the_corpus, &(Evaluator){"reference", .strategy = strategy});
}

Test(check_reference, does_what_the_corpus_expects_of_reentrant_escapes) {
    succeed(hold_to_the_corpus, &(Evaluator){"reference", .features = FEATURE_REENTRANT_ESCAPE});
}

static void run_out_of_fuel(void *program) {
    Value value;
    Behaviour actual = reference_run(program_from_string(program), (Semantics){0}, 10000, &value);
    cr_assert_eq(actual.status, STATUS_TIMEOUT);
}

Test(check_reference, gives_up_on_a_loop) {
    succeed(run_out_of_fuel, (char *)"(\\f. f f) (\\f. f f)");
}

Test(check_reference, gives_up_on_a_list_of_exponential_size) {
    succeed(run_out_of_fuel,
            (char *)"let rec grow n l = if n == 0 then l else grow (n - 1) [l, l] in grow 60 []");
}
