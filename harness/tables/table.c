#include "harness/tables/table.h"

#include "harness/tables/ablation.h"

void table_print_speedups(const Results *results, FILE *stream) {
    const Study *study = study_new(results, "", results->baseline);
    const Grid *speedups = table_speedups(study);
    const Grid *sizes = table_code_size(study);
    if (speedups)
        grid_print(speedups, stream);
    const Grid *hosts = table_hosts(study);
    if (hosts) {
        fputs("\n", stream);
        grid_print(hosts, stream);
    }
    if (sizes) {
        fputs(speedups ? "\n" : "", stream);
        grid_print(sizes, stream);
    }
}

void table_print_ablation(const Results *results, FILE *stream) {
    const Study *study = study_new(results, "", results->baseline);
    Ablations ablations = ablations_find(study);
    for (size_t i = 0; i < ablations.count; i++) {
        fputs(i > 0 ? "\n" : "", stream);
        grid_print(ablation_table(study, ablations.items[i]), stream);
    }
}
