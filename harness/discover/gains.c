#include "harness/discover/gains.h"

#include <inttypes.h>
#include <math.h>

#include "core/registry.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/discover/planner.h"
#include "harness/measure/progress.h"
#include "harness/sample/sampler.h"

// A program is timed at a size at which the starting set takes about so many instructions.
enum { TIMED_INSTRUCTIONS = 100 * 1000 * 1000, SAMPLE_SECONDS = 60 };

static FoundRules first_found(const Discovery *discovery, size_t count) {
    FoundRules rules = {0};
    for (size_t i = 0; i < discovery->rules.count; i++)
        for (size_t j = 0; j < count; j++)
            if (discovery->credits.items[j].name == discovery->rules.items[i].proposal->name)
                vector_push(&rules, discovery->rules.items[i]);
    return rules;
}

bool gains_count(Gains *gains, const Discovery *discovery, Counter *counter) {
    const Algorithm *start = variant_algorithm(discovery->start);
    Workloads workloads = benchmarks_workloads(gains->benchmarks);
    Drafts drafts = {0};
    for (size_t count = 0; count <= discovery->rules.count; count++)
        vector_push(&drafts, draft_new(start, workloads, first_found(discovery, count)));
    if (!counter_count(counter, drafts, 0))
        return false;
    for (size_t i = 0; i < drafts.count; i++)
        vector_push(&gains->instructions, counter_instructions(counter, drafts.items[i]));
    return true;
}

void gains_credit(const Gains *trained, Discovery *discovery) {
    for (size_t i = 0; i < discovery->credits.count; i++) {
        discovery->credits.items[i].before = trained->instructions.items[i];
        discovery->credits.items[i].after = trained->instructions.items[i + 1];
    }
}

static void take_sample(Series *series, const Executable *executable, const char *variant,
                        const Benchmark *benchmark) {
    static const Settings settings = {.timeout = SAMPLE_SECONDS};
    const char *file = benchmark->workload->is_whole ? benchmark->source->name : NULL;
    Reply reply = sampler_run(&(Request){executable, variant, benchmark->source->text,
                                         benchmark->dialect, benchmark->size, &settings,
                                         .place = {.file = file, .folder = benchmark->folder}});
    if (process_interruption())
        return;
    if (reply.status != STATUS_OK)
        fail(reply.status, "`%s` cannot be timed: %s", benchmark->name, reply.message);
    if (!string_equal(reply.answer, benchmark->workload->answer))
        fail(STATUS_WRONG, "`%s` gives the wrong answer %s", benchmark->name, reply.answer);
    vector_push(series, (double)reply.run_ns);
}

// The two take turns at going first.
static Estimate speedup(const Executable *executable, const char *const variants[2],
                        const Benchmark *benchmark) {
    Series times[2] = {0};
    for (size_t round = 0; round < LEAST_ROUNDS_FOR_INTERVAL; round++)
        for (size_t turn = round; turn < round + 2; turn++)
            take_sample(&times[turn % 2], executable, variants[turn % 2], benchmark);
    return estimate_ratio(&times[0], &times[1]);
}

bool gains_time(Gains *gains, const Discovery *discovery) {
    const char *variants[] = {discovery->start->specification,
                              string_format("%s/found.rules", process_scratch_folder())};
    file_replace(variants[1], discovery_file(discovery, NULL));
    const Executable *executable = executable_open(path_executable());
    for (size_t i = 0; i < LENGTH(variants); i++)
        sampler_open(executable, variants[i]); // so that no sample waits for the compiler
    for (size_t i = 0; i < gains->benchmarks.count && !process_interruption(); i++) {
        const Benchmark *benchmark = gains->benchmarks.items[i];
        progress_status("timing %s", benchmark->name);
        benchmark =
            benchmark_scaled(benchmark, TIMED_INSTRUCTIONS / gains->instructions.items[0][i]);
        vector_push(&gains->timed, benchmark);
        vector_push(&gains->speedups, speedup(executable, variants, benchmark));
    }
    return !process_interruption();
}

static double gain_with(const Gains *gains, size_t rules) {
    return mean_gain(gains->instructions.items[0], gains->instructions.items[rules],
                     gains->benchmarks.count);
}

