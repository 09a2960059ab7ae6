// Every hot abstraction of the draft is cut in several ways, and each cut is an Idea. Judging an
// idea means translating the workloads that it matches again, so a change judges only the new
// ideas, those that were best last time, and some at random. The best few are then varied, one
// piece at a time, for as long as that improves them.
#include "harness/discover/planner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/support/random.h"
#include "core/system/process.h"
#include "harness/prove/proof.h"

enum { REVISITED = 120, DRAWN = 40, VARIED = 5, PLACED = 3, SHOWN_BYTES = 400 };

// An abstraction is hot if it is evaluated this often, as a share of the most frequent region.
static const double LEAST_HEAT = 0.02;

enum { SPOTS_IF_LARGE = 60 };
static const double HEAT_OF_CODE = 0.25;

// Merit is a mean of logarithms of gains, so this is a tenth of a percent.
static const double LEAST_MERIT = 0.001;

// So that rules which pay on several programs win: the share of its gain that the program which
// gains most is not credited with, and the weight of a loss.
static const double DOUBT_OF_BEST = 0.7;
static const double WEIGHT_OF_LOSS = 1.5;

// A rule gives way only to one with this many times its merit.
static const double LEAST_IMPROVEMENT = 1.05;

// Counted instructions must show this share of the merit that the model expected.
static const double LEAST_SHARE_CONFIRMED = 0.5;

typedef struct {
    const Proposal *proposal;
    double heat;
    double trust; // what its merit by the model is multiplied by
    bool settled; // counted instructions have spoken against moving or removing it
    size_t turn;  // in which it was last judged, or 0
    double merit; // as it was then
} Idea;

typedef VECTOR(Idea *) Ideas;

struct Planner {
    PlannerSettings settings;
    Random random;
    size_t effort; // spent in this turn
    Ideas ideas;
    Map idea_by_name;
    Map cut_already; // abstractions, by their text
    size_t turn;
    size_t next_revision;
};

Planner *planner_new(PlannerSettings settings) {
    return NEW(Planner, settings, {settings.seed});
}

bool planner_must_stop(const Planner *planner) {
    return process_interruption() || process_clock() >= planner->settings.deadline;
}

double mean_gain(const double *before, const double *after, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log(before[i] / after[i]);
    return exp(sum / (double)count);
}

static double merit_of(const double *before, const double *after, size_t count) {
    double sum = 0;
    double best = 0;
    for (size_t i = 0; i < count; i++) {
        double gain = log(before[i] / after[i]);
        sum += gain < 0 ? WEIGHT_OF_LOSS * gain : gain;
        best = gain > best ? gain : best;
    }
    return (sum - DOUBT_OF_BEST * best) / (double)count;
}

static double modelled_merit(const Draft *before, const Draft *after) {
    return before && after ? merit_of(before->estimates, after->estimates, after->workloads.count)
                           : -INFINITY;
}

// Ideas

static Idea *idea_named(const Planner *planner, Name name) {
    return (Idea *)map_get(&planner->idea_by_name, name);
}

static Idea *idea_of(Planner *planner, const Draft *draft, const Piece *cut) {
    const Proposal *proposal = proposal_of(cut, draft->start->set);
    if (proposal && !idea_named(planner, proposal->name)) {
        Idea *idea = NEW(Idea, proposal, .trust = 1);
        map_put(&planner->idea_by_name, proposal->name, (intptr_t)idea);
        vector_push(&planner->ideas, idea);
    }
    return proposal ? idea_named(planner, proposal->name) : NULL;
}

static void cut_up(Planner *planner, const Draft *draft, const Expr *lambda, double heat) {
    if (map_put(&planner->cut_already, name_of(expr_string(lambda, SHOWN_BYTES)), true))
        return;
    Cuts cuts = cuts_of(lambda);
    for (size_t i = 0; i < cuts.count; i++) {
        Idea *idea = idea_of(planner, draft, cuts.items[i]);
        if (idea)
            idea->heat += heat;
    }
}

