#include "harness/results/machines.h"

#include <inttypes.h>
#include <string.h>

#include "core/system/files.h"

const Machine *machine_of(const Results *results, const Cell *cell) {
    return cell->machine ? cell->machine : &results->machine;
}

void machine_set_name(Machine *machine, const char *name) {
    machine->name = document_text(name);
    machine->id = content_hash(machine->name, strlen(machine->name));
}

// How an optional field changed; NULL if it did not, or if either file lacks it.
static const char *recorded_change(const char *label, const char *first, const char *second) {
    if (!first || !second || string_equal(first, second))
        return NULL;
    return string_format("%s%s, then %s", label, first, second);
}

static const char *software_difference(const Machine *first, const Machine *second) {
    const char *libraries = recorded_change("", first->libraries, second->libraries);
    return libraries ? libraries
                     : recorded_change("libc's routines: ", first->routines, second->routines);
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
    const char *generation = recorded_change("", first->generation, second->generation);
    if (generation)
        return generation;
    if (!string_equal(first->system, second->system))
        return string_format("%s, then %s", first->system, second->system);
    if (first->cores != second->cores)
        return string_format("%" PRId64 " cores, then %" PRId64, first->cores, second->cores);
    if (!string_equal(first->id, second->id))
        return string_format("machine %s, then %s", first->name ?: first->id,
                             second->name ?: second->id);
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
    return recorded_change("libc's routines: those for ", first->generation, second->generation);
}

const char *machine_architecture(const Machine *machine) {
    const char *space = strrchr(machine->system, ' ');
    return space ? space + 1 : "";
}

bool machines_equal(const Machine *left, const Machine *right) {
    return machine_difference(left, right) == NULL;
}