static void add_ratio(Grid *grid, const Gains *gains, double ratio) {
    bool is_estimated = benchmarks_are_estimated(gains->benchmarks);
    grid_add_number(grid, string_format(is_estimated ? "(%.2f)" : "%.2f", ratio), ratio);
    if (is_estimated)
        grid_note(grid, "A gain in parentheses is the model's estimate, for the hot code alone.");
}

static void add_speedup(Grid *grid, Estimate speedup) {
    bool noise = speedup.low <= 1 && speedup.high >= 1;
    grid_add_number(grid, string_format("%s%.2f", noise ? "≈" : "", speedup.value), speedup.value)
        ->detail = string_format("[%.2f, %.2f]", speedup.low, speedup.high);
}

// The bounds of the mean are the means of the bounds, as in the tables of `bench`.
static Estimate mean_speedup(const Gains *gains) {
    Estimate mean = {.value = 1, .low = 1, .high = 1};
    double share = 1 / (double)gains->speedups.count;
    for (size_t i = 0; i < gains->speedups.count; i++) {
        mean.value *= pow(gains->speedups.items[i].value, share);
        mean.low *= pow(gains->speedups.items[i].low, share);
        mean.high *= pow(gains->speedups.items[i].high, share);
    }
    return mean;
}

static void add_group(Grid *grid, const char *name, const Gains *gains, size_t rules) {
    for (size_t i = 0; i < gains->benchmarks.count; i++) {
        grid_row(grid)->opens_group = i == 0 && grid->rows.count > 1;
        grid_add(grid, i == 0 ? name : "");
        grid_add(grid, gains->benchmarks.items[i]->name);
        grid_add(grid, string_format("%" PRId64, gains->benchmarks.items[i]->size));
        add_ratio(grid, gains,
                  gains->instructions.items[0][i] / gains->instructions.items[rules][i]);
        grid_add(grid, string_format("%" PRId64, gains->timed.items[i]->size));
        add_speedup(grid, gains->speedups.items[i]);
    }
    if (gains->benchmarks.count == 0)
        return;
    grid_row(grid)->is_total = true;
    grid_add(grid, "");
    grid_add(grid, "geometric mean");
    grid_add(grid, "");
    add_ratio(grid, gains, gain_with(gains, rules));
    grid_add(grid, "");
    add_speedup(grid, mean_speedup(gains));
}

const Grid *gains_table(const Discovery *discovery, const Gains *trained, const Gains *held_out) {
    size_t rules = discovery->rules.count;
    Grid *grid = grid_new(string_format("Gain of %zu found rule%s over %s", rules,
                                        rules == 1 ? "" : "s", discovery->start->name));
    grid_key_column(grid, "");
    grid_key_column(grid, "program");
    grid_column(grid, "size", ALIGN_RIGHT);
    grid_column(grid, "in instructions", ALIGN_RIGHT);
    grid_column(grid, "size", ALIGN_RIGHT);
    grid_column(grid, "in time", ALIGN_RIGHT);
    add_group(grid, "trained on", trained, rules);
    add_group(grid, "held out", held_out, rules);
    grid_note(grid, string_format("Times are medians of %d rounds, with 95%% intervals.",
                                  LEAST_ROUNDS_FOR_INTERVAL));
    if (held_out->benchmarks.count == 0)
        grid_note(grid, "No program was held out, so nothing shows what the rules give on others.");
    return grid;
}

static const char *curve_title(const char *group, const Gains *gains) {
    return benchmarks_are_estimated(gains->benchmarks) ? string_format("%s (estimated)", group)
                                                       : group;
}

const Grid *gains_curve(const Discovery *discovery, const Gains *trained, const Gains *held_out) {
    Grid *grid = grid_new(NULL);
    grid_column(grid, "rules", ALIGN_RIGHT);
    grid_column(grid, curve_title("trained on", trained), ALIGN_RIGHT);
    grid_column(grid, curve_title("held out", held_out), ALIGN_RIGHT);
    grid_column(grid, "last rule", ALIGN_LEFT);
    for (size_t rules = 0; rules <= discovery->rules.count; rules++) {
        grid_row(grid);
        grid_add(grid, string_format("%zu", rules));
        grid_add(grid, string_format("%.4f", gain_with(trained, rules)));
        grid_add(grid, held_out->benchmarks.count
                           ? string_format("%.4f", gain_with(held_out, rules))
                           : "");
        grid_add(grid, rules ? discovery->credits.items[rules - 1].name : "");
    }
    return grid;
}
