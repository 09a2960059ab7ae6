#include "harness/measure/machine.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "core/system/files.h"
#include "harness/results/statistics.h"

static const double SHORT_SAMPLE_NS = 1e6;

// A sample that takes this much more wall time than CPU time was kept waiting.
static const double WAITING_FACTOR = 1.1;

// The value of the first line of /proc/cpuinfo that starts with `key`, or NULL.
static const char *cpu_property(const Strings *lines, const char *key) {
    for (size_t i = 0; i < lines->count; i++) {
        const char *colon = strchr(lines->items[i], ':');
        if (colon && string_starts_with(lines->items[i], key))
            return string_format("%s", colon + 1 + strspn(colon + 1, " "));
    }
    return NULL;
}

static const char *cpu_model(const char *architecture) {
    Strings lines = strings_split(file_bytes("/proc/cpuinfo", NULL), '\n');
    const char *model = cpu_property(&lines, "model name");
    const char *part = cpu_property(&lines, "CPU part"); // all that an ARM kernel tells
    if (model)
        return model;
    return part ? string_format("%s, part %s", architecture, part) : architecture;
}

// The mean number of other tasks that want a core, over a moment; infinite if Linux does not tell.
static double present_load(void) {
    enum { LOOKS = 10, PAUSE_MICROSECONDS = 2000 };
    double others = 0;
    for (int i = 0; i < LOOKS; i++) {
        usleep(PAUSE_MICROSECONDS);
        Strings fields = strings_split(file_bytes("/proc/loadavg", NULL), ' ');
        long runnable = fields.count > 3 ? strtol(fields.items[3], NULL, 10) : 0;
        if (runnable < 1)
            return INFINITY;
        others += (double)(runnable - 1);
    }
    return others / LOOKS;
}

// The average of the last minute still counts a build that has just ended.
static double lasting_load(void) {
    double average = 0;
    getloadavg(&average, 1);
    return fmin(average, present_load());
}

Machine machine_describe(void) {
    struct utsname system = {0};
    uname(&system);
    Machine machine = {
        .cpu = document_text(cpu_model(system.machine)),
        .system = string_format("%s %s %s", system.sysname, system.release, system.machine),
        .cores = sysconf(_SC_NPROCESSORS_ONLN),
        .memory_bytes = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE),
        .load = round(lasting_load() * 100) / 100,
    };
    const char *identity = string_format(
        "varelim %s %s %" PRId64, file_bytes("/etc/machine-id", NULL), machine.cpu, machine.cores);
    machine.id = content_hash(identity, strlen(identity));
    return machine;
}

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
} doubts[] = {
    {was_kept_waiting, true, "the machine is busy: samples waited for a core",
     "--metric instructions does not mind"},
    {is_short, true, "samples are too short, under 1 ms,", "larger sizes are steadier"},
    {has_few_rounds, true, "there are too few rounds for a 95% interval", "it takes 6"},
    {is_unchecked, false, "the answer could not be checked",
     "a suite can give it, or a second variant"},
    {is_opaque, false, "the answer is a function, which says nothing,",
     "a benchmark should return data"},
};

Strings results_doubts(const Results *results) {
    Strings warnings = {0};
    const Machine *machine = &results->machine;
    bool by_time = results->metric == METRIC_TIME;
    if (by_time && machine->load > (double)machine->cores - 0.5)
        vector_push(&warnings, string_format("the machine is busy: a load of %.2f on %" PRId64
                                             " cores at the start",
                                             machine->load, machine->cores));
    for (size_t i = 0; i < LENGTH(doubts); i++) {
        Cells found = {0};
        for (size_t j = 0; j < results->cells.count; j++) {
            const Cell *cell = results->cells.items[j];
            if (cell->samples_ns.count > 0 && doubts[i].applies(cell))
                vector_push(&found, cell);
        }
        if (found.count == 0 || (doubts[i].only_for_time && !by_time))
            continue;
        const Cell *first = found.items[0];
        const char *others = found.count > 1 ? string_format(" and %zu more", found.count - 1) : "";
        vector_push(&warnings, string_format("%s for %s on %s %" PRId64 "%s (%s)",
                                             doubts[i].subject, first->variant, first->program,
                                             first->size, others, doubts[i].advice));
    }
    return warnings;
}
