#include "harness/plan/suite.h"

#include "tests/harness/json/fixture.h"

static void read_suite(void *text) {
    suite_from_source(json(text));
}

Test(suites, a_mistake_is_named_with_the_nearest_key) {
    static const char *const cases[][2] = {
        {"{'programs': ['p'],\n 'round': 3}",
         "f.json:2:2: unknown key `round`; did you mean `rounds`"},
        {"{'programs': [{'program': 'p', 'size': [1]}]}", "did you mean `sizes`"},
        {"{'programs': ['p'], 'metric': 'tmie'}", "did you mean `time`"},
        {"{'programs': ['p'], 'rounds': 0}", "`rounds` must be a whole number"},
        {"{'programs': ['p'], 'rounds': 9, 'max_rounds': 8}", "`max_rounds`"},
        {"{'programs': ['p'], 'heap': '5 apples'}", "`heap` must be a size"},
        {"{'programs': [{'program': 'p', 'sizes': [1.5]}]}", "`programs[0].sizes[0]`"},
        {"{'programs': [{'program': 'p', 'answers': {'x': 1}}]}", "a size as its key"},
        {"{'programs': []}", "must not be empty"},
        {"{}", "`programs` is missing"},
    };
    assert_refusals(read_suite, cases, LENGTH(cases));
}
