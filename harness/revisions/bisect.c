// A commit is slow if the gate would fail it against the good one, in a cell in which the bad one
// fails. The two are always measured in the same rounds.
#include "harness/revisions/bisect.h"

#include <math.h>

#include "core/base/heap.h"
#include "harness/measure/progress.h"
#include "harness/render/escape.h"
#include "harness/revisions/regress.h"
#include "harness/revisions/sitting.h"

// A close verdict on time is measured again with twice the rounds, so many times.
enum { MOST_DOUBLINGS = 3 };

// A commit with less than this share of a slowdown, in logarithms, is not all of its cause.
static const double MAIN_SHARE = 0.75;

typedef enum { SPEED_QUICK, SPEED_CLOSE, SPEED_SLOW, SPEED_UNKNOWN } Speed;

// What measuring one commit against another showed.
typedef struct {
    Speed speed;
    const Results *results; // NULL if one of them could not be measured
    CellChanges changes;
} Finding;

typedef struct {
    const Project *project;
    const GateOptions *options;
    Settings settings;
    CellChanges sought; // the regressions from the good commit to the bad one
    const Side *older;  // in PLACE_OLD
    Finding latest_slow;
} Search;

static const char *describe(const Commit *commit) {
    return string_format("%s %s", git_short(commit->id), escape_terminal(commit->subject));
}

static const Commit *commit_of(const Search *search, const char *id) {
    return git_commit(search->project->repository, id);
}

static const CellChange *counterpart(const CellChanges *changes, const CellChange *sought) {
    for (size_t i = 0; i < changes->count; i++) {
        const CellChange *change = changes->items[i];
        const Cell *cell = change->after;
        if (cell && cell->size == sought->after->size &&
            string_equal(cell->program, sought->after->program) &&
            string_equal(cell->variant, sought->after->variant) &&
            (change->resource == sought->resource || !change->ratio.known))
            return change;
    }
    return NULL;
}

// Half-way to the bad commit's ratio is where a time is as likely slow as quick.
static Speed speed_in(const CellChange *change, const CellChange *sought, bool must_decide) {
    if (!change || !verdict_is_judgement(change->verdict))
        return SPEED_UNKNOWN;
    if (sought->verdict != VERDICT_REGRESSED)
        return verdict_is_regression(change->verdict) && change->verdict != VERDICT_REGRESSED
                   ? SPEED_SLOW
                   : SPEED_QUICK;
    if (change->verdict == VERDICT_REGRESSED || change->after->status == STATUS_TIMEOUT)
        return SPEED_SLOW;
    if (verdict_is_regression(change->verdict)) // broken in another way
        return SPEED_UNKNOWN;
    if (change->metric != METRIC_TIME || change->resource)
        return SPEED_QUICK;
    double half_way = sqrt(sought->ratio.value);
    if (must_decide)
        return change->ratio.value > half_way ? SPEED_SLOW : SPEED_QUICK;
    bool may_be_over = change->verdict == VERDICT_NOISE && change->ratio.value > 1;
    return may_be_over || change->ratio.high > half_way ? SPEED_CLOSE : SPEED_QUICK;
}

static Speed speed_of(const Search *search, const CellChanges *changes, bool must_decide) {
    bool seen[SPEED_UNKNOWN + 1] = {false};
    for (size_t i = 0; i < search->sought.count; i++) {
        const CellChange *sought = search->sought.items[i];
        seen[speed_in(counterpart(changes, sought), sought, must_decide)] = true;
    }
    return seen[SPEED_SLOW]      ? SPEED_SLOW
           : seen[SPEED_UNKNOWN] ? SPEED_UNKNOWN
           : seen[SPEED_CLOSE]   ? SPEED_CLOSE
                                 : SPEED_QUICK;
}

static void use_older(Search *search, const Commit *commit) {
    if (!search->older || !string_equal(search->older->commit->id, commit->id))
        search->older = side_of_commit(search->project, commit, PLACE_OLD);
}

static void double_rounds(Settings *settings, const char *label) {
    settings->rounds = settings->max_rounds =
        (int64_t)fmin(2.0 * (double)settings->rounds, MOST_ROUNDS);
    progress_line("%s is close: measuring again, with %d rounds", label, (int)settings->rounds);
}

