#include "harness/tables/format.h"

#include "harness/tables/wording.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistr.h>

// Three significant digits, or all those before the point.
static const char *three_digits(double value) {
    return string_format("%.*f", value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2, value);
}

const char *format_ratio(double ratio) {
    if (ratio >= 0.0995 || ratio <= 0)
        return three_digits(ratio);
    return string_format("%.*f", 1 - (int)floor(log10(ratio)), ratio);
}

static const char *scaled(double value, double step, const char *const units[4]) {
    size_t unit = 0;
    for (; unit < 3 && value >= 999.5; unit++)
        value /= step;
    return unit ? string_format("%s %s", three_digits(value), units[unit])
                : string_format("%.0f %s", value, units[0]);
}

const char *format_duration(double nanoseconds) {
    return scaled(nanoseconds, 1000, (const char *const[]){"ns", "µs", "ms", "s"});
}

const char *format_bytes(double bytes) {
    return scaled(bytes, 1024, (const char *const[]){"B", "KB", "MB", "GB"});
}

const char *format_count(int64_t count) {
    const char *digits = string_format("%" PRId64, count);
    Text out = {0};
    for (size_t left = strlen(digits); left > 0; left--) {
        text_add_char(&out, *digits++);
        text_add(&out, left > 1 && left % 3 == 1 ? "," : "");
    }
    return text_string(&out);
}

const char *format_percent(double fraction) {
    return string_format("%.0f%%", 100 * fraction);
}

const char *format_cost(double cost, Metric metric) {
    return metric == METRIC_TIME ? format_duration(cost) : format_count(llround(cost));
}

const char *format_change(double ratio, Metric metric) {
    int decimals = metric == METRIC_INSTRUCTIONS ? 2 : 1;
    double percent = (ratio - 1) * 100;
    if (fabs(percent) < pow(10, -decimals) / 2)
        return string_format("%.*f%%", decimals, 0.0);
    return string_format("%+.*f%%", decimals, percent);
}

const char *format_plural(size_t count, const char *noun) {
    return string_format("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

const char *format_interval(Estimate ratio) {
    if (!ratio.bounded || ratio.low == ratio.high || wording.omits_intervals)
        return NULL;
    return string_format("[%s, %s]", format_ratio(ratio.low), format_ratio(ratio.high));
}

const char *format_marked(Estimate ratio) {
    return string_format("%s%s", ratio.inside_noise ? NOISE_MARK : "", format_ratio(ratio.value));
}

const char *format_absence(const Cell *cell) {
    if (!cell)
        return "not run";
    return cell->status == STATUS_OK ? "unfinished" : status_name(cell->status);
}

void grid_add_ratio(Grid *grid, Estimate ratio) {
    if (!ratio.known) {
        grid_add(grid, NO_VALUE)->tone = TONE_FAINT;
        return;
    }
    GridCell *cell = grid_add_number(grid, format_marked(ratio), ratio.value);
    cell->detail = format_interval(ratio);
    cell->tone = ratio.inside_noise ? TONE_FAINT : ratio.value > 1 ? TONE_GOOD : TONE_BAD;
    if (cell->detail)
        grid_note(grid, "Brackets hold 95% intervals.");
    if (ratio.inside_noise && ratio.bounded)
        grid_note(grid, NOISE_MARK " marks a difference from 1 that is inside the noise.");
    if (!ratio.bounded)
        grid_note(grid, string_format(NOISE_MARK
                                      " %s fewer than %d paired rounds, so the noise is unknown.",
                                      wording.omits_intervals ? "may mark" : "without brackets:",
                                      LEAST_ROUNDS_FOR_INTERVAL));
}

GridCell *grid_add_absence(Grid *grid, const Cell *cell) {
    bool failed = cell && status_exit_code(cell->status) != 0;
    GridCell *added = grid_add(grid, format_absence(cell));
    added->tone = failed ? TONE_BAD : TONE_FAINT;
    return added;
}

Grid *grid_of_rows(const char *title) {
    Grid *grid = grid_new(title);
    grid_key_column(grid, "program");
    grid_key_column(grid, "size")->alignment = ALIGN_RIGHT;
    return grid;
}

void grid_begin_row(Grid *grid, const char *program, int64_t size) {
    size_t count = grid->rows.count;
    bool continues = count > 0 && string_equal(grid_cell(grid, count - 1, 0)->text, program);
    grid_row(grid)->opens_group = !continues;
    grid_add(grid, program);
    grid_add_number(grid, string_format("%" PRId64, size), (double)size);
}

const char *format_shortened(const char *text, size_t most) {
    if (u8_mbsnlen((const uint8_t *)text, strlen(text)) <= most)
        return text;
    size_t length = 0;
    for (size_t kept = 1; kept < most; kept++) {
        ucs4_t code;
        length += (size_t)u8_mbtouc(&code, (const uint8_t *)text + length, strlen(text + length));
    }
    return string_format("%s…", string_copy(text, length));
}
