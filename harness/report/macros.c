#include "harness/report/macros.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "harness/render/escape.h"
#include "harness/render/template.h"
#include "harness/tables/ablation.h"
#include "harness/tables/format.h"
#include "harness/tables/hosts.h"
#include "harness/tables/published.h"
#include "harness/tables/setup.h"
#include "harness/tables/wording.h"

typedef struct {
    Text *out;
    const char *prefix; // of every key: "" or "FILE/"
    const Study *study;
} Macros;

// One component of a key.
static const char *part(const char *name) {
    Text out = {0};
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (isalnum(*at) || strchr("-.:=", *at))
            text_add_char(&out, (char)*at);
        else
            text_format(&out, "+%02X", *at);
    }
    return text_string(&out);
}

static void define(const Macros *macros, const char *kind, const char *place, const char *text) {
    text_format(macros->out, "\\defineresult{%s%s/%s}{%s}\n", macros->prefix, kind, place,
                escape_latex(text));
}

// A number and its unit stay on one line.
static void define_quantity(const Macros *macros, const char *kind, const char *place,
                            const char *text) {
    Strings words = strings_split(text, ' ');
    define(macros, kind, place, strings_join(&words, "\u00A0"));
}

static void define_count(const Macros *macros, const char *kind, const char *place, size_t count) {
    define(macros, kind, place, format_count((int64_t)count));
}

static void define_ratio(const Macros *macros, const char *kind, const char *place,
                         Estimate ratio) {
    if (!ratio.known)
        return;
    bool published = machine_is_published(&macros->study->results->machine);
    define(macros, kind, place, published ? format_ratio(ratio.value) : format_marked(ratio));
    define(macros, string_format("%s-value", kind), place, format_ratio(ratio.value));
    if (!ratio.bounded)
        return;
    const char *low = format_ratio(ratio.low);
    const char *high = format_ratio(ratio.high);
    define(macros, string_format("%s-low", kind), place, low);
    define(macros, string_format("%s-high", kind), place, high);
    define_quantity(macros, string_format("%s-interval", kind), place,
                    string_format("[%s, %s]", low, high));
}

static void define_mean(const Macros *macros, const char *kind, const char *place, Estimate mean) {
    define_ratio(macros, kind, place, mean);
    if (mean.known)
        define_count(macros, string_format("%s-cells", kind), place, mean.rounds);
}

static const char *place_of(const Cell *cell) {
    return string_format("%s/%" PRId64 "/%s", part(cell->program), cell->size, part(cell->variant));
}

static void define_measurements(const Macros *macros, const Cell *cell) {
    const char *place = place_of(cell);
    const struct {
        const char *kind;
        double value;
        const char *(*format)(double);
    } quantities[] = {
        {"time", cell_estimate(cell, METRIC_TIME).value, format_duration},
        {"load-time", (double)cell->load_ns, format_duration},
        {"cpu-time", (double)cell->cpu_ns, format_duration},
        {"peak", (double)cell->peak_bytes, format_bytes},
        {"allocated", (double)cell_count(cell, "bytes_allocated"), format_bytes},
    };
    for (size_t i = 0; i < LENGTH(quantities); i++)
        if (quantities[i].value > 0)
            define_quantity(macros, quantities[i].kind, place,
                            quantities[i].format(quantities[i].value));
    if (cell->instructions > 0)
        define(macros, "instructions", place, format_count(cell->instructions));
    double share = cell_collector_share(cell);
    if (share >= 0) {
        define(macros, "collections", place, format_count(cell->collections));
        define(macros, "collector-share", place, format_percent(share));
        define_quantity(macros, "collector-time", place,
                        format_duration((double)cell->collection_ns));
    }
    for (size_t i = 0; i < cell->counts.count; i++) {
        const NamedCount *count = cell->counts.items[i];
        Strings words = strings_split(count->name, '_');
        define(macros, string_format("count/%s", part(strings_join(&words, "-"))), place,
               format_count(count->value));
    }
}

// The ratio of the median times, each less its collector's: it has no interval.
static void define_speedup_without_collector(const Macros *macros, const Cell *cell,
                                             const char *place) {
    const Study *study = macros->study;
    const Cell *base = study_cell(study, cell, study->baseline);
    double own = cell_collector_share(cell);
    double other = cell_collector_share(base);
    if (study->metric != METRIC_TIME || own < 0 || other < 0 || own >= 1 || other >= 1)
        return;
    define(macros, "speedup-without-collector", place,
           format_ratio(series_median(&base->samples_ns) * (1 - other) /
                        (series_median(&cell->samples_ns) * (1 - own))));
}

