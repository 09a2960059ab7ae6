#include "harness/history/detection.h"

#include <math.h>

#include "harness/history/weather.h"
#include "harness/results/statistics.h"

// The chance of a false change anywhere in a history, were its noise normal.
static const double LEVEL = 0.01;

// A level that no other variant can speak for must hold for more commits than this at the end of
// a series, and for twice as many within it.
enum { SLOW_SPELL = 6 };

// Counts repeat almost exactly: what varies more between commits is the code, and no noise. A long
// series may show some more.
static const double LEAST_COUNT_NOISE = 1e-4;
static const double MOST_COUNT_NOISE[] = {1e-3, 3e-3};
enum { LONG_SERIES = 12 };

// Times are taken to have this noise, as if two more points had shown it, until a series is long.
// Without another variant it is twice that.
static const double PRESUMED_NOISE = 0.04;
static const double PRESUMED_POINTS = 2;

// A series may seem steadier than the others by chance. They weigh as much as so many points.
static const double POOLED_POINTS = 15;

// A slow day hits cells unevenly, by about this share. As in the gate, no machine explains more
// than a factor of 2.
static const double UNEVEN = 0.3;
static const double MOST_DAY = M_LN2;

static const double STRAY = 3.5; // deviations

// The cap on a point's loss, unless that lets a slow spell be a level: three deviations.
static const double USUAL_CAP = 9;

// Lingering counts once it is so many errors from none, and up to this correlation.
static const double SIGNIFICANT = 2.5;
static const double MOST_LINGERING = 0.6;

// The newest points must stray by this factor more than any did before.
static const double OVER_RECORD = 1.2;

// From the differences of neighbours, which a step hardly touches.
static double noise_of(const Signal *signal) {
    Series found = {numbers_new(signal->count)};
    for (size_t i = 1; i < signal->count; i++)
        found.items[found.count++] = signal->values[i] - signal->values[i - 1];
    double drift = found.count >= 4 ? series_median(&found) : 0;
    for (size_t i = 0; i < found.count; i++)
        found.items[i] = (found.items[i] - drift) / M_SQRT2;
    return found.count > 1 ? robust_deviation(&found) : 0;
}

static void set_values(Stretch *stretch) {
    for (size_t i = 0; i < stretch->marks.count; i++) {
        const Mark *mark = stretch->marks.items[i];
        stretch->signal.values[i] = log(mark->gauge.median) - fmin(mark->day, MOST_DAY);
    }
    stretch->noise = noise_of(&stretch->signal);
}

static void fit_counts(Stretch *stretch) {
    Signal *signal = &stretch->signal;
    stretch->noise = fmin(fmax(stretch->noise, LEAST_COUNT_NOISE),
                          MOST_COUNT_NOISE[signal->count >= LONG_SERIES]);
    for (size_t i = 0; i < signal->count; i++)
        signal->deviations[i] = stretch->noise;
    signal->cap = INFINITY;
    stretch->fit = levels_fit(signal);
}

static bool is_witnessed(const Stretch *stretch) {
    size_t witnessed = 0;
    for (size_t i = 0; i < stretch->marks.count; i++)
        witnessed += stretch->marks.items[i]->is_witnessed;
    return 2 * witnessed > stretch->marks.count;
}

static void set_deviations(Stretch *stretch, double pooled) {
    size_t count = stretch->marks.count;
    Series errors = {numbers_new(count), count};
    for (size_t i = 0; i < count; i++)
        errors.items[i] = stretch->marks.items[i]->gauge.error;
    double usual_error = series_sorted(&errors).items[(count - 1) / 2];
    double own = fmax(stretch->noise, usual_error);
    double points = (double)count - 1;
    double variance =
        (points * own * own + POOLED_POINTS * pow(fmax(own, pooled), 2)) / (points + POOLED_POINTS);
    double presumed = PRESUMED_NOISE * (is_witnessed(stretch) ? 1 : 2);
    double presumption = PRESUMED_POINTS / (PRESUMED_POINTS + points * (1 + points / LONG_SERIES));
    variance += presumption * fmax(presumed * presumed - variance, 0);
    stretch->noise = sqrt(variance);
    for (size_t i = 0; i < count; i++) {
        const Mark *mark = stretch->marks.items[i];
        double uneven = mark->is_disturbed ? UNEVEN * fmin(fabs(mark->day), MOST_DAY) : 0;
        double unsteady = fmax(mark->gauge.error - 2 * usual_error, 0);
        stretch->signal.deviations[i] = sqrt(variance + uneven * uneven + unsteady * unsteady);
    }
}

