#include "tests/harness/history/fixture.h"

#include <inttypes.h>
#include <math.h>

#include "core/base/heap.h"

enum { ROUNDS = 7 };

const char *made_up_commit(size_t number) {
    Random random = {number};
    return string_format("%016" PRIx64 "%024zx", random_next(&random), number);
}

static double random_student(Random *random) {
    double squares = 0;
    for (int i = 0; i < 3; i++)
        squares += pow(random_normal(random), 2);
    return random_normal(random) / sqrt(squares / 3);
}

static double planted_ratio(const Scenario *scenario, size_t commit, int variant, int program) {
    double ratio = 1;
    for (const Planted *one = scenario->planted; one < scenario->planted + 2; one++)
        if (one->ratio > 0 && commit >= one->commit &&
            (one->variant == EVERY || one->variant == variant) &&
            (one->program == EVERY || one->program == program))
            ratio *= pow(one->ratio,
                         fmin((double)(commit - one->commit + 1), fmax((double)one->length, 1)));
    return ratio;
}

static Results *run_at(const Scenario *scenario, size_t commit) {
    Results *results = made_up_run(scenario->metric);
    results->build.commit = made_up_commit(commit);
    results->build.commit_date = results->date = string_format(
        "%zu-%02zu-%02zuT12:00:00Z", 2020 + commit / 336, 1 + commit / 28 % 12, 1 + commit % 28);
    results->baseline = "v0";
    return results;
}

MadeUpRuns made_up_history(const Scenario *scenario, uint64_t seed) {
    Random random = {seed};
    int cells = scenario->variants * scenario->programs;
    double *noises = numbers_new((size_t)cells);
    MadeUpRuns runs = {0};
    double slowness = 0;
    for (size_t commit = 0, slow_until = 0; commit < scenario->commits; commit++) {
        if (commit >= slow_until && random_fraction(&random) < scenario->slow_days) {
            slowness = 0.1 + 0.3 * random_fraction(&random);
            slow_until = commit + 1 + random_below(&random, scenario->spell + 1);
        }
        double shared = scenario->shared * random_normal(&random);
        Results *results = run_at(scenario, commit);
        for (int i = 0; i < cells; i++) {
            int variant = i % scenario->variants;
            int program = i / scenario->variants;
            double fresh = scenario->heavy_tails ? random_student(&random) : random_normal(&random);
            double kept = commit > 0 ? scenario->lingering : 0;
            noises[i] = kept * noises[i] + sqrt(1 - kept * kept) * scenario->noise * fresh;
            double cost = 1e7 * (1 + i) * exp(noises[i] + shared) *
                          planted_ratio(scenario, commit, variant, program);
            if (commit < slow_until)
                cost *= 1 + slowness * (1 + scenario->uneven * (2 * random_fraction(&random) - 1));
            if (random_fraction(&random) < scenario->spikes)
                cost *= 1.1 + 0.5 * random_fraction(&random);
            Cell *cell =
                made_up_cell(results, string_format("p%d", program), string_format("v%d", variant));
            if (scenario->metric == METRIC_TIME)
                add_samples(cell, ROUNDS, cost, scenario->noise / 2, &random);
            else
                cell->instructions = llround(cost);
        }
        vector_push(&runs, results);
    }
    return runs;
}

const History *analysed(const MadeUpRuns *runs) {
    Archive *archive = NEW(Archive, 0);
    for (size_t i = 0; i < runs->count; i++)
        archive_add(archive, "/dev/null", runs->items[i]);
    return history_of(archive, &(HistoryOptions){0});
}

void save_history(const MadeUpRuns *runs) {
    path_make_directories(string_format("%s/store", scratch_folder()));
    for (size_t i = 0; i < runs->count; i++)
        save(runs->items[i], string_format("store/%zu.json", i));
}
