// The programs of programs/classics/, and their answers in the shipped suites.
#include <inttypes.h>

#include "harness/plan/suite.h"
#include "tests/support/support.h"

// Takeuchi's function as Gabriel has it, for arguments from -1 to 40.
static int tak(int x, int y, int z) {
    static int known[42][42][42];
    if (y >= x)
        return z;
    int *result = &known[x + 1][y + 1][z + 1];
    if (!*result)
        *result = 2 + tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
    return *result - 2;
}

// A tree of depth d has 2^(d + 1) - 1 nodes.
static const char *tree_counts(int n) {
    Text nodes = {0};
    text_format(&nodes, "[%d", (4 << n) - 1);
    for (int depth = 4; depth <= n; depth += 2)
        text_format(&nodes, ", %d", (1 << (n - depth + 4)) * ((2 << depth) - 1));
    return string_format("%s, %d]", text_string(&nodes), (2 << n) - 1);
}

static const char *expected_answer(const char *program, int n) {
    if (string_equal(program, "binary-trees"))
        return tree_counts(n);
    return string_format("%d", string_equal(program, "takl")     ? tak(2 * n, n, 3 * n / 5)
                               : string_equal(program, "cpstak") ? tak(2 * n, n, n / 2 + 1)
                                                                 : tak(3 * n, 2 * n, n));
}

Test(classics, the_formulas_give_the_published_answers) {
    cr_assert_str_eq(expected_answer("takl", 20), "13");
    cr_assert_str_eq(expected_answer("cpstak", 20), "12");
    cr_assert_str_eq(expected_answer("ctak", 6), "7");
    cr_assert_str_eq(tree_counts(10), "[4095, 31744, 32512, 32704, 32752, 2047]");
}

Test(classics, the_suites_hold_the_answers_of_the_formulas) {
    static const char *const suites[] = {"native", "full"};
    for (size_t s = 0; s < LENGTH(suites); s++) {
        const Suite *suite = suite_read(suites[s]);
        size_t checked = 0;
        for (size_t i = 0; i < suite->entries.count; i++) {
            const SuiteEntry *entry = suite->entries.items[i];
            for (size_t a = 0; strstr(entry->program, "classics/") && a < entry->answers.count;
                 a++, checked++) {
                const KnownAnswer *known = entry->answers.items[a];
                cr_assert_str_eq(known->answer, expected_answer(entry->name, (int)known->size),
                                 "%s %" PRId64, entry->name, known->size);
            }
        }
        cr_assert_geq(checked, 6);
    }
}

Test(classics, the_programs_and_their_peers_follow_the_formulas) {
    static const char *const programs[] = {"takl", "cpstak", "ctak", "binary-trees"};
    for (size_t i = 0; i < LENGTH(programs); i++) {
        Ran ran = shell("varelim run \"$SOURCE/programs/classics/%s.lam\" 5", programs[i]);
        cr_assert_str_eq(ran.out, string_format("%s\n", expected_answer(programs[i], 5)));
    }
    // A peer that is installed is held to the baseline's answer.
    Ran ran = shell("varelim bench native -v ocaml-native,chez --baseline fused --sizes 5 "
                    "-p takl,cpstak,ctak,binary-trees --rounds 1 -o classics.json");
    cr_assert_eq(ran.exit_code, 0, "%s%s", ran.out, ran.err);
}
