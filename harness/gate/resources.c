#include "harness/gate/resources.h"

#include <math.h>

#include "core/support/suggest.h"
#include "harness/tables/format.h"

static double allocation(const Cell *cell) {
    return (double)cell_count(cell, "bytes_allocated");
}

static double peak(const Cell *cell) {
    return cell->peak_bytes > 0 ? (double)cell->peak_bytes : -1;
}

static double code_size(const Cell *cell) {
    return (double)cell_count(cell, "code_size");
}

static double load(const Cell *cell) {
    return cell->load_ns > 0 ? (double)cell->load_ns : -1;
}

static const char *format_nodes(double nodes) {
    return format_count(llround(nodes));
}

static const Resource resources[] = {
    {"allocation", allocation, format_bytes, 1, .is_exact = true},
    {"peak", peak, format_bytes, 10, 2 << 20},
    {"code-size", code_size, format_nodes, 1, .is_exact = true},
    {"load", load, format_duration, 25, 5e4, .is_time = true},
};

const Resource *resource_named(const char *name) {
    Strings names = {0};
    for (size_t i = 0; i < LENGTH(resources); i++)
        vector_push(&names, resources[i].name);
    long position = strings_find(&names, name);
    if (position < 0)
        fail(STATUS_INPUT, "--gate takes some of %s, not `%s`%s", strings_join(&names, ","), name,
             suggest(name, &names));
    return &resources[position];
}
