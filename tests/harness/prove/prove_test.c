// `varelim prove` as a user meets it.
#include <jansson.h>

#include "harness/prove/soundness.h"
#include "tests/harness/prove/solver.h"

static Ran prove(const char *options, const char *rules) {
    scratch_file("my é.rules", string_format("%s\n", rules));
    return shell("varelim prove %s 'my é.rules'", options);
}

static Ran without_programs(const char *arguments) {
    return shell("program=$(command -v varelim); PATH=/nowhere CC=false \"$program\" %s",
                 arguments);
}

static void prove_shipped(void *data) {
    (void)data;
    Evaluators all = registry_evaluators();
    Strings names = {0};
    for (size_t i = 0; i < all.count; i++)
        if (soundness_applies(variant_parse(all.items[i]->name)) &&
            all.items[i]->strategy != STRATEGY_NEED)
            vector_push(&names, all.items[i]->name);
    Ran ran = without_programs(string_format("prove %s", strings_join(&names, " ")));
    assert_exit(ran, 0);
    assert_contains(ran.out, "diller: proved\n");
    assert_contains(ran.out, "  proved   s2-selective (15 members)\n");
    assert_lacks(ran.out, "warning");
}

Test(prove, every_shipped_set_by_value_is_proved_with_no_solver_and_no_compiler) {
    succeed(prove_shipped, NULL);
}

Test(prove, each_unsound_example_is_refuted_by_a_command_that_goes_wrong) {
    const char *examples[] = {"a", "d", "e", "eta"};
    for (size_t i = 0; i < LENGTH(examples); i++) {
        Ran ran = shell("varelim prove \"$SOURCE\"/variants/rules/unsound/%s.rules", examples[i]);
        assert_exit(ran, 1);
        assert_contains(ran.out, string_format("\n  refuted  %s\n", examples[i]));
        const char *command = strings_split(strstr(ran.out, "varelim run "), '\n').items[0];
        cr_assert_str_neq(shell("%s 2>&1", command).out, shell("%s -v classic 2>&1", command).out);
    }
}

Test(prove, a_rule_that_needs_an_earlier_one_is_refuted_without_it) {
    assert_contains(shell("varelim prove fab").out, "proved   a, as f comes first");
    assert_exit(shell("varelim prove fab:without=f"), 1);
    assert_exit(prove("", "rule f: \\x. e1 e2 => S (\\x. e1) (\\x. e2) where e1 closed\n"
                          "rule a: \\x. u => K u\ninclude favb"),
                1);
}

Test(prove, the_reason_names_the_order_and_json_says_the_same) {
    Ran ran = prove("--json", "combinator SNOC b a = cons a b\n"
                              "rule swap: \\x. cons e1 e2 => \\x. SNOC e2 e1\ninclude c1");
    assert_exit(ran, 1);
    const char *verdict;
    const char *reason;
    const char *program;
    json_t *json = json_loads(ran.out, 0, NULL);
    json_t *rule = json_array_get(json_object_get(json_array_get(json, 0), "rules"), 0);
    cr_assert_eq(json_unpack(rule, "{ss ss ss}", "verdict", &verdict, "reason", &reason, "program",
                             &program),
                 0, "%s", ran.out);
    cr_assert_str_eq(verdict, "refuted");
    assert_contains(reason, "the left side runs e1 first; the right side runs e2 first");
    const char *text = shell("varelim prove 'my é.rules'").out;
    assert_contains(text, reason);
    assert_contains(text, program);
    json_decref(json);
}

Test(prove, an_undecided_rule_is_not_blamed_for_a_wrong_one_beside_it) {
    Ran ran = prove("", "rule copy: \\x. map (\\y. y) (map c x) => \\x. map c x\n"
                        "rule wrong: \\x. map c x => K []\ninclude c1");
    assert_exit(ran, 1);
    assert_contains(ran.out, "  unknown  copy\n    the proof stops here: ");
    assert_contains(ran.out, "  refuted  wrong\n");
}

Test(prove, a_wrong_rule_that_is_hidden_is_unknown) {
    scratch_file("wrong.rules", "rule wrong: \\x. x => K 0\n");
    Ran ran = prove("", "include favb\ninclude \"wrong.rules\"");
    assert_exit(ran, 3);
    assert_contains(ran.out, "  unknown  wrong\n");
    assert_contains(ran.out, "but b hides it");
}

Test(prove, one_wrong_member_refutes_its_schema_and_is_named) {
    Ran ran = prove("", "for op in + * -\nfor xs… in 1 to 2\nfor x in xs…\n"
                        "rule zero: \\xs…. op 0 x => \\xs…. op x 0\ninclude c1");
    assert_exit(ran, 1);
    assert_contains(ran.out, "  refuted  zero (9 members), at zero.");
    assert_contains(ran.out, "subtract");
}

Test(prove, a_lost_tail_call_is_a_warning) {
    Ran ran =
        prove("", "combinator IFN p a b x = if p x then a x else head [b x]\n"
                  "rule new: \\x. if e1 then e2 else e3 => IFN (\\x. e1) (\\x. e2) (\\x. e3)");
    assert_exit(ran, 0);
    assert_contains(ran.out, "warning: the left side runs e3 as a tail call");
}

Test(prove, a_fact_about_integers_needs_the_solver) {
    scratch_file("le.rules", "rule le: \\x. x + 0 < 5 => \\x. x + 0 <= 4\ninclude c1\n");
    Ran ran = without_programs("prove le.rules");
    assert_exit(ran, 3);
    assert_contains(ran.out, "install the package z3");
    require_solver();
    assert_exit(shell("varelim prove le.rules"), 0);
}

Test(prove, a_solver_that_complains_proves_nothing) {
    scratch_file("le.rules", "rule le: \\x. x + 0 < 5 => \\x. x + 0 <= 4\ninclude c1\n");
    scratch_file("bin/z3", "#!/bin/sh\necho '(error \"line 1\")'; echo unsat\n");
    assert_exit(shell("chmod +x bin/z3; PATH=$PWD/bin:$PATH varelim prove le.rules"), 3);
}

Test(prove, the_trace_has_the_sides_in_columns) {
    const char *out = shell("varelim prove --trace favb | tr -s ' '").out;
    assert_contains(out, " runs e1 | runs e1\n which gives ?1\n runs e2 | runs e2\n");
}

Test(prove, refuses_what_is_no_rule_set_before_any_proof) {
    Ran ran = shell("varelim prove c1 classic");
    assert_exit(ran, 2);
    cr_assert_str_empty(ran.out);
    assert_contains(ran.err, "`varelim check classic`");
}

static void ask_for_verdicts(void *data) {
    (void)data;
    const char *wrong = scratch_file("a.rules", "rule a: \\x. u => K u\ninclude favb\n");
    cr_assert_eq(soundness_of(variant_parse("c2")), SOUNDNESS_PROVED);
    cr_assert_eq(soundness_of(variant_open(wrong)), SOUNDNESS_REFUTED);
    cr_assert_eq(soundness_of(variant_parse("classic")), SOUNDNESS_UNKNOWN);
    cr_assert_eq(soundness_of(variant_parse(scratch_file("b.rules", "rule"))), SOUNDNESS_UNKNOWN);
}

Test(prove, the_verdict_of_a_set_never_fails) {
    succeed(ask_for_verdicts, NULL);
}
