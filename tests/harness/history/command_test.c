// `varelim history` as a user runs it.
#include "core/base/heap.h"
#include "harness/results/machines.h"
#include "tests/harness/history/fixture.h"

// Of v0 and v1 on p0, with a rise of 10% in v1 at `step`, if that is not 0.
static MadeUpRuns counted(size_t commits, size_t step) {
    return made_up_history(&(Scenario){commits, 2, 1, METRIC_INSTRUCTIONS,
                                       .planted = {{step, step ? 1.1 : 0, 0, 1, 0}}},
                           1);
}

static void scale(const MadeUpRuns *runs, size_t first, double ratio) {
    for (size_t i = first; i < runs->count; i++) {
        Cell *cell = fixture_edit(runs->items[i], 1);
        cell->instructions = (int64_t)((double)cell->instructions * ratio);
    }
}

// As `track` records it.
static void set_message(const MadeUpRuns *runs, size_t commit, const char *message) {
    Results *results = runs->items[commit];
    results->revision = (Revision){results->build.commit, made_up_commit(commit - 1),
                                   results->build.commit_date, message};
}

static Ran expect(const MadeUpRuns *runs, const char *options, int exit_code, const char *words) {
    save_history(runs);
    Ran ran = shell("varelim history store %s", options);
    assert_exit(ran, exit_code);
    assert_contains(ran.out, words);
    return ran;
}

Test(history, json_names_the_commits_on_each_side_of_a_step) {
    MadeUpRuns runs = counted(5, 3);
    json_t *root = json_loads(expect(&runs, "--json", 1, "\"order\": \"dates\"").out, 0, NULL);
    const char *kind, *variant, *program, *before, *after;
    int size, accepted;
    double ratio;
    cr_assert_eq(json_unpack(root, "{s[{ss ss ss si ss ss sf sb}!]}", "changes", "kind", &kind,
                             "variant", &variant, "program", &program, "size", &size, "before",
                             &before, "after", &after, "ratio", &ratio, "accepted", &accepted),
                 0);
    cr_assert_str_eq(
        string_format("%s %s %s %d %g %d", kind, variant, program, size, ratio, accepted),
        "step v1 p0 10 1.1 0");
    cr_assert_str_eq(before, made_up_commit(2));
    cr_assert_str_eq(after, made_up_commit(3));
    json_decref(root);
}

Test(history, the_threshold_is_that_of_the_gate_and_can_be_moved) {
    MadeUpRuns runs = counted(4, 0);
    scale(&runs, 2, 1.01);
    expect(&runs, "", 0, "No step and no drift");
    expect(&runs, "--threshold 0.5", 1, "+1.00% instructions in v1, not accepted");
}

Test(history, small_steps_far_apart_add_up_to_a_drift) {
    MadeUpRuns runs = counted(30, 0);
    scale(&runs, 5, 1.008);
    scale(&runs, 20, 1.008);
    expect(&runs, "", 1, "Drift over 16 commits");
}

Test(history, a_step_within_a_drift_is_told_apart) {
    Scenario scenario = {40, 2, 1, METRIC_INSTRUCTIONS,
                         .planted = {{1, 1.003, 40, 1, 0}, {20, 1.05, 0, 1, 0}}};
    MadeUpRuns runs = made_up_history(&scenario, 1);
    Ran ran = expect(&runs, "", 1, string_format("Step at %.7s", made_up_commit(20)));
    assert_contains(ran.out, "Drift over 19 commits");
}

Test(history, to_lose_a_gain_is_to_be_slower_and_to_undo_a_loss_is_not) {
    MadeUpRuns runs = counted(6, 2);
    scale(&runs, 4, 1 / 1.1);
    expect(&runs, "", 0, "+10.00% instructions in v1, undone since");
    scale(&runs, 5, 0.8);
    expect(&runs, "", 0, "-20.00% instructions in v1, an improvement");
    runs = counted(6, 4);
    scale(&runs, 2, 1 / 1.1);
    expect(&runs, "", 1, "not accepted");
}

