// The verifier on steps that are written out here, and the translations that once went wrong.
#include <ctype.h>

#include "core/rules/combinator.h"
#include "core/rules/verify/verify.h"
#include "tests/core/rules/fixture.h"

// A term's text as a tree. One name is one variable, whatever binds it. `fold_ a b` is a
// pre-evaluated `a b`, and `C2` is the C that takes its second operand first. `unused_` is
// the variable of a suspension.
static const Expr *tree_of(const RuleSet *set, Map *variables, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return expr_constant(term->constant);
    if (term->kind == TERM_LAMBDA)
        return expr_lambda(tree_of(set, variables, term_variable(term->lambda.parameter)),
                           tree_of(set, variables, term->lambda.body));
    if (term->kind == TERM_APPLY) {
        const Expr *function = tree_of(set, variables, term->apply.function);
        const Expr *argument = tree_of(set, variables, term->apply.argument);
        if (function->kind == EXPR_APPLY && function->function->kind == EXPR_VARIABLE &&
            string_equal(function->function->name, "fold_"))
            return expr_folded(function->argument, argument);
        return expr_apply(function, argument);
    }
    Name name = string_equal(term->variable.name, "unused_") ? name_of("#") : term->variable.name;
    if (isupper(name[0]))
        return expr_symbol((Symbol){name_from_bytes(name, 1), name[1] == '2' ? 2 : 0,
                                    combinator_named(set, name_from_bytes(name, 1))->index});
    if (!map_get(variables, name))
        map_put(variables, name, (intptr_t)expr_variable(name, variables->count + 1));
    return (const Expr *)map_get(variables, name);
}

static const Expr *tree_from(const RuleSet *set, Map *variables, const char *text) {
    const Term *closed =
        program_from_string(string_format("\\S K I B C C2 fold_ unused_ a b x y z. 0 (%s)", text));
    for (closed = purify(closed, NATIVE_NONE); closed->kind == TERM_LAMBDA;)
        closed = closed->lambda.body;
    return tree_of(set, variables, closed->apply.argument);
}

typedef struct {
    const char *rule; // or NULL for a pre-evaluation
    const char *before;
    const char *after;
    const char *fault; // a part of it, or NULL
} Example;

static const Example examples[] = {
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x a", "S (\\y. y) (\\z. a)", NULL},
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x a", "S (\\x. a) (\\x. x)", "`e1` matched"},
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x a", "S (\\x. x) (\\a. a)", "another binder"},
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x a", "S (\\y. x) (\\y. a)", "another binder"},
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x a", "B (\\x. x) (\\x. a)", "has S"},
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x a", "S (\\x. x)", "more operands"},
    {"\\x. e1 e2 => S (\\x. e1) (\\x. e2)", "\\x. x", "S (\\x. x) (\\x. x)", "an application"},
    {"\\x y. x => K", "\\x y. x", "K", NULL},
    {"\\x y. x => K", "\\x x. x", "K", "its variable x"},
    {"\\x. e => K (\\x x. e)", "\\x. x", "K (\\y z. z)", NULL},
    {"\\x. e => K (\\x x. e)", "\\x. x", "K (\\y z. y)", "another binder"},
    {"\\x. e => K (\\x z. e)", "\\x. x", "K (\\x x. x)", "another binder"},
    {"\\x. (\\y. e1) (\\z. e2) => \\x y z. e1 e2", "\\x. (\\y. y) (\\y. y)", "\\x y z. y z", NULL},
    {"\\x. (\\y. e1) (\\z. e2) => \\x y z. e1 e2", "\\x. (\\y. y) (\\y. y)", "\\x y y. y y",
     "`e1`"},
    {"\\x. e e => I", "\\x. (\\y. y x) (\\z. z x)", "I", NULL},
    {"\\x. e e => I", "\\x. (\\y. y x) (\\x. x x)", "I", "`e` matched"},
    {"\\x. e e => I", "\\x. (\\y z. y) (\\y z. z)", "I", "`e` matched"},
    {"\\x. e e => I", "\\x. a b", "I", "`e` matched"},
    {"\\x. e => I where x not in e", "\\x x. x", "I", NULL},
    {"\\x. e => I where x not in e", "\\x y. a x", "I", "condition"},
    {"\\x. e => I where x in e", "\\x x. x", "I", "condition"},
    {"\\x. e => I where e closed", "\\x. (\\a. a) a", "I", "condition"},
    {"\\x. k => I where k < 3", "\\x. 2", "I", NULL},
    {"\\x. k => I where k < 3", "\\x. 3", "I", "condition"},
    {"\\x. k => I where k != 3", "\\x. true", "I", "condition"},
    {"\\x. k => I", "\\x. a", "I", "has k"},
    {"\\x. c => I", "\\x. x", "I", "has c"},
    {"\\x. c => I", "\\x. K 1", "I", "has c"},
    {"\\x. c => I", "\\x. fold_ K 1", "I", NULL},
    {"\\x. u => I", "\\x y. 1", "I", "has u"},
    {"\\x. u => I", "\\x. a x", "I", "has u"},
    {"\\x. m => I", "\\x y. a", "I", "has m"},
    {"\\x. begin e1; e2 end => I", "\\x. begin x; x end", "I", NULL},
    {"\\x. begin e1; e2 end => I", "\\x. begin x; unused_ end", "I", "ignores its variable"},
    {"\\x. e + 0 => I", "\\x. x + 1", "I", "has 0"},
    {"\\x. r := !r => I where any r", "\\x. acc := !acc", "I", NULL},
    {"\\x. r := !r => I where any r", "\\x. acc := !other", "I", "has r"},
    {"\\x. e c => C (\\x. e) c", "\\x. x 1", "fold_ C2 1 (\\x. x)", NULL},
    {"\\x. c1 c2 => C c1 c2", "\\x. 1 a", "C2 a 1", "no constant"},
    {"\\x. e c => C (\\x. e) c", "\\x. x 1", "fold_ C 1 (\\x. x)", "an abstraction"},
    {"\\x. c1 c2 => c1 c2", "\\x. K 1", "fold_ K 1", "an application"},
    {"\\x. K e => I", "\\x. fold_ K 1", "I", "an application"},
    {"K e => I", "fold_ K 1", "I", NULL},
    {"C e1 e2 => B e1 e2", "C2 1 a", "B 1 a", "another order"},
    {"\\x. e1 e2 => I\nrule last: \\x. u => K u", "\\x. a b", "K (a b)", "comes first"},
    {NULL, "K 1", "fold_ K 1", NULL},
    {NULL, "K 1", "fold_ K 2", "another application"},
    {NULL, "K a", "fold_ K a", "no constant"},
    {NULL, "I 1", "fold_ I 1", "would run"},
    {NULL, "fold_ K 1 2", "fold_ (fold_ K 1) 2", "would run"},
    {NULL, "print 1", "fold_ print 1", "no combinator"},
};

