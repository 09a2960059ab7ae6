#include "harness/history/archive.h"

#include <errno.h>
#include <fts.h>
#include <math.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/support/name.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/measure/progress.h"
#include "harness/results/statistics.h"

// The standard error of a median, over the samples' interquartile range, for one normal sample.
static const double ERROR_OF_MEDIAN = 0.93;

static Gauge gauge_of(const Cell *cell) {
    Series sorted = series_sorted(&cell->samples_ns);
    size_t count = sorted.count;
    if (count == 0)
        return (Gauge){0};
    double spread = log(sorted.items[count - 1 - count / 4] / sorted.items[count / 4]);
    return (Gauge){series_median(&sorted), ERROR_OF_MEDIAN * spread / sqrt((double)count),
                   cell_waiting(cell) > 1};
}

static const char *shared(const char *text) {
    return text ? name_of(text) : NULL;
}

static const Cell *slimmed(const Cell *cell) {
    return NEW(Cell, shared(cell->program), cell->size, shared(cell->variant), cell->status,
               .message = cell->message, .program_hash = shared(cell->program_hash),
               .variant_hash = shared(cell->variant_hash),
               .peer_version = shared(cell->peer_version), .instructions = cell->instructions,
               .machine = cell->machine);
}

void archive_add(Archive *archive, const char *path, Results *results) {
    Results *other = results->against;
    results->against = NULL;
    if (other && !string_equal(results_commit(other), results_commit(results)))
        archive_add(archive, path, other);
    Gauge *times = heap_alloc_bytes((results->cells.count + 1) * sizeof(Gauge));
    for (size_t i = 0; i < results->cells.count; i++) {
        times[i] = gauge_of(results->cells.items[i]);
        results->cells.items[i] = slimmed(results->cells.items[i]);
    }
    vector_push(&archive->runs, NEW(Run, path, results, times));
}

static int by_name(const FTSENT **left, const FTSENT **right) {
    return strverscmp((*left)->fts_name, (*right)->fts_name);
}

static void add_files_of(const char *folder, Strings *files) {
    FTS *walk = fts_open((char *[]){(char *)folder, NULL}, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!walk)
        fail(STATUS_INPUT, "cannot read %s: %s", folder, strerror(errno));
    for (FTSENT *entry; (entry = fts_read(walk));) {
        if (entry->fts_level > 0 && entry->fts_name[0] == '.')
            fts_set(walk, entry, FTS_SKIP);
        else if (entry->fts_info == FTS_DNR)
            fail(STATUS_INPUT, "cannot read %s: %s", entry->fts_path, strerror(entry->fts_errno));
        else if (string_ends_with(entry->fts_name, ".json") && !file_is_folder(entry->fts_path))
            vector_push(files, string_format("%s", entry->fts_path));
    }
    fts_close(walk);
}

typedef struct {
    Archive *archive;
    const char *path;
} FileToAdd;

static void add_file(void *data) {
    const FileToAdd *file = data;
    archive_add(file->archive, file->path, results_read(file->path));
}

Archive archive_read(const Strings *paths) {
    Archive archive = {.folders = WORDS(".")};
    Strings files = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        if (file_is_folder(path))
            add_files_of(path, &files);
        else
            vector_push(&files, path);
        if (i == 0)
            vector_push(&archive.folders, file_is_folder(path) ? path : path_directory(path));
    }
    for (size_t i = 0; i < files.count; i++) {
        if (i % 50 == 49)
            progress_status("Reading file %zu of %zu", i + 1, files.count);
        Outcome outcome = attempt(add_file, &(FileToAdd){&archive, files.items[i]});
        if (outcome.status == STATUS_MEMORY)
            fail_with(&outcome);
        if (outcome.status == STATUS_OK)
            continue;
        vector_push(&archive.unread, files.items[i]);
        vector_push(&archive.damaged, string_copy(outcome.message, strcspn(outcome.message, "\n")));
    }
    progress_clear();
    if (archive.runs.count == 0 && archive.damaged.count > 0)
        fail(STATUS_INPUT, "%s", strings_join(&archive.damaged, "\n"));
    if (archive.runs.count == 0)
        fail(STATUS_INPUT, "%s holds no results files (*.json); `varelim track` makes them",
             strings_join(paths, ", "));
    return archive;
}
