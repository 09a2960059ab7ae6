#include "harness/plan/suite.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/runtime/value.h"
#include "core/support/suggest.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/plan/generators.h"
#include "harness/results/statistics.h"

static const char SUITE_KEYS[] = "summary variants baseline metric rounds max_rounds budget "
                                 "precision timeout count_within stack heap seed dialect peers "
                                 "fetch load programs";
static const char ENTRY_KEYS[] = "program generator name summary sizes answers output variants "
                                 "max_size dialect timed normal_form";

bool size_from_text(const char *text, int64_t *size) {
    char *end;
    errno = 0;
    *size = strtoll(text, &end, 10);
    return end != text && !*end && !errno && *size >= INTEGER_MIN && *size <= INTEGER_MAX;
}

// The position of the node's string among `choices`, which bars separate.
static long read_choice(JsonNode node, const char *choices, long fallback) {
    if (!node.json)
        return fallback;
    Strings names = strings_split(choices, '|');
    const char *name = node_string(node, "");
    long position = strings_find(&names, name);
    if (position < 0)
        node_fail(node, "is one of %s, not `%s`%s", choices, name, suggest(name, &names));
    return position;
}

static Dialect read_dialect(JsonNode node, Dialect fallback) {
    Strings names = {0};
    for (Dialect dialect = 0; dialect < DIALECT_COUNT; dialect++)
        vector_push(&names, dialect_name(dialect));
    return (Dialect)read_choice(node, strings_join(&names, "|"), fallback);
}

static const char *read_name(JsonNode node, const char *fallback) {
    const char *name = node_string(node, fallback);
    if (node.json && !*name)
        node_fail(node, "must not be empty");
    return name;
}

static Strings read_variants(JsonNode node) {
    Strings variants = {0};
    if (json_is_string(node.json))
        vector_push(&variants, read_name(node, NULL));
    for (size_t i = 0; !json_is_string(node.json) && i < node_length(node); i++)
        vector_push(&variants, read_name(node_item(node, i), NULL));
    if (node.json && variants.count == 0)
        node_fail(node, "must not be empty");
    return variants;
}

static const char *read_bytes(JsonNode node) {
    const char *text = node_string(node, NULL);
    size_t digits = text ? strspn(text, "0123456789") : 0;
    if (text && (digits == 0 || *text == '0' ||
                 !(string_equal(text + digits, "M") || string_equal(text + digits, "G"))))
        node_fail(node, "must be a size such as \"64M\" or \"2G\"");
    return text;
}

static const char *read_answer(JsonNode node) {
    if (json_is_integer(node.json))
        return string_format("%" JSON_INTEGER_FORMAT, json_integer_value(node.json));
    if (json_is_boolean(node.json))
        return json_is_true(node.json) ? "true" : "false";
    if (!json_is_string(node.json))
        node_fail(node, "must be an integer, a boolean, or a string as `run` prints the value");
    return node_string(node, "");
}

static void read_answers(JsonNode node, SuiteEntry *entry) {
    Strings sizes = node_keys(node);
    for (size_t i = 0; i < sizes.count; i++) {
        JsonNode answer = node_member(node, sizes.items[i]);
        KnownAnswer *known = NEW(KnownAnswer, .answer = read_answer(answer));
        if (!size_from_text(sizes.items[i], &known->size))
            node_fail(answer, "must have a size as its key");
        vector_push(&entry->answers, known);
    }
}

static int64_t read_size(JsonNode node) {
    return node_integer(node, INTEGER_MIN, INTEGER_MAX, 0);
}

