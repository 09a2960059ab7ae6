#include "harness/measure/warnings.h"

#include <inttypes.h>

#include "harness/results/statistics.h"

static bool is_short(const Cell *cell) {
    return series_median(&cell->samples_ns) < SHORT_SAMPLE_NS;
}

static bool was_kept_waiting(const Cell *cell) {
    return !is_short(cell) && cell_waiting(cell) > 1;
}

static bool has_few_rounds(const Cell *cell) {
    return !cell->unfinished && cell->samples_ns.count < LEAST_ROUNDS_FOR_INTERVAL;
}

static bool is_unchecked(const Cell *cell) {
    return cell->checked_against && string_equal(cell->checked_against, "nothing");
}

static bool is_opaque(const Cell *cell) {
    return cell->answer && string_equal(cell->answer, "<fun>");
}

static const struct {
    bool (*applies)(const Cell *cell);
    bool only_for_time;
    const char *subject;
    const char *advice;
} causes[] = {
    {cell_is_refuted, false, "a rule is unsound, so the speed may come from doing less,",
     "`varelim prove` shows which"},
    {was_kept_waiting, true, "the machine is busy: samples waited for a core",
     "--metric instructions does not mind"},
    {is_short, true, "samples are too short, under 1 ms,", "larger sizes are steadier"},
    {has_few_rounds, true, "there are too few rounds for a 95% interval", "it takes 6"},
    {is_unchecked, false, "the answer could not be checked",
     "a suite can give it, or a second variant"},
    {is_opaque, false, "the answer is a function, which says nothing,",
     "a benchmark should return data"},
};

// The flag that makes this build unlike one for measuring, or NULL.
static const char *debugging_flag(const Build *build) {
    Strings flags = strings_split(build->flags, ' ');
    const char *level = "-O2";
    for (size_t i = 0; i < flags.count; i++) {
        const char *flag = flags.items[i];
        if (string_starts_with(flag, "-fsanitize=") || string_equal(flag, "--coverage"))
            return flag;
        level = string_starts_with(flag, "-O") ? flag : level;
    }
    bool optimised =
        string_equal(level, "-O2") || string_equal(level, "-O3") || string_equal(level, "-Ofast");
    return optimised ? NULL : level;
}

Strings warnings_of(const Results *results) {
    Strings warnings = {0};
    const Machine *machine = &results->machine;
    bool by_time = results->metric == METRIC_TIME;
    const char *flag = debugging_flag(&results->build);
    if (flag)
        vector_push(&warnings, string_format("the build has %s: its figures say nothing of an "
                                             "optimised one",
                                             flag));
    if (by_time && machine->quota_millicores > 0 && machine->quota_millicores < 1000)
        vector_push(&warnings, "a cgroup allows less than one core, so samples are held up");
    if (by_time && machine->load > (double)machine->cores - 0.5)
        vector_push(&warnings, string_format("the machine is busy: a load of %.2f on %" PRId64
                                             " cores at the start",
                                             machine->load, machine->cores));
    for (size_t i = 0; i < LENGTH(causes); i++) {
        Cells found = {0};
        for (size_t j = 0; j < results->cells.count; j++) {
            const Cell *cell = results->cells.items[j];
            if (cell->samples_ns.count > 0 && causes[i].applies(cell))
                vector_push(&found, cell);
        }
        if (found.count == 0 || (causes[i].only_for_time && !by_time))
            continue;
        const Cell *first = found.items[0];
        const char *others = found.count > 1 ? string_format(" and %zu more", found.count - 1) : "";
        vector_push(&warnings, string_format("%s for %s on %s %" PRId64 "%s (%s)",
                                             causes[i].subject, first->variant, first->program,
                                             first->size, others, causes[i].advice));
    }
    return warnings;
}