// Noise that lingers from one commit to the next makes a mean vary by this factor more than the
// differences suggest. Independent noise of any shape turns at two points in three, and a normal
// autoregression with coefficient ρ at a share of 1/2 + asin((1 - ρ) / 2) / π. Cells may turn
// together, so the error of that share is taken over commits.
static double lingering(const Stretches *stretches, size_t stops) {
    double *surplus = numbers_new(stops); // of turns
    double points = 0;
    for (size_t s = 0; s < stretches->count; s++) {
        const Stretch *stretch = stretches->items[s];
        const double *values = stretch->signal.values;
        for (size_t i = 1; i + 1 < stretch->marks.count; i++) {
            double product = (values[i] - values[i - 1]) * (values[i + 1] - values[i]);
            if (product == 0)
                continue;
            surplus[stretch->marks.items[i]->stop] += (product < 0) - 2.0 / 3;
            points++;
        }
    }
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < stops; i++) {
        sum += surplus[i];
        squares += surplus[i] * surplus[i];
    }
    double error = sqrt(fmax(squares - sum * sum / (double)stops, points / 6));
    if (stops < LONG_SERIES || sum >= -SIGNIFICANT * error)
        return 1;
    double share = 2.0 / 3 + (sum + error / 2) / points;
    double rho = fmin(1 - 2 * sin(M_PI * (share - 0.5)), MOST_LINGERING);
    return (1 + rho) / ((1 - rho) * (1 - rho));
}

static double distance_of(const Stretch *stretch, size_t point) {
    return (stretch->signal.values[point] - stretch->fit.levels[point]) /
           stretch->signal.deviations[point];
}

// A stray point costs what its rarity in this history warrants. Three in a row may be a level.
static double cost_of_straying(const Stretches *stretches) {
    double strays = 1;
    double points = 20;
    for (size_t s = 0; s < stretches->count; s++) {
        const Stretch *stretch = stretches->items[s];
        points += (double)stretch->marks.count;
        for (size_t i = 0, in_a_row = 0; i <= stretch->marks.count; i++) {
            bool is_stray = i < stretch->marks.count && fabs(distance_of(stretch, i)) > STRAY;
            strays += !is_stray && in_a_row < 3 ? (double)in_a_row : 0;
            in_a_row = is_stray ? in_a_row + 1 : 0;
        }
    }
    return -2 * log(strays / points);
}

static bool has_short_level(const Stretch *stretch) {
    const Moves *moves = &stretch->fit.moves;
    for (size_t i = 0; i < moves->count; i++) {
        Move move = moves->items[i];
        if (i > 0 ? move.to - moves->items[i - 1].to <= 2 * (size_t)SLOW_SPELL
                  : move.to <= SLOW_SPELL)
            return true;
        if (stretch->marks.count - move.from - 1 <= SLOW_SPELL)
            return true;
    }
    return false;
}

// Fits only levels that outlast a slow spell, and returns the penalty's factor.
static double fit_lasting(const Stretches *stretches, double penalty, size_t stops) {
    Series noises = {0};
    for (size_t i = 0; i < stretches->count; i++) {
        set_values(stretches->items[i]);
        if (stretches->items[i]->marks.count > 2)
            vector_push(&noises, stretches->items[i]->noise);
    }
    double pooled = series_median(&noises);
    double factor = lingering(stretches, stops);
    for (size_t i = 0; i < stretches->count; i++) {
        Stretch *stretch = stretches->items[i];
        set_deviations(stretch, pooled);
        stretch->signal.penalty = penalty * factor;
        double strict = stretch->signal.penalty / SLOW_SPELL;
        stretch->signal.cap = fmax(strict, USUAL_CAP);
        stretch->fit = levels_fit(&stretch->signal);
        if (!has_short_level(stretch))
            continue;
        stretch->signal.cap = strict;
        stretch->fit = levels_fit(&stretch->signal);
    }
    return factor;
}

// The least distance among `length` points from `first` on, if all lie on one side; else 0.
static double excursion(const Stretch *stretch, size_t first, size_t length) {
    double side = copysign(1, distance_of(stretch, first));
    double least = INFINITY;
    for (size_t i = first; i < first + length; i++)
        least = fmin(least, side * distance_of(stretch, i));
    return fmax(least, 0);
}

