#include "harness/results/machines.h"

#include <inttypes.h>
#include <string.h>

const Machine *machine_of(const Results *results, const Cell *cell) {
    return cell->machine ? cell->machine : &results->machine;
}

static const char *software_difference(const Machine *first, const Machine *second) {
    if (first->libraries && second->libraries && !string_equal(first->libraries, second->libraries))
        return string_format("%s, then %s", first->libraries, second->libraries);
    if (first->routines && second->routines && !string_equal(first->routines, second->routines))
        return string_format("libc's routines: %s, then %s", first->routines, second->routines);
    return NULL;
}

static const char *generation_difference(const Machine *first, const Machine *second) {
    if (!first->generation || !second->generation ||
        string_equal(first->generation, second->generation))
        return NULL;
    return string_format("%s, then %s", first->generation, second->generation);
}

// A file that records no affinity records no quota either.
static const char *allowance_difference(const Machine *first, const Machine *second) {
    if (!first->allowed_cores || !second->allowed_cores)
        return NULL;
    if (first->allowed_cores != second->allowed_cores)
        return string_format("%" PRId64 " cores allowed, then %" PRId64, first->allowed_cores,
                             second->allowed_cores);
    if (first->quota_millicores != second->quota_millicores)
        return "another quota of processor time";
    return NULL;
}

const char *machine_difference(const Machine *first, const Machine *second) {
    if (!string_equal(first->cpu, second->cpu))
        return string_format("%s, then %s", first->cpu, second->cpu);
    const char *generation = generation_difference(first, second);
    if (generation)
        return generation;
    if (!string_equal(first->system, second->system))
        return string_format("%s, then %s", first->system, second->system);
    if (first->cores != second->cores)
        return string_format("%" PRId64 " cores, then %" PRId64, first->cores, second->cores);
    if (!string_equal(first->id, second->id))
        return string_format("machine %s, then %s", first->id, second->id);
    const char *allowance = allowance_difference(first, second);
    return allowance ? allowance : software_difference(first, second);
}

// A run that does not record its routines left their choice to the processor.
static bool has_native_routines(const Machine *machine) {
    return !machine->routines || string_equal(machine->routines, NATIVE_ROUTINES);
}

const char *machine_counting_difference(const Machine *first, const Machine *second) {
    Machine sides[] = {*first, *second};
    for (size_t i = 0; i < LENGTH(sides); i++)
        if (has_native_routines(&sides[i]))
            sides[i].routines = string_format("those for %s", *sides[i].cpu ? sides[i].cpu : "any");
    const char *software = software_difference(&sides[0], &sides[1]);
    if (software || !has_native_routines(first))
        return software;
    const char *generation = generation_difference(first, second);
    return generation ? string_format("libc's routines: those for %s", generation) : NULL;
}

const char *machine_architecture(const Machine *machine) {
    const char *space = strrchr(machine->system, ' ');
    return space ? space + 1 : "";
}

bool machines_equal(const Machine *left, const Machine *right) {
    return machine_difference(left, right) == NULL;
}
