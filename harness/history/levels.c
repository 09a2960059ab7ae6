#include "harness/history/levels.h"

#include <math.h>
#include <string.h>

#include "core/base/heap.h"
#include "harness/results/statistics.h"

// Levels are first sought on a grid, so many to a deviation.
enum { GRID_STEPS = 5, REFINEMENTS = 4, SWEEPS = 12 };

// A slope replaces one step if it costs this share of the penalty less, and may cost that much more
// for each further step. Either lies between what chance gives a true step and a true slope.
static const double SLOPE_MARGIN = 0.4;
static const double STEP_WORTH = 0.55;

double *numbers_new(size_t count) {
    return memset(heap_alloc_bytes((count + 1) * sizeof(double)), 0, (count + 1) * sizeof(double));
}

double levels_loss(const Signal *signal, size_t point, double level) {
    double distance = (signal->values[point] - level) / signal->deviations[point];
    return distance * distance < signal->cap ? distance * distance : signal->cap;
}

// 0 for a stray point.
static double weight_of(const Signal *signal, size_t point, double level) {
    double deviation = signal->deviations[point];
    return levels_loss(signal, point, level) < signal->cap ? 1 / (deviation * deviation) : 0;
}

// Puts the points from `first` up to `end` on the mean of those near `level`.
static void settle(const Signal *signal, double *levels, size_t first, size_t end, double level) {
    for (int round = 0; round < REFINEMENTS; round++) {
        double total = 0;
        double shift = 0;
        for (size_t i = first; i < end; i++) {
            total += weight_of(signal, i, level);
            shift += weight_of(signal, i, level) * (signal->values[i] - level);
        }
        level += total > 0 ? shift / total : 0;
    }
    for (size_t i = first; i < end; i++)
        levels[i] = level;
}

static Series grid_of(const Signal *signal) {
    double finest = INFINITY;
    for (size_t i = 0; i < signal->count; i++)
        finest = fmin(finest, signal->deviations[i] / GRID_STEPS);
    Series sorted = series_sorted(&(Series){signal->values, signal->count});
    Series grid = {0};
    for (size_t i = 0; i < sorted.count; i++)
        if (i == 0 || sorted.items[i] >= grid.items[grid.count - 1] + finest)
            vector_push(&grid, sorted.items[i]);
    return grid;
}

// The best line through the points so far that ends on some level.
typedef struct {
    double cost;
    double level;
    size_t since;
} Ending;

static Fit fit_steps(const Signal *signal) {
    Series grid = grid_of(signal);
    Ending *endings = heap_alloc_bytes(grid.count * sizeof(Ending));
    Ending *best = heap_alloc_bytes(signal->count * sizeof(Ending)); // up to each point
    for (size_t g = 0; g < grid.count; g++)
        endings[g] = (Ending){0, grid.items[g]};
    for (size_t i = 0; i < signal->count; i++) {
        double afresh = i > 0 ? best[i - 1].cost + signal->penalty : INFINITY;
        best[i].cost = INFINITY;
        for (Ending *ending = endings; ending < endings + grid.count; ending++) {
            if (afresh < ending->cost)
                *ending = (Ending){afresh, ending->level, i};
            ending->cost += levels_loss(signal, i, ending->level);
            if (ending->cost < best[i].cost)
                best[i] = *ending;
        }
    }
    Fit fit = {numbers_new(signal->count)};
    for (size_t end = signal->count; end > 0; end = best[end - 1].since)
        settle(signal, fit.levels, best[end - 1].since, end, best[end - 1].level);
    for (size_t i = 1; i < signal->count; i++)
        if (fit.levels[i] != fit.levels[i - 1])
            vector_push(&fit.moves, (Move){i - 1, i});
    return fit;
}

// Over the points before some point: the sums of weight times 1, x, x², y and xy.
typedef struct {
    double w, x, xx, y, xy;
} Sums;

// A line that is level up to point `from`, and again from point `to` on.
typedef struct {
    size_t from;
    size_t to;
    double base;
    double rise;
    double gain; // by how much it costs less than one level
} Slope;

// Least squares on the regressor that climbs from 0 to 1.
static Slope slope_between(const Sums *sums, size_t count, size_t from, size_t to) {
    Sums all = sums[count];
    Sums low = sums[from];
    Sums high = sums[to];
    double start = (double)from;
    double span = (double)(to - from);
    double w = high.w - low.w;
    double x = high.x - low.x;
    double r = (x - start * w) / span + all.w - high.w;
    double rr =
        (high.xx - low.xx - 2 * start * x + start * start * w) / (span * span) + all.w - high.w;
    double ry = (high.xy - low.xy - start * (high.y - low.y)) / span + all.y - high.y;
    double spread = rr - r * r / all.w;
    double rise = spread > 1e-9 * all.w ? (ry - r * all.y / all.w) / spread : 0;
    return (Slope){from, to, (all.y - rise * r) / all.w, rise, rise * rise * spread};
}

static Slope better(Slope left, Slope right) {
    return right.gain > left.gain ? right : left;
}

static Slope best_slope(const Sums *sums, size_t count, size_t from, size_t to) {
    Slope best = slope_between(sums, count, from, to);
    double reached = -1;
    for (int sweep = 0; sweep < SWEEPS && best.gain > reached; sweep++) {
        reached = best.gain;
        for (size_t i = 0; i < best.to; i++)
            best = better(best, slope_between(sums, count, i, best.to));
        for (size_t i = best.from + 1; i < count; i++)
            best = better(best, slope_between(sums, count, best.from, i));
    }
    return best;
}