typedef struct {
    const Rewrite *rewrite;
    double heat;
    size_t number;
} Spot;

typedef VECTOR(Spot) Spots;

static int compare_spots(const void *left_item, const void *right_item) {
    const Spot *left = left_item;
    const Spot *right = right_item;
    if (left->heat != right->heat)
        return left->heat > right->heat ? -1 : 1;
    return left->number < right->number ? -1 : 1;
}

// A large program has thousands. What it loses most by is code that is built at run time, so the
// large abstractions count most, and those of the source before those that hold only code.
static Spots weightiest(Spots spots) {
    for (size_t i = 0; i < spots.count; i++) {
        const Expr *lambda = spots.items[i].rewrite->written;
        spots.items[i].heat *= sqrt(lambda->size) * (lambda->body->has_lambda ? 1 : HEAT_OF_CODE);
    }
    if (spots.count > 0)
        qsort(spots.items, spots.count, sizeof(Spot), compare_spots);
    spots.count = spots.count < SPOTS_IF_LARGE ? spots.count : SPOTS_IF_LARGE;
    for (size_t i = spots.count; i-- > 0;)
        spots.items[i].heat /= spots.items[0].heat;
    return spots;
}

static Spots hot_spots(const Translation *translation) {
    uint64_t most = 1;
    for (size_t i = 0; i < translation->workload->regions.count; i++)
        if (translation->workload->regions.items[i]->evaluations > most)
            most = translation->workload->regions.items[i]->evaluations;
    Spots spots = {0};
    for (size_t i = 0; i < translation->rewrites.count; i++) {
        const Rewrite *rewrite = translation->rewrites.items[i];
        const Region *region = rewrite->region;
        const Expr *body = rewrite->written;
        for (; body->kind == EXPR_LAMBDA; body = body->body)
            region = translation_region(translation, body, region);
        double heat = (double)region->evaluations / (double)most;
        if (heat >= LEAST_HEAT)
            vector_push(&spots, (Spot){rewrite, heat, i});
    }
    return translation->workload->is_thinned ? weightiest(spots) : spots;
}

static void gather_ideas(Planner *planner, const Draft *draft, const Translation *translation) {
    Spots spots = hot_spots(translation);
    for (size_t i = 0; i < spots.count; i++) {
        const Rewrite *rewrite = spots.items[i].rewrite;
        cut_up(planner, draft, rewrite->written, spots.items[i].heat);
        if (rewrite->matched != rewrite->written)
            cut_up(planner, draft, rewrite->matched, spots.items[i].heat);
    }
}

// Judging

typedef struct {
    Idea *idea;
    const Draft *draft;
    double merit;
} Attempted;

static Attempted try_at(Planner *planner, const Draft *draft, Idea *idea, Found found,
                        size_t position) {
    const Draft *grown = draft_with(draft, found, position, &planner->effort);
    double merit = idea->trust * modelled_merit(draft, grown);
    if (!grown || merit < LEAST_MERIT || draft_swallows(grown))
        return (Attempted){0};
    return (Attempted){idea, grown,
                       merit * exp2(-planner->settings.caution * found.proposal->rarity)};
}

// After the rules that ask more of a term.
static size_t usual_position(const Draft *draft, const Proposal *proposal) {
    size_t position = draft->rules.count;
    while (position > 0 && draft->rules.items[position - 1].proposal->demands <= proposal->demands)
        position--;
    return position;
}

static double judge(Planner *planner, const Draft *draft, Idea *idea) {
    if (idea->turn == planner->turn)
        return idea->merit;
    const Proposal *proposal = idea->proposal;
    idea->turn = planner->turn;
    idea->merit = 0;
    if (idea->trust > 0 && draft_position(draft, proposal->name) == draft->rules.count)
        idea->merit = try_at(planner, draft, idea, (Found){proposal, proposal_rule(proposal)},
                             usual_position(draft, proposal))
                          .merit;
    return idea->merit;
}

