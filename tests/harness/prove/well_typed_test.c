// `--well-typed`. The rules were written after the option, and their labels are a model's. An
// unsound one has a witness that ends in no type error, which is run here.
#include <jansson.h>

#include "harness/prove/soundness.h"
#include "tests/harness/measure/fixture.h"
#include "tests/harness/prove/solver.h"

#define FLIP                                           \
    "combinator FLIP f g x = if x then g x else f x\n" \
    "rule flip: \\x. if not x then e1 else e2 => FLIP (\\x. e1) (\\x. e2)\n"

// Each differs from its left side in a type error, and only there.
static const char *const sound[] = {
    "\\x. not (not e) => \\x. e",
    "\\x. if e then true else false => \\x. e",
    "\\x. not (e1 == e2) => \\x. e1 != e2",
    "\\x. not (e1 < e2) => \\x. e1 >= e2",
    "\\x. e + 0 => \\x. e",
    "\\x. e * 0 => \\x. begin e; 0 end",
    "\\x. x - x => K 0",
    "\\x y. x > y => \\x y. y < x",
    "\\x. k + x => \\x. x + k",
    "\\x. [] == e => \\x. null e",
    "\\x. head (cons x c) => I",
    "\\x. if x then e else e => \\x. e",
    "\\x. e && true => \\x. e",
    "\\x. not (print x) => \\x. if x then not (print x) else not (print x)",
};

static const struct {
    const char *rule;
    const char *witness;
} unsound[] = {
    // Another error, or an effect, is lost, gained or changed.
    {"\\x. x + x => \\x. x * 2", "(\\x. x + x) 4611686018427387903"},
    {"\\x. x + 1 - 1 => I", "(\\x. x + 1 - 1) 4611686018427387903"},
    {"\\x. x / x => K 1", "(\\x. x / x) 0"},
    {"\\x. cons (head x) (tail x) => I", "(\\x. cons (head x) (tail x)) []"},
    {"\\x. e * 0 => K 0", "(\\x. print x * 0) 1"},
    {"\\x. e1 > e2 => \\x. e2 < e1", "(\\x. print 1 > print 2) 0"},
    {"\\x. !r - !r => K 0 where any r", "(\\x. !a - !a) 0"},
    // Only the right side has a type error.
    {"\\x. if x then e1 else e2 => \\x. I (S_IF I (\\x. e1) (\\x. e2 + 0)) x",
     "(\\x. if x then 1 else x) false"},
    {"\\x. x == k => \\x. if x < k then false else x <= k", "(\\x. x == true) true"},
    {"\\x. x != c => \\x. x - c != 0", "(\\x. x != true) true"},
    // The type error of the left side comes after something that may not come back.
    {"\\x. e + true => B ((+) 0) (K true)", "(\\x. head x + true) []"},
    {"\\x. not (begin x 0; 1 end) => \\x. not 1", "escape j in (\\x. not (begin x 0; 1 end)) j"},
    {"\\x. if begin e; x end then 1 else 2 => \\x. if x then begin e; 1 end else begin e; 2 end",
     "(\\x. if begin 1 / 0; x end then 1 else 2) 3"},
    {"\\x. not (x / 0) => \\x. not 0", "(\\x. not (x / 0)) 1"},
    {"\\x. not (map x [1]) => \\x. not []", "(\\x. not (map x [1])) (\\n. n / 0)"},
    // It comes only if the function is applied, or only on one branch.
    {"\\x y. 1 + true => \\x. 1 + true", "begin (\\x y. 1 + true) 0; 5 end"},
    {"\\x. if x then 1 + true else 2 => K 3", "(\\x. if x then 1 + true else 2) false"},
    {"\\x. c x => c", "begin \\x. 1 x; (\\x. 1 x) end"},
    // A library function fails in ways of its own.
    {"\\x. begin vector_get x 0; 1 end => K 1", "(\\x. begin vector_get x 0; 1 end) (vector 0 0)"},
    {"\\x. begin error x; 1 end => K 1", "(\\x. begin error x; 1 end) (show 0)"},
    {"\\x. x == x => K true", "(\\x. x == x) nan"},
};

static const char *file_with(const char *rule) {
    return scratch_file("mine.rules", string_format("rule new: %s\ninclude c1\n", rule));
}

static const Judgement *judged(const char *rule, bool well_typed) {
    JudgeOptions options = {.well_typed = well_typed};
    return soundness_judge(variant_parse(file_with(rule)), options).judgements.items[0];
}

