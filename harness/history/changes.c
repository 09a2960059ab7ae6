#include "harness/history/changes.h"

#include <math.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "harness/results/statistics.h"

// A step may lie wherever that costs at most this much more, within so many points.
static const double PLAUSIBLE = 6;
enum { REACH = 5, PLACES = 2 * REACH + 1 };

// Factors on the threshold for time, where the other variants moved too.
static const double SHARED_STEP = 1.5;
static const double SHARED_DRIFT = 3;

// A place counts so much beside each of its neighbours, since to be one commit off does less harm.
static const double EXACTLY = 1.5;

// Once a step is known to exist, a point may weigh this much in placing it.
static const double PLACING_CAP = 12;

bool change_is_step(const Change *change) {
    return change->move.to == change->move.from + 1;
}

const Mark *change_before(const Change *change) {
    return change->stretch->marks.items[change->move.from];
}

const Mark *change_after(const Change *change) {
    return change->stretch->marks.items[change->move.to];
}

static double uncorrected(const Mark *mark) {
    return log(mark->gauge.median);
}

static double company(const Mark *mark) {
    return mark->company;
}

// By how much the median of `figure` moved in the direction of the change. The levels on either
// side reach from `first` up to `end`.
static double shift_of(double (*figure)(const Mark *), const Change *change, size_t first,
                       size_t end) {
    size_t sloping = (change->move.to - change->move.from) / 8;
    size_t before = change->move.from + 1 + sloping;
    size_t after = change->move.to - sloping;
    double *figures = numbers_new(end - first);
    for (size_t i = first; i < end; i++)
        figures[i - first] = figure(change->stretch->marks.items[i]);
    return copysign(1, change->size) *
           (series_median(&(Series){figures + after - first, end - after}) -
            series_median(&(Series){figures, before - first}));
}

// A change in the other variants must not show as the opposite one here. One that they share may
// be the machine's wandering, and has to be larger.
static bool is_believable(const Change *change, size_t first, size_t end) {
    double least = change->stretch->signal.least;
    double size = fabs(change->size);
    if (shift_of(uncorrected, change, first, end) < fmax(size / 3, least * 3 / 4))
        return false;
    return !change->is_shared ||
           size > least * (change_is_step(change) ? SHARED_STEP : SHARED_DRIFT);
}

// A step in time, and what it would cost at each point near it.
typedef struct {
    Change *change;
    double *levels;
    size_t first;         // the point of costs[0]
    double costs[PLACES]; // over the least; INFINITY where it cannot lie
    size_t chosen;
} Placing;

typedef VECTOR(Placing *) Placings;

// The levels on either side reach from `first` up to `end`.
static Placing *placing_of(Change *change, size_t first, size_t end) {
    const Stretch *stretch = change->stretch;
    Signal signal = stretch->signal;
    signal.cap = fmax(signal.cap, PLACING_CAP);
    size_t to = change->move.to;
    // Two steps keep their order, since each stays in its half of the points between them.
    size_t least = first > 0 ? (first + to) / 2 + 1 : 1;
    size_t most = end < signal.count ? (to + end - 1) / 2 : end - 1;
    Placing *placing =
        NEW(Placing, change, stretch->fit.levels, to > least + REACH ? to - REACH : least);
    double cost = 0;
    double lowest = 0;
    for (size_t i = 0, point = placing->first; i < PLACES; i++, point++) {
        placing->costs[i] = point <= most ? cost : INFINITY;
        lowest = fmin(lowest, placing->costs[i]);
        if (point <= most)
            cost += levels_loss(&signal, point, placing->levels[to - 1]) -
                    levels_loss(&signal, point, placing->levels[to]);
    }
    for (size_t i = 0; i < PLACES; i++)
        placing->costs[i] -= lowest;
    return placing;
}

static size_t stop_at(const Placing *placing, size_t place) {
    return placing->change->stretch->marks.items[placing->first + place]->stop;
}

// What `other` says against a step at `stop`. It may be of another commit, so that is bounded.
static double objection(const Placing *other, size_t stop) {
    for (size_t i = 0; i < PLACES; i++)
        if (other->costs[i] < PLAUSIBLE && stop_at(other, i) == stop)
            return other->costs[i];
    return PLAUSIBLE;
}

