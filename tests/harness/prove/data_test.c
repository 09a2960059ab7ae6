#include "harness/prove/soundness.h"
#include "tests/harness/prove/solver.h"

// The body of `combinator M k f x y`, and the body of the pattern `\x y. ...`, whose `e` is passed
// as f.
typedef const char *const Sides[2];

static const Judgement *judged(const char *body, const char *pattern) {
    const char *file = scratch_file(
        "mine.rules",
        string_format("combinator M k f x y = %s\nrule new: \\x y. %s => M %s (\\x y. %s)\n"
                      "include c1\n",
                      body, pattern, strstr(pattern, " k ") ? "k" : "0",
                      strstr(pattern, " e;") || strstr(pattern, " e ") ? "e" : "0"));
    return soundness_judge(variant_parse(file), (JudgeOptions){0}).judgements.items[0];
}

static void judge_sound(void *unused) {
    (void)unused;
    static Sides sound[] = {
        {"if is_a k x then f x y else y", "if is_a k x then e else y"},
        {"new2 k (field 1 x) y", "new2 k (field 1 x) y"},
        {"is_a k x", "if is_a k x then true else false"},
        {"y", "field 1 (x, y)"},
        {"begin new2 k x y; true end", "is_a k (new2 k x y)"},
        {"if is_cons x then head x else 0",
         "if is_literal [] x then 0 else if is_cons x then head x else 0"},
    };
    for (size_t i = 0; i < LENGTH(sound); i++) {
        const Judgement *judgement = judged(sound[i][0], sound[i][1]);
        cr_expect_eq(judgement->soundness, SOUNDNESS_PROVED, "%s: %s", sound[i][1],
                     judgement->reason);
    }
}

Test(prove_data, rules_for_any_constructor_are_proved) {
    require_solver();
    succeed(judge_sound, NULL);
}

static void judge_unsound(void *unused) {
    (void)unused;
    static Sides unsound[] = {
        {"x", "field 1 (x, y)"},
        {"y", "field 2 (x, y)"},
        {"true", "is_a k (x, y)"},
        {"y", "field 1 (new2 k x y)"}, // k may be no tag of two fields
        {"is_literal [] x", "null x"},
        {"0.1 +. (0.2 +. x)", "0.1 +. 0.2 +. x"},
        {"begin x == x; true end", "x == x"}, // nan
        {"let b = x == y in begin f x y; b end", "begin x == y; e; x == y end"},
        {"let s = show x in begin f x y; s end", "begin show x; e; show x end"},
    };
    for (size_t i = 0; i < LENGTH(unsound); i++)
        cr_expect_eq(judged(unsound[i][0], unsound[i][1])->soundness, SOUNDNESS_REFUTED, "%s",
                     unsound[i][1]);
}

Test(prove_data, wrong_fields_laws_of_integers_for_floats_and_moved_reads_are_refuted) {
    require_solver();
    succeed(judge_unsound, NULL);
}
