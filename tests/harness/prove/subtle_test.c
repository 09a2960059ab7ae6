// Forty rules that were written after the prover, to be hard for it. The labels are a model's. An
// unsound rule has a witness, which is run here; a sound one has its argument in a comment.
#include "harness/prove/soundness.h"
#include "tests/harness/prove/solver.h"

typedef struct {
    const char *name;
    const char *rules; // the one in question is named `new`
    const char *witness;
    bool beyond_prover; // it may be unknown
} Subtle;

static const Subtle unsound[] = {
    {"aliased stores commuted",
     "rule new: \\x. begin r := x; s := k; e end => \\x. begin s := k; r := x; e end where any r, "
     "any s",
     "(\\x. begin a := x; a := 1; !a end) 2"},
    {"any reference is the named one",
     "rule new: \\x. begin acc := x; r := 0; !acc end => \\x. begin acc := x; r := 0; x end where "
     "any r",
     "(\\x. begin acc := x; acc := 0; !acc end) 1"},
    {"dead store that an escape sees",
     "rule new: \\x. begin r := 1; x 0; r := 2 end => \\x. begin x 0; r := 2 end",
     "begin r := 0; escape j in (\\x. begin r := 1; x 0; r := 2 end) j; !r end"},
    {"read kept across a call",
     "rule new: \\x. let a = !r in let b = x a in !r => \\x. let a = !r in let b = x a in a",
     "begin r := 0; (\\x. let a = !r in let b = x a in !r) (\\v. r := 7) end"},
    {"read captured before the last argument",
     "rule new: \\x. begin r := x; \\y. !r end => \\x. begin r := x; \\y. x end",
     "let f = (\\x. begin r := x; \\y. !r end) 1 in begin r := 2; f 0 end"},
    {"sum commuted", "rule new: \\x y. x + y => \\x. Flip x\ncombinator Flip x y = y + x",
     "(\\x y. x + y) true false"},
    {"remainder of a negative", "rule new: \\x. x % 2 != 0 => \\x. x % 2 == 1",
     "(\\x. x % 2 != 0) (-3)"},
    {"division by minus one", "rule new: \\x. x / k * 0 => \\x. begin x / 1; 0 end where k != 0",
     "(\\x. x / (-1) * 0) (-4611686018427387904)"},
    {"condition one too wide",
     "rule new: \\x. x % 8 < k => \\x. begin x % 8; true end where k >= 7", "(\\x. x % 8 < 7) 15"},
    {"a pair of magic values",
     "combinator M x y = let s = x + y in if s == 90210 then (if x - 3 * y == 2 then 0 else s) "
     "else s\n"
     "rule new: \\x y. x + y => M",
     "(\\x y. x + y) 67658 22552"},
    {"equality is not reflexive", "rule new: \\x. x == x => K true", "(\\x. x == x) [not]"},
    {"null as a comparison", "rule new: \\x. x == [] => null", "(\\x. x == []) 1"},
    {"two maps fused", "rule new: \\x. map c1 (map c2 x) => \\x. map (compose c1 c2) x",
     "(\\x. map print (map print x)) [1, 2]"},
    {"a returned function eta-reduced", "rule new: \\x. cons (\\y. x y) e => \\x. cons x e",
     "(\\x. cons (\\y. x y) []) 1"},
    {"escape that leaks expires", "rule new: \\x. escape j in \\y. j y => \\x. I",
     "(\\x. escape j in \\y. j y) 0 1"},
    {"escape called from inside its operand",
     "rule new: \\x. escape j in print e => \\x. print (escape j in e)",
     "(\\x. escape j in print (j 1)) 0"},
    {"thunk run twice by its taker", "rule new: \\x. x (\\y. e) => \\x. x (K e) where y not in e",
     "(\\x. x (\\y. print 1)) (\\t. 0)"},
    {"third call differs", "rule new: \\x. x (\\p q s t. q) => \\x. x (\\p q s. K s)",
     "(\\x. x (\\p q s t. q)) (\\f. f 1 2 3 4)"},
    {"constant head taken for first-order", "rule new: \\x. k x e => \\x. let v = e in k x v",
     "(\\x. print x (print 2)) not"},
    {"repeated term shared", "combinator TWO v = [v, v]\nrule new: \\x. [e, e] => \\x. TWO e",
     "(\\x. [print x, print x]) 1"},
    {"binders exchanged in a repeated term", "rule new: \\x y. e x y => \\y x. e y x where x in e",
     "(\\x y. (\\a b. x) x y) 1 2"},
    {"scratch reference in a combinator",
     "combinator SUB f g x = begin tmp := f x; let b = g x in !tmp - b end\n"
     "rule new: \\x. e1 - e2 => SUB (\\x. e1) (\\x. e2)",
     "(\\x. x - (x - 1 - 1)) 5"},
    {"only on translated code", "rule new: \\x. C (B c I) c2 => \\x. K (c c2)",
     "(\\f a x w. f w a) print 1 0 not"},
    {"recursion that is dropped",
     "rule new: \\x. let rec f y = f y in begin f x; e end => \\x. e where f not in e", NULL},
};

