#include "harness/discover/search.h"

#include "core/registry.h"
#include "core/system/process.h"
#include "harness/discover/planner.h"
#include "harness/measure/progress.h"

// The first batch has one change, and each later one a change more, up to this.
enum { MOST_CHANGES_IN_BATCH = 5, EFFORT = 3 * 1000 * 1000 };

// With less, the rules fit the training programs better and others worse. It was chosen on a dozen
// small programs, none of them among those that are held out by default.
static const double CAUTION = 0.45;

typedef VECTOR(Change) Changes;

typedef struct {
    Discovery *discovery;
    Counter *counter;
    SearchSettings settings;
    Planner *planner;
    double began;
    const Draft *start;
    const Draft *kept;
} Search;

static double seconds_spent(const Search *search) {
    return process_clock() - search->began;
}

static Changes plan(const Search *search, size_t most) {
    Changes changes = {0};
    for (const Draft *draft = search->kept; changes.count < most;) {
        progress_status("%.0f s: looking for %s", seconds_spent(search),
                        draft->rules.count < search->settings.most_rules
                            ? string_format("rule %zu", draft->rules.count + 1)
                            : "better rules and places");
        Change change = planner_next(search->planner, draft, search->settings.most_rules);
        if (!change.after || planner_must_stop(search->planner))
            break;
        vector_push(&changes, change);
        draft = change.after;
    }
    return changes;
}

static bool count(const Search *search, Changes changes) {
    Drafts drafts = {0};
    vector_push(&drafts, search->kept);
    for (size_t i = 0; i < changes.count; i++)
        vector_push(&drafts, changes.items[i].after);
    progress_status("%.0f s: counting the instructions of %zu sets", seconds_spent(search),
                    changes.count);
    double left = search->settings.seconds - seconds_spent(search);
    return left > 0 && counter_count(search->counter, drafts, left);
}

static const char *words_of(Change change) {
    if (change.added == change.removed)
        return string_format("moved %s", change.added);
    if (change.added && change.removed)
        return string_format("added %s for %s", change.added, change.removed);
    return change.added ? string_format("added %s", change.added)
                        : string_format("removed %s", change.removed);
}

// A new rule may have hidden others, which have gone with it.
static void keep(Search *search, Change change, const double *before, const double *after) {
    Discovery *discovery = search->discovery;
    const Draft *draft = search->kept = change.after;
    if (change.added && change.added != change.removed)
        vector_push(&discovery->credits, (Credit){change.added, before, after});
    size_t count = 0;
    for (size_t i = 0; i < discovery->credits.count; i++)
        if (draft_position(draft, discovery->credits.items[i].name) < draft->rules.count)
            discovery->credits.items[count++] = discovery->credits.items[i];
    discovery->credits.count = count;
    discovery->rules = draft->rules;
    search->settings.keep(discovery, search->settings.data);
    progress_line("%4.0f s %3zu rule%s %sgain %.3f  %s", seconds_spent(search), count,
                  count == 1 ? ", " : "s,",
                  benchmarks_are_estimated(discovery->training) ? "estimated " : "",
                  mean_gain(counter_instructions(search->counter, search->start), after,
                            draft->workloads.count),
                  words_of(change));
}

static void keep_confirmed(Search *search, Changes changes) {
    for (size_t i = 0; i < changes.count; i++) {
        Change change = changes.items[i];
        const double *before = counter_instructions(search->counter, change.before);
        const double *after = counter_instructions(search->counter, change.after);
        if (!planner_confirm(search->planner, change, before, after)) {
            progress_line("%4.0f s  the counts do not bear out: %s", seconds_spent(search),
                          words_of(change));
            return;
        }
        keep(search, change, before, after);
    }
}

SearchEnding search_rules(Discovery *discovery, Counter *counter, SearchSettings settings) {
    Search search = {discovery, counter, settings, .began = process_clock()};
    search.planner = planner_new(
        (PlannerSettings){discovery->seed, EFFORT, CAUTION, search.began + settings.seconds});
    search.kept = search.start =
        draft_new(variant_algorithm(discovery->start), benchmarks_workloads(discovery->training),
                  (FoundRules){0});
    size_t largest = benchmarks_are_estimated(discovery->training) ? 1 : MOST_CHANGES_IN_BATCH;
    for (size_t most = 1;; most += most < largest) {
        Changes changes = plan(&search, most);
        if (planner_must_stop(search.planner) || (changes.count > 0 && !count(&search, changes)))
            return process_interruption() ? SEARCH_INTERRUPTED : SEARCH_OUT_OF_TIME;
        if (changes.count == 0)
            return SEARCH_FINISHED;
        keep_confirmed(&search, changes);
    }
}
