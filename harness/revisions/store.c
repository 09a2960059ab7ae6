#include "harness/revisions/store.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/measure/progress.h"
#include "harness/revisions/sitting.h"
#include "harness/tables/format.h"

typedef struct {
    const Project *project;
    const char *folder;
    const char *yardstick;
    bool retries;
} Store;

typedef enum { ENTRY_ABSENT, ENTRY_FAILED, ENTRY_MEASURED } Entry;

static const char *name_of_entry(const Store *store, const char *commit, Metric metric) {
    return string_format("%s-%s-%.8s.json", commit, metric_name(metric), store->yardstick);
}

typedef struct {
    const char *path;
    const Results *results;
} Inspection;

static void read_entry(void *data) {
    Inspection *inspection = data;
    inspection->results = results_read(inspection->path);
}

// A damaged file is set aside, under a name that no other has.
static Entry inspect(const Store *store, const char *commit, Metric metric) {
    Inspection inspection = {file_beside(store->folder, name_of_entry(store, commit, metric))};
    if (!path_exists(inspection.path))
        return ENTRY_ABSENT;
    Outcome outcome = attempt(read_entry, &inspection);
    if (inspection.results && inspection.results->complete)
        return inspection.results->revision.failure ? ENTRY_FAILED : ENTRY_MEASURED;
    const char *aside =
        string_format("%s.damaged-%.8s", inspection.path, file_hash(inspection.path));
    if (rename(inspection.path, aside) != 0 && errno != ENOENT)
        fail(STATUS_INPUT, "cannot set %s aside: %s", inspection.path, strerror(errno));
    progress_line("%s\nThe damaged file is kept as %s, and its commit is measured again.",
                  inspection.results ? "A run in the store is unfinished." : outcome.message,
                  aside);
    return ENTRY_ABSENT;
}

// The least of the commit's entries.
static Entry inspect_commit(const Store *store, const char *commit) {
    Entry least = ENTRY_MEASURED;
    for (size_t i = 0; i < store->project->settings.count; i++) {
        Entry entry = inspect(store, commit, store->project->settings.items[i].metric);
        least = entry < least ? entry : least;
    }
    return least;
}

static bool is_wanted(const Store *store, Entry entry) {
    return entry == ENTRY_ABSENT || (entry == ENTRY_FAILED && store->retries);
}

static void add_entry(const Store *store, const Side *side, Settings settings) {
    const char *name = name_of_entry(store, side->commit->id, settings.metric);
    const char *path = file_beside(store->folder, name);
    if (side->revision.failure) {
        Results *results = results_new();
        results->complete = true;
        results->metric = settings.metric;
        results->revision = side->revision;
        results_write(results, path);
        return;
    }
    const char *draft = string_format("%s/.running/%s.partial", store->folder, name);
    sitting_measure(&(Sitting){side, NULL, settings, .path = draft, .resumes = true});
    if (rename(draft, path) != 0)
        fail(STATUS_INPUT, "cannot write %s: %s", path, strerror(errno));
}

typedef struct {
    const char *path;
    int descriptor;
} Claim;

static void take_claim(void *data) {
    Claim *claim = data;
    claim->descriptor = file_reserve(claim->path);
}

// Returns ENTRY_ABSENT if another job has the commit.
static Entry measure_commit(Store *store, const Commit *commit) {
    const Project *project = store->project;
    Claim claim = {string_format("%s/.running/%s-%s-%zu-%d", store->folder, commit->id,
                                 store->yardstick, project->settings.count,
                                 project->settings.items[0].metric)};
    if (attempt(take_claim, &claim).status != STATUS_OK)
        return ENTRY_ABSENT;
    const Side *side = NULL;
    for (size_t i = 0; i < project->settings.count; i++) {
        if (!is_wanted(store, inspect(store, commit->id, project->settings.items[i].metric)))
            continue;
        if (!side) {
            side = side_of_commit(project, commit, PLACE_NEW);
            if (side->revision.failure)
                progress_line("It is stepped over: %s", side->revision.failure);
            for (size_t j = 0; !side->revision.failure && j < side->notes.count; j++)
                progress_line("%s", side->notes.items[j]);
        }
        add_entry(store, side, project->settings.items[i]);
    }
    if (claim.descriptor >= 0)
        close(claim.descriptor);
    return !side ? ENTRY_ABSENT : side->revision.failure ? ENTRY_FAILED : ENTRY_MEASURED;
}

int store_track(const Project *project, const char *folder, const Strings *commits, bool retries) {
    Store store = {project, folder, project_yardstick(project), retries};
    path_make_directories(file_beside(folder, ".running"));
    file_replace(file_beside(folder, ".running/.gitignore"), "*\n");
    size_t held[ENTRY_MEASURED + 1] = {0};
    Strings lacking = {0};
    for (size_t i = 0; i < commits->count; i++) {
        Entry entry = inspect_commit(&store, commits->items[i]);
        if (is_wanted(&store, entry))
            vector_push(&lacking, commits->items[i]);
        else
            held[entry]++;
    }
    size_t added[ENTRY_MEASURED + 1] = {0};
    Commits described = git_commits(project->repository, &lacking);
    for (size_t i = 0; i < described.count; i++) {
        const Commit *commit = described.items[i];
        progress_line("Commit %zu of %zu: %s %s", i + 1, described.count, git_short(commit->id),
                      commit->subject);
        added[measure_commit(&store, commit)]++;
    }
    size_t failed = held[ENTRY_FAILED] + added[ENTRY_FAILED];
    printf("Measured %s; the store already had %zu.\n",
           format_plural(added[ENTRY_MEASURED], "commit"), held[ENTRY_MEASURED]);
    if (added[ENTRY_ABSENT] > 0)
        printf("Another job took %s.\n", format_plural(added[ENTRY_ABSENT], "commit"));
    if (failed > 0)
        printf("%s could not be measured; --retry tries again.\n", format_plural(failed, "commit"));
    return failed > 0 && failed == commits->count ? status_exit_code(STATUS_INPUT) : 0;
}
