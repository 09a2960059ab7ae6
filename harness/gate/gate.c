#include "harness/gate/gate.h"

#include <inttypes.h>
#include <math.h>

#include "harness/render/escape.h"
#include "harness/tables/format.h"

enum { MOST_QUOTED = 160, MOST_ANSWER = 24 };

static void add_side(Grid *grid, const CellChange *change, const Cell *cell) {
    Metric metric = change->metric;
    if (!cell_estimate(cell, metric).known)
        metric = metric == METRIC_TIME ? METRIC_INSTRUCTIONS : METRIC_TIME;
    Estimate cost = cell_estimate(cell, metric);
    double amount = change->resource ? change->resource->amount(cell) : 0;
    if (change->resource)
        grid_add_number(grid, amount < 0 ? NO_VALUE : change->resource->format(amount), amount);
    else if (cell && change->verdict == VERDICT_ANSWER)
        grid_add(grid, format_shortened(cell->answer, MOST_ANSWER));
    else if (cost.known)
        grid_add_number(grid, format_cost(cost.value, metric), cost.value);
    else
        grid_add(grid, cell ? status_name(cell->status) : NO_VALUE);
}

static void add_change(Grid *grid, const CellChange *change) {
    Estimate ratio = change->ratio;
    if (!ratio.known) {
        grid_add(grid, NO_VALUE);
        return;
    }
    bool timed = change->metric == METRIC_TIME;
    bool marked = ratio.inside_noise && timed && !verdict_is_regression(change->verdict);
    GridCell *cell = grid_add_number(
        grid,
        string_format("%s%s", marked ? NOISE_MARK : "", format_change(ratio.value, change->metric)),
        ratio.value);
    if (timed && ratio.bounded) {
        cell->detail = string_format("[%s, %s]", format_change(ratio.low, METRIC_TIME),
                                     format_change(ratio.high, METRIC_TIME));
        grid_note(grid, "In brackets: the 95% interval of that cell alone.");
    }
    if (marked)
        grid_note(grid, NOISE_MARK " marks a change that is inside the noise.");
}

static Tone tone_of(Verdict verdict) {
    if (verdict_is_regression(verdict))
        return TONE_BAD;
    if (verdict == VERDICT_IMPROVED || verdict == VERDICT_MENDED)
        return TONE_GOOD;
    return verdict_is_judgement(verdict) ? TONE_FAINT : TONE_PLAIN;
}

static void add_finding(Grid *grid, const CellChange *change, bool names_figures) {
    const Cell *cell = change->after ? change->after : change->before;
    grid_begin_row(grid, cell->program, cell->size);
    grid_add(grid, cell->variant);
    if (names_figures)
        grid_add(grid, change->resource ? change->resource->name : metric_name(change->metric));
    add_side(grid, change, change->before);
    add_side(grid, change, change->after);
    add_change(grid, change);
    grid_add(grid, verdict_words(change->verdict))->tone = tone_of(change->verdict);
    if (change->note)
        grid_note(grid, change->note);
    if (change->verdict == VERDICT_BROKEN && cell->message)
        grid_note(grid, string_format("%s on %s %" PRId64 ": %s", cell->variant, cell->program,
                                      cell->size, format_shortened(cell->message, MOST_QUOTED)));
}

static void note_difference(Grid *grid, const char *what, const char *before, const char *after) {
    if (!string_equal(before, after))
        grid_note(grid,
                  string_format("The builds differ in %s: %s, then %s.", what, before, after));
}

static void note_circumstances(Grid *grid, const Results *older, const Results *newer) {
    note_difference(grid, "compiler", older->build.compiler, newer->build.compiler);
    note_difference(grid, "flags", older->build.flags, newer->build.flags);
    note_difference(grid, "heap policy", older->build.heap_policy, newer->build.heap_policy);
    if (!older->complete && newer->against != older)
        grid_note(grid, "The old run is unfinished.");
    const Results *runs[] = {older, newer};
    for (size_t run = 0; run < LENGTH(runs); run++)
        for (size_t i = 0; i < runs[run]->warnings.count; i++)
            grid_note(grid, string_format("Warning: %s", runs[run]->warnings.items[i]));
}

static const char *commit_shown(const Results *results) {
    const char *commit = results->revision.commit;
    if (!commit)
        return results->build.commit;
    return string_ends_with(commit, "-dirty") ? "the work tree" : string_format("%.12s", commit);
}

