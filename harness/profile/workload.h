// A program with its arguments, cut into regions. A region is the body of an abstraction of the
// purified program, less the abstractions inside it: so the body of a function, of a `let`, or a
// branch. It is evaluated as a whole, and how often does not depend on the rules that translate it.
#pragma once

#include "core/support/map.h"
#include "harness/check/reference/failure.h"

// A function with a name, and the anonymous ones inside it.
typedef struct {
    const char *name; // `outer > inner` for a local one
    const struct Region *first;
} Function;

typedef struct Region {
    const Source *source; // in Scheme's prelude, it has just the name of the procedure
    size_t offset;
    const Term *lambda; // whose body it is; NULL for the region outside every abstraction
    size_t index;
    const struct Region *around; // NULL for the outermost
    const Function *function;
    size_t size;          // of the body in nodes, with the abstractions inside it
    uint64_t evaluations; // once they have been counted
    // Once the workload is thinned out: it costs next to nothing, and so do those around it; and
    // whether one inside it costs more.
    bool is_cold;
    bool holds_heat;
} Region;

typedef struct {
    const Term *term;         // purified
    VECTOR(Region *) regions; // the outermost first
    Map region_by_lambda;
    bool is_whole; // a program that takes no argument, and whose answer is its output
    bool is_thinned;
    const char *answer; // abridged, once the evaluations have been counted
} Workload;

// The first of `parts`, applied to the others, and purified for an evaluator with `native`.
Workload *workload_new(const WrittenTerms *parts, unsigned native);

// NULL for an abstraction that the program does not have.
const Region *workload_region(const Workload *workload, const Term *lambda);

// Runs the program by value, with what it prints set aside, and counts the evaluations of each
// region. Returns their sum, or stops when that reaches `most`. Fails as the program does.
uint64_t workload_count(Workload *workload, uint64_t most);

// Whether it has too many regions to be translated whole for each rule that is tried.
bool workload_is_large(const Workload *workload);

// Marks the cold regions of a counted workload. From now on its translations leave them out.
void workload_thin_out(Workload *workload);

// The text at which a region starts, to the end of its line, and "file:line:column".
const char *region_text(const Region *region);
const char *region_position(const Region *region);