// Those that were judged, by merit; then the others, by heat.
static int compare_ideas(const void *left_item, const void *right_item) {
    const Idea *left = *(Idea *const *)left_item;
    const Idea *right = *(Idea *const *)right_item;
    if (!left->turn != !right->turn)
        return left->turn ? -1 : 1;
    double left_key = left->turn ? left->merit : left->heat;
    double right_key = right->turn ? right->merit : right->heat;
    if (left_key != right_key)
        return left_key > right_key ? -1 : 1;
    if (left->proposal->demands != right->proposal->demands)
        return left->proposal->demands < right->proposal->demands ? -1 : 1;
    return strcmp(left->proposal->name, right->proposal->name);
}

static void sort_ideas(Ideas ideas) {
    if (ideas.count > 0)
        qsort(ideas.items, ideas.count, sizeof(Idea *), compare_ideas);
}

static bool has_effort_left(const Planner *planner, double share) {
    return (double)planner->effort < share * (double)planner->settings.effort &&
           !planner_must_stop(planner);
}

static void judge_many(Planner *planner, const Draft *draft) {
    Ideas ideas = planner->ideas;
    sort_ideas(ideas);
    for (size_t i = 0; i < REVISITED && i < ideas.count && has_effort_left(planner, 0.3); i++)
        judge(planner, draft, ideas.items[i]);
    for (size_t i = 0; i < ideas.count && has_effort_left(planner, 0.7); i++)
        if (!ideas.items[i]->turn)
            judge(planner, draft, ideas.items[i]);
    for (size_t i = 0; i < DRAWN && ideas.count > 0 && has_effort_left(planner, 0.7); i++)
        judge(planner, draft, ideas.items[random_below(&planner->random, ideas.count)]);
}

static void vary(Planner *planner, const Draft *draft, Idea *idea) {
    for (Idea *varied = NULL; varied != idea;) {
        varied = idea;
        Cuts cuts = cut_neighbours(idea->proposal->cut);
        for (size_t i = 0; i < cuts.count && has_effort_left(planner, 1); i++) {
            Idea *other = idea_of(planner, draft, cuts.items[i]);
            if (other && judge(planner, draft, other) > idea->merit)
                idea = other;
        }
    }
}

// Of this turn, and with some merit.
static Ideas best_ideas(const Planner *planner) {
    Ideas best = {0};
    for (size_t i = 0; i < planner->ideas.count; i++)
        if (planner->ideas.items[i]->turn == planner->turn && planner->ideas.items[i]->merit > 0)
            vector_push(&best, planner->ideas.items[i]);
    sort_ideas(best);
    return best;
}

static Attempted in_best_place(Planner *planner, const Draft *draft, Idea *idea) {
    Found found = {idea->proposal, proposal_rule(idea->proposal)};
    Attempted best = try_at(planner, draft, idea, found, usual_position(draft, idea->proposal));
    bool is_large = draft->workloads.items[0]->is_thinned;
    for (size_t position = 0; position <= draft->rules.count; position++) {
        if (is_large && position > 0 && position < draft->rules.count)
            continue; // the two ends must do
        Attempted other = try_at(planner, draft, idea, found, position);
        if (other.merit > best.merit)
            best = other;
    }
    return best;
}

static bool is_proved(Attempted attempted) {
    const Draft *draft = attempted.draft;
    Proof proof = proof_of(draft_algorithm(draft->start, draft->rules),
                           draft_position(draft, attempted.idea->proposal->name), false);
    return proof.proved && !proof.loses_tail_call;
}

static Attempted best_proved(Planner *planner, const Draft *draft) {
    Ideas ideas = best_ideas(planner);
    Attempted best = {0};
    for (size_t i = 0, placed = 0; i < ideas.count && placed < PLACED; i++) {
        Attempted attempted = in_best_place(planner, draft, ideas.items[i]);
        if (attempted.merit <= best.merit) {
            placed++;
        } else if (is_proved(attempted)) {
            best = attempted;
            placed++;
        } else {
            ideas.items[i]->trust = 0;
        }
    }
    return best;
}