static Grid *tabulate(const Results *older, const Results *newer, const CellChanges *changes) {
    const char *title = newer->metric == METRIC_TIME ? "Time" : "Instructions";
    if (*commit_shown(older) && *commit_shown(newer))
        title = string_format("%s, from %s to %s", title, commit_shown(older), commit_shown(newer));
    Grid *grid = grid_of_rows(title);
    grid_key_column(grid, "variant");
    bool names_figures = false;
    for (size_t i = 0; i < changes->count; i++)
        names_figures |= changes->items[i]->resource != NULL;
    if (names_figures)
        grid_key_column(grid, "figure");
    grid_column(grid, "old", ALIGN_RIGHT);
    grid_column(grid, "new", ALIGN_RIGHT);
    grid_column(grid, "change", ALIGN_RIGHT);
    grid_column(grid, "verdict", ALIGN_LEFT);
    for (size_t i = 0; i < changes->count; i++)
        add_finding(grid, changes->items[i], names_figures);
    note_circumstances(grid, older, newer);
    return grid;
}

typedef struct {
    size_t judged;
    Strings resources; // those that were judged in some cell
    size_t regressions;
    size_t suspects;
    Strings obstacles; // each once
    const char *extra; // the cells that were not judged: "; new cell: 2"
} Summary;

static Summary summarise(const CellChanges *changes) {
    Summary summary = {.extra = ""};
    size_t tallies[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < changes->count; i++) {
        const CellChange *change = changes->items[i];
        tallies[change->verdict]++;
        summary.judged += verdict_is_judgement(change->verdict);
        summary.regressions += verdict_is_regression(change->verdict);
        summary.suspects += change->suspect;
        if (change->verdict == VERDICT_UNJUDGED || change->suspect)
            strings_add_once(&summary.obstacles, change->note);
        if (change->resource && verdict_is_judgement(change->verdict))
            strings_add_once(&summary.resources, change->resource->name);
    }
    for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (tallies[verdict] > 0 && (!verdict_is_judgement(verdict) || verdict == VERDICT_ACCEPTED))
            summary.extra = string_format("%s; %s: %zu", summary.extra, verdict_words(verdict),
                                          tallies[verdict]);
    return summary;
}

// Why the absence of a regression proves nothing, or NULL.
static const char *find_doubt(const Summary *summary, const Results *newer,
                              const Resources *resources) {
    if (!newer->complete)
        return "the new run is unfinished; complete it with `bench --resume`";
    if (summary->judged > 0 && summary->suspects > 0)
        return string_format("a regression may hide in %s that could not be judged. %s",
                             format_plural(summary->suspects, "cell"),
                             strings_join(&summary->obstacles, " "));
    for (size_t i = 0; summary->judged > 0 && i < resources->count; i++)
        if (strings_find(&summary->resources, resources->items[i]->name) < 0)
            return string_format("--gate %s judged nothing: no cell has that figure in both runs.",
                                 resources->items[i]->name);
    if (summary->judged > 0)
        return NULL;
    return string_format("nothing could be judged. %s",
                         summary->obstacles.count > 0
                             ? strings_join(&summary->obstacles, " ")
                             : "No cell was measured in both runs on the same program.");
}

int gate_run(const Results *older, const Results *newer, const GateOptions *options) {
    static const GateOptions defaults;
    if (!options)
        options = &defaults;
    CellChanges changes = comparison_changes(older, newer, options);
    Summary summary = summarise(&changes);
    const char *doubt =
        summary.regressions ? NULL : find_doubt(&summary, newer, &options->resources);
    const char *outcome = summary.regressions ? format_plural(summary.regressions, "regression")
                          : doubt             ? "No verdict"
                                              : "No regression";
    const char *extent = string_format(
        "%s judged%s", format_plural(summary.judged, options->resources.count ? "figure" : "cell"),
        summary.extra);

    Grid *grid = tabulate(older, newer, &changes);
    FILE *stream = options->stream ? options->stream : stdout;
    if (options->markdown) {
        fprintf(stream, "%s\n**%s** (%s).\n", grid_markdown(grid), outcome, extent);
    } else {
        grid_print(grid, stream);
        fprintf(stream, "\n%s (%s).\n", outcome, extent);
    }
    if (!doubt)
        return summary.regressions > 0;
    fflush(stdout);
    if (options->stream)
        fprintf(stream, "\nvarelim: %s\n", escape_markdown(doubt));
    else
        fprintf(stderr, "varelim: %s\n", escape_terminal(doubt));
    return status_exit_code(STATUS_INPUT);
}
