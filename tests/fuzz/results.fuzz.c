#include "harness/gate/gate.h"
#include "harness/results/export.h"
#include "harness/tables/table.h"
#include "tests/fuzz/fuzz.h"

// What the reader accepts, the tables, the gate and the exports must cope with.
void fuzz_source(const Source *source) {
    const Results *results = results_from_source(source);
    table_print_speedups(results, stdout);
    table_print_ablation(results, stdout);
    gate_run(results->against ? results->against : results, results, NULL);
    Strings formats = strings_split(EXPORT_CHOICES, '|');
    export_results(results, formats.items[source->length % formats.count]);
}
