#include <jansson.h>

#include "core/registry.h"
#include "core/runtime/library.h"
#include "core/support/map.h"
#include "harness/cli/command.h"
#include "harness/render/grid.h"

static void print_json(const Evaluators *evaluators) {
    json_t *list = json_array();
    for (size_t i = 0; i < evaluators->count; i++) {
        const Evaluator *evaluator = evaluators->items[i];
        json_array_append_new(list, json_pack("{ss ss ss ss}", "name", evaluator->name, "family",
                                              evaluator->family, "strategy",
                                              strategy_name(evaluator->strategy), "summary",
                                              evaluator->summary));
    }
    json_dumpf(list, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(list);
}

static void print_table(const Evaluators *evaluators) {
    Grid *grid = grid_new(NULL);
    Strings headings = strings_split("NAME,FAMILY,STRATEGY,SUMMARY", ',');
    for (size_t i = 0; i < headings.count; i++)
        grid_column(grid, headings.items[i], ALIGN_LEFT);
    for (size_t i = 0; i < evaluators->count; i++) {
        const Evaluator *evaluator = evaluators->items[i];
        grid_row(grid);
        grid_add(grid, evaluator->name);
        grid_add(grid, evaluator->family);
        grid_add(grid, strategy_name(evaluator->strategy));
        grid_add(grid, evaluator->summary);
    }
    grid->is_unruled = true; // scripts take every line but the first for a variant
    grid_print(grid, stdout);
}

static bool are_alike(const Host *one, const Host *other) {
    return one->flags == other->flags && string_equal(one->signature, other->signature) &&
           string_equal(one->summary, other->summary);
}

// Those that are described alike share a row.
static void print_functions(void) {
    Grid *grid = grid_new(NULL);
    grid_column(grid, "Function", ALIGN_LEFT);
    grid_column(grid, "Type", ALIGN_LEFT);
    grid_column(grid, "Result", ALIGN_LEFT);
    Hosts rows = library_rows();
    Map shown = {0};
    for (size_t i = 0; i < rows.count; i++) {
        const Host *host = rows.items[i];
        Strings names = {0};
        for (size_t j = i; j < rows.count && !(host->flags & HOST_INTERNAL); j++)
            if (are_alike(host, rows.items[j]) && !map_put(&shown, rows.items[j], true))
                vector_push(&names, rows.items[j]->name);
        if (names.count == 0)
            continue;
        grid_row(grid);
        grid_add(grid, strings_join(&names, " "));
        grid_add(grid, host->signature);
        grid_add(grid, host->summary);
    }
    grid->is_unruled = true;
    grid_print(grid, stdout);
}

static int run(const Arguments *arguments) {
    require_operands(arguments, 0, 0);
    Evaluators evaluators = registry_evaluators();
    if (option_given(arguments, "functions")) {
        print_functions();
    } else if (option_given(arguments, "modes")) {
        Strings modes = registry_modes();
        puts(strings_join(&modes, "\n"));
    } else if (option_given(arguments, "json")) {
        print_json(&evaluators);
    } else {
        print_table(&evaluators);
    }
    return 0;
}

static const Command list = {
    .name = "list",
    .rank = 10,
    .operands = "",
    .summary = "name the variants",
    .options = (const Option[]){{"json", 0, NULL, "print JSON"},
                                {"functions", 0, NULL,
                                 "name the host functions instead, with their types"},
                                {"modes", 0, NULL, "print each name with each of its modifiers"},
                                {0}},
    .example = "varelim list --json",
    .run = run,
};
REGISTER_COMMAND(list)
