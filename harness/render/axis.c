#include "harness/render/axis.h"

#include <math.h>

#include "core/base/heap.h"
#include "core/support/text.h"

static const double PADDING = 0.07; // of the range, on each side
static const double LEAST_SPREAD = 1.6;

const char *axis_label(double value) {
    if (value >= 1e9)
        return string_format("%gG", value / 1e9);
    if (value >= 1e6)
        return string_format("%gM", value / 1e6);
    return value >= 1e4 ? string_format("%gk", value / 1e3) : string_format("%g", value);
}

// From the finest to the coarsest: the tics within a decade, ending with 0.
static const double scales[][12] = {
    {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8}, {1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1},
};

static Tics round_tics(const Axis *axis, const double *scale, int stride) {
    Tics tics = {0};
    for (int decade = (int)floor(log10(axis->low)); decade <= log10(axis->high); decade++) {
        for (const double *step = scale; *step && decade % stride == 0; step++) {
            double at = *step * pow(10, decade);
            if (at >= axis->low && at <= axis->high)
                vector_push(&tics, NEW(Tic, at, axis_label(at)));
        }
    }
    return tics;
}

Axis axis_logarithmic(double least, double greatest, size_t most) {
    double spread = greatest / least;
    double room = fmax(pow(spread, PADDING), sqrt(LEAST_SPREAD / spread));
    Axis axis = {true, least / room, greatest * room};
    for (size_t tried = 0; tried == 0 || axis.tics.count > most; tried++) {
        size_t scale = tried < LENGTH(scales) ? tried : LENGTH(scales) - 1;
        axis.tics = round_tics(&axis, scales[scale], (int)(tried - scale) + 1);
    }
    return axis;
}

static double position(const Axis *axis, double value) {
    return axis->logarithmic ? log(value) : value;
}

Axis axis_at(const Tics *tics, size_t most, bool may_be_logarithmic) {
    if (tics->count == 0)
        return (Axis){false, 0, 1};
    double first = tics->items[0]->at;
    double last = tics->items[tics->count - 1]->at;
    Axis axis = {.logarithmic = may_be_logarithmic && first > 0 && last >= 4 * first};
    double span = position(&axis, last) - position(&axis, first);
    double room = span > 0 ? span * PADDING : 1;
    axis.low = axis.logarithmic ? first / exp(room) : first - room;
    axis.high = axis.logarithmic ? last * exp(room) : last + room;
    double previous = -INFINITY;
    for (size_t i = 0; i < tics->count; i++) {
        double at = position(&axis, tics->items[i]->at);
        if (at - previous >= span / (double)most) {
            vector_push(&axis.tics, tics->items[i]);
            previous = at;
        }
    }
    return axis;
}
