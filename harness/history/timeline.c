#include "harness/history/timeline.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "harness/tables/format.h"

const char *results_commit(const Results *results) {
    const char *commit = results->revision.commit ?: results->build.commit;
    return string_equal(commit, "unknown") ? "" : commit;
}

const char *commit_label(const char *commit) {
    enum { DIGITS = 7 };
    if (strspn(commit, "0123456789abcdef") < DIGITS)
        return *commit ? format_shortened(commit, DIGITS + 3) : "unknown";
    return string_format("%.*s%s", DIGITS, commit, string_ends_with(commit, "-dirty") ? "+" : "");
}

// A run, with what it is sorted by.
typedef struct {
    const Run *run;
    const char *commit; // without "-dirty"; in full if git knows it
    const Commit *known;
    bool is_exact;
    time_t committed;
    time_t measured;
    size_t given;
    size_t rank; // of its commit, from 1; 0 if it is left out
} Dated;

typedef VECTOR(Dated *) DatedRuns;

// 0 if `date` is not in ISO 8601.
static time_t moment_of(const char *date) {
    struct tm parts = {0};
    if (!date || !strptime(date, "%Y-%m-%dT%H:%M:%S%z", &parts))
        return 0;
    long offset = parts.tm_gmtoff;
    return timegm(&parts) - offset;
}

static Dated *dated_run(const Run *run, size_t given) {
    const Results *results = run->results;
    const char *commit = results_commit(results);
    size_t length = strlen(commit) - (string_ends_with(commit, "-dirty") ? strlen("-dirty") : 0);
    time_t measured = moment_of(results->date);
    const char *date =
        results->revision.commit ? results->revision.date : results->build.commit_date;
    return NEW(Dated, run, name_from_bytes(commit, length), NULL, commit_is_exact(commit),
               moment_of(date) ?: measured, measured, given);
}

#define ORDER_BY(left, right) \
    if ((left) != (right))    \
    return (left) < (right) ? -1 : 1

static int compare_dated(const void *left_item, const void *right_item) {
    const Dated *left = *(Dated *const *)left_item;
    const Dated *right = *(Dated *const *)right_item;
    ORDER_BY(left->rank, right->rank);
    if (!left->rank)
        ORDER_BY(left->committed, right->committed);
    ORDER_BY(!left->is_exact && left->rank, !right->is_exact && right->rank);
    ORDER_BY(left->measured, right->measured);
    return (left->given > right->given) - (left->given < right->given);
}

static void sort(DatedRuns *runs) {
    if (runs->count > 0)
        qsort(runs->items, runs->count, sizeof *runs->items, compare_dated);
}

// The repository that knows most of the commits, or NULL if none knows any.
static const Repository *look_up(DatedRuns *runs, const Strings *folders) {
    Strings names = {0};
    for (size_t i = 0; i < runs->count; i++) {
        const char *commit = runs->items[i]->commit; // only an id: a file does not name a branch
        vector_push(&names, commit[strspn(commit, "0123456789abcdef")] ? "" : commit);
    }
    const Repository *best = NULL;
    Commits found = {0};
    for (size_t f = 0, most = 0; f < folders->count && most < names.count; f++) {
        const Repository *repository = git_find(folders->items[f]);
        Commits commits = repository ? git_commits(repository, &names) : (Commits){0};
        size_t known = 0;
        for (size_t i = 0; i < commits.count; i++)
            known += commits.items[i] != NULL;
        if (known > most) {
            most = known;
            best = repository;
            found = commits;
        }
    }
    for (size_t i = 0; i < found.count; i++) {
        runs->items[i]->known = found.items[i];
        if (found.items[i])
            runs->items[i]->commit = name_of(found.items[i]->id);
    }
    return best;
}

// Ranks the runs by the place of their commits in `line`, and returns how many have one.
static size_t rank_by(DatedRuns *runs, const Strings *line) {
    Map ranks = {0};
    for (size_t i = 0; i < line->count; i++)
        map_put(&ranks, name_of(line->items[i]), (intptr_t)i + 1);
    size_t ranked = 0;
    for (size_t i = 0; i < runs->count; i++) {
        runs->items[i]->rank = (size_t)map_get(&ranks, runs->items[i]->commit);
        ranked += runs->items[i]->rank > 0;
    }
    return ranked;
}

// A measured commit from which no other descends.
static const char *a_tip(const Repository *repository, const DatedRuns *runs) {
    Text ids = {0};
    for (size_t i = 0; i < runs->count; i++)
        if (runs->items[i]->known)
            text_format(&ids, "%s\n", runs->items[i]->commit);
    return git_output(repository, (Launch){WORDS("rev-list", "--topo-order", "-n1", "--stdin"),
                                           text_string(&ids)});
}

// The commits by date, but each after the parent that its files record. Sets `whole` if each is
// the parent of the next.
static Strings line_of_records(const DatedRuns *runs, bool *whole) {
    Map parents = {0};
    for (size_t i = 0; i < runs->count; i++) {
        const Dated *run = runs->items[i];
        const char *parent = run->is_exact ? run->run->results->revision.parent : NULL;
        if (parent || !map_get(&parents, run->commit))
            map_put(&parents, run->commit, (intptr_t)name_of(parent ?: "none"));
    }
    Strings line = {0};
    *whole = true;
    Map placed = {0};
    for (size_t i = 0; i < runs->count; i++) {
        Strings ancestry = {0};
        for (const char *commit = runs->items[i]->commit;
             map_get(&parents, commit) && !map_put(&placed, commit, 1);
             commit = (const char *)map_get(&parents, commit))
            vector_push(&ancestry, commit);
        while (ancestry.count > 0) {
            const char *commit = ancestry.items[--ancestry.count];
            *whole &= line.count == 0 ||
                      (const char *)map_get(&parents, commit) == line.items[line.count - 1];
            vector_push(&line, commit);
        }
    }
    *whole &= line.count > 1;
    return line;
}

