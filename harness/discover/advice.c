#include "harness/discover/advice.h"

#include <math.h>

#include "harness/discover/planner.h"

enum { EFFORT = 400 * 1000, EFFORT_IF_LARGE = 1000 * 1000 };

// Just enough to choose the more general of two rules that save about as much.
static const double CAUTION = 0.05;

static bool saves_more(Advice one, Advice other) {
    return one.saving > other.saving;
}

// By their savings, unless that order would save less than the one of the draft.
static Advices in_order(const Draft *draft, Advices advices) {
    Advices as_tried = {0};
    Advices by_saving = {0};
    for (size_t i = 0; i < draft->rules.count; i++)
        for (size_t j = 0; j < advices.count; j++)
            if (advices.items[j].proposal == draft->rules.items[i].proposal) {
                vector_push(&as_tried, advices.items[j]);
                vector_insert_sorted(&by_saving, advices.items[j], saves_more);
            }
    FoundRules rules = {0};
    for (size_t i = 0; i < by_saving.count; i++)
        vector_push(&rules,
                    draft->rules.items[draft_position(draft, by_saving.items[i].proposal->name)]);
    bool as_good =
        draft_new(draft->start, draft->workloads, rules)->estimates[0] <= draft->estimates[0];
    return as_good ? by_saving : as_tried;
}

Advices advice_for(const Algorithm *start, Workload *workload, size_t count) {
    workload_count(workload, UINT64_MAX);
    if (workload_is_large(workload))
        workload_thin_out(workload);
    Workloads workloads = {0};
    vector_push(&workloads, workload);
    const Draft *draft = draft_new(start, workloads, (FoundRules){0});
    double whole = draft->estimates[0];
    Planner *planner = planner_new(
        (PlannerSettings){1, workload->is_thinned ? EFFORT_IF_LARGE : EFFORT, CAUTION, INFINITY});
    Advices advices = {0};
    for (Change change; advices.count < count && (change = planner_add(planner, draft)).after;) {
        double saved = draft->estimates[0] - change.after->estimates[0];
        draft = change.after;
        Found found = draft->rules.items[draft_position(draft, change.added)];
        vector_push(&advices, (Advice){found.proposal, saved / whole});
    }
    return in_order(draft, advices);
}