Test(history, a_trailer_accepts_its_own_step_up_to_its_percentage) {
    MadeUpRuns runs = counted(6, 2);
    set_message(&runs, 2, "Check bounds\n\nAccept-slowdown: v1 p0 10%");
    assert_contains(expect(&runs, "", 0, "in v1, accepted").out, ": Check bounds");
    expect(&runs, "--json", 0, "\"accepted\": true");
    set_message(&runs, 2, "Accept-slowdown: v1 5");
    expect(&runs, "", 1, "not accepted");
    set_message(&runs, 2, "Accept-slowdown: v0");
    expect(&runs, "", 1, "not accepted");
}

Test(history, a_trailer_pardons_no_later_step_and_an_earlier_one_only_if_it_made_none) {
    MadeUpRuns runs = counted(8, 2);
    set_message(&runs, 1, "Accept-slowdown: v1");
    expect(&runs, "", 1, "not accepted");
    set_message(&runs, 5, "Accept-slowdown: v1");
    expect(&runs, "", 0, "accepted");
    scale(&runs, 5, 1.2);
    assert_contains(expect(&runs, "", 1, "+10.00% instructions in v1, not accepted").out,
                    "+20.00% instructions in v1, accepted");
}

Test(history, a_drift_is_accepted_only_up_to_the_trailer) {
    MadeUpRuns runs = made_up_history(
        &(Scenario){20, 2, 1, METRIC_INSTRUCTIONS, .planted = {{1, 1.003, 20, 1, 0}}}, 1);
    set_message(&runs, 10, "Accept-slowdown: v1");
    expect(&runs, "", 1, "Drift");
    set_message(&runs, 18, "Accept-slowdown: v1");
    expect(&runs, "", 0, "in v1, accepted");
}

Test(history, a_new_compiler_or_library_splits_a_series_and_is_blamed_on_no_commit) {
    MadeUpRuns runs = counted(8, 3);
    for (size_t i = 0; i < runs.count; i++) {
        runs.items[i]->build.compiler = i < 3 ? "gcc 12" : "gcc 13";
        runs.items[i]->machine.libraries = i < 6 ? "libc 1" : "libc 2";
    }
    Ran ran = expect(&runs, "", 0,
                     "2 series are split by a change of the compiler (gcc 12, then gcc 13)");
    assert_contains(ran.out, "the libraries (libc 1, then libc 2)");
    expect(&runs, "--json", 0, "\"changes\": []");
}

Test(history, a_slowdown_outlives_a_split_until_it_is_undone) {
    MadeUpRuns runs = counted(8, 2);
    for (size_t i = 4; i < runs.count; i++)
        runs.items[i]->build.compiler = "gcc 13";
    expect(&runs, "", 1, "not accepted");
    scale(&runs, 6, 1 / 1.1);
    expect(&runs, "", 0, "undone since");
    for (size_t i = 4; i < 6; i++)
        runs.items[i]->build.compiler = runs.items[0]->build.compiler;
    expect(&runs, "", 0, "undone since");
    for (size_t i = 6; i < runs.count; i++)
        fixture_edit(runs.items[i], 1)->program_hash = "less work";
    expect(&runs, "", 1, "not accepted");
}

Test(history, hosted_runners_form_a_series_by_name_for_each_processor) {
    Scenario scenario = {30, 2, 1, METRIC_TIME, .noise = 0.01, .planted = {{15, 1.3, 0, 1, 0}}};
    MadeUpRuns runs = made_up_history(&scenario, 1);
    for (size_t i = 0; i < runs.count; i++)
        runs.items[i]->machine.id = string_format("job%zu", i);
    assert_contains(expect(&runs, "", 2, "--machine NAME").out, "no two of these commits");
    for (size_t i = 0; i < runs.count; i++) {
        machine_set_name(&runs.items[i]->machine, "hosted");
        runs.items[i]->machine.cpu = i % 2 ? "Odd CPU" : "Even CPU";
    }
    Ran ran = expect(&runs, "", 1, "(Even CPU, then Odd CPU)");
    assert_contains(ran.out, string_format("after %.7s, first measured at %.7s", made_up_commit(13),
                                           made_up_commit(15)));
}