static void judge_sound(void *unused) {
    (void)unused;
    for (size_t i = 0; i < LENGTH(sound); i++) {
        const Judgement *judgement = judged(sound[i], true);
        cr_expect(judgement->soundness == SOUNDNESS_PROVED && judgement->needs_types, "%s: %s",
                  sound[i], judgement->reason);
    }
}

Test(well_typed, rules_that_differ_only_in_a_type_error_are_proved) {
    require_solver();
    succeed(judge_sound, NULL);
}

static void judge_unsound(void *unused) {
    (void)unused;
    for (size_t i = 0; i < LENGTH(unsound); i++) {
        const char *rule = unsound[i].rule;
        Evaluation right = evaluate("classic", unsound[i].witness);
        Evaluation wrong = evaluate(file_with(rule), unsound[i].witness);
        cr_expect(right.status <= STATUS_ERROR && !strstr(right.message, "type error") &&
                      !(string_equal(wrong.value, right.value) &&
                        string_equal(wrong.output, right.output) &&
                        string_equal(wrong.message, right.message)),
                  "%s: no witness %s", rule, right.message);
        const Judgement *judgement = judged(rule, true);
        const Trial *trial = judgement->counterexample.trial;
        cr_expect_eq(judgement->soundness, SOUNDNESS_REFUTED, "%s", rule);
        cr_expect(!trial || !strstr(trial->expected.result, "type error"), "%s", rule);
    }
}

Test(well_typed, every_other_difference_still_counts) {
    require_solver();
    succeed(judge_unsound, NULL);
}

Test(well_typed, prove_names_the_condition_and_points_to_the_option) {
    scratch_file("mine.rules", FLIP "include c1\n");
    Ran ran = shell("varelim prove mine.rules");
    assert_exit(ran, 1);
    assert_contains(ran.out, "mine: refuted\n");
    assert_contains(ran.out, "--well-typed proves this rule");
    ran = shell("varelim prove --well-typed --trace mine.rules");
    assert_exit(ran, 0);
    assert_contains(ran.out, "mine: proved, if well-typed");
    assert_contains(ran.out, "  proved   flip, if well-typed\n");
    assert_contains(ran.out, "  proved   nv\n");
    assert_contains(ran.out, "the case does not count");
    json_t *set = json_array_get(
        json_loads(shell("varelim prove --well-typed --json mine.rules").out, 0, NULL), 0);
    json_t *rules = json_object_get(set, "rules");
    cr_assert(json_is_true(json_object_get(set, "well_typed")));
    cr_assert(json_is_true(json_object_get(json_array_get(rules, 0), "well_typed")));
    cr_assert_null(json_object_get(json_array_get(rules, 1), "well_typed"));
    assert_lacks(shell("varelim prove \"$SOURCE\"/variants/rules/unsound/a.rules").out, "hint");
}

Test(well_typed, check_leaves_out_type_errors_and_nothing_else) {
    scratch_file("mine.rules", FLIP "include c1\n");
    Ran ran = shell("varelim check --terms 1000 mine.rules");
    assert_exit(ran, 1);
    assert_contains(ran.out, "--well-typed proves this rule");
    ran = shell("varelim check --terms 1000 --well-typed mine.rules");
    assert_exit(ran, 0);
    assert_contains(ran.out, "that end in a type error");
    ran = shell("varelim check --well-typed \"$SOURCE\"/variants/rules/unsound/a.rules");
    assert_exit(ran, 1);
    cr_assert_null(
        strstr(strings_split(strstr(ran.out, "expected:"), '\n').items[0], "type error"));
}

Test(well_typed, results_record_the_condition) {
    scratch_file("mine.rules", FLIP "include c1\n");
    Ran ran = shell("varelim bench -p fib-omega --sizes 5 --rounds 1 -v mine.rules,c1 -o r.json "
                    "--well-typed");
    assert_exit(ran, 0);
    assert_contains(ran.out, "mine (if well-typed)");
    assert_lacks(ran.err, "unsound");
    const Results *results = scratch_results("r.json");
    const Cell *mine = assert_cell(results, "fib-omega", 5, "mine", STATUS_OK);
    cr_assert(results->well_typed && mine->well_typed);
    cr_assert_str_eq(mine->soundness, "proved");
    cr_assert_not(assert_cell(results, "fib-omega", 5, "c1", STATUS_OK)->well_typed);
}
