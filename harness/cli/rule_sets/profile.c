#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "core/library/scheme/world.h"
#include "core/registry.h"
#include "core/system/paths.h"
#include "harness/cli/input.h"
#include "harness/discover/advice.h"
#include "harness/json/document.h"
#include "harness/profile/profile.h"
#include "harness/render/escape.h"
#include "harness/render/width.h"
#include "harness/tables/format.h"

// What fits a screen of 100 columns and 40 lines.
enum { COLUMNS = 100, SHOWN_PLACES = 5, SHOWN_COMBINATORS = 6, ADVISED_RULES = 3 };
enum { FEW_FUNCTIONS = 2, SHOWN_FUNCTIONS = 5, PLACES_BESIDE_FUNCTIONS = 3 };
enum { COMBINATOR_COLUMNS = 26, CODE_BYTES_IN_JSON = 10000 };

typedef struct {
    const Variant *variant;
    Workload *workload;
    const Profile *profile;
    bool advises;
    Advices advices;
} Profiling;

// Text

// Padded to `width` characters if `pad`, and in any case no longer.
static void add_cut(Text *out, const char *text, size_t width, bool pad) {
    const char *cut = format_shortened(escape_terminal(text), width);
    text_add(out, pad ? text_padded(cut, width) : cut);
}

// At most six characters.
static const char *abridged(uint64_t count) {
    static const char units[] = "kMGTPE";
    double value = (double)count;
    if (count < 100000)
        return string_format("%" PRIu64, count);
    const char *unit = units;
    value /= 1000;
    while (value >= 999.5) {
        value /= 1000;
        unit++;
    }
    return string_format("%.*f %c", value < 9.995 ? 2 : value < 99.95, value, *unit);
}

static void add_figures(Text *out, const Profile *profile, const Expense *expense) {
    text_format(out, "%4.0f%% %7s %7s  ",
                100 * expense_weight(expense) / expense_weight(&profile->total),
                abridged(expense->entries), abridged(expense->bytes));
}

static void add_functions(Text *out, const Profile *profile) {
    static const char heading[] = "share entries   bytes  ";
    text_format(out, "\n%sfunction, of %zu\n", heading, profile->functions.count);
    for (size_t i = 0; i < profile->functions.count && i < SHOWN_FUNCTIONS; i++) {
        const Expense *function = profile->functions.items[i];
        add_figures(out, profile, function);
        add_cut(out, string_format("%s  %s", function->name, region_position(function->region)),
                COLUMNS - strlen(heading), false);
        text_add_char(out, '\n');
    }
}

static void add_places(Text *out, const Profile *profile, size_t shown) {
    static const char heading[] = "share entries   bytes  ";
    const int indent = (int)strlen(heading);
    text_format(out, "\n%splace, and its code\n", heading);
    for (size_t i = 0; i < profile->places.count && i < shown; i++) {
        const Expense *place = profile->places.items[i];
        add_figures(out, profile, place);
        add_cut(out, string_format("%s: %s", place->name, region_text(place->region)),
                COLUMNS - (size_t)indent, false);
        text_format(out, "\n%*s  ", indent, "");
        add_cut(out, place->code ? expr_string(place->code, COLUMNS) : "(outside every function)",
                COLUMNS - (size_t)indent - 2, false);
        text_add_char(out, '\n');
    }
}

static void add_combinators(Text *out, const Profile *profile) {
    enum { FIGURES = 23, PAIR_START = FIGURES + COMBINATOR_COLUMNS + 10 };
    text_format(out, "\nshare entries   bytes  %-*s entries  pair\n", COMBINATOR_COLUMNS,
                "combinator");
    for (size_t i = 0; i < SHOWN_COMBINATORS; i++) {
        bool has_pair = i < profile->pairs.count;
        if (i < profile->combinators.count) {
            add_figures(out, profile, profile->combinators.items[i]);
            add_cut(out, profile->combinators.items[i]->name, COMBINATOR_COLUMNS, has_pair);
        } else if (has_pair) {
            text_format(out, "%*s", FIGURES + COMBINATOR_COLUMNS, "");
        } else {
            break;
        }
        if (has_pair) {
            text_format(out, " %7s  ", abridged(profile->pairs.items[i]->entries));
            add_cut(out, profile->pairs.items[i]->name, COLUMNS - PAIR_START, false);
        }
        text_add_char(out, '\n');
    }
}

// All of it can be pasted into a rule file.
static void add_advices(Text *out, const Profiling *profiling) {
    if (profiling->advices.count == 0) {
        text_add(out, profiling->advises
                          ? "\nNo rule was found that would save anything.\n"
                          : "\nRules are proposed only for sets that run by value.\n");
        return;
    }
    text_add(out, "\n-- Proved rules to put first, with the estimated share of the instructions "
                  "that each saves.\n");
    for (size_t i = 0; i < profiling->advices.count; i++) {
        Advice advice = profiling->advices.items[i];
        text_format(out, "-- %.0f%%\n%s", 100 * advice.saving, proposal_text(advice.proposal));
    }
}

static void print_text(const Profiling *profiling) {
    const Profile *profile = profiling->profile;
    Text out = {0};
    add_cut(&out,
            string_format("%s: %" PRIu64 " entries of combinators and %" PRIu64 " bytes give %s",
                          profiling->variant->name, profile->total.entries, profile->total.bytes,
                          profile->value),
            COLUMNS, false);
    text_add_char(&out, '\n');
    bool has_functions = profile->functions.count > FEW_FUNCTIONS;
    if (has_functions)
        add_functions(&out, profile);
    if (profile->places.count > 0)
        add_places(&out, profile, has_functions ? PLACES_BESIDE_FUNCTIONS : SHOWN_PLACES);
    if (profile->combinators.count > 0)
        add_combinators(&out, profile);
    add_advices(&out, profiling);
    text_write(&out, stdout);
}