static void read_details(JsonNode node, SuiteEntry *entry) {
    node_check_keys(node, ENTRY_KEYS);
    JsonNode generator = node_member(node, "generator");
    if (generator.json) {
        if (node_member(node, "program").json)
            node_fail(generator, "cannot go with `program`");
        entry->generate = generators[read_choice(generator, GENERATOR_NAMES, 0)];
        entry->name = node_string(generator, NULL);
    } else {
        entry->program = read_name(node_required(node, "program"), NULL);
    }
    entry->name = read_name(node_member(node, "name"), entry->name);
    entry->dialect = read_dialect(node_member(node, "dialect"), entry->dialect);
    entry->timed = node_boolean(node_member(node, "timed"), entry->generate != generators[0]);
    entry->normalises = node_boolean(node_member(node, "normal_form"), false);
    entry->variants = read_variants(node_member(node, "variants"));
    JsonNode sizes = node_member(node, "sizes");
    for (size_t i = 0; i < node_length(sizes); i++)
        vector_push(&entry->sizes, read_size(node_item(sizes, i)));
    read_answers(node_member(node, "answers"), entry);
    entry->output = node_string(node_member(node, "output"), NULL);
    JsonNode caps = node_member(node, "max_size");
    Strings capped = node_keys(caps);
    for (size_t i = 0; i < capped.count; i++)
        vector_push(&entry->caps,
                    NEW(SizeCap, capped.items[i], read_size(node_required(caps, capped.items[i]))));
}

static SuiteEntry *read_entry(JsonNode node, Dialect dialect) {
    SuiteEntry *entry = NEW(SuiteEntry, .dialect = dialect, .timed = true);
    if (json_is_string(node.json))
        entry->program = read_name(node, NULL);
    else
        read_details(node, entry);
    if (!entry->name)
        entry->name = path_stem(entry->program);
    return entry;
}

static Settings read_settings(JsonNode root) {
    Settings settings = {
        .metric = (Metric)read_choice(node_member(root, "metric"), METRIC_CHOICES, METRIC_TIME),
        .rounds =
            node_integer(node_member(root, "rounds"), 1, MOST_ROUNDS, LEAST_ROUNDS_FOR_INTERVAL),
        .budget = node_number(node_member(root, "budget"), 0, MOST_SECONDS, 2),
        .precision = node_number(node_member(root, "precision"), 0, 100, 2),
        .timeout = node_number(node_member(root, "timeout"), LEAST_SECONDS, MOST_SECONDS, 60),
        .count_within = node_number(node_member(root, "count_within"), 0, MOST_SECONDS, 2),
        .stack = read_bytes(node_member(root, "stack")),
        .heap = read_bytes(node_member(root, "heap")),
        .seed = node_integer(node_member(root, "seed"), 1, INT32_MAX, 1),
    };
    settings.max_rounds = node_integer(node_member(root, "max_rounds"), settings.rounds,
                                       MOST_ROUNDS, settings.rounds > 30 ? settings.rounds : 30);
    return settings;
}

static void read_suite(JsonNode root, void *data) {
    Suite *suite = data;
    node_check_keys(root, SUITE_KEYS);
    suite->settings = read_settings(root);
    suite->dialect = read_dialect(node_member(root, "dialect"), DIALECT_VARELIM);
    suite->baseline = read_name(node_member(root, "baseline"), "classic");
    suite->peers = read_name(node_member(root, "peers"), NULL);
    suite->fetch = read_name(node_member(root, "fetch"), NULL);
    suite->load = read_name(node_member(root, "load"), NULL);
    suite->variants = read_variants(node_member(root, "variants"));
    if (suite->variants.count == 0)
        vector_push(&suite->variants, "all");
    JsonNode programs = node_required(root, "programs");
    if (node_length(programs) == 0)
        node_fail(programs, "must not be empty");
    for (size_t i = 0; i < node_length(programs); i++)
        vector_push(&suite->entries, read_entry(node_item(programs, i), suite->dialect));
}

Suite *suite_from_source(const Source *source) {
    Suite *suite = NEW(Suite, .name = document_text(path_stem(source->name)),
                       .folder = path_directory(source->name));
    document_read(source, "a suite", read_suite, suite);
    return suite;
}

Suite *suite_read(const char *name_or_path) {
    if (string_equal(name_or_path, "-") ||
        (path_exists(name_or_path) && !file_is_folder(name_or_path)))
        return suite_from_source(source_read(name_or_path));
    Strings shipped = path_list(path_shipped("programs/suites"), ".json");
    if (strings_find(&shipped, name_or_path) >= 0)
        return suite_from_source(
            source_read(path_shipped(string_format("programs/suites/%s.json", name_or_path))));
    const char *nearest = suggest(name_or_path, &shipped);
    fail(STATUS_INPUT, "no file or shipped suite is named `%s`%s", name_or_path,
         *nearest ? nearest
                  : string_format("; the suites are %s, and -p takes a program",
                                  strings_join(&shipped, ", ")));
}
