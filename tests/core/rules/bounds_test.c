// Large translations: what ends, and what the limits say.
#include "core/rules/verify/verify.h"
#include "tests/core/rules/fixture.h"

// Each function calls the one `reach` before it.
static const char *chain(int length, int reach) {
    Text text = {0};
    text_add(&text, "let f1 x = x + 1");
    for (int i = 2; i <= length; i++)
        text_format(&text, "; f%d x = f%d x + 1", i, i > reach ? i - reach : 1);
    text_format(&text, " in f%d 0", length);
    return text_string(&text);
}

Test(bounds, ten_thousand_definitions_run_on_the_graph_sets) {
    static const char *const sets[] = {"graph-miranda", "graph-microhs", "graph-ski", "graph-tromp",
                                       "graph-kiselyov"};
    for (size_t i = 0; i < LENGTH(sets); i++) {
        Evaluation result = evaluate(sets[i], chain(10000, 1));
        cr_expect_str_eq(result.value, "10000", "%s: %s", sets[i], result.message);
    }
}

static size_t reuses;

static void count_reuses(const RewriteStep *step) {
    reuses += step->kind == STEP_REUSE;
    if (verify_fault(step))
        cr_assert_fail("%s", verify_fault(step));
}

// With `skip` first, a term is never taken apart for a variable that it lacks.
static void compare_with_skipping(void *set) {
    const Term *program = purify(program_from_string(chain(200, 3)), NATIVE_BY_NEED);
    const char *codes[2];
    for (int skips = 0; skips < 2; skips++) {
        const Algorithm *algorithm = algorithm_from(string_format(
            "%s\ninclude %s", skips ? "rule skip: \\x. e => K e where x not in e" : "",
            (const char *)set));
        reuses = 0;
        codes[skips] =
            expr_string(rewriter_translate(rewriter_new(algorithm), program, NULL), SIZE_MAX);
        cr_assert_eq(reuses == 0, skips);
    }
    cr_assert_str_eq(codes[0], codes[1]);
}

Test(bounds, reusing_a_translation_changes_no_code) {
    rewriter_report_steps(count_reuses);
    succeed(compare_with_skipping, (char[]){"graph-miranda"});
    succeed(compare_with_skipping, (char[]){"graph-microhs"});
}

// At each of thirty levels the operand is translated twice, and one copy is dropped.
Test(bounds, too_much_work_is_not_called_large_code) {
    const char *path = rules("rule twice: \\x. not e => K (\\x. e) (\\x. e)\n"
                             "rule first: K e1 e2 => e1\n"
                             "include favb\n");
    Text program = {0};
    text_add(&program, "\\x. ");
    for (int i = 0; i < 30; i++)
        text_add(&program, "not (");
    text_add(&program, "x))))))))))))))))))))))))))))))");
    Evaluation result = evaluate(path, text_string(&program));
    cr_assert_eq(result.status, STATUS_TOO_LARGE, "%s", result.message);
    assert_contains(result.message, "too much work");
    assert_lacks(result.message, "code too large");
}
