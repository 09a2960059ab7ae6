#include "harness/measure/results_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/embed/extension.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/measure/machine.h"
#include "harness/measure/warnings.h"
#include "harness/results/machines.h"

static const char *date_now(bool for_file_name) {
    time_t now = time(NULL);
    struct tm parts;
    char date[32];
    strftime(date, sizeof date, for_file_name ? "%Y%m%d-%H%M%S" : "%Y-%m-%dT%H:%M:%SZ",
             gmtime_r(&now, &parts));
    return string_format("%s", date);
}

static void make_folder(void *folder) {
    path_make_directories(folder);
}

const char *results_file_default_path(void) {
    const char *const places[][2] = {
        {path_cache(), "/results"}, {getenv("TMPDIR"), ""}, {"/tmp", ""}};
    for (size_t i = 0; i < LENGTH(places); i++) {
        if (!places[i][0] || places[i][0][0] != '/')
            continue;
        char *folder = string_format("%s%s", places[i][0], places[i][1]);
        if (attempt(make_folder, folder).status == STATUS_OK && access(folder, W_OK) == 0)
            return string_format("%s/varelim-%s-%d.json", folder, date_now(true), (int)getpid());
    }
    fail(STATUS_INPUT, "no folder for the results can be written: give -o FILE");
}

static Results *start_results(const Plan *plan, const Executable *executable, Machine machine) {
    return NEW(Results, machine, executable->build, plan->baseline->name,
               .metric = plan->settings.metric, .suite = plan->suite, .suite_hash = plan->hash,
               .date = date_now(false), .seed = plan->settings.seed, .shard = plan->shard,
               .shards = plan->shards, .well_typed = plan->roster.well_typed,
               .loaded = extensions_loaded(),
               .ablated = plan->ablates ? plan->baseline->name : NULL);
}

static Results *side_of(const Plan *plan, const CellSlot *slot, Results *results) {
    return slot->executable == plan->roster.own ? results : results->against;
}

// What sets the two runs apart, or NULL.
static const char *difference(const Results *old, const Results *new) {
    if (!string_equal(old->build.id, new->build.id))
        return string_format("a different build (commit %s; this one is of %s)", old->build.commit,
                             new->build.commit);
    if (!string_equal(old->machine.id, new->machine.id))
        return "a different machine";
    if (old->metric == new->metric && machine_difference(&old->machine, &new->machine))
        return string_format("a different set-up (%s)",
                             machine_difference(&old->machine, &new->machine));
    if (!old->suite_hash || !string_equal(old->suite_hash, new->suite_hash) ||
        !old->against != !new->against)
        return "a different suite: its programs, variants, sizes or options were not these";
    if (old->shard != new->shard || old->shards != new->shards)
        return "a different shard";
    if (old->against && !string_equal(old->against->build.id, new->against->build.id))
        return "a different build for --against";
    return NULL;
}

// The file keeps only the medians of these figures, which stand in for the earlier rounds.
static void adopt_cell(CellSlot *slot, const Cell *cell) {
    *slot->cell = *cell;
    for (size_t i = 0; i < cell->samples_ns.count; i++) {
#define X(figure) vector_push(&slot->figure, (double)cell->figure);
        SAMPLE_FIGURES(X)
#undef X
    }
}

static const Cell *recorded_cell(const Plan *plan, const CellSlot *slot, Results *old) {
    const Cell *cell = slot->cell;
    return results_find(side_of(plan, slot, old), cell->program, cell->size, cell->variant);
}

// Whether all the cells that are still ok have the same rounds, as they do unless the file was
// edited.
static bool rounds_are_whole(const Plan *plan, const CellSlots *slots, Results *old) {
    const Cell *first = NULL;
    for (size_t i = 0; i < slots->count; i++) {
        const CellSlot *slot = slots->items[i];
        const Cell *cell = recorded_cell(plan, slot, old);
        cell = cell ? cell : slot->cell;
        if (cell->status != STATUS_OK)
            continue;
        if (first && first->samples_ns.count != cell->samples_ns.count)
            return false;
        first = cell;
    }
    return true;
}

