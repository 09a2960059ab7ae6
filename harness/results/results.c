#include "harness/results/results.h"

#include <inttypes.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "core/support/suggest.h"
#include "core/system/files.h"

const Field machine_fields[] = {
    FIELD(Machine, id, STRING),
    FIELD(Machine, cpu, STRING),
    FIELD(Machine, system, STRING),
    FIELD(Machine, cores, INTEGER),
    FIELD(Machine, memory_bytes, INTEGER),
    FIELD(Machine, load, NUMBER),
    FIELD(Machine, generation, STRING),
    FIELD(Machine, allowed_cores, NONZERO),
    FIELD(Machine, quota_millicores, NONZERO),
    FIELD(Machine, libraries, STRING),
    FIELD(Machine, routines, STRING),
    FIELD(Machine, name, STRING),
    {0},
};

const Field build_fields[] = {
    FIELD(Build, id, STRING),          FIELD(Build, version, STRING),
    FIELD(Build, commit, STRING),      FIELD(Build, commit_date, STRING),
    FIELD(Build, compiler, STRING),    FIELD(Build, flags, STRING),
    FIELD(Build, heap_policy, STRING), {0},
};

const Field revision_fields[] = {
    FIELD(Revision, commit, STRING),  FIELD(Revision, parent, STRING),
    FIELD(Revision, date, STRING),    FIELD(Revision, message, STRING),
    FIELD(Revision, failure, STRING), {0},
};

const Field cell_fields[] = {
    FIELD(Cell, program, STRING),
    FIELD(Cell, size, SIGNED),
    FIELD(Cell, variant, STRING),
    FIELD(Cell, status, STATUS),
    FIELD(Cell, answer, STRING),
    FIELD(Cell, checked_against, STRING),
    FIELD(Cell, message, STRING),
    FIELD(Cell, crashed, FLAG),
    FIELD(Cell, program_hash, STRING),
    FIELD(Cell, variant_hash, STRING),
    FIELD(Cell, soundness, STRING),
    FIELD(Cell, well_typed, FLAG),
    FIELD(Cell, peer_version, STRING),
    FIELD(Cell, pairing, STRING),
    FIELD(Cell, unfinished, FLAG),
    FIELD(Cell, samples_ns, SERIES),
    FIELD(Cell, layouts, NONZERO),
    FIELD(Cell, instructions, NONZERO),
    FIELD(Cell, load_ns, NONZERO),
    FIELD(Cell, cpu_ns, NONZERO),
    FIELD(Cell, peak_bytes, NONZERO),
    FIELD(Cell, collections, NONZERO),
    FIELD(Cell, collection_ns, NONZERO),
    FIELD(Cell, counts, COUNTS),
    {0},
};

const Field run_fields[] = {
    FIELD(Results, baseline, STRING),   FIELD(Results, suite, STRING),
    FIELD(Results, suite_hash, STRING), FIELD(Results, date, STRING),
    FIELD(Results, seed, NONZERO),      FIELD(Results, shard, NONZERO),
    FIELD(Results, shards, NONZERO),    FIELD(Results, ablated, STRING),
    FIELD(Results, well_typed, FLAG),   FIELD(Results, loaded, STRINGS),
    FIELD(Results, warnings, STRINGS),  {0},
};

const char *metric_name(Metric metric) {
    return strings_split(METRIC_CHOICES, '|').items[metric];
}

Metric metric_named(const char *name) {
    Strings names = strings_split(METRIC_CHOICES, '|');
    long position = strings_find(&names, name);
    if (position < 0)
        fail(STATUS_INPUT, "a metric is one of %s, not `%s`%s", METRIC_CHOICES, name,
             suggest(name, &names));
    return (Metric)position;
}

static const Machine unknown_machine = {"", "", ""};

Results *results_new(void) {
    return NEW(Results, .machine = unknown_machine, .build = {"", "", "", "", "", "", ""},
               .baseline = "");
}

// Whether `key` is new to `seen`, which then holds it.
static bool first_sight(Map *seen, const char *key) {
    return !map_put(seen, name_of(key), 1);
}

static Cell *read_cell(JsonNode node) {
    static const char *const required[] = {"program", "size", "variant", "status"};
    for (size_t i = 0; i < LENGTH(required); i++)
        node_required(node, required[i]);
    Cell *cell = NEW(Cell, 0);
    record_read(node, cell_fields, cell);
    if (cell->status == STATUS_INPUT)
        node_fail(node_member(node, "status"), "is `input`, which is no status of a cell");
    JsonNode machine = node_member(node, "machine");
    if (machine.json) {
        Machine *own = NEW(Machine, 0);
        *own = unknown_machine;
        record_read(machine, machine_fields, own);
        cell->machine = own;
    }
    return cell;
}

