#include "harness/history/history.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/heap.h"
#include "harness/history/causes.h"
#include "harness/history/detection.h"
#include "harness/history/fates.h"
#include "harness/tables/format.h"

// In per cent.
static const double INSTRUCTION_THRESHOLD = 1;
static const double TIME_THRESHOLD = 4;

// With so many commits, of which no two can be compared, the set-up is at fault.
enum { MANY_COMMITS = 5 };

static int worst_first(const void *left_item, const void *right_item) {
    const Change *left = *(Change *const *)left_item;
    const Change *right = *(Change *const *)right_item;
    if (left->fate != right->fate)
        return left->fate < right->fate ? -1 : 1;
    return (fabs(left->size) < fabs(right->size)) - (fabs(left->size) > fabs(right->size));
}

const History *history_of(const Archive *archive, const HistoryOptions *options) {
    History *history =
        NEW(History, archive, timeline_of(&archive->runs, &archive->folders, options->branch));
    history->traces = traces_of(&history->timeline);
    detect_levels(&history->traces, METRIC_INSTRUCTIONS,
                  *(options->instruction_threshold ?: &INSTRUCTION_THRESHOLD));
    detect_levels(&history->traces, METRIC_TIME, *(options->time_threshold ?: &TIME_THRESHOLD));
    history->changes = changes_of(&history->traces);
    fates_settle(&history->changes, &history->timeline);
    causes_find(&history->changes);
    if (history->changes.count > 0)
        qsort(history->changes.items, history->changes.count, sizeof(Change *), worst_first);
    for (size_t i = 0; i < history->traces.count; i++)
        if (history->traces.items[i]->broken && history->traces.items[i]->is_current)
            vector_push(&history->broken, history->traces.items[i]);
    return history;
}

const Stop *history_stop(const History *history, const Mark *mark) {
    return history->timeline.stops.items[mark->stop];
}

static bool compares_anything(const History *history) {
    for (size_t t = 0; t < history->traces.count; t++)
        for (size_t s = 0; s < history->traces.items[t]->stretches.count; s++)
            if (history->traces.items[t]->stretches.items[s]->marks.count > 1)
                return true;
    return false;
}

static bool has_cells(const Stop *stop) {
    for (size_t i = 0; i < stop->runs.count; i++)
        if (stop->runs.items[i]->results->cells.count > 0)
            return true;
    return false;
}

HistoryVerdict history_verdict(const History *history) {
    const Stops *stops = &history->timeline.stops;
    const Stop *newest = stops->items[stops->count - 1];
    size_t standing = 0;
    for (size_t i = 0; i < history->changes.count; i++)
        standing += history->changes.items[i]->fate == FATE_STANDS;
    if (history->broken.count > 0)
        return (HistoryVerdict){
            1, string_format("The newest commit, %s, fails in %s that once ran.", newest->label,
                             format_plural(history->broken.count, "cell"))};
    if (standing > 0)
        return (HistoryVerdict){
            1, string_format(
                   "The newest commit, %s, is slower than an earlier level: %s not accepted.",
                   newest->label, format_plural(standing, "slowdown"))};
    if (history->archive->damaged.count > 0)
        return (HistoryVerdict){
            2, string_format("No verdict: a slowdown may hide in %s that could not be read.",
                             format_plural(history->archive->damaged.count, "file"))};
    if (!has_cells(newest))
        return (HistoryVerdict){
            2, string_format("No verdict: the newest commit, %s, has no measurements.",
                             newest->label)};
    if (compares_anything(history))
        return (HistoryVerdict){
            0, string_format("The newest commit, %s, shows no slowdown that was not accepted.",
                             newest->label)};
    if (stops->count >= MANY_COMMITS)
        return (HistoryVerdict){2, "No verdict: no two of these commits can be compared."};
    return (HistoryVerdict){0, "There is no earlier level to compare with yet."};
}