static Finding compare_commits(Search *search, const Commit *older, const Commit *newer) {
    const Results *known = search->latest_slow.results;
    if (known && string_equal(known->revision.commit, newer->id) &&
        string_equal(known->against->revision.commit, older->id))
        return search->latest_slow;
    use_older(search, older);
    Sitting sitting = {side_of_commit(search->project, newer, PLACE_NEW), search->older,
                       search->settings};
    const char *failure = sitting.newer->revision.failure ?: sitting.older->revision.failure;
    if (failure) {
        progress_line("%s is stepped over: %s", describe(newer), failure);
        return (Finding){SPEED_UNKNOWN};
    }
    for (size_t i = 0; i < search->sought.count; i++)
        vector_push(&sitting.only, search->sought.items[i]->after);
    for (int doublings = 0;; doublings++) {
        const Results *results = sitting_measure(&sitting);
        CellChanges changes = comparison_changes(results->against, results, search->options);
        Speed speed = speed_of(search, &changes, doublings == MOST_DOUBLINGS);
        if (speed == SPEED_SLOW)
            search->latest_slow = (Finding){speed, results, changes};
        if (speed != SPEED_CLOSE)
            return (Finding){speed, results, changes};
        double_rounds(&sitting.settings, sitting.newer->label);
    }
}

// Returns the commits of `line` that may be the first slow one: more than one if some could not be
// measured. `*quick` is then the last that is not slow. The line's last commit is known to be slow.
static Strings narrow(Search *search, const Commit *good, Strings line, const Commit **quick) {
    static const char *const words[] = {[SPEED_QUICK] = "is not slow",
                                        [SPEED_SLOW] = "is slow",
                                        [SPEED_UNKNOWN] = "is stepped over: it gave no verdict"};
    bool *untestable = NEW_ARRAY(bool, line.count);
    size_t first = 0;
    size_t slow = line.count - 1;
    *quick = good;
    for (;;) {
        VECTOR(size_t) open = {0};
        for (size_t i = first; i < slow; i++)
            if (!untestable[i])
                vector_push(&open, i);
        if (open.count == 0)
            break;
        size_t middle = open.items[open.count / 2];
        const Commit *commit = commit_of(search, line.items[middle]);
        progress_line("Trying %s (%zu left)", describe(commit), open.count);
        Finding finding = compare_commits(search, good, commit);
        if (finding.results)
            progress_line("%s %s", git_short(commit->id), words[finding.speed]);
        untestable[middle] = finding.speed == SPEED_UNKNOWN;
        if (finding.speed == SPEED_SLOW)
            slow = middle;
        if (finding.speed == SPEED_QUICK) {
            first = middle + 1;
            *quick = commit;
        }
    }
    Strings suspects = {0};
    for (size_t i = first; i < slow; i++)
        vector_push(&suspects, line.items[i]);
    vector_push(&suspects, line.items[slow]);
    return suspects;
}

// The same from `good` to `bad`, and on into a merged branch that was slow by itself.
static Strings find_suspects(Search *search, const Commit *good, const Commit *bad,
                             const Commit **quick) {
    const Repository *repository = search->project->repository;
    Strings suspects =
        narrow(search, good, git_first_parents(repository, bad->id, good->id), quick);
    const Commit *merge = commit_of(search, suspects.items[0]);
    for (size_t i = 1; suspects.count == 1 && i < merge->parents.count; i++) {
        Finished base = git_try(
            repository, (Launch){WORDS("merge-base", (*quick)->id, merge->parents.items[i])});
        if (!process_succeeded(&base))
            continue;
        const Commit *fork = commit_of(search, strings_split(base.out, '\n').items[0]);
        const Commit *tip = commit_of(search, merge->parents.items[i]);
        if (string_equal(fork->id, tip->id))
            continue;
        progress_line("Trying the branch that %s merges", git_short(merge->id));
        if (compare_commits(search, fork, tip).speed == SPEED_SLOW)
            return find_suspects(search, fork, tip, quick);
    }
    return suspects;
}

// Of the cell in which the step from the commit before is the least part of the whole.
static void tell_of_spread(const Search *search, const Finding *step) {
    const CellChange *least = NULL;
    const CellChange *whole = NULL;
    double least_share = MAIN_SHARE;
    for (size_t i = 0; i < search->sought.count; i++) {
        const CellChange *sought = search->sought.items[i];
        const CellChange *change = counterpart(&step->changes, sought);
        if (!change || !change->ratio.known || !sought->ratio.known)
            continue;
        double share = log(fmax(change->ratio.high, change->ratio.value)) /
                       log(sought->ratio.bounded && sought->ratio.low > 1 ? sought->ratio.low
                                                                          : sought->ratio.value);
        if (share < least_share) {
            least_share = share;
            least = change;
            whole = sought;
        }
    }
    if (least)
        printf("\nThe slowdown is spread over several commits: of %+.1f%% for %s on %s, this one "
               "brings %+.1f%%.\n`varelim track` and `varelim history` show the others.\n",
               (whole->ratio.value - 1) * 100, escape_terminal(whole->after->variant),
               escape_terminal(whole->after->program), (least->ratio.value - 1) * 100);
}

