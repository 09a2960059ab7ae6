#include "harness/results/export.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "harness/render/escape.h"
#include "harness/results/machines.h"
#include "harness/results/statistics.h"

// A run by instructions keeps the one sample that checked the answer, which is no timing.
static Estimate measured(const Results *results, const Cell *cell, Metric metric) {
    if (metric == METRIC_TIME && results->metric != METRIC_TIME)
        return (Estimate){0};
    return cell_estimate(cell, metric);
}

// CSV

typedef struct {
    Strings headings;
    Strings fields;
} CsvRow;

static void add_text(CsvRow *row, const char *heading, const char *text) {
    vector_push(&row->headings, heading);
    vector_push(&row->fields, escape_csv(text ? text : ""));
}

static void add_integer(CsvRow *row, const char *heading, bool known, int64_t value) {
    add_text(row, heading, known ? string_format("%" PRId64, value) : NULL);
}

static void add_estimate(CsvRow *row, const char *const headings[static 3], Estimate estimate,
                         int digits) {
    const double values[] = {estimate.value, estimate.low, estimate.high};
    for (size_t i = 0; i < LENGTH(values); i++)
        add_text(row, headings[i],
                 estimate.known && (i == 0 || estimate.bounded)
                     ? string_format("%.*g", digits, values[i])
                     : NULL);
}

static CsvRow csv_row(const Results *results, const Cell *cell) {
    static const char *const count_names[] = {"code_size", "applications", "bytes_allocated",
                                              "beta", "transitions"};
    Estimate time = measured(results, cell, METRIC_TIME);
    bool sampled = cell_estimate(cell, METRIC_TIME).known;
    Estimate speedup = results_speedup(results, cell, results->baseline, results->metric);
    CsvRow row = {0};
    add_text(&row, "program", cell->program);
    add_integer(&row, "size", true, cell->size);
    add_text(&row, "variant", cell->variant);
    add_text(&row, "status", status_name(cell->status));
    add_text(&row, "answer", cell->answer);
    add_integer(&row, "rounds", time.known, (int64_t)time.rounds);
    add_estimate(&row, (const char *[]){"median_ns", "low_ns", "high_ns"}, time, 15);
    add_integer(&row, "instructions", cell_estimate(cell, METRIC_INSTRUCTIONS).known,
                cell->instructions);
    add_text(&row, "baseline", results->baseline);
    add_estimate(&row, (const char *[]){"speedup", "speedup_low", "speedup_high"}, speedup, 6);
    add_integer(&row, "inside_noise", speedup.known, speedup.inside_noise);
    add_integer(&row, "load_ns", time.known && cell->load_ns > 0, cell->load_ns);
    add_integer(&row, "cpu_ns", time.known && cell->cpu_ns > 0, cell->cpu_ns);
    add_integer(&row, "peak_bytes", cell->peak_bytes > 0, cell->peak_bytes);
    add_integer(&row, "collections", sampled && !cell->peer_version, cell->collections);
    for (size_t i = 0; i < LENGTH(count_names); i++) {
        int64_t count = cell_count(cell, count_names[i]);
        add_integer(&row, count_names[i], count >= 0, count);
    }
    add_text(&row, "commit", results->build.commit);
    add_text(&row, "cpu", machine_of(results, cell)->cpu);
    return row;
}

static const char *export_csv(const Results *results) {
    Text out = {0};
    CsvRow blank = csv_row(results, &(Cell){.program = "", .variant = ""});
    text_format(&out, "%s\n", strings_join(&blank.headings, ","));
    for (size_t i = 0; i < results->cells.count; i++) {
        CsvRow row = csv_row(results, results->cells.items[i]);
        text_format(&out, "%s\n", strings_join(&row.fields, ","));
    }
    return text_string(&out);
}

// Names and cells, for the other formats

// Writes %XX for each byte of a space, a control character or a character that one of the tools
// gives a meaning. Different names stay different.
static const char *encode_name(const char *name) {
    Text out = {0};
    for (const char *at = name; *at;) {
        ucs4_t code;
        size_t length = (size_t)u8_mbtouc(&code, (const uint8_t *)at, strlen(at));
        bool is_special = uc_is_cntrl(code) || uc_is_property_white_space(code) ||
                          (length == 1 && strchr("%/|`<>", *at));
        for (const char *end = at + length; at < end; at++) {
            if (is_special)
                text_format(&out, "%%%02X", (unsigned char)*at);
            else
                text_add_char(&out, *at);
        }
    }
    return text_string(&out);
}

