#include "tests/core/rules/fixture.h"

#include "core/rules/reader.h"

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

static const Source *read_shipped(const char *name) {
    return source_read(path_shipped(string_format("variants/rules/%s.rules", name)));
}

Algorithm *algorithm_from(const char *text) {
    ShippedSets shipped = {path_list(path_shipped("variants/rules"), ".rules"), read_shipped, true};
    return algorithm_of(rule_set_read(source_from_string("mine.rules", text), &shipped, false),
                        "mine");
}
