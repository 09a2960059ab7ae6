#include "harness/gate/drift.h"

#include <math.h>

// A change beyond this is laid on the code, even if every cell shares it.
static const double MOST_DRIFT = 2;

static double ratio_of(const CellPair *pair) {
    return series_median(&pair->after->samples_ns) / cell_waiting(pair->after) /
           (series_median(&pair->before->samples_ns) / cell_waiting(pair->before));
}

static double either_way(double ratio) {
    return fmax(ratio, 1 / ratio);
}

// Between the first half of a cell's rounds and the second.
static double movement_within(const Cell *cell) {
    size_t half = cell->samples_ns.count / 2;
    if (half < LEAST_ROUNDS_FOR_INTERVAL)
        return 1;
    Series first = {cell->samples_ns.items, half};
    Series second = {cell->samples_ns.items + half, half};
    return either_way(series_median(&first) / series_median(&second));
}

// The least and the greatest ratio among some cells.
typedef struct {
    double least;
    double most;
} Range;

static const Range NO_RANGE = {INFINITY, 0};

static Range widened(Range range, double ratio) {
    return (Range){fmin(range.least, ratio), fmax(range.most, ratio)};
}

// The change that all of the range has.
static double shared_by(Range range) {
    return range.most == 0 ? 1 : range.least > 1 ? range.least : fmin(range.most, 1);
}

static Range range_of_variant(const CellPairs *timed, const char *variant) {
    Range range = NO_RANGE;
    for (size_t i = 0; i < timed->count; i++)
        if (string_equal(timed->items[i]->after->variant, variant))
            range = widened(range, ratio_of(timed->items[i]));
    return range;
}

// The other cells of its row ran in the same rounds, and so under the same conditions.
static double movement_of_row(const CellPairs *timed, const CellPair *pair) {
    Range range = NO_RANGE;
    for (size_t i = 0; i < timed->count; i++) {
        const Cell *other = timed->items[i]->after;
        if (other != pair->after && other->size == pair->after->size &&
            string_equal(other->program, pair->after->program))
            range = widened(range, ratio_of(timed->items[i]));
    }
    double shared = shared_by(range);
    return (shared > 1) == (ratio_of(pair) > 1) ? either_way(shared) : 1;
}

// The cell's own variant is no witness, since a change to it moves all its cells. Nor is the other
// variant that moved most, which may have been changed too.
Drift drift_of(const CellPairs *timed, const CellPair *pair) {
    Strings others = {0};
    for (size_t i = 0; i < timed->count; i++)
        if (!string_equal(timed->items[i]->after->variant, pair->after->variant))
            strings_add_once(&others, timed->items[i]->after->variant);
    Range all = NO_RANGE;
    double most = 1;
    double second = 1;
    for (size_t i = 0; i < others.count; i++) {
        Range range = range_of_variant(timed, others.items[i]);
        all = widened(widened(all, range.least), range.most);
        double movement = fmax(range.most, 1 / range.least);
        second = fmax(second, fmin(most, movement));
        most = fmax(most, movement);
    }
    double spread = fmax(fmax(second, movement_of_row(timed, pair)),
                         fmax(movement_within(pair->before), movement_within(pair->after)));
    return (Drift){
        .waiting = cell_waiting(pair->after) / cell_waiting(pair->before),
        .spread = fmin(spread, MOST_DRIFT),
        .common = others.count > 1 ? shared_by(all) : 1,
        .waited = cell_waiting(pair->after) > 1 || cell_waiting(pair->before) > 1,
    };
}