static void define_cell(const Macros *macros, const Cell *cell) {
    const Study *study = macros->study;
    define(macros, "status", place_of(cell), status_name(cell->status));
    if (cell->status != STATUS_OK)
        return;
    define_measurements(macros, cell);
    if (string_equal(cell->variant, study->baseline))
        return;
    const char *place = string_format("%s/%s", place_of(cell), part(study->baseline));
    define_ratio(macros, "speedup", place, study_speedup(study, cell, cell->variant));
    define_speedup_without_collector(macros, cell, place);
}

static void define_variant(const Macros *macros, const char *variant) {
    const Study *study = macros->study;
    const char *place = string_format("%s/%s", part(variant), part(study->baseline));
    define_mean(macros, "mean", place, ranking_mean(&study->broad, variant));
    define_mean(macros, "narrow-mean", place, ranking_mean(&study->narrow, variant));
    Score score = study_score(study, variant);
    define_count(macros, "better", place, score.faster);
    define_count(macros, "worse", place, score.slower);
    define_count(macros, "in-noise", place, score.level);
    for (size_t p = 0; p < study->programs.count; p++) {
        Cells rows = study_rows_of(study, study->programs.items[p]);
        define_mean(macros, "program-mean",
                    string_format("%s/%s", part(study->programs.items[p]), place),
                    study_mean(study, &rows, variant, study->baseline));
    }
    for (size_t v = 0; v < study->variants.count; v++) {
        const char *other = study->variants.items[v];
        if (!string_equal(other, variant))
            define_mean(macros, "pair-mean", string_format("%s/%s", part(variant), part(other)),
                        study_mean(study, &study->rows, variant, other));
    }
}

static void define_ablation(const Macros *macros, const Ablation *ablation) {
    const Study *study = macros->study;
    for (size_t i = 0; i < ablation->parts.count; i++) {
        const RankedVariant *reduced = ablation->parts.items[i];
        define_ratio(macros, "ablation-mean", part(reduced->variant), reduced->mean);
        for (size_t p = 0; p < study->programs.count; p++) {
            const char *program = study->programs.items[p];
            define_ratio(macros, "ablation",
                         string_format("%s/%s", part(program), part(reduced->variant)),
                         ablation_contribution(study, ablation, reduced->variant, program).ratio);
        }
    }
}

static void define_overview(const Macros *macros) {
    const Study *study = macros->study;
    Setup settings = setup_of(study->results);
    for (size_t i = 0; i < settings.count; i++) {
        const SetupItem *setting = settings.items[i];
        if (*setting->value)
            define(macros, "setup", setting->name, setting->value);
    }
    define_count(macros, "total", "programs", study->programs.count);
    define_count(macros, "total", "rows", study->rows.count);
    define_count(macros, "total", "variants", study->variants.count);
    define_count(macros, "total", "ranked", study->broad.places.count);
    for (size_t i = 0; i < study->broad.places.count; i++) {
        const char *variant = study->broad.places.items[i]->variant;
        define_count(macros, "rank", part(variant), i + 1);
        define(macros, "ranked", string_format("%zu", i + 1), variant_shown(variant));
    }
    for (size_t p = 0; p < study->programs.count; p++) {
        Cells rows = study_rows_of(study, study->programs.items[p]);
        const Cell *ends[] = {rows.items[0], rows.items[rows.count - 1]};
        for (size_t i = 0; i < LENGTH(ends); i++)
            define(macros, i ? "largest" : "smallest", part(ends[i]->program),
                   string_format("%" PRId64, ends[i]->size));
    }
}

static void define_study(Text *out, const char *prefix, const Study *study) {
    const Macros macros = {out, prefix, study};
    define_overview(&macros);
    for (size_t i = 0; i < study->results->cells.count; i++)
        define_cell(&macros, study->results->cells.items[i]);
    for (size_t v = 0; v < study->variants.count; v++)
        define_variant(&macros, study->variants.items[v]);
    Ablations ablations = ablations_find(study);
    for (size_t i = 0; i < ablations.count; i++)
        define_ablation(&macros, ablations.items[i]);
}

// Under c/, ocaml/ and java/, where each variant meets the baseline of its own host.
static void define_hosts(Text *out, const char *prefix, const Study *study) {
    Studies hosts = hosts_apart(study);
    for (size_t i = 0; i < hosts.count; i++) {
        char *host = string_format("%s/", hosts.items[i]->name);
        for (char *at = host; *at; at++)
            *at = (char)tolower((unsigned char)*at);
        define_study(out, string_format("%s%s", prefix, host), hosts.items[i]);
    }
}

const char *macros_render(const Report *report) {
    Text out = {0};
    const Results *published = published_results();
    define_study(&out, "table-1/", study_new(published, "table-1", published->baseline));
    for (size_t i = 0; i < report->current.count; i++) {
        const Study *study = report->current.items[i];
        define_study(&out, report_qualify(report, study, "/", ""), study);
        define_hosts(&out, report_qualify(report, study, "/", ""), study);
    }
    return template_fill("macros.tex", (const Filling[]){{"definitions", text_string(&out)}, {0}});
}
