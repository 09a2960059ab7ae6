#include "harness/history/fates.h"

#include <math.h>

#include "core/support/map.h"

// A size is known to within so many of its errors.
static const double MARGIN = 2;

// A point this many deviations below its level is not on it.
static const double STRAY = 3;

const char *fate_words(Fate fate) {
    static const char *const all[] = {
#define X(identifier, words) words,
        FATES(X)
#undef X
    };
    return all[fate];
}

static bool fits(const Change *change, double amount, double allowed) {
    return allowed > 0 && amount - MARGIN * change->error <= allowed;
}

// A step takes the trailers of the commits that may have made it, which are then `spent`.
static void accept_with_own(Change *step, const Timeline *timeline, Map *spent) {
    Mark *const *marks = step->stretch->marks.items;
    Acceptances own = {0};
    for (size_t s = marks[step->range.from]->stop + 1; s <= marks[step->range.to]->stop; s++) {
        const Acceptances *all = &timeline->stops.items[s]->acceptances;
        for (size_t i = 0; i < all->count; i++) {
            if (!acceptance_covers(all->items[i], step->trace->cell))
                continue;
            vector_push(&own, all->items[i]);
            map_put(spent, all->items[i], 1);
        }
    }
    if (fits(step, step->size, log(acceptances_ratio(&own, step->trace->cell))))
        step->accepted = step->size;
}

// How much of the change had come about at `stop`.
static double size_until(const Change *change, size_t stop) {
    size_t point = change->move.to;
    while (point > change->move.from && change->stretch->marks.items[point]->stop > stop)
        point--;
    return change->stretch->fit.levels[point] - change->stretch->fit.levels[change->move.from];
}

// A trailer of a commit that made no step is for the slowdowns before it, the latest first.
static void accept_afterwards(Change *const *of_trace, size_t count, const Acceptances *trailers,
                              size_t stop) {
    double allowed = log(acceptances_ratio(trailers, of_trace[0]->trace->cell));
    for (size_t i = count; i > 0 && allowed > 0; i--) {
        Change *change = of_trace[i - 1];
        double open = size_until(change, stop) - change->accepted;
        if (change->size < 0 || open <= 0)
            continue;
        if (!fits(change, open, allowed))
            return;
        change->accepted += open;
        allowed -= open;
    }
}

// Whether the newest mark is already back near the old level, though one point makes no level.
static bool newest_is_back(const Change *change, double remaining) {
    const Stretch *stretch = change->stretch;
    size_t last = stretch->marks.count - 1;
    double below = stretch->fit.levels[last] - stretch->signal.values[last];
    return !stretch_last(stretch)->is_disturbed &&
           below > STRAY * stretch->signal.deviations[last] &&
           remaining - below <= stretch->signal.least;
}

// The commit that undid a slowdown may be the first after a split. It is given the benefit of the
// doubt if the newest level is near the old one, unless the two are of different scales.
static bool is_back_across_a_split(const Change *change) {
    const Stretches *stretches = &change->trace->stretches;
    const Stretch *newest = stretches->items[stretches->count - 1];
    ObstacleKind kind =
        obstacle_between(mark_measurement(change_before(change)),
                         mark_measurement(stretch_last(newest)), change->trace->metric)
            .kind;
    double above = newest->fit.levels[newest->marks.count - 1] -
                   change->stretch->fit.levels[change->move.from];
    return kind != OBSTACLE_NONE && kind != OBSTACLE_PROGRAM && kind != OBSTACLE_MACHINE &&
           kind != OBSTACLE_ARCHITECTURE && above <= fmax(newest->signal.least, change->size / 4);
}

// Follows a slowdown through the later changes of its trace. Once its stretch has ended those of
// the others count, so that a new machine or library does not pardon it.
static Fate fate_of(Change *const *from, size_t count) {
    const Change *change = from[0];
    const Stretch *stretch = change->stretch;
    const double *levels = stretch->fit.levels;
    double least = stretch->signal.least;
    if (change->size < 0)
        return FATE_IMPROVEMENT;
    if (change->accepted > 0 && change->size - change->accepted <= least)
        return FATE_ACCEPTED;
    double remaining = change->size - change->accepted;
    size_t point = change->move.to;
    size_t stop = stretch_last(stretch)->stop;
    for (size_t i = 1; i < count; i++) {
        const Change *later = from[i];
        if (later->stretch == stretch) {
            remaining += levels[later->move.to] - levels[point] - later->accepted;
            point = later->move.to;
        } else if (change_after(later)->stop > stop) {
            remaining += later->size - later->accepted;
            stop = change_after(later)->stop;
        } else {
            continue;
        }
        if (later->size < 0 &&
            remaining <= fmax(least, MARGIN * hypot(change->error, later->error)))
            return FATE_UNDONE;
    }
    double since = levels[stretch->marks.count - 1] - levels[point];
    if ((since < 0 && remaining + since <= least) || newest_is_back(change, remaining + since))
        return FATE_UNDONE;
    if (is_back_across_a_split(change))
        return FATE_UNDONE;
    return change->trace->is_current ? FATE_STANDS : FATE_RETIRED;
}

static void settle_trace(Change *const *of_trace, size_t count, const Timeline *timeline,
                         const Map *spent) {
    for (size_t stop = 0; stop < timeline->stops.count; stop++) {
        const Acceptances *all = &timeline->stops.items[stop]->acceptances;
        Acceptances unspent = {0};
        for (size_t i = 0; i < all->count; i++)
            if (!map_get(spent, all->items[i]))
                vector_push(&unspent, all->items[i]);
        if (unspent.count > 0)
            accept_afterwards(of_trace, count, &unspent, stop);
    }
    for (size_t i = 0; i < count; i++)
        of_trace[i]->fate = fate_of(of_trace + i, count - i);
}

void fates_settle(const Changes *changes, const Timeline *timeline) {
    Map spent = {0};
    for (size_t i = 0; i < changes->count; i++)
        if (changes->items[i]->size > 0 && change_is_step(changes->items[i]))
            accept_with_own(changes->items[i], timeline, &spent);
    for (size_t first = 0, end = 0; first < changes->count; first = end) {
        while (end < changes->count && changes->items[end]->trace == changes->items[first]->trace)
            end++;
        settle_trace(changes->items + first, end - first, timeline, &spent);
    }
}
