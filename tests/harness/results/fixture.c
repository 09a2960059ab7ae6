#include "tests/harness/results/fixture.h"

#include <math.h>

#include "core/base/heap.h"

Results *made_up_run(Metric metric) {
    Results *results = results_new();
    results->machine = (Machine){"one", "First CPU", "Linux 6.1.0 x86_64", 2};
    results->build.id = "executable";
    results->build.commit = "abc";
    results->build.compiler = "gcc 12.2.0";
    results->baseline = "classic";
    results->complete = true;
    results->metric = metric;
    return results;
}

Cell *made_up_cell(Results *results, const char *program, const char *variant) {
    Cell *cell = NEW(Cell, program, 10, variant, STATUS_OK, .answer = "89", .program_hash = "text");
    vector_push(&results->cells, cell);
    return cell;
}

// Box and Muller's transform.
double random_normal(Random *random) {
    double radius = sqrt(-2 * log(1 - random_fraction(random)));
    return radius * cos(2 * M_PI * random_fraction(random));
}

void add_samples(Cell *cell, size_t rounds, double nanoseconds, double noise, Random *random) {
    for (size_t i = 0; i < rounds; i++)
        vector_push(&cell->samples_ns, round(nanoseconds * exp(noise * random_normal(random))));
}

void save(const Results *results, const char *name) {
    results_write(results, string_format("%s/%s", scratch_folder(), name));
}

Cell *fixture_edit(Results *results, size_t position) {
    Cell *copy = NEW(Cell, 0);
    *copy = *results->cells.items[position];
    results->cells.items[position] = copy;
    return copy;
}

Series counting_down(size_t count) {
    Series series = {0};
    for (size_t i = count; i > 0; i--)
        vector_push(&series, (double)i);
    return series;
}