static const Subtle sound[] = {
    // Either way both hold x, whether or not they are one reference.
    {"stores of one value commuted", "rule new: \\x. begin r := x; s := x; e end => \\x. begin s "
                                     ":= x; r := x; e end where any r, any s"},
    // `print` reads no reference and cannot fail.
    {"store moved past print",
     "rule new: \\x. begin r := x; print x; e end => \\x. begin print x; r := x; e end"},
    // If + fails the program ends, and nothing sees the store.
    {"dead store before a failure",
     "rule new: \\x. begin r := 0; r := x + 1 end => \\x. r := x + 1"},
    // A reference is never unset again.
    {"read that cannot fail",
     "rule new: \\x. begin r := x; e1; !r; e2 end => \\x. begin r := x; e1; e2 end"},
    // Both check x first, under the name +; x + 1 overflows only if x + 3 does.
    {"constants of one sign folded", "rule new: \\x. x + 1 + 2 => \\x. x + 3"},
    // Truncation commutes for positive divisors, and nothing overflows.
    {"two divisions", "rule new: \\x. x / 2 / 3 => \\x. x / 6"},
    // The remainder lies between -7 and 7.
    {"comparison decided by a condition",
     "rule new: \\x. x % 8 < k => \\x. begin x % 8; true end where k > 7"},
    // == gives a boolean or fails, so neither `not` nor `if` can fail.
    {"negation swaps the branches",
     "rule new: \\x. if not (e == e0) then e1 else e2 => \\x. if e == e0 then e2 else e1"},
    // Neither operation can fail on a non-empty list, and `head` fails first on anything else.
    {"list rebuilt", "rule new: \\x. cons (head x) (tail x) => \\x. begin head x; x end"},
    // j is applied in tail position, after e, which cannot reach it.
    {"escape at once", "rule new: \\x. escape j in print (j e) => \\x. e where j not in e"},
    // Making a closure has no effect.
    {"recursion that is never called",
     "rule new: \\x. let rec f y = e1 in e2 => \\x. e2 where f not in e2"},
    // compose waits for its third operand.
    {"compose unfolded", "rule new: \\x. compose e1 e2 => \\x. B e1 e2"},
    // An atom has no effect, and `\\y. c` is K c.
    {"equal functions stored", "rule new: \\x. r := [\\y. c, x] => \\x. r := [K c, x] where any r"},
    // Both run e twice with the same variables, in the same order.
    {"repeated term passed once", "combinator TWICE f x = let a = f x in cons a (f x)\nrule new: "
                                  "\\x. cons e e => TWICE (\\x. e)"},
    // The identity keeps each item, and `map` fails on the same things.
    {"map of the identity twice", "rule new: \\x. map (\\y. y) (map c x) => \\x. map c x", NULL,
     true},
    // f is not recursive, and no program can tell its cell from the function.
    {"let rec as let",
     "rule new: \\x. let rec f y = e1 in e2 => \\x. let f = \\y. e1 in e2 where f not in e1", NULL,
     true},
};

static const char *file_of(const Subtle *subtle) {
    return scratch_file("subtle.rules", string_format("%s\ninclude c1\n", subtle->rules));
}

static void judge(const Subtle *subtle, Soundness truth) {
    Judgements all = soundness_judge(variant_parse(file_of(subtle)), (JudgeOptions){0});
    const Judgement *judgement = all.judgements.items[0];
    cr_expect(judgement->soundness == truth ||
                  (subtle->beyond_prover && judgement->soundness == SOUNDNESS_UNKNOWN),
              "%s is %s: %s", subtle->name, soundness_name(judgement->soundness),
              judgement->reason);
}

static void judge_unsound(void *data) {
    (void)data;
    for (size_t i = 0; i < LENGTH(unsound); i++) {
        judge(&unsound[i], SOUNDNESS_REFUTED);
        if (!unsound[i].witness) // it does not end
            continue;
        Evaluation wrong = evaluate(file_of(&unsound[i]), unsound[i].witness);
        Evaluation right = evaluate("classic", unsound[i].witness);
        cr_expect(wrong.status <= STATUS_ERROR && right.status <= STATUS_ERROR &&
                      !(string_equal(wrong.value, right.value) &&
                        string_equal(wrong.output, right.output) &&
                        string_equal(wrong.message, right.message)),
                  "%s: no witness %s", unsound[i].name, wrong.message);
    }
}

static void judge_sound(void *data) {
    (void)data;
    for (size_t i = 0; i < LENGTH(sound); i++)
        judge(&sound[i], SOUNDNESS_PROVED);
}

Test(prove_subtle, unsound_rules_are_refuted) {
    require_solver();
    succeed(judge_unsound, NULL);
}

Test(prove_subtle, sound_rules_are_proved) {
    require_solver();
    succeed(judge_sound, NULL);
}