static int report(Search *search, const Strings *suspects, const Commit *quick) {
    const Commit *slow = commit_of(search, suspects->items[suspects->count - 1]);
    Finding step = compare_commits(search, quick, slow);
    if (suspects->count == 1)
        printf("%s is the first slow commit: %s\n\n", slow->id, escape_terminal(slow->subject));
    else
        printf(
            "The first slow commit is one of these, of which only the last could be measured:\n");
    for (size_t i = 0; suspects->count > 1 && i < suspects->count; i++)
        printf("%s %s\n%s", suspects->items[i],
               escape_terminal(commit_of(search, suspects->items[i])->subject),
               i + 1 == suspects->count ? "\n" : "");
    if (step.results) {
        regress_explain(step.results, search->options);
        tell_of_spread(search, &step);
    }
    return suspects->count == 1 ? 0 : status_exit_code(STATUS_INPUT);
}

// Fills `sought` with the slowdowns, or for want of any with the cells that broke. Returns whether
// all cells were judged.
static bool find_regressions(Search *search, const Side *bad) {
    Strings subjects = project_subjects(search->project);
    Sitting sitting = {bad, search->older, search->settings};
    for (int doublings = 0;; doublings++) {
        const Results *results = sitting_measure(&sitting);
        CellChanges changes = comparison_changes(results->against, results, search->options);
        CellChanges broken = {0};
        bool judged = false;
        bool doubted = false;
        sitting.only = (Cells){0};
        for (size_t i = 0; i < changes.count; i++) {
            CellChange *change = changes.items[i];
            if (!change->after || strings_find(&subjects, change->after->variant) < 0)
                continue;
            judged |= verdict_is_judgement(change->verdict);
            doubted |= change->suspect;
            if (verdict_is_regression(change->verdict))
                vector_push(change->verdict == VERDICT_REGRESSED ? &search->sought : &broken,
                            change);
            bool leans_slow = change->ratio.value > 1 &&
                              (change->verdict == VERDICT_NOISE || !change->ratio.inside_noise);
            if (change->suspect || (leans_slow && change->ratio.low < change->ratio.high))
                vector_push(&sitting.only, change->after);
        }
        if (search->sought.count == 0)
            search->sought = broken;
        search->settings = sitting.settings;
        if (search->sought.count > 0 || sitting.only.count == 0 ||
            sitting.settings.metric != METRIC_TIME || doublings == MOST_DOUBLINGS)
            return judged && !doubted;
        double_rounds(&sitting.settings, bad->label);
    }
}

static const Side *measurable(const Side *side) {
    if (side->revision.failure)
        fail(STATUS_INPUT, "%s cannot be measured: %s", describe(side->commit),
             side->revision.failure);
    for (size_t i = 0; i < side->notes.count; i++)
        progress_line("%s", side->notes.items[i]);
    return side;
}

int bisect_run(const Project *project, const Commit *good, const Commit *bad,
               const GateOptions *options) {
    const Repository *repository = project->repository;
    Finished ancestry =
        git_try(repository, (Launch){WORDS("merge-base", "--is-ancestor", good->id, bad->id)});
    if (!process_succeeded(&ancestry) || string_equal(good->id, bad->id))
        fail(STATUS_INPUT, "GOOD (%s) must be an ancestor of BAD (%s)%s", git_short(good->id),
             git_short(bad->id),
             repository->shallow ? ". This clone is shallow: `git fetch --unshallow` gets the rest"
                                 : "");
    Search search = {project, options,
                     .older = measurable(side_of_commit(project, good, PLACE_OLD))};
    const Side *newest = measurable(side_of_commit(project, bad, PLACE_NEW));
    bool is_certain = false;
    for (size_t i = 0; i < project->settings.count && search.sought.count == 0; i++) {
        search.settings = project->settings.items[i];
        is_certain = find_regressions(&search, newest);
    }
    if (search.sought.count == 0 && !is_certain)
        fail(STATUS_INPUT, "the gate gives no verdict on %s against %s: `varelim regress` says why",
             git_short(bad->id), git_short(good->id));
    if (search.sought.count == 0) {
        printf("%s is not slower than %s, so there is nothing to find.\n", git_short(bad->id),
               git_short(good->id));
        return 1;
    }
    const Commit *quick;
    Strings suspects = find_suspects(&search, good, bad, &quick);
    return report(&search, &suspects, quick);
}
