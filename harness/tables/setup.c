#include "harness/tables/setup.h"

#include "core/base/heap.h"
#include "harness/results/machines.h"
#include "harness/tables/format.h"

static const char *describe_machines(const Results *results) {
    Strings descriptions = {0};
    strings_add_once(&descriptions, results->machine.cpu);
    for (size_t i = 0; i < results->cells.count; i++)
        strings_add_once(&descriptions, machine_of(results, results->cells.items[i])->cpu);
    return strings_join(&descriptions, "; ");
}

static const char *describe_peers(const Results *results) {
    Strings versions = {0};
    for (size_t i = 0; i < results->cells.count; i++) {
        const Cell *cell = results->cells.items[i];
        if (cell->peer_version)
            strings_add_once(&versions, cell->peer_version);
    }
    return strings_join(&versions, "; ");
}

static const char *describe_rounds(const Results *results) {
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t i = 0; i < results->cells.count; i++) {
        size_t rounds = results->cells.items[i]->samples_ns.count;
        least = rounds > 0 && rounds < least ? rounds : least;
        most = rounds > most ? rounds : most;
    }
    if (most == 0)
        return "";
    return least == most ? string_format("%zu", most) : string_format("%zu to %zu", least, most);
}

Setup setup_of(const Results *results) {
    const Machine *machine = &results->machine;
    const Build *build = &results->build;
    const SetupItem settings[] = {
        {"suite", results->suite},
        {"date", results->date},
        {"metric", metric_name(results->metric)},
        {"rounds", describe_rounds(results)},
        {"processor", describe_machines(results)},
        {"generation", machine->generation},
        {"cores", machine->cores ? format_count(machine->cores) : ""},
        {"memory", machine->memory_bytes ? format_bytes((double)machine->memory_bytes) : ""},
        {"system", machine->system},
        {"load", machine->cores ? string_format("%.2f", machine->load) : ""},
        {"version", build->version},
        {"commit", build->commit},
        {"compiler", build->compiler},
        {"flags", build->flags},
        {"heap", build->heap_policy},
        {"peers", describe_peers(results)},
    };
    Setup all = {0};
    for (size_t i = 0; i < LENGTH(settings); i++)
        vector_push(&all, NEW(SetupItem, settings[i].name, settings[i].value ?: ""));
    return all;
}

Grid *setup_table(const Studies *studies) {
    Grid *grid = grid_new(NULL);
    grid_key_column(grid, "file");
    Setup *setups = NEW_ARRAY(Setup, studies->count);
    for (size_t i = 0; i < studies->count; i++) {
        const Study *study = studies->items[i];
        grid_column(grid, study->name, ALIGN_LEFT);
        setups[i] = setup_of(study->results);
    }
    for (size_t row = 0; row < setups[0].count; row++) {
        bool known = false;
        for (size_t i = 0; i < studies->count; i++)
            known |= *setups[i].items[row]->value != '\0';
        if (!known)
            continue;
        grid_row(grid);
        grid_add(grid, setups[0].items[row]->name);
        for (size_t i = 0; i < studies->count; i++)
            grid_add(grid, setups[i].items[row]->value);
    }
    return grid;
}
