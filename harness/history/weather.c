#include "harness/history/weather.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/heap.h"
#include "harness/results/statistics.h"

static const double STRAY = 3; // deviations

// Of a normal value's size: the first tertile, and the deviation that remains below TRIM.
static const double TERTILE = 0.4307;
static const double TRIM = 2.75;
static const double TRIMMED = 0.975;

// Less than this is no disturbance, however steady the machine.
static const double LEAST_DISTURBANCE = 0.02;

// The others' disturbance is the machine's only if a variant has this much of it too.
static const double LEAST_SHARE = 1.0 / 3;

double robust_deviation(const Series *values) {
    Series sizes = {numbers_new(values->count), values->count};
    for (size_t i = 0; i < values->count; i++)
        sizes.items[i] = fabs(values->items[i]);
    sizes = series_sorted(&sizes);
    if (sizes.count == 0)
        return 0;
    double bound = TRIM * sizes.items[sizes.count / 3] / TERTILE;
    double squares = 0;
    size_t kept = 0;
    for (; kept < sizes.count && sizes.items[kept] <= bound; kept++)
        squares += sizes.items[kept] * sizes.items[kept];
    return sqrt(squares / (double)kept) / TRIMMED;
}

// The median residual of the marks that were measured beside one: of its variant, and of the
// others.
typedef struct {
    Mark *mark;
    double own;
    double others;
    bool has_others;
} Testimony;

static int compare_runs(const Mark *left, const Mark *right) {
    return (left->run > right->run) - (left->run < right->run);
}

static int compare_rows(const Mark *left, const Mark *right) {
    return compare_runs(left, right)                             ?:
           strcmp(left->cell->program, right->cell->program) ?:
           (left->cell->size > right->cell->size) - (left->cell->size < right->cell->size);
}

typedef int Grouping(const Mark *left, const Mark *right);

static int by_group_then_residual(const void *left_item, const void *right_item, void *grouping) {
    const Mark *left = ((const Testimony *)left_item)->mark;
    const Mark *right = ((const Testimony *)right_item)->mark;
    return (*(Grouping **)grouping)(left, right)
               ?: (left->residual > right->residual) - (left->residual < right->residual);
}

// Of `wanted` marks in a sorted group: those of `variant`, or else those of the others.
static double median_among(const Testimony *group, const char *variant, bool own, size_t wanted) {
    double sum = 0;
    for (size_t seen = 0; seen <= wanted / 2; group++) {
        if ((group->mark->cell->variant == variant) != own)
            continue;
        sum += ((seen == (wanted - 1) / 2) + (seen == wanted / 2)) * group->mark->residual;
        seen++;
    }
    return sum / 2;
}

static void hear(Testimony *group, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (group[i].has_others)
            continue;
        const char *variant = group[i].mark->cell->variant;
        size_t alike = 0;
        for (size_t j = 0; j < count; j++)
            alike += group[j].mark->cell->variant == variant;
        if (alike == count)
            return;
        double own = median_among(group, variant, true, alike);
        double others = median_among(group, variant, false, count - alike);
        for (size_t j = i; j < count; j++)
            if (group[j].mark->cell->variant == variant)
                group[j] = (Testimony){group[j].mark, own, others, true};
    }
}

// On ordinary days the others' residual is partly their own noise. This is the part of it that a
// mark has too: the slope of a regression.
static double shared_part(const Testimony *all, size_t count, double ordinary) {
    Series residuals = {numbers_new(count), count};
    for (size_t i = 0; i < count; i++)
        residuals.items[i] = all[i].mark->residual;
    double bound = STRAY * robust_deviation(&residuals);
    double products = 0;
    double squares = 0;
    for (const Testimony *one = all; one < all + count; one++) {
        if (fabs(one->others) > ordinary)
            continue;
        products += one->others * fmax(fmin(one->mark->residual, bound), -bound);
        squares += one->others * one->others;
    }
    return squares > 0 ? fmax(fmin(products / squares, 1), 0) : 0;
}

static Marks marks_of(const Stretches *stretches) {
    Marks marks = {0};
    for (size_t s = 0; s < stretches->count; s++)
        for (size_t i = 0; i < stretches->items[s]->marks.count; i++)
            vector_push(&marks, stretches->items[s]->marks.items[i]);
    return marks;
}

// One for each mark.
static const Testimony *testimonies(const Marks *marks, Grouping *grouping) {
    size_t count = marks->count;
    Testimony *all = NEW_ARRAY(Testimony, count + 1);
    for (size_t i = 0; i < count; i++)
        all[i].mark = marks->items[i];
    qsort_r(all, count, sizeof *all, by_group_then_residual, &grouping);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && grouping(all[first].mark, all[end].mark) == 0)
            end++;
        hear(all + first, end - first);
    }
    return all;
}

void weather_find_company(const Stretches *stretches) {
    for (size_t s = 0; s < stretches->count; s++) {
        const Signal *signal = &stretches->items[s]->signal;
        double usual = series_median(&(Series){signal->values, signal->count});
        for (size_t i = 0; i < signal->count; i++)
            stretches->items[s]->marks.items[i]->residual = signal->values[i] - usual;
    }
    Marks marks = marks_of(stretches);
    const Testimony *all = testimonies(&marks, compare_runs);
    for (size_t i = 0; i < marks.count; i++)
        all[i].mark->company = all[i].others;
}

static void remove_what_is_shared(const Marks *marks, Grouping *grouping) {
    size_t count = marks->count;
    const Testimony *all = testimonies(marks, grouping);
    Series heard = {numbers_new(count)};
    for (size_t i = 0; i < count; i++)
        if (all[i].has_others)
            heard.items[heard.count++] = all[i].others;
    double ordinary = fmax(STRAY * robust_deviation(&heard), LEAST_DISTURBANCE);
    double part = shared_part(all, count, ordinary);
    for (const Testimony *one = all; one < all + count; one++) {
        bool unusual = fabs(one->others) > ordinary;
        bool disturbed = unusual && one->own / one->others > LEAST_SHARE;
        double day = one->others * (disturbed ? 1 : unusual ? 0 : part);
        one->mark->day += day;
        one->mark->residual -= day;
        one->mark->is_disturbed |= disturbed;
    }
}

// The cells of one row ran in the same rounds, and so share more than those of one run.
void weather_estimate(const Stretches *stretches) {
    Marks marks = marks_of(stretches);
    remove_what_is_shared(&marks, compare_runs);
    remove_what_is_shared(&marks, compare_rows);
}