static void read_cells(JsonNode cells, Results *results) {
    Map seen = {0};
    bool timed = false;
    bool counted = false;
    for (size_t i = 0; i < node_length(cells); i++) {
        JsonNode node = node_item(cells, i);
        Cell *cell = read_cell(node);
        if (!first_sight(&seen, string_format("%zu %" PRId64 " %s%s", strlen(cell->program),
                                              cell->size, cell->program, cell->variant)))
            node_fail(node, "repeats the cell of `%s` on `%s` at size %" PRId64, cell->variant,
                      cell->program, cell->size);
        timed |= cell->samples_ns.count > 0;
        counted |= cell->instructions > 0;
        vector_push(&results->cells, cell);
    }
    results->metric = counted && !timed ? METRIC_INSTRUCTIONS : METRIC_TIME;
}

static void read_run(JsonNode root, Results *results) {
    results->baseline = "classic";
    record_read(root, run_fields, results);
    if (results->shard > results->shards || (results->shards && !results->shard))
        node_fail(node_member(root, "shard"), "must be from 1 to `shards`");
    record_read(node_member(root, "machine"), machine_fields, &results->machine);
    record_read(node_member(root, "build"), build_fields, &results->build);
    record_read(node_member(root, "revision"), revision_fields, &results->revision);
    results->complete = node_boolean(node_member(root, "complete"), true);
    read_cells(node_required(root, "cells"), results);
    JsonNode metric = node_member(root, "metric");
    Strings metrics = strings_split(METRIC_CHOICES, '|');
    long position = strings_find(&metrics, node_string(metric, metric_name(results->metric)));
    if (position < 0)
        node_fail(metric, "must be one of %s", METRIC_CHOICES);
    results->metric = (Metric)position;
}

static void read_file(JsonNode root, void *data) {
    Results *results = data;
    JsonNode format = node_member(root, "format");
    if (!format.json)
        node_fail(format, "is missing: this is not a results file of `varelim bench`");
    int64_t version = node_integer(format, 1, INT32_MAX, 0);
    if (version > RESULTS_FORMAT)
        fail(STATUS_INPUT,
             "%s has format %" PRId64 ", which is newer than the format %d that "
             "this varelim reads",
             root.source->name, version, RESULTS_FORMAT);
    read_run(root, results);
    JsonNode against = node_member(root, "against");
    if (against.json) {
        results->against = results_new();
        read_run(against, results->against);
    }
}

Results *results_from_source(const Source *source) {
    Results *results = results_new();
    document_read(source, "a results file", read_file, results);
    return results;
}

Results *results_read(const char *path) {
    return results_from_source(source_read(path));
}

static json_t *write_run(const Results *results) {
    json_t *root = json_pack("{si so so sb ss}", "format", RESULTS_FORMAT, "machine",
                             record_write(machine_fields, &results->machine), "build",
                             record_write(build_fields, &results->build), "complete",
                             results->complete, "metric", metric_name(results->metric));
    json_object_update_new(root, record_write(run_fields, results));
    if (results->revision.commit)
        json_object_set_new(root, "revision", record_write(revision_fields, &results->revision));
    json_t *cells = json_array();
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        json_t *object = record_write(cell_fields, cell);
        if (cell->machine)
            json_object_set_new(object, "machine", record_write(machine_fields, cell->machine));
        json_array_append_new(cells, object);
    }
    json_object_set_new(root, "cells", cells);
    if (results->against)
        json_object_set_new(root, "against", write_run(results->against));
    return root;
}

void results_write(const Results *results, const char *path) {
    file_replace(path, document_print(write_run(results), JSON_INDENT(1)));
}

const Cell *results_find(const Results *results, const char *program, int64_t size,
                         const char *variant) {
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        if (cell->size == size && string_equal(cell->variant, variant) &&
            string_equal(cell->program, program))
            return cell;
    }
    return NULL;
}

static Strings distinct_names(const Results *results, bool of_programs) {
    Map seen = {0};
    Strings names = {0};
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        const char *name = of_programs ? cell->program : cell->variant;
        if (first_sight(&seen, name))
            vector_push(&names, name);
    }
    return names;
}

Strings results_programs(const Results *results) {
    return distinct_names(results, true);
}

Strings results_variants(const Results *results) {
    return distinct_names(results, false);
}

Cells results_rows(const Results *results) {
    Map seen = {0};
    Cells rows = {0};
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        if (first_sight(&seen, string_format("%" PRId64 " %s", cell->size, cell->program)))
            vector_push(&rows, cell);
    }
    return rows;
}

bool cells_paired(const Cell *left, const Cell *right) {
    if (left->pairing && right->pairing)
        return string_equal(left->pairing, right->pairing);
    return !left->pairing && !right->pairing && left->samples_ns.count == right->samples_ns.count;
}

bool commit_is_exact(const char *commit) {
    return *commit && !string_equal(commit, "unknown") && !string_ends_with(commit, "-dirty");
}

bool cell_is_refuted(const Cell *cell) {
    return cell->soundness && string_equal(cell->soundness, "refuted");
}

int64_t cell_count(const Cell *cell, const char *name) {
    for (size_t i = 0; i < cell->counts.count; i++) {
        const NamedCount *count = cell->counts.items[i];
        if (string_equal(count->name, name))
            return count->value;
    }
    return -1;
}