// `former` is a rule that has just been taken out, or NULL.
static Attempted best_addition(Planner *planner, const Draft *draft, Idea *former) {
    planner->turn++;
    planner->effort = 0;
    for (size_t i = 0; i < draft->workloads.count; i++)
        gather_ideas(planner, draft, draft->translations[i]);
    judge_many(planner, draft);
    if (former && judge(planner, draft, former) > 0)
        vary(planner, draft, former);
    Ideas ideas = best_ideas(planner);
    for (size_t i = 0; i < ideas.count && i < VARIED; i++)
        vary(planner, draft, ideas.items[i]);
    return best_proved(planner, draft);
}

// Changes

Change planner_add(Planner *planner, const Draft *draft) {
    Attempted best = best_addition(planner, draft, NULL);
    if (!best.idea)
        return (Change){draft};
    return (Change){draft, best.draft, best.idea->proposal->name};
}

static Change remove_idle(Planner *planner, const Draft *draft) {
    for (size_t i = 0; i < draft->rules.count; i++) {
        Name name = draft->rules.items[i].proposal->name;
        const Draft *rest = draft_without(draft, i, &planner->effort);
        if (rest && !idea_named(planner, name)->settled &&
            modelled_merit(rest, draft) < LEAST_MERIT / 2 && !draft_swallows(rest))
            return (Change){draft, rest, .removed = name};
    }
    return (Change){draft};
}

// It must lower the estimates as well as raise the merit, so that revisions come to an end.
static Change revise(Planner *planner, const Draft *draft, size_t position) {
    Found found = draft->rules.items[position];
    Idea *idea = idea_named(planner, found.proposal->name);
    const Draft *rest = idea->settled ? NULL : draft_without(draft, position, &planner->effort);
    if (!rest)
        return (Change){draft};
    double merit = try_at(planner, rest, idea, found, position).merit;
    Attempted best = best_addition(planner, rest, idea);
    if (!best.idea || best.merit <= merit * LEAST_IMPROVEMENT ||
        mean_gain(draft->estimates, best.draft->estimates, draft->workloads.count) <= 1)
        return (Change){draft};
    return (Change){draft, best.draft, best.idea->proposal->name, found.proposal->name};
}

Change planner_next(Planner *planner, const Draft *draft, size_t most_rules) {
    Change change = remove_idle(planner, draft);
    if (!change.after && draft->rules.count < most_rules)
        change = planner_add(planner, draft);
    for (size_t i = 0; !change.after && i < draft->rules.count && !planner_must_stop(planner); i++)
        change = revise(planner, draft, planner->next_revision++ % draft->rules.count);
    return change;
}

static bool confirm_addition(Idea *idea, Change change, double merit) {
    double modelled = modelled_merit(change.before, change.after);
    if (merit >= LEAST_MERIT && merit >= LEAST_SHARE_CONFIRMED * idea->trust * modelled)
        return true;
    idea->trust = merit < LEAST_MERIT ? 0 : merit / modelled;
    return false;
}

bool planner_confirm(Planner *planner, Change change, const double *before, const double *after) {
    size_t count = change.after->workloads.count;
    if (!change.removed)
        return confirm_addition(idea_named(planner, change.added), change,
                                merit_of(before, after, count));
    bool confirmed = change.added ? log(mean_gain(before, after, count)) >= LEAST_MERIT / 2
                                  : merit_of(after, before, count) < LEAST_MERIT;
    if (!confirmed && change.added && change.added != change.removed)
        idea_named(planner, change.added)->trust = 0;
    else if (!confirmed)
        idea_named(planner, change.removed)->settled = true;
    else if (!change.added)
        idea_named(planner, change.removed)->trust = 0;
    return confirmed;
}
