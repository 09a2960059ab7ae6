#include "tests/harness/json/fixture.h"

const Source *json(const char *text) {
    Strings pieces = strings_split(text, '\'');
    return source_from_string("f.json", strings_join(&pieces, "\""));
}

void assert_refusals(void (*read)(void *), const char *const cases[][2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        Outcome outcome = attempt(read, (void *)cases[i][0]);
        cr_assert_eq(outcome.status, STATUS_INPUT, "accepted: %s", cases[i][0]);
        assert_contains(outcome.message, cases[i][1]);
    }
}