static void adopt(ResultsFile *file, Results *old) {
    const char *cause = difference(old, file->results);
    if (cause)
        fail(STATUS_INPUT, "cannot resume %s, which comes from %s", file->path, cause);
    file->results = old;
    const Plan *plan = file->plan;
    for (size_t i = 0; i < plan->rows.count; i++) {
        CellSlots slots = row_slots(plan->rows.items[i]);
        bool whole = rounds_are_whole(plan, &slots, old);
        for (size_t j = 0; j < slots.count; j++) {
            const Cell *cell = recorded_cell(plan, slots.items[j], old);
            if (cell && (cell->status == STATUS_OK ? whole : !cell->unfinished))
                adopt_cell(slots.items[j], cell);
        }
    }
}

typedef struct {
    const char *path;
    const Results *results;
} Inspection;

static void inspect(void *data) {
    Inspection *inspection = data;
    inspection->results = results_read(inspection->path);
}

// A forgotten --resume, or a slip that names an input as the output, must not destroy it.
static void keep_what_is_there(const char *path) {
    struct stat status;
    if (file_is_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size == 0 || access(path, W_OK) != 0)
        return;
    Inspection inspection = {path};
    attempt(inspect, &inspection);
    const Results *there = inspection.results;
    if (there && (there->complete || there->cells.count == 0))
        return;
    const char *aside = string_format("%s.old", path);
    if (rename(path, aside) != 0)
        fail(STATUS_INPUT, "cannot write %s: %s", path, strerror(errno));
    fprintf(stderr, "%s held %s, which is kept as %s.\n", path,
            there ? "an unfinished run" : "something other than results", aside);
}

ResultsFile *results_file_open(const Plan *plan, const char *path, bool resume) {
    Machine machine = machine_describe(plan->settings.metric);
    if (plan->machine)
        machine_set_name(&machine, plan->machine);
    ResultsFile *file =
        NEW(ResultsFile, plan, path, start_results(plan, plan->roster.own, machine));
    file->reservation = file_is_stream(path) ? -1 : file_reserve(path);
    if (plan->roster.other)
        file->results->against = start_results(plan, plan->roster.other, machine);
    if (resume && file_is_stream(path))
        fail(STATUS_INPUT, "cannot resume %s, which is not a file", path);
    if (resume && *file_bytes(path, NULL))
        adopt(file, results_read(path));
    else
        keep_what_is_there(path);
    if (file_is_stream(path) && !string_equal(path, "-") && access(path, W_OK) != 0)
        fail(STATUS_INPUT, "cannot write %s: %s", path, strerror(errno));
    results_file_save(file);
    return file;
}

// The skipped cells of a row come in with its first measurement.
static bool has_begun(const CellSlots *slots) {
    bool waits = false;
    for (size_t i = 0; i < slots->count; i++) {
        const Cell *cell = slots->items[i]->cell;
        if (cell->samples_ns.count > 0 || (!cell->unfinished && cell->status != STATUS_SKIPPED))
            return true;
        waits |= cell->unfinished;
    }
    return !waits;
}

static void gather(ResultsFile *file) {
    const Plan *plan = file->plan;
    Results *results = file->results;
    results->cells = (Cells){0};
    if (results->against)
        results->against->cells = (Cells){0};
    results->complete = true;
    for (size_t i = 0; i < plan->rows.count; i++) {
        CellSlots slots = row_slots(plan->rows.items[i]);
        bool begun = has_begun(&slots);
        for (size_t j = 0; j < slots.count; j++) {
            const CellSlot *slot = slots.items[j];
            results->complete &= !slot->cell->unfinished;
            if (begun && (!slot->cell->unfinished || slot->cell->samples_ns.count > 0))
                vector_push(&side_of(plan, slot, results)->cells, slot->cell);
        }
    }
    if (results->against)
        results->against->complete = results->complete;
    results->warnings = warnings_of(results);
    for (size_t i = 0; i < file->notes.count; i++)
        vector_push(&results->warnings, file->notes.items[i]);
}

void results_file_save(ResultsFile *file) {
    gather(file);
    if (!file_is_stream(file->path))
        results_write(file->results, file->path);
    file->saved_at = process_clock();
}

void results_file_save_sometimes(ResultsFile *file) {
    if (process_clock() - file->saved_at >= 1)
        results_file_save(file);
}

void results_file_close(ResultsFile *file) {
    gather(file);
    results_write(file->results, file->path);
    if (file->reservation >= 0)
        close(file->reservation);
    file->reservation = -1;
}
