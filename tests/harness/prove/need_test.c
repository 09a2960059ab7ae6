// `prove` and `check` on sets by need. The rules were written after the prover, to be hard for it,
// and are model-labelled. Each unsound one has a program that shows it.
#include "harness/prove/soundness.h"
#include "tests/support/support.h"

typedef struct {
    const char *base;
    const char *rules;   // the first is judged
    const char *witness; // gives another result than on `kam`
} Lazy;

// `favb` goes outermost first, so its patterns may have several binders.
static const Lazy unsound[] = {
    {"graph-ski", "rule new: \\x. e => KE e where x not in e\ncombinator KE c x y = c y",
     "(\\x. 1) 2"},
    {"graph-miranda", "rule new: S (K e1) e2 => BE e1 e2\ncombinator BE f g x = f (B (g x) I)",
     "(\\x. not x) true"},
    {"graph-miranda", "rule new: S (K e1) (K e2) => K (e2 e1)", "(\\x. not true) 0"},
    {"graph-miranda", "rule new: S e1 (K e2) => B e1 e2", "(\\x. x - 1) 3"},
    {"graph-miranda", "rule new: S (B e1 e2) e3 => S' e1 e3 e2", "(\\x. x * x - x) 3"},
    {"graph-microhs", "finally new: K (K2 e) => K2 e", "(\\x y z. 1) 0 0 0"},
    {"graph-microhs", "finally new: C C => P", "(\\a f b. f b a) 1 (-) 3"},
    {"graph-ski", "rule new: \\x. e x => W (\\x. e)\ncombinator W f x = f 0 x", "(\\x. x * x) 3"},
    {"favb",
     "rule new: \\x y. e1 e2 => S2 (\\y x. e1) (\\x y. e2)\ncombinator S2 f g x y = f x y (g x y)",
     "(\\x y. x y) not true"},
    {"favb", "rule new: \\x y. e y => \\x y. (\\x. e) y y where y not in e",
     "(\\x y. x y) not true"},
    {"graph-ski", "rule new: \\x. e => KS e where x not in e\ncombinator KS c x = begin x; c end",
     "(\\x. 1) (1 / 0)"},
    {"graph-ski", "rule new: \\x. e => begin e; K e end where x not in e",
     "begin \\x. 1 / 0; 1 end"},
    {"graph-ski", "rule new: \\x. x => LOOP\ncombinator LOOP x = Y I", "(\\x. x) 1"},
    {"graph-ski", "rule new: \\x. x x => I", "(\\x. x x) (\\a. 1)"},
    {"graph-ski", "rule new: \\x. x (x (x e)) => \\x. x (x e)", "(\\x. x (x (x true))) not"},
    {"graph-ski", "rule new: \\x. x (x e1 e2) e3 => \\x. I x (x e2 e1) e3",
     "(\\x. x (x 1 2) 3) (-)"},
    {"graph-tromp", "rule new: \\x. m1 e (m2 e) => \\x. S m2 m1 e", "(\\x. cons x (tail x)) [1]"},
    {"graph-tromp", "rule new: \\x. x e x => \\x. S K K x e", "(\\x. x 1 x) (\\a b. a)"},
    {"graph-ski", "rule new: Y e => e (e (e 0))",
     "let rec f n = if n == 0 then 0 else f (n - 1) in f 5"},
    {"graph-miranda", "rule new: Y (K e) => K e", "let rec f x = not x in f true"},
    {"graph-ski", "rule new: if e1 then e2 else e3 => I IF e1 e3 e2", "if true then 1 else 2"},
    {"graph-ski", "rule new: if false then e1 else e2 => e1", "if false then 1 else 2"},
    {"graph-miranda", "rule new: compose e1 e2 => B e2 e1", "compose head tail [[1], [2]]"},
    {"graph-miranda", "rule new: C (-) e => (-) e", "(\\x. x - 1) 3"},
    {"graph-ski", "rule new: \\x. k => K 16 where k > 15, k < 18", "(\\x. 17) 0"},
};

static const Lazy by_beta[] = {
    {"graph-miranda", "rule new: S K e => I"},
    {"graph-miranda", "rule new: B (B e1 e2) e3 => B e1 (B e2 e3)"},
    {"graph-miranda", "rule new: K e1 e2 => e1"},
    {"graph-miranda", "rule new: Y (K e) => e"},
    {"graph-miranda", "rule new: Y e => FIX e\ncombinator FIX f = f (f (FIX f))"},
    {"graph-miranda", "rule new: Y (B e1 e2) => e1 (Y (B e2 e1))"},
    {"graph-ski", "rule new: \\x. e x => W (\\x. e)\ncombinator W f x = f x x"},
    {"graph-ski", "rule new: \\x. e e => D (\\x. e)\ncombinator D f x = let a = f x in a a"},
    {"graph-ski", "rule new: \\x. e1 + e2 => ADD (\\x. e1) (\\x. e2)\n"
                  "combinator ADD f g x = f x + g x"},
    {"graph-ski", "rule new: if true then e1 else e2 => e1"},
    {"graph-ski", "rule new: begin K e1; e2 end => e2"},
    {"graph-ski", "rule new: (if e1 then e2 else e3) e4 => if e1 then e2 e4 else e3 e4"},
    {"graph-ski", "rule new: begin e1; e2 end e3 => begin e1; e2 e3 end"},
    {"favb", "rule new: \\x. (\\y. e) x => W (\\x y. e)\ncombinator W f x = f x x"},
    {"favb", "rule new: \\x y. e y x => T (\\y x. e)\ncombinator T f x y = f y x y x"},
};