static bool rank_by_git(DatedRuns *runs, const Repository *repository, const char *tip,
                        size_t least) {
    Strings line = git_first_parents(repository, tip, NULL);
    return rank_by(runs, &line) >= least;
}

static Order rank(DatedRuns *runs, const Repository *repository, const char *branch) {
    if (branch) {
        if (!repository || !rank_by_git(runs, repository, git_commit(repository, branch)->id, 1))
            fail(STATUS_INPUT, "git finds no measured commit among the first parents of `%s`",
                 branch);
        return ORDER_BY_GIT;
    }
    bool whole;
    Strings recorded = line_of_records(runs, &whole);
    const char *tip = repository ? a_tip(repository, runs) : NULL;
    if (tip && rank_by_git(runs, repository, tip, runs->count))
        return ORDER_BY_GIT;
    if (tip && !whole && !repository->shallow) {
        const Commit *head =
            git_commits(repository, &(Strings){(const char *[]){"HEAD"}, 1}).items[0];
        if ((head && rank_by_git(runs, repository, head->id, 2)) ||
            rank_by_git(runs, repository, tip, runs->count / 2 + 1))
            return ORDER_BY_GIT;
    }
    rank_by(runs, &recorded);
    return whole ? ORDER_BY_RECORDED_PARENTS : ORDER_BY_DATES;
}

static Stop *stop_of(const Dated *dated, bool alone) {
    const Results *results = dated->run->results;
    const char *commit = results_commit(results);
    const char *path = dated->run->path;
    if (alone || !*commit)
        return NEW(Stop, path, strrchr(path, '/') ? strrchr(path, '/') + 1 : path, "");
    const char *message = dated->known ? dated->known->message : results->revision.message ?: "";
    Stop *stop = NEW(Stop, commit, commit_label(commit),
                     document_text(string_copy(message, strcspn(message, "\n"))));
    if (dated->is_exact)
        acceptances_add(&stop->acceptances, commit, message);
    return stop;
}

// Runs of `bench` by one build differ in what they were given, of which its commit says nothing.
static bool are_of_one_build(const DatedRuns *runs) {
    for (size_t i = 0; i < runs->count; i++)
        if (runs->items[i]->run->results->revision.commit || !runs->items[i]->is_exact ||
            runs->items[i]->commit != runs->items[0]->commit)
            return false;
    return runs->count > 1;
}

// Gives each stop the trailers of the commits that it brought in and that were not measured.
static void add_trailers_between(const Repository *repository, const Stops *stops,
                                 const Commits *measured) {
    if (measured->count < 2)
        return;
    Strings ids = git_commits_between(repository, measured->items[0]->id,
                                      measured->items[measured->count - 1]->id);
    Commits between = git_commits(repository, &ids);
    Map waiting = {0};
    for (size_t i = 0; i < between.count; i++)
        map_put(&waiting, name_of(ids.items[i]), (intptr_t)between.items[i]);
    for (size_t i = 0; i < measured->count && i < stops->count; i++) {
        Strings reached = WORDS(measured->items[i]->id);
        for (size_t next = 0; next < reached.count; next++) {
            const Commit *commit =
                (const Commit *)map_put(&waiting, name_of(reached.items[next]), 0);
            if (commit && next > 0)
                acceptances_add(&stops->items[i]->acceptances, commit->id, commit->message);
            for (size_t p = 0; commit && p < commit->parents.count; p++)
                vector_push(&reached, commit->parents.items[p]);
        }
    }
}

Timeline timeline_of(const Runs *runs, const Strings *folders, const char *branch) {
    DatedRuns dated = {0};
    for (size_t i = 0; i < runs->count; i++)
        vector_push(&dated, dated_run(runs->items[i], i));
    sort(&dated);
    const Repository *repository = look_up(&dated, folders);
    bool alone = are_of_one_build(&dated);
    Timeline timeline = {.order = rank(&dated, repository, branch), .tip = branch ?: "HEAD"};
    timeline.shallow = repository && repository->shallow && timeline.order == ORDER_BY_DATES;
    sort(&dated);
    Map stops = {0};
    Commits measured = {0};
    for (size_t i = 0; i < dated.count; i++) {
        const Dated *run = dated.items[i];
        const void *key = run->is_exact && !alone ? (const void *)run->commit : run;
        if (!map_get(&stops, key)) {
            Stop *stop = stop_of(run, alone);
            map_put(&stops, key, (intptr_t)stop);
            const char *parent = run->known && run->known->parents.count > 0
                                     ? run->known->parents.items[0]
                                     : run->run->results->revision.parent;
            stop->follows_gap = i > 0 && parent && run->is_exact && !alone &&
                                !string_starts_with(parent, dated.items[i - 1]->commit);
            vector_push(run->rank ? &timeline.stops : &timeline.left_out, stop);
            if (run->rank)
                vector_push(&measured, run->known);
        }
        vector_push(&((Stop *)map_get(&stops, key))->runs, run->run);
    }
    if (timeline.order == ORDER_BY_GIT)
        add_trailers_between(repository, &timeline.stops, &measured);
    if (alone)
        timeline.order = ORDER_BY_DATES;
    return timeline;
}