// The farthest that `length` points in a row strayed before the newest, in any series. A long
// history leaves out the worst commit in each hundred.
static double record_of(const Stretches *stretches, size_t length, size_t stops) {
    Series by_stop = {numbers_new(stops), stops};
    for (size_t s = 0; s < stretches->count; s++) {
        const Stretch *stretch = stretches->items[s];
        size_t first = 0; // points that stray from the start never left a level to come back to
        while (first < SLOW_SPELL && first < stretch->marks.count &&
               excursion(stretch, 0, first + 1) > STRAY)
            first++;
        for (size_t i = first; i + 2 * length <= stretch->marks.count; i++) {
            double *record = &by_stop.items[stretch->marks.items[i]->stop];
            *record = fmax(*record, excursion(stretch, i, length));
        }
    }
    return series_sorted(&by_stop).items[stops - 1 - stops / 100];
}

// The last few points are too few to outweigh the penalty. They are a level if they stray farther
// than normal noise explains, and farther than points ever did and came back.
static void find_newest_step(Stretch *stretch, const double *bars) {
    size_t count = stretch->marks.count;
    const Moves *moves = &stretch->fit.moves;
    size_t since = moves->count > 0 ? moves->items[moves->count - 1].to : 0;
    if (stretch_last(stretch)->gauge.waited && !stretch_last(stretch)->is_witnessed)
        return;
    for (size_t length = SLOW_SPELL; length > 0; length--) {
        if (since + length >= count)
            continue;
        size_t first = count - length;
        // The level so far may be that of these very points, if they are the greater part.
        Series earlier = {stretch->signal.values + since, first - since};
        Stretch trial = *stretch;
        trial.fit.levels = numbers_new(count);
        double level =
            earlier.count > 2 * SLOW_SPELL ? stretch->fit.levels[since] : series_median(&earlier);
        for (size_t i = 0; i < count; i++)
            trial.fit.levels[i] = i < since ? stretch->fit.levels[i] : level;
        double doubt = sqrt(1 + (double)length / (double)earlier.count);
        if (excursion(&trial, first, length) > bars[length] * doubt) {
            levels_split_end(&trial.signal, &trial.fit, first);
            stretch->fit = trial.fit;
            return;
        }
    }
}

static void fit_times(const Stretches *stretches, double penalty, size_t stops) {
    fit_lasting(stretches, penalty, stops);
    for (size_t s = 0; s < stretches->count; s++) {
        const Stretch *stretch = stretches->items[s];
        for (size_t i = 0; i < stretch->marks.count; i++)
            stretch->marks.items[i]->residual = stretch->signal.values[i] - stretch->fit.levels[i];
    }
    weather_estimate(stretches);
    double factor = fit_lasting(stretches, penalty, stops);
    double straying = cost_of_straying(stretches);
    for (size_t s = 0; s < stretches->count; s++) {
        Stretch *stretch = stretches->items[s];
        Signal *signal = &stretch->signal;
        if (!is_witnessed(stretch))
            continue;
        double cap = fmin(straying, signal->penalty / 1.5);
        if (cap <= signal->cap)
            continue;
        signal->cap = cap;
        stretch->fit = levels_fit(signal);
    }
    double bars[SLOW_SPELL + 1];
    for (size_t length = 1; length <= SLOW_SPELL; length++) {
        double normal = 2 * log((double)stretches->count * SLOW_SPELL / LEVEL) /
                        fmax((double)length / factor, 1);
        bars[length] = fmax(sqrt(normal), OVER_RECORD * record_of(stretches, length, stops));
    }
    for (size_t s = 0; s < stretches->count; s++)
        find_newest_step(stretches->items[s], bars);
}

void detect_levels(const Traces *traces, Metric metric, double threshold) {
    Stretches stretches = {0};
    size_t points = 0;
    size_t stops = 0;
    for (size_t t = 0; t < traces->count; t++) {
        const Trace *trace = traces->items[t];
        for (size_t s = 0; trace->metric == metric && s < trace->stretches.count; s++) {
            Stretch *stretch = trace->stretches.items[s];
            size_t count = stretch->marks.count;
            stretch->signal = (Signal){count, numbers_new(count), numbers_new(count),
                                       .least = log1p(threshold / 100) + 1e-12};
            set_values(stretch);
            stretch->fit = (Fit){stretch->signal.values};
            if (count < 2)
                continue;
            vector_push(&stretches, stretch);
            points += count;
            stops = stretch_last(stretch)->stop < stops ? stops : stretch_last(stretch)->stop + 1;
        }
    }
    if (points == 0)
        return;
    weather_find_company(&stretches);
    double penalty = 2 * log((double)points / LEVEL);
    if (metric == METRIC_TIME)
        fit_times(&stretches, penalty, stops);
    for (size_t s = 0; metric == METRIC_INSTRUCTIONS && s < stretches.count; s++) {
        stretches.items[s]->signal.penalty = penalty;
        fit_counts(stretches.items[s]);
    }
}