static const Lazy by_eta[] = {
    {"graph-ski", "rule new: \\x. e x => e where x not in e"},
    {"graph-ski", "rule new: \\x. 1 x => 1"},
    {"graph-miranda", "rule new: B e I => e"},
    {"graph-miranda", "rule new: C (C e) => e"},
    {"graph-ski", "rule new: (+) e => ADD e\ncombinator ADD a b = a + b"},
    {"favb", "rule new: \\x. e1 (\\y. e2 y) => \\x. e1 e2 where y not in e2"},
};

// No conversion shows these, and they change no result: at most which programs fail.
static const Lazy beyond_conversion[] = {
    {"graph-ski", "rule new: begin e1; e2 end => e2"},
    {"graph-ski", "rule new: if e1 then e2 else e2 => e2"},
    {"graph-miranda", "rule new: C (+) e => (+) e"},
    {"graph-miranda", "rule new: compose e1 e2 => B e1 e2"},
};

static const char *file_of(const Lazy *lazy) {
    return scratch_file("lazy.rules",
                        string_format("strategy need\n%s\ninclude %s\n", lazy->rules, lazy->base));
}

static void expect_verdict(const Lazy *lazy, Soundness soundness, bool uses_eta) {
    Judgements all = soundness_judge(variant_parse(file_of(lazy)), (JudgeOptions){0});
    const Judgement *judgement = all.judgements.items[0];
    cr_expect(judgement->soundness == soundness && judgement->uses_eta == uses_eta, "%s is %s: %s",
              lazy->rules, soundness_name(judgement->soundness),
              judgement->reason ? judgement->reason : judgement->warning);
}

static void judge_unsound(void *data) {
    (void)data;
    for (size_t i = 0; i < LENGTH(unsound); i++) {
        expect_verdict(&unsound[i], SOUNDNESS_REFUTED, false);
        Evaluation right = evaluate("kam", unsound[i].witness);
        Evaluation wrong = evaluate(file_of(&unsound[i]), unsound[i].witness);
        cr_expect(right.status == STATUS_OK && wrong.status != STATUS_INPUT &&
                      !string_equal(wrong.value, right.value),
                  "%s: no witness %s%s", unsound[i].rules, right.message, wrong.message);
    }
}

Test(prove_by_need, unsound_rules_are_refuted) {
    succeed(judge_unsound, NULL);
}

static void judge_sound(void *data) {
    (void)data;
    for (size_t i = 0; i < LENGTH(by_beta); i++)
        expect_verdict(&by_beta[i], SOUNDNESS_PROVED, false);
    for (size_t i = 0; i < LENGTH(by_eta); i++)
        expect_verdict(&by_eta[i], SOUNDNESS_PROVED, true);
    for (size_t i = 0; i < LENGTH(beyond_conversion); i++)
        expect_verdict(&beyond_conversion[i], SOUNDNESS_UNKNOWN, false);
}

Test(prove_by_need, other_rules_are_proved_if_they_convert_and_are_never_refuted) {
    succeed(judge_sound, NULL);
}

Test(prove_by_need, every_graph_set_is_proved_and_says_where_it_uses_eta) {
    Ran ran = shell("varelim prove graph-ski graph-miranda:without=eta graph-kiselyov");
    assert_exit(ran, 0);
    assert_contains(ran.out, "graph-kiselyov: proved, up to ");
    assert_lacks(ran.out, "η");
    ran = shell("varelim prove graph-miranda graph-microhs graph-tromp graph-kiselyov:eta=yes");
    assert_exit(ran, 0);
    assert_contains(ran.out, "  proved   eta\n    warning: it holds up to η");
    assert_contains(shell("varelim prove --json graph-tromp").out, "\"eta\": true");
}

Test(prove_by_need, the_trace_shows_each_step_and_the_mismatch) {
    file_of(&(Lazy){"graph-ski", "rule new: \\x. e1 e2 => S (\\x. e1) (\\x. e1)"});
    Ran ran = shell("varelim prove --trace lazy.rules");
    assert_exit(ran, 1);
    assert_contains(ran.out, "both are applied to x\n      e1[x] e2[x] ");
    assert_contains(ran.out, "mismatch: given x, in argument 2 of e1, the left side comes to "
                             "`e2[x]`; the right side comes to `e1[x]`");
}

Test(check_by_need, blames_a_rule_and_counts_what_it_leaves_out) {
    file_of(&unsound[2]);
    Ran ran = shell("varelim check --terms 2000 lazy.rules");
    assert_exit(ran, 1);
    assert_contains(ran.out, "differs from the reference (need)");
    assert_contains(ran.out, "to blame: rule new");
    ran = shell("varelim check --terms 4000 graph-miranda");
    assert_exit(ran, 0);
    assert_contains(ran.out, "on which η may show");
    assert_contains(ran.out, "proved: 10 of 10 rules; every rule fired");
}
