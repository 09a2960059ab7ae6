#include "tests/core/rules/fixture.h"

const char *rules(const char *text) {
    return scratch_file("mine.rules", text);
}

void assert_refused(const char *text, const char *place, const char *cause) {
    Evaluation result = evaluate(rules(text), "\\x. x 1");
    cr_assert_eq(result.status, STATUS_INPUT, "accepted: %s", text);
    assert_contains(result.message, string_format("mine.rules:%s: ", place));
    assert_contains(result.message, cause);
}

void assert_codes(const char *variant, const char *const (*cases)[2]) {
    for (; (*cases)[0]; cases++)
        cr_expect_str_eq(compiled(variant, (*cases)[0]), (*cases)[1], "%s gives %s", (*cases)[0],
                         compiled(variant, (*cases)[0]));
}
