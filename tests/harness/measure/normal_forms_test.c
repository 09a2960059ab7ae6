// `bench` on normal forms, and on variants that take pure programs only.
#include "tests/harness/measure/fixture.h"

static Ran bench_forms(const char *variants, const char *forms) {
    scratch_file("t.lam", "\\f.\\x.(\\y.y) f x\n(\\a.\\b.a) (\\c.c)\n");
    if (forms)
        scratch_file("t.nf.lam", forms);
    return shell("varelim bench --normal-form --dialect lambda-n-ways -p t.lam --rounds 1 "
                 "-o out.json %s",
                 variants);
}

static const Cell *cell_of(const char *variant, Status status) {
    return assert_cell(scratch_results("out.json"), "t", 0, variant, status);
}

Test(bench_forms, are_checked_against_the_file_beside_up_to_names) {
    Ran ran = bench_forms("-v kam,classic", "-- a comment\n\\p.\\q.p q\n\\z.\\z.z\n");
    assert_exit(ran, 0);
    const Cell *cell = cell_of("kam", STATUS_OK);
    cr_assert_str_eq(cell->checked_against, "known");
    cr_assert_str_eq(cell->answer, "[\\x0.\\x1.x0 x1, \\x0.\\x1.x1]");
    cell_of("classic", STATUS_OK);
}

Test(bench_forms, another_variable_or_an_eta_reduct_is_wrong) {
    static const char *const others[] = {"\\p.\\q.p q\n\\y.\\z.y\n", "\\p.p\n\\y.\\z.z\n"};
    for (size_t i = 0; i < LENGTH(others); i++) {
        Ran ran = bench_forms("-v kam", others[i]);
        assert_exit(ran, 1);
        cell_of("kam", STATUS_WRONG);
    }
}

Test(bench_forms, a_file_that_cannot_hold_the_answers_is_refused) {
    Ran ran = bench_forms("-v kam", "\\p.\\q.p q\n");
    assert_exit(ran, 2);
    assert_contains(ran.err, "a normal form for each term of t.lam: 2, not 1");
    ran = bench_forms("-v kam", "\\p.\\q.p q\n\\a.(\\b.b) a\n");
    assert_exit(ran, 2);
    assert_contains(ran.err, "t.nf.lam:2:5: this is not a normal form");
}

static Ran bench_entry(const char *program, const char *keys) {
    scratch_file("t.lam", program);
    scratch_file("s.json", string_format("{\"programs\": [{\"program\": \"t.lam\", %s}]}", keys));
    return shell("varelim bench s.json -v sestoft --rounds 1 -o out.json");
}

Test(bench_forms, a_suite_gives_the_form_at_each_size) {
    Ran ran =
        bench_entry("\\n f. f (n + 1)", "\"normal_form\": true, \"sizes\": [1, 2], "
                                        "\"answers\": {\"1\": \"λg. g 2\", \"2\": \"λg. g 2\"}");
    assert_exit(ran, 1);
    assert_cell(scratch_results("out.json"), "t", 1, "sestoft", STATUS_OK);
    assert_cell(scratch_results("out.json"), "t", 2, "sestoft", STATUS_WRONG);
}

Test(bench_answers, a_list_may_be_typed_with_any_spaces) {
    Ran ran =
        bench_entry("\\n. [n, 12]", "\"sizes\": [1, 2, 3], \"answers\": {\"1\": \"[1,\u00A012]\", "
                                    "\"2\": \" [ 2 ,12 ]\", \"3\": \"[3, 1 2]\"}");
    assert_exit(ran, 1);
    assert_cell(scratch_results("out.json"), "t", 1, "sestoft", STATUS_OK);
    assert_cell(scratch_results("out.json"), "t", 2, "sestoft", STATUS_OK);
    assert_cell(scratch_results("out.json"), "t", 3, "sestoft", STATUS_WRONG);
}

Test(bench_forms, a_set_that_uses_eta_is_checked_up_to_it_and_no_further) {
    Ran ran = bench_forms("-v graph-miranda,graph-ski", "\\p.\\q.p q\n\\y.\\z.z\n");
    assert_exit(ran, 0);
    assert_contains(ran.err, "up to η");
    cr_assert_str_eq(cell_of("graph-miranda", STATUS_OK)->answer, "[\\x0.x0, \\x0.\\x1.x1]");
    assert_exit(bench_forms("-v graph-miranda,graph-ski", "\\p.p\n\\y.\\z.z\n"), 1);
    cell_of("graph-miranda", STATUS_OK);
    cell_of("graph-ski", STATUS_WRONG);
    assert_exit(bench_forms("-v graph-miranda", "\\p.\\q.q p\n\\y.\\z.z\n"), 1);
    cell_of("graph-miranda", STATUS_WRONG);
}

Test(bench_forms, a_baseline_that_uses_eta_agrees_with_an_exact_form) {
    Ran ran = bench_forms("--baseline graph-miranda -v kam", NULL);
    assert_exit(ran, 0);
    cr_assert_str_eq(cell_of("kam", STATUS_OK)->checked_against, "baseline");
}

Test(bench_pure, an_impure_program_is_skipped_with_the_reason_and_refused_by_run) {
    scratch_file("t.lam", "\\n.\n  escape k in n");
    Ran ran = shell("varelim bench -p t.lam --sizes 0 -v graph-ski --rounds 1 -o out.json");
    assert_exit(ran, 0);
    assert_contains(cell_of("graph-ski", STATUS_SKIPPED)->message, "this one uses `escape`");
    ran = shell("varelim run -v graph-ski t.lam 0");
    assert_exit(ran, 2);
    assert_contains(ran.err, "t.lam:2:3: `graph-ski` takes pure programs only");
}
