#include "harness/measure/warnings.h"

#include <inttypes.h>

#include "harness/results/statistics.h"

// A sample that takes this much more wall time than CPU time was kept waiting.
static const double WAITING_FACTOR = 1.1;

static bool is_short(const Cell *cell) {
    return series_median(&cell->samples_ns) < SHORT_SAMPLE_NS;
}

static bool was_kept_waiting(const Cell *cell) {
    return cell->cpu_ns > 0 && !is_short(cell) &&
           series_median(&cell->samples_ns) > WAITING_FACTOR * (double)cell->cpu_ns;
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
    {was_kept_waiting, true, "the machine is busy: samples waited for a core",
     "--metric instructions does not mind"},
    {is_short, true, "samples are too short, under 1 ms,", "larger sizes are steadier"},
    {has_few_rounds, true, "there are too few rounds for a 95% interval", "it takes 6"},
    {is_unchecked, false, "the answer could not be checked",
     "a suite can give it, or a second variant"},
    {is_opaque, false, "the answer is a function, which says nothing,",
     "a benchmark should return data"},
};

Strings warnings_of(const Results *results) {
    Strings warnings = {0};
    const Machine *machine = &results->machine;
    bool by_time = results->metric == METRIC_TIME;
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