// JSON

static json_t *place_json(const Expense *place) {
    const Region *region = place->region;
    Position position = source_position(region->source, region->offset);
    return json_pack("{so sI sI so so*}", "file", document_string(region->source->name), "line",
                     (json_int_t)position.line, "column", (json_int_t)position.column, "text",
                     document_string(region_text(region)), "code",
                     place->code ? document_string(expr_string(place->code, CODE_BYTES_IN_JSON))
                                 : NULL);
}

static json_t *name_json(const Expense *expense) {
    return json_pack("{so}", "name", document_string(expense->name));
}

static json_t *function_json(const Expense *function) {
    json_t *object = place_json(function);
    json_object_set_new(object, "name", document_string(function->name));
    return object;
}

static json_t *expenses_json(Expenses expenses, json_t *(*describe)(const Expense *),
                             bool with_bytes) {
    json_t *list = json_array();
    for (size_t i = 0; i < expenses.count; i++) {
        const Expense *expense = expenses.items[i];
        json_t *object = describe(expense);
        json_object_set_new(object, "entries", json_integer((json_int_t)expense->entries));
        if (with_bytes)
            json_object_set_new(object, "bytes", json_integer((json_int_t)expense->bytes));
        json_array_append_new(list, object);
    }
    return list;
}

static void print_json(const Profiling *profiling) {
    const Profile *profile = profiling->profile;
    json_t *rules = json_array();
    for (size_t i = 0; i < profiling->advices.count; i++) {
        Advice advice = profiling->advices.items[i];
        json_array_append_new(rules, json_pack("{ss sf ss}", "name", advice.proposal->name,
                                               "estimated_saving", advice.saving, "text",
                                               proposal_text(advice.proposal)));
    }
    json_t *report =
        json_pack("{so ss sI sI so so so so so}", "variant",
                  document_string(profiling->variant->name), "value", profile->value, "entries",
                  (json_int_t)profile->total.entries, "bytes", (json_int_t)profile->total.bytes,
                  "functions", expenses_json(profile->functions, function_json, true), "places",
                  expenses_json(profile->places, place_json, true), "combinators",
                  expenses_json(profile->combinators, name_json, true), "pairs",
                  expenses_json(profile->pairs, name_json, false), "rules", rules);
    fputs(document_print(report, JSON_INDENT(2) | JSON_REAL_PRECISION(3)), stdout);
}

// The command

static const Variant *open_rule_set(const char *specification) {
    const Variant *variant = variant_parse(specification);
    if (!variant->evaluator->algorithm)
        fail(STATUS_INPUT,
             "`%s` is not a set of rules: it is written in C, so count it with `varelim run "
             "--stats`",
             variant->name);
    if (variant_host(variant))
        fail(STATUS_INPUT, "a profile is taken in C only: leave out `:host=`");
    return variant_open(specification);
}

static void take(void *data) {
    Profiling *profiling = data;
    profiling->profile = profile_take(profiling->variant, profiling->workload);
}

static int run(const Arguments *arguments) {
    if (!counts_enabled) {
        execv(path_counting_executable(), arguments->words);
        fail(STATUS_INPUT, "a profile needs %s: %s", path_counting_executable(), strerror(errno));
    }
    double seconds = option_number(arguments, "timeout", 0.001, 1e7, 0);
    const Variant *variant = open_rule_set(option_text(arguments, "variant", DEFAULT_VARIANT));
    Inputs inputs = input_terms(arguments, FREE_REFUSED);
    if (inputs.count > 1)
        fail(STATUS_INPUT, "a profile is of one term, and %s has %zu",
             inputs.items[0].parts.items[0].source->name, inputs.count);
    const Input *input = &inputs.items[0];
    if (variant_refusal(variant, input->term))
        fail(STATUS_INPUT, "%s", variant_refusal(variant, input->term));
    Profiling profiling = {variant, workload_new(&input->parts, variant->evaluator->native),
                           .advises = variant->evaluator->strategy == STRATEGY_VALUE_LTR};
    Outcome outcome = attempt_within(seconds, take, &profiling);
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    scheme_world.replays = true; // advice takes a second run
    if (profiling.advises)
        profiling.advices =
            advice_for(variant_algorithm(variant), profiling.workload, ADVISED_RULES);
    (option_given(arguments, "json") ? print_json : print_text)(&profiling);
    return 0;
}

static const Command profile = {
    .name = "profile",
    .rank = 55,
    .operands = "PROGRAM [ARG...]",
    .summary = "show where a set of rules spends a run, and which rules would save most",
    .description =
        "It counts the entries of combinators and the bytes allocated: for each function\n"
        "and place in the source, each combinator, and each combinator with an operand.\n"
        "What the program prints is left out, but for the start of a Scheme program's.",
    .options =
        (const Option[]){
            VARIANT_OPTION,
            EXPRESSION_OPTION,
            DIALECT_OPTION,
            {"json", 0, NULL, "print all of it as JSON"},
            {"timeout", 0, "SECONDS", "give up on the run after this long"},
            {0},
        },
    .example = "varelim profile -v c2 queens-imp 6",
    .run = run,
};
REGISTER_COMMAND(profile)