// One commit mostly moves a variant on several programs, which together place it better.
static void choose_place(Placing *placing, const Placings *of_variant) {
    double costs[PLACES];
    double lowest = INFINITY;
    for (size_t i = 0; i < PLACES; i++) {
        costs[i] = placing->costs[i];
        for (size_t j = 0; isfinite(costs[i]) && j < of_variant->count; j++) {
            const Placing *other = of_variant->items[j];
            if (other->change->trace != placing->change->trace &&
                other->change->size * placing->change->size > 0)
                costs[i] += objection(other, stop_at(placing, i));
        }
        lowest = fmin(lowest, costs[i]);
    }
    double likelihoods[PLACES + 2] = {0};
    for (size_t i = 0; i < PLACES; i++)
        likelihoods[i + 1] = exp((lowest - costs[i]) / 2);
    double highest = 0;
    for (size_t i = 0; i < PLACES; i++) {
        double near = likelihoods[i] + EXACTLY * likelihoods[i + 1] + likelihoods[i + 2];
        if (isfinite(costs[i]) && near > highest) {
            highest = near;
            placing->chosen = placing->first + i;
        }
    }
}

static void move_to_place(const Placing *placing) {
    Change *change = placing->change;
    double *levels = placing->levels;
    for (size_t i = change->move.to; i < placing->chosen; i++)
        levels[i] = levels[i - 1];
    for (size_t i = change->move.to; i > placing->chosen; i--)
        levels[i - 1] = levels[i];
    change->range = change->move = (Move){placing->chosen - 1, placing->chosen};
    for (size_t i = 0, point = placing->first; i < PLACES; i++, point++) {
        if (placing->costs[i] >= PLAUSIBLE)
            continue;
        change->range.from = point <= change->range.from ? point - 1 : change->range.from;
        change->range.to = point > change->range.to ? point : change->range.to;
    }
}

typedef struct {
    Changes changes;
    Placings placings;
    Map by_variant; // their Placings
} Search;

static Placings *placings_like(Search *search, const Change *change) {
    const char *variant = change->trace->cell->variant;
    if (!map_get(&search->by_variant, variant))
        map_put(&search->by_variant, variant, (intptr_t)NEW(Placings, 0));
    return (Placings *)map_get(&search->by_variant, variant);
}

static bool is_earlier(const Change *left, const Change *right) {
    return left->trace == right->trace && change_after(left)->stop < change_after(right)->stop;
}

static void add_changes(Search *search, const Trace *trace, const Stretch *stretch) {
    const double *levels = stretch->fit.levels;
    Moves moves = levels_changes(&stretch->signal, &stretch->fit);
    for (size_t i = 0; i < moves.count; i++) {
        Move move = moves.items[i];
        size_t first = move.from;
        size_t end = move.to + 1;
        while (first > 0 && levels[first - 1] == levels[move.from])
            first--;
        while (end < stretch->marks.count && levels[end] == levels[move.to])
            end++;
        size_t sloping = (move.to - move.from) / 8; // a drift's own points tell of its ends
        double error = stretch->noise * sqrt(1 / (double)(move.from + 1 - first + sloping) +
                                             1 / (double)(end - move.to + sloping));
        Change *change =
            NEW(Change, trace, stretch, move, move, levels[move.to] - levels[move.from], error);
        change->is_shared = shift_of(company, change, first, end) > fabs(change->size) / 2;
        if (trace->metric == METRIC_TIME && !is_believable(change, first, end))
            continue;
        vector_insert_sorted(&search->changes, change, is_earlier);
        if (trace->metric == METRIC_TIME && change_is_step(change)) {
            Placing *placing = placing_of(change, first, end);
            vector_push(&search->placings, placing);
            vector_push(placings_like(search, change), placing);
        }
    }
}

Changes changes_of(const Traces *traces) {
    Search search = {0};
    for (size_t t = 0; t < traces->count; t++)
        for (size_t s = 0; s < traces->items[t]->stretches.count; s++)
            add_changes(&search, traces->items[t], traces->items[t]->stretches.items[s]);
    for (size_t i = 0; i < search.placings.count; i++)
        choose_place(search.placings.items[i],
                     placings_like(&search, search.placings.items[i]->change));
    for (size_t i = 0; i < search.placings.count; i++)
        move_to_place(search.placings.items[i]);
    return search.changes;
}