static const char *cell_name(const Cell *cell) {
    return string_format("%s/%" PRId64 "/%s", encode_name(cell->program), cell->size,
                         encode_name(cell->variant));
}

// These tools take an empty list for an error, or worse, for a success.
static Cells measured_cells(const Results *results, Metric metric) {
    Cells cells = {0};
    for (size_t i = 0; i < results->cells.count; i++)
        if (measured(results, results->cells.items[i], metric).known)
            vector_push(&cells, results->cells.items[i]);
    if (cells.count == 0)
        fail(STATUS_INPUT, "nothing to export: no cell is ok and measured by %s%s",
             metric_name(metric),
             metric == results->metric ? "" : ", which is all that this format holds");
    return cells;
}

static const char *print_json(json_t *json) {
    return document_print(json, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
}

// github-action-benchmark, as customSmallerIsBetter

static const char *export_github(const Results *results) {
    Cells cells = measured_cells(results, results->metric);
    bool timed = results->metric == METRIC_TIME;
    json_t *list = json_array();
    for (size_t i = 0; i < cells.count; i++) {
        Estimate cost = cell_estimate(cells.items[i], results->metric);
        const char *range = string_format("%.0f to %.0f", cost.low, cost.high);
        const char *extra = string_format("median of %zu", cost.rounds);
        json_array_append_new(
            list, json_pack("{ss sf ss ss* ss*}", "name", cell_name(cells.items[i]), "value",
                            cost.value, "unit", timed ? "ns" : "instructions", "range",
                            timed && cost.bounded ? range : NULL, "extra", timed ? extra : NULL));
    }
    return print_json(list);
}

// The Bencher Metric Format

static const char *export_bencher(const Results *results) {
    Cells cells = measured_cells(results, results->metric);
    bool timed = results->metric == METRIC_TIME;
    json_t *benchmarks = json_object();
    for (size_t i = 0; i < cells.count; i++) {
        Estimate cost = cell_estimate(cells.items[i], results->metric);
        json_t *measure = timed && cost.bounded
                              ? json_pack("{sf sf sf}", "value", cost.value, "lower_value",
                                          cost.low, "upper_value", cost.high)
                              : json_pack("{sf}", "value", cost.value);
        json_object_set_new(benchmarks, cell_name(cells.items[i]),
                            json_pack("{so}", timed ? "latency" : "instructions", measure));
    }
    return print_json(benchmarks);
}

// Google Benchmark

static double mean(const Series *series) {
    double sum = 0;
    for (size_t i = 0; i < series->count; i++)
        sum += series->items[i];
    return sum / (double)series->count;
}

static double standard_deviation(const Series *series) {
    double centre = mean(series);
    double squares = 0;
    for (size_t i = 0; i < series->count; i++)
        squares += pow(series->items[i] - centre, 2);
    return sqrt(squares / (double)(series->count - 1));
}

// Only the median CPU time is recorded. Repeating it would look like a measurement without noise to
// compare.py's test, so each row takes the cell's share of its own wall time. `row` has the keys
// that tell a repetition from an aggregate.
static void add_row(json_t *list, const Cell *cell, double nanoseconds, json_t *row) {
    const Series *samples = &cell->samples_ns;
    double cpu_share = cell->cpu_ns > 0 ? (double)cell->cpu_ns / series_median(samples) : 1;
    json_object_update_new(row, json_pack("{ss sI si sf sf ss}", "run_name", cell_name(cell),
                                          "repetitions", (json_int_t)samples->count, "threads", 1,
                                          "real_time", nanoseconds, "cpu_time",
                                          nanoseconds * cpu_share, "time_unit", "ns"));
    json_array_append_new(list, row);
}

static void add_repetitions(json_t *list, const Cell *cell) {
    for (size_t i = 0; i < cell->samples_ns.count; i++)
        add_row(list, cell, cell->samples_ns.items[i],
                json_pack("{ss ss sI si}", "name", cell_name(cell), "run_type", "iteration",
                          "repetition_index", (json_int_t)i, "iterations", 1));
}

// `compare.py -a` shows these rows alone.
static void add_aggregates(json_t *list, const Cell *cell) {
    static const struct {
        const char *name;
        double (*of)(const Series *);
        size_t least_samples;
    } aggregates[] = {
        {"mean", mean, 1}, {"median", series_median, 1}, {"stddev", standard_deviation, 2}};
    const Series *samples = &cell->samples_ns;
    for (size_t i = 0; i < LENGTH(aggregates); i++)
        if (samples->count >= aggregates[i].least_samples)
            add_row(list, cell, aggregates[i].of(samples),
                    json_pack("{ss++ ss ss ss sI}", "name", cell_name(cell), "_",
                              aggregates[i].name, "run_type", "aggregate", "aggregate_name",
                              aggregates[i].name, "aggregate_unit", "time", "iterations",
                              (json_int_t)samples->count));
}

static const char *export_gbench(const Results *results) {
    Cells cells = measured_cells(results, METRIC_TIME);
    json_t *list = json_array();
    for (size_t i = 0; i < cells.count; i++) {
        add_repetitions(list, cells.items[i]);
        add_aggregates(list, cells.items[i]);
    }
    return print_json(json_pack("{s{ss* ss sI} so}", "context", "date", results->date, "executable",
                                "varelim", "num_cpus", (json_int_t)results->machine.cores,
                                "benchmarks", list));
}

// Go's benchmark format

// No lower-case letter may follow "Benchmark", and a final -DIGITS would be a number of CPUs.
static const char *benchfmt_name(const Cell *cell, const Strings *programs) {
    unsigned char initial = (unsigned char)cell->program[0];
    const char *capitalised =
        islower(initial) ? string_format("%c%s", toupper(initial), cell->program + 1) : NULL;
    const char *program = capitalised && strings_find(programs, capitalised) < 0
                              ? capitalised
                              : string_format("%s%s", isupper(initial) ? "" : "_", cell->program);
    const char *size = string_format("%" PRId64, cell->size);
    return string_format("Benchmark%s/variant=%s/n=%s%s", encode_name(program),
                         encode_name(cell->variant), cell->size < 0 ? "%2D" : "",
                         size + (cell->size < 0));
}

// The commit is no configuration line, because benchstat compares only lines that agree on them.
static const char *export_benchfmt(const Results *results) {
    Cells cells = measured_cells(results, results->metric);
    Strings programs = results_programs(results);
    const char *configured_cpu = "";
    Text out = {0};
    text_add(&out, "pkg: varelim\n");
    // A count is taken once, and benchstat finds no difference between single values of a noisy
    // unit.
    if (results->metric == METRIC_INSTRUCTIONS)
        text_add(&out, "Unit instructions/op assume=exact\n");
    text_add(&out, "Unit B/op assume=exact\n");
    for (size_t i = 0; i < cells.count; i++) {
        const Cell *cell = cells.items[i];
        const char *cpu = machine_of(results, cell)->cpu;
        if (!string_equal(cpu, configured_cpu))
            text_format(&out, "cpu: %s\n", escape_terminal(cpu));
        configured_cpu = cpu;
        const char *name = benchfmt_name(cell, &programs);
        int64_t allocated = cell_count(cell, "bytes_allocated");
        const char *bytes = allocated < 0 ? "" : string_format(" %" PRId64 " B/op", allocated);
        if (results->metric == METRIC_INSTRUCTIONS)
            text_format(&out, "%s 1 %" PRId64 " instructions/op%s\n", name, cell->instructions,
                        bytes);
        else
            for (size_t j = 0; j < cell->samples_ns.count; j++)
                text_format(&out, "%s 1 %.15g ns/op%s\n", name, cell->samples_ns.items[j], bytes);
    }
    return text_string(&out);
}

const char *export_results(const Results *results, const char *format) {
#define X(name)                      \
    if (string_equal(format, #name)) \
        return export_##name(results);
    EXPORT_FORMATS(X, )
#undef X
    fail(STATUS_INPUT, "a format is one of %s, not `%s`", EXPORT_CHOICES, format);
}