Test(history, a_slow_newest_run_is_a_slow_day_if_all_variants_share_it) {
    Scenario scenario = {
        20, 3, 2, METRIC_TIME, .noise = 0.02, .planted = {{18, 1.4, 0, EVERY, EVERY}}};
    MadeUpRuns runs = made_up_history(&scenario, 1);
    expect(&runs, "", 0, "If that lasts");
    scenario.planted[0].variant = 1;
    runs = made_up_history(&scenario, 1);
    expect(&runs, "", 1, "time in v1, not accepted");
    scenario.planted[0] = (Planted){10, 1.4, 0, EVERY, EVERY};
    runs = made_up_history(&scenario, 1);
    expect(&runs, "", 1, "the other variants moved too");
}

Test(history, a_gain_in_one_variant_is_no_loss_in_the_only_other) {
    MadeUpRuns runs = made_up_history(
        &(Scenario){20, 2, 2, METRIC_TIME, .noise = 0.02, .planted = {{17, 0.7, 0, 1, EVERY}}}, 1);
    assert_lacks(expect(&runs, "", 0, "in v1, an improvement").out, "in v0");
}

Test(history, a_cell_that_no_longer_ends_fails_and_one_that_was_removed_does_not) {
    MadeUpRuns runs = counted(4, 0);
    fixture_edit(runs.items[3], 1)->status = STATUS_TIMEOUT;
    expect(&runs, "", 1, "v1 is no longer ok");
    expect(&runs, "--json", 1, "\"status\": \"timeout\"");
    runs = counted(4, 2);
    runs.items[3]->cells.count = 1;
    expect(&runs, "", 0, "no longer measured");
    runs.items[3]->complete = false;
    expect(&runs, "", 1, "not accepted");
}

Test(history, a_commit_that_does_not_build_is_passed_over_unless_it_is_the_newest) {
    MadeUpRuns runs = counted(5, 0);
    set_message(&runs, 4, "Break it");
    runs.items[4]->revision.failure = "does not build";
    runs.items[4]->cells.count = 0;
    expect(&runs, "", 2, "has no measurements");
    vector_push(&runs, counted(6, 0).items[5]);
    expect(&runs, "", 0, "Could not be measured");
}

Test(history, a_damaged_file_is_named_and_the_others_are_judged) {
    MadeUpRuns runs = counted(5, 0);
    save_history(&runs);
    shell("head -c 300 store/1.json >store/cut.json; : >store/empty.json; echo '{}' "
          ">store/.hidden.json\n"
          "head -c 999 /dev/zero >store/zeros.json; echo '{' >store/9.json.partial");
    assert_contains(expect(&runs, "", 2, "may hide in 3 files").err, "store/cut.json:");
    runs = counted(5, 2);
    expect(&runs, "", 1, "Not read: store/cut.json, store/empty.json, store/zeros.json");
    const char *const refusals[][2] = {
        {"mkdir none; varelim history none", "holds no results files"},
        {"varelim history absent", "cannot read absent"},
        {"varelim history store -o /dev/null/page", "/dev/null"},
        {"varelim history store --branch main", "`main`"}};
    for (size_t i = 0; i < LENGTH(refusals); i++) {
        Ran ran = shell("%s", refusals[i][0]);
        assert_exit(ran, 2);
        assert_contains(ran.err, refusals[i][1]);
    }
}

Test(history, runs_of_one_build_are_points_of_their_own) {
    MadeUpRuns runs = counted(4, 2);
    for (size_t i = 0; i < runs.count; i++)
        runs.items[i]->build = runs.items[0]->build;
    expect(&runs, "", 1, "Step at 2.json");
}