static double on_slope(const Slope *slope, size_t point) {
    double climbed = ((double)point - (double)slope->from) / (double)(slope->to - slope->from);
    return slope->base + slope->rise * fmin(fmax(climbed, 0), 1);
}

// Tries one slope for `count` steps, on the points from the last move made up to `end`.
static bool replace_by_slope(const Signal *signal, Fit *fit, const Move *steps, size_t count,
                             size_t end) {
    size_t first = fit->moves.count > 0 ? fit->moves.items[fit->moves.count - 1].to : 0;
    size_t length = end - first;
    double origin = fit->levels[first];
    Sums *sums = heap_alloc_bytes((length + 1) * sizeof(Sums));
    sums[0] = (Sums){0};
    for (size_t i = 0; i < length; i++) {
        double w = weight_of(signal, first + i, fit->levels[first + i]);
        double x = (double)i;
        double y = signal->values[first + i] - origin;
        Sums so_far = sums[i];
        sums[i + 1] = (Sums){so_far.w + w, so_far.x + w * x, so_far.xx + w * x * x,
                             so_far.y + w * y, so_far.xy + w * x * y};
    }
    if (sums[length].w == 0 || steps[0].from < first)
        return false;
    Slope slope = best_slope(sums, length, steps[0].from - first, steps[count - 1].to - first);
    double extra = 0;
    for (size_t i = 0; i < length; i++)
        extra += levels_loss(signal, first + i, origin + on_slope(&slope, i)) -
                 levels_loss(signal, first + i, fit->levels[first + i]);
    bool is_gradual = slope.to > slope.from + 1 &&
                      fabs(slope.rise) / (double)(slope.to - slope.from) < signal->least;
    if (!is_gradual || extra > signal->penalty * (STEP_WORTH * (double)(count - 1) - SLOPE_MARGIN))
        return false;
    for (size_t i = 0; i < length; i++)
        fit->levels[first + i] = origin + on_slope(&slope, i);
    vector_push(&fit->moves, (Move){first + slope.from, first + slope.to});
    return true;
}

static double size_of(const Fit *fit, Move move) {
    return fit->levels[move.to] - fit->levels[move.from];
}

// Adds steps of one direction as a slope, or else keeps the largest and tries those on each side.
static void add_steps(const Signal *signal, Fit *fit, const Move *steps, size_t count, size_t end) {
    while (count > 0 && !replace_by_slope(signal, fit, steps, count, end)) {
        size_t largest = 0;
        for (size_t i = 1; i < count; i++)
            if (fabs(size_of(fit, steps[i])) > fabs(size_of(fit, steps[largest])))
                largest = i;
        add_steps(signal, fit, steps, largest, steps[largest].to);
        vector_push(&fit->moves, steps[largest]);
        steps += largest + 1;
        count -= largest + 1;
    }
}

Fit levels_fit(const Signal *signal) {
    Fit fit = fit_steps(signal);
    Moves steps = fit.moves;
    fit.moves = (Moves){0};
    for (size_t first = 0, next = 0; first < steps.count; first = next) {
        bool rises = size_of(&fit, steps.items[first]) > 0;
        while (next < steps.count && (size_of(&fit, steps.items[next]) > 0) == rises)
            next++;
        add_steps(signal, &fit, steps.items + first, next - first,
                  next < steps.count ? steps.items[next].to : signal->count);
    }
    return fit;
}

void levels_split_end(const Signal *signal, Fit *fit, size_t first) {
    Series last = {signal->values + first, signal->count - first};
    settle(signal, fit->levels, first, signal->count, series_median(&last));
    vector_push(&fit->moves, (Move){first - 1, first});
}

// Where no point strays, the two points themselves must differ by that much: the levels may each
// stand for a stretch of small rises.
static bool is_large_step(const Signal *signal, const Fit *fit, Move move) {
    if (isinf(signal->cap) &&
        fabs(signal->values[move.to] - signal->values[move.from]) <= signal->least)
        return false;
    return move.to == move.from + 1 && fabs(size_of(fit, move)) > signal->least;
}

// How far the moves from `first` on lead in its direction, before they turn back or a large step
// comes. Sets `last` to the one that gets there.
static double reach_of(const Signal *signal, const Fit *fit, size_t first, size_t *last) {
    const Move *moves = fit->moves.items;
    double direction = copysign(1, size_of(fit, moves[first]));
    double reach = 0;
    for (size_t i = first; i < fit->moves.count && !is_large_step(signal, fit, moves[i]); i++) {
        double gone = direction * size_of(fit, (Move){moves[first].from, moves[i].to});
        if (gone <= 0 || reach - gone > signal->least)
            break;
        if (gone > reach) {
            reach = gone;
            *last = i;
        }
    }
    return reach;
}

Moves levels_changes(const Signal *signal, const Fit *fit) {
    const Move *moves = fit->moves.items;
    Moves changes = {0};
    for (size_t first = 0; first < fit->moves.count; first++) {
        size_t last = first;
        double reach = reach_of(signal, fit, first, &last);
        if (reach <= signal->least && !is_large_step(signal, fit, moves[first]))
            continue;
        // A move that is slight beside the others does not stretch the drift to its commit.
        double slight = fmin(reach / (double)(last - first + 1), signal->least) / 4;
        while (first < last && fabs(size_of(fit, moves[first])) < slight)
            first++;
        while (first < last && fabs(size_of(fit, moves[last])) < slight)
            last--;
        vector_push(&changes, (Move){moves[first].from, moves[last].to});
        first = last;
    }
    return changes;
}
