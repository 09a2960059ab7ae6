#include "harness/profile/workload.h"

#include <string.h>

#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "core/runtime/store.h"
#include "harness/profile/functions.h"
#include "harness/sample/protocol.h"

static const char PRELUDE[] = "(prelude)";

enum { MOST_REGIONS_IF_SMALL = 250 };

// A region is cold below this share of the weight of all.
static const double LEAST_WARMTH = 0.002;

// What encloses a term.
typedef struct {
    const Written *part;
    size_t offset;
    const char *definition; // the reference that it is assigned to, or ""
    const Region *region;
    Name name; // that the term is given, or NULL
} Around;

// The variables that the front ends make up name no function.
static const char *written_name(const Workload *workload, const Region *region, Name name) {
    if (!name || region->source->name == PRELUDE)
        return NULL;
    if (workload->is_whole)
        return function_spelling(region->source, region->offset, name);
    return strpbrk(name, "#%@") ? NULL : name;
}

static const Function *function_of(const Workload *workload, const Region *region, Around around) {
    if (!around.region)
        return NEW(Function, "(top level)", region);
    const Function *outer = around.region->function;
    bool is_local = outer->first->around;
    if (!is_local && region->source->name == PRELUDE && *around.definition)
        return NEW(Function, around.definition, region);
    const char *name = written_name(workload, region, around.name);
    if (!name)
        return outer;
    return NEW(Function, is_local ? string_format("%s > %s", outer->name, name) : name, region);
}

static Region *add_region(Workload *workload, Around around, const Term *lambda) {
    const Source *source = around.part->source;
    if (workload->is_whole && lambda)
        source = source_holding(&around.part->sources, &around.offset);
    if (!source)
        source = NEW(Source, PRELUDE, around.definition);
    Region *region = NEW(Region, source, around.offset < source->length ? around.offset : 0, lambda,
                         workload->regions.count, around.region);
    region->function = function_of(workload, region, around);
    vector_push(&workload->regions, region);
    if (lambda)
        map_put(&workload->region_by_lambda, lambda, (intptr_t)region);
    return region;
}

// What purify or the parser made up has no offset, and takes that of the term around it.
static Around within(Around around, const Term *term) {
    const Term *head = term->kind == TERM_APPLY ? term_child(term, 0) : term;
    const Reference *set = head->kind == TERM_CONSTANT ? store_setter_target(head->constant) : NULL;
    around.offset = term->offset ? term->offset : around.offset;
    around.definition = set && !*around.definition ? set->name : around.definition;
    return around;
}

// Returns the size of the term.
static size_t add_regions(Workload *workload, const Term *term, Around around) {
    around = within(around, term);
    Region *region = NULL;
    if (term->kind == TERM_LAMBDA)
        around.region = region = add_region(workload, within(around, term->lambda.body), term);
    Name own = around.name;
    size_t size = 0;
    for (size_t i = 0; i < term_child_count(term); i++) {
        around.name = own && function_name_passes(term, i) ? own : function_name_given(term, i);
        size += add_regions(workload, term_child(term, i), around);
    }
    if (region)
        region->size = size;
    return size + 1;
}

Workload *workload_new(const WrittenTerms *parts, unsigned native) {
    Workload *workload = NEW(Workload, .is_whole = parts->items[0].sources.count > 0);
    const Region *outermost =
        add_region(workload, (Around){&parts->items[0], parts->items[0].term->offset}, NULL);
    for (size_t i = 0; i < parts->count; i++) {
        const Term *part = purify(parts->items[i].term, native);
        add_regions(workload, part, (Around){&parts->items[i], 0, "", outermost});
        workload->term = i ? term_apply(workload->term, part) : part;
    }
    return workload;
}

bool workload_is_large(const Workload *workload) {
    return workload->regions.count > MOST_REGIONS_IF_SMALL;
}

// To bind a variable, a set may build all the code in its scope.
static double weight_of(const Region *region) {
    return region->evaluations > 1 ? (double)region->evaluations * (double)region->size : 0;
}

// A region comes after the one around it.
void workload_thin_out(Workload *workload) {
    Region **regions = workload->regions.items;
    double total = 0;
    for (size_t i = 0; i < workload->regions.count; i++)
        total += weight_of(regions[i]);
    regions[0]->is_cold = total > 0;
    for (size_t i = 1; i < workload->regions.count; i++)
        regions[i]->is_cold =
            regions[i]->around->is_cold && weight_of(regions[i]) < LEAST_WARMTH * total;
    for (size_t i = workload->regions.count; i-- > 1;)
        regions[regions[i]->around->index]->holds_heat |=
            regions[i]->holds_heat || !regions[i]->is_cold;
    workload->is_thinned = true;
}

// A set by need lowers the program once more, and so shows copies of its abstractions.
const Region *workload_region(const Workload *workload, const Term *lambda) {
    const Region *region = (const Region *)map_get(&workload->region_by_lambda, lambda);
    for (size_t i = 1; !region && i < workload->regions.count; i++) {
        const Term *own = workload->regions.items[i]->lambda;
        if (own->offset == lambda->offset && own->lambda.parameter == lambda->lambda.parameter)
            region = workload->regions.items[i];
    }
    return region;
}

typedef struct {
    Workload *workload;
    uint64_t total;
    uint64_t most;
    Text output;
} Counting;

// A function that the body of each abstraction is made to call first.
typedef struct {
    Code code;
    Region *region;
    Counting *counting;
} Tick;

static Value tick(Value self, Value argument) {
    const Tick *own = (const Tick *)self;
    own->region->evaluations++;
    if (++own->counting->total >= own->counting->most)
        fail(STATUS_TIMEOUT, "enough evaluations");
    return argument;
}

static const Term *with_ticks(const Term *parent, size_t position, void *data) {
    Counting *counting = data;
    const Term *child = term_map(term_child(parent, position), with_ticks, data);
    if (parent->kind != TERM_LAMBDA)
        return child;
    const Tick *own = NEW(Tick, tick, (Region *)workload_region(counting->workload, parent), data);
    return term_sequence(term_apply(term_constant((Value)own), term_constant(VALUE_NIL)), child);
}

static void run_with_ticks(void *data) {
    Counting *counting = data;
    const Variant *variant = variant_open("staged");
    void *code = variant_load(variant, term_map(counting->workload->term, with_ticks, data));
    Value value = variant_run(variant, code);
    counting->workload->answer =
        answer_of_run(counting->workload->is_whole, value, &counting->output);
}

uint64_t workload_count(Workload *workload, uint64_t most) {
    for (size_t i = 0; i < workload->regions.count; i++)
        workload->regions.items[i]->evaluations = i == 0;
    Counting *counting = NEW(Counting, workload, .most = most);
    Text *output = output_redirect(&counting->output);
    Outcome outcome = attempt(run_with_ticks, counting);
    output_redirect(output);
    if (outcome.status != STATUS_OK && counting->total < most)
        fail_with(&outcome);
    return counting->total;
}

const char *region_text(const Region *region) {
    const char *start = region->source->text + region->offset;
    return string_copy(start, strcspn(start, "\n"));
}

const char *region_position(const Region *region) {
    if (region->source->name == PRELUDE)
        return PRELUDE;
    Position position = source_position(region->source, region->offset);
    const char *slash = strrchr(region->source->name, '/');
    return string_format("%s:%zu:%zu", slash ? slash + 1 : region->source->name, position.line,
                         position.column);
}