static void judge_examples(void *unused) {
    (void)unused;
    for (const Example *example = examples; example < examples + LENGTH(examples); example++) {
        const char *rule = example->rule ? example->rule : "\\x. x => I";
        const Algorithm *algorithm =
            algorithm_from(string_format("pre-eval hand\nrule r: %s\ninclude bcn", rule));
        Map variables = {0};
        RewriteStep step = {example->rule ? STEP_RULE : STEP_PRE_EVALUATION,
                            algorithm,
                            1,
                            algorithm->rules.items[strchr(rule, '\n') != NULL],
                            tree_from(algorithm->set, &variables, example->before),
                            tree_from(algorithm->set, &variables, example->after)};
        const char *fault = verify_fault(&step);
        cr_expect(example->fault ? fault && strstr(fault, example->fault) : !fault,
                  "%s\n  on %s => %s: %s", rule, example->before, example->after,
                  fault ? fault : "right");
    }
}

Test(verify, tells_right_steps_from_wrong_ones) {
    succeed(judge_examples, NULL);
}

static void translate_example(void *rewriter) {
    rewriter_translate(rewriter, purify(program_from_string("\\f x. 1 x"), NATIVE_NONE), NULL);
}

// The matcher goes by a pattern's own marks, and the verifier by the conditions.
static void mislead_the_matcher(void *unused) {
    (void)unused;
    Algorithm *algorithm = algorithm_from("rule drop: \\x. e x => I where e closed\ninclude favb");
    algorithm->rules.items[0]->conditions.items[0].kind = CONDITION_IN;
    algorithm->rules.items[0]->guarded = false;
    verify_translations();
    Outcome outcome = attempt(translate_example, (void *)rewriter_new(algorithm));
    cr_assert_eq(outcome.status, STATUS_WRONG);
    assert_contains(outcome.message, "step 1 of the translation by `mine` is wrong");
    assert_contains(outcome.message, "rule drop: \\x. e x => I");
    assert_contains(outcome.message, "before: \\x. 1 x\n  after:  I");
}

Test(verify, a_translation_stops_at_its_first_wrong_step) {
    succeed(mislead_the_matcher, NULL);
}

Test(verify, compile_counts_the_steps_and_prints_the_same_code) {
    Ran ran = shell("varelim compile -v favb --verify -e '\\x y. x'");
    assert_exit(ran, 0);
    cr_assert_str_eq(ran.out, "S (K K) I\n");
    cr_assert_str_eq(ran.err, "steps verified: 4\n"); // av, f, av and b
    ran = shell("varelim compile -v debruijn --verify -e 1");
    assert_exit(ran, 2);
    assert_contains(ran.err, "no steps to verify");
}

Test(verify, three_copies_of_an_abstraction_keep_their_own_variables) {
    const char *path =
        rules("rule spread: \\x. 1 e => \\x. 2 e e e\n"
              "rule nest: \\x. 2 (\\a. e1) (\\b. e2) (\\d. e3) => \\x a b d. [e1, e2, e3]\n"
              "include c2\n");
    cr_assert_str_eq(evaluate(path, "(\\x. 1 (\\n. n)) 0 4 5 6").value, "[4, 5, 6]");
}

// `\f. f (K 1)` is C with its second operand first, until `again` makes that no constant.
Test(verify, a_pattern_does_not_take_a_reordered_combinator_for_the_plain_one) {
    const char *path = rules("pre-eval hand\n"
                             "finally again: K 1 => I (K (I 1))\n"
                             "finally same: C e1 e2 => S e1 (K e2)\n"
                             "include bcn\n");
    cr_assert_str_eq(evaluate(path, "(\\u f. f (\\v. 1)) 0 (\\g. g 0 + 1)").value, "2");
}

Test(verify, the_shared_miscompiled_sets_run_rightly) {
    static const char *const files[] = {"captured-operand", "shared-abstraction"};
    for (size_t i = 0; i < LENGTH(files); i++) {
        const char *path = shared_file(string_format("rule-cases/miscompiled/%s.rules", files[i]));
        Ran witness = shell("sed -n '1s/.*witness: //p' '%s'", path);
        cr_expect_str_eq(evaluate(path, witness.out).value, i ? "[7, 7, 7]" : "1");
    }
}
