// How often `history` is right about made-up histories. With VARELIM_HISTORY_TRIALS=N, each row
// takes N histories from VARELIM_HISTORY_SEED on, and is printed, as is the cost of a large store.
#include <math.h>
#include <stdlib.h>

#include "harness/tables/format.h"
#include "tests/harness/history/fixture.h"

enum { COMMITS = 60, ANYWHERE = 0, NEWEST = COMMITS - 1, USUAL_TRIALS = 40 };

typedef struct {
    const char *name;
    Scenario scenario; // a change at ANYWHERE lies at least 10 commits from each end
    int least_right;   // of 20; 0 for a row that is only printed
} Row;

#define TIME(variants, programs) COMMITS, variants, programs, METRIC_TIME, .slow_days = 0.05
#define USUAL TIME(3, 4), .noise = 0.03
#define COUNTS COMMITS, 3, 4, METRIC_INSTRUCTIONS, .noise = 0.0005
#define SPELLS .spell = 3, .uneven = 0.5
#define STEP(commit, ratio) .planted = {{commit, ratio, 0, 0, EVERY}}
#define STEPS(first, second, ratio, next) \
    .planted = {{first, ratio, 0, 0, EVERY}, {second, next, 0, 0, EVERY}}
#define DRIFT(commit, length) .planted = {{commit, 1.003, length, 0, EVERY}}
#define EIGHT STEP(ANYWHERE, 1.08)

static const Row rows[] = {
    {"No change", {USUAL}, 19},
    {"No change, 100 cells", {TIME(10, 10), .noise = 0.03}},
    {"No change, two variants", {TIME(2, 2), .noise = 0.03}},
    {"No change, one variant", {TIME(1, 4), .noise = 0.03}, 19},
    {"No change, one cell", {TIME(1, 1), .noise = 0.03}},
    {"No change, heavy tails", {USUAL, .heavy_tails = true}, 19},
    {"No change, spikes", {USUAL, .spikes = 0.05}},
    {"No change, shared noise", {TIME(3, 4), .noise = 0.01, .shared = 0.04}},
    {"No change, lingering noise", {USUAL, .lingering = 0.6}},
    {"No change, slow spells", {USUAL, SPELLS}, 19},
    {"No change, slow spells, one variant", {TIME(1, 4), .noise = 0.03, SPELLS}},
    {"No change, 5 commits", {5, 3, 4, METRIC_TIME, .noise = 0.03, .slow_days = 0.05}},
    {"No change in instructions", {COMMITS, 3, 4, METRIC_INSTRUCTIONS, .noise = 0.002}, 20},
    {"8% more time", {USUAL, EIGHT}, 18},
    {"8% in one cell", {USUAL, .planted = {{ANYWHERE, 1.08, 0, 1, 2}}}},
    {"8% in one cell of 100",
     {TIME(10, 10), .noise = 0.03, .planted = {{ANYWHERE, 1.08, 0, 1, 2}}}},
    {"8%, two cells in all", {TIME(2, 1), .noise = 0.03, EIGHT}},
    {"8%, one variant", {TIME(1, 4), .noise = 0.03, EIGHT}},
    {"8%, one cell in all", {TIME(1, 1), .noise = 0.03, EIGHT}},
    {"8%, heavy tails", {USUAL, .heavy_tails = true, EIGHT}},
    {"8%, lingering noise", {USUAL, .lingering = 0.6, EIGHT}},
    {"8%, shared noise", {TIME(3, 4), .noise = 0.01, .shared = 0.04, EIGHT}},
    {"8%, slow spells", {USUAL, SPELLS, EIGHT}},
    {"8% in every variant", {USUAL, .planted = {{ANYWHERE, 1.08, 0, EVERY, EVERY}}}, 16},
    {"8% twice", {USUAL, STEPS(20, 40, 1.08, 1.08)}, 16},
    {"8%, undone after 20 commits", {USUAL, STEPS(20, 40, 1.08, 1 / 1.08)}, 16},
    {"30%, undone after 4 commits", {USUAL, STEPS(20, 24, 1.3, 1 / 1.3)}},
    {"8% in the newest 5 commits", {USUAL, STEP(NEWEST - 4, 1.08)}},
    {"8% at the newest commit", {USUAL, STEP(NEWEST, 1.08)}},
    {"20% at the newest commit", {USUAL, STEP(NEWEST, 1.2)}, 17},
    {"30% in 2 commits of 5", {5, 3, 4, METRIC_TIME, .noise = 0.03, STEP(3, 1.3)}},
    {"0.3% more time with each commit", {USUAL, DRIFT(1, COMMITS)}},
    {"2% more instructions", {COUNTS, STEP(ANYWHERE, 1.02)}, 20},
    {"2% more instructions at the newest commit", {COUNTS, STEP(NEWEST, 1.02)}, 20},
    {"0.3% more instructions with each commit", {COUNTS, DRIFT(1, COMMITS)}, 20},
    {"0.3% more instructions with each of 10", {COUNTS, DRIFT(ANYWHERE, 10)}, 20},
};

