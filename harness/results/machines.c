#include "harness/results/machines.h"

#include <inttypes.h>
#include <string.h>

const Machine *machine_of(const Results *results, const Cell *cell) {
    return cell->machine ? cell->machine : &results->machine;
}

const char *machine_difference(const Machine *first, const Machine *second) {
    if (!string_equal(first->cpu, second->cpu))
        return string_format("%s, then %s", first->cpu, second->cpu);
    if (!string_equal(first->system, second->system))
        return string_format("%s, then %s", first->system, second->system);
    if (first->cores != second->cores)
        return string_format("%" PRId64 " cores, then %" PRId64, first->cores, second->cores);
    if (!string_equal(first->id, second->id))
        return string_format("machine %s, then %s", first->id, second->id);
    return NULL;
}

const char *machine_architecture(const Machine *machine) {
    const char *space = strrchr(machine->system, ' ');
    return space ? space + 1 : "";
}

bool machines_equal(const Machine *left, const Machine *right) {
    return machine_difference(left, right) == NULL;
}