Test(history, recorded_parents_order_commits_whose_dates_run_backwards) {
    MadeUpRuns runs = counted(5, 3);
    for (size_t i = 0; i < runs.count; i++) {
        set_message(&runs, i, "Work");
        runs.items[i]->revision.date = string_format("2026-01-%02zuT00:00:00Z", 20 - i);
    }
    expect(&runs, "", 1, "the first parents that the files record");
}

Test(history, the_page_has_the_worst_change_first_and_keeps_a_subject_as_text) {
    MadeUpRuns runs = counted(6, 2);
    scale(&runs, 4, 1.5);
    set_message(&runs, 4, "<script>alert(1)</script> {{page.css}} \033[31m");
    vector_push(&fixture_edit(runs.items[3], 1)->counts, NEW(NamedCount, "entries <S>", 10));
    vector_push(&fixture_edit(runs.items[4], 1)->counts, NEW(NamedCount, "entries <S>", 90));
    assert_lacks(expect(&runs, "-o page", 1, "Why: entered more: <S> +80").out, "\033");
    const char *page = shell("cat page/index.html").out;
    assert_contains(page, "&#60;script&#62;alert(1)&#60;/script&#62; {{page.css}}");
    assert_lacks(page, "<script>alert");
    assert_lacks(page, "<S>");
    cr_assert_lt(strstr(page, "+50.00%"), strstr(page, "+10.00%"));
    cr_assert_str_eq(shell("grep -c 'class=\"levels\" d=\"M' page/index.html").out, "2\n");
}

// `commit MESSAGE` makes one whose date is before its parent's, and `measured COUNT` gives it a
// file.
#define REPOSITORY                                                                                 \
    "set -e; git init -q -b main repo; cd repo; mkdir ../store; day=28\n"                          \
    "git config user.name N; git config user.email n@example.org\n"                                \
    "commit() { day=$((day - 1)); export GIT_COMMITTER_DATE=2026-01-${day}T00:00:00Z\n"            \
    "  git commit -q --allow-empty -m \"$1\"; }\n"                                                 \
    "measured() { id=$(git rev-parse --short=12 HEAD); printf '{\"format\": 1, \"build\": "        \
    "{\"commit\": \"%%s\", \"commit_date\": \"%%s\"}, \"cells\": [{\"program\": \"p\", \"size\": " \
    "1, \"variant\": \"v\", \"status\": \"ok\", \"instructions\": %%s}]}' $id "                    \
    "$GIT_COMMITTER_DATE $1 >../store/$id.json; }\n"                                               \
    "commit one; measured 1000; commit two; measured 1000\n"

Test(history, git_gives_the_order_and_a_commit_that_was_rebased_away_is_left_out) {
    Ran ran = shell(REPOSITORY "commit dropped; measured 5000; git reset -q --hard HEAD~\n"
                               "commit 'Slow down'; measured 1100; varelim history ../store");
    assert_exit(ran, 1);
    assert_contains(ran.out, ": Slow down\n  p 1: 1,000 to 1,100, +10.00%");
    assert_contains(ran.out, "Left out, as not among the first parents of HEAD");
    assert_contains(shell("varelim history store").out, "in the order of their dates");
    assert_contains(shell("git clone -q --depth 1 \"file://$PWD/repo\" thin; cd thin\n"
                          "varelim history ../store")
                        .out,
                    "This clone is shallow");
    assert_exit(shell("cd repo; varelim history ../store --branch HEAD~"), 0);
}

Test(history, a_trailer_counts_in_a_merged_commit_that_was_not_measured) {
    Ran ran = shell(REPOSITORY "git checkout -qb side; commit $'Check\\n\\nAccept-slowdown: v'\n"
                               "git checkout -q main; commit three; measured 1000\n"
                               "git merge -q --no-ff -m Merge side; measured 1100\n"
                               "git checkout -q --orphan results; varelim history ../store");
    assert_exit(ran, 0);
    assert_contains(ran.out, "in v, accepted");
    assert_contains(ran.out, "git's first parents");
}