static bool is_planted(const Change *change, const Planted *planted) {
    const Cell *cell = change->trace->cell;
    long distance = labs((long)change_after(change)->stop - (long)planted->commit);
    return planted->ratio > 0 && (change->size > 0) == (planted->ratio > 1) &&
           (planted->variant == EVERY || atoi(cell->variant + 1) == planted->variant) &&
           (planted->program == EVERY || atoi(cell->program + 1) == planted->program) &&
           (planted->length > 0
                ? !change_is_step(change)
                : change_is_step(change) && distance <= (change->trace->metric == METRIC_TIME));
}

// Each planted change is found in some cell, nothing else is reported in any, and the exit code
// fits. A step in time may be one commit off.
static bool is_right(const Scenario *scenario, const History *history) {
    const Planted *planted = scenario->planted;
    bool found[] = {planted[0].ratio == 0, planted[1].ratio == 0};
    for (size_t i = 0; i < history->changes.count; i++) {
        bool first = is_planted(history->changes.items[i], &planted[0]);
        bool second = is_planted(history->changes.items[i], &planted[1]);
        if (!first && !second)
            return false;
        found[0] |= first;
        found[1] |= second;
    }
    bool slower = planted[0].ratio * (planted[1].ratio > 0 ? planted[1].ratio : 1) > 1.001;
    return found[0] && found[1] && history_verdict(history).exit_code == slower;
}

static long from_environment(const char *name, long fallback) {
    const char *value = getenv(name);
    return value ? atol(value) : fallback;
}

static void measure_a_large_store(void) {
    MadeUpRuns runs = made_up_history(
        &(Scenario){1000, 10, 10, METRIC_TIME, .noise = 0.03, .slow_days = 0.05, STEP(600, 1.08)},
        1);
    save_history(&runs);
    const char *varelim = string_format("%s/varelim", path_directory(path_executable()));
    Finished finished = process_run(&(Launch){WORDS(varelim, "history", "store", "-o", "page"),
                                              .directory = scratch_folder(), .accounted = true});
    cr_assert_eq(finished.code, 1, "%s", finished.err);
    printf("1,000 commits of 100 cells: %.1f s of processor time, %s\n", finished.cpu_seconds,
           format_bytes((double)finished.peak_bytes));
}

static void try_rows(void *unused) {
    (void)unused;
    long trials = from_environment("VARELIM_HISTORY_TRIALS", USUAL_TRIALS);
    bool printing = getenv("VARELIM_HISTORY_TRIALS") != NULL;
    for (const Row *row = rows; row < rows + LENGTH(rows); row++) {
        if (!printing && row->least_right == 0)
            continue;
        Random seeds = {
            (uint64_t)(from_environment("VARELIM_HISTORY_SEED", 1) * 1000 + (row - rows))};
        long right = 0;
        long alarms = 0;
        for (long trial = 0; trial < trials; trial++) {
            Scenario scenario = row->scenario;
            if (scenario.planted[0].commit == ANYWHERE)
                scenario.planted[0].commit = 10 + random_below(&seeds, COMMITS - 19);
            MadeUpRuns runs = made_up_history(&scenario, random_next(&seeds));
            const History *history = analysed(&runs);
            right += is_right(&scenario, history);
            alarms += history_verdict(history).exit_code == 1;
        }
        if (printing)
            printf("| %s | %ld | %ld |\n", row->name, right, alarms);
        else
            cr_expect_geq(right * 20, row->least_right * trials, "%s: right %ld times in %ld",
                          row->name, right, trials);
    }
    if (printing)
        measure_a_large_store();
    fflush(stdout);
}

Test(history_seeded, planted_changes_are_found_and_noise_is_not) {
    succeed(try_rows, NULL);
}
