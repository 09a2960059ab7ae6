#include "harness/profile/workload.h"

#include <string.h>

#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "core/runtime/store.h"
#include "harness/sample/protocol.h"

static const char PRELUDE[] = "(prelude)";

// What encloses a term.
typedef struct {
    const Written *part;
    size_t offset;
    const char *definition; // the reference that it is assigned to, or ""
} Around;

static void add_region(Workload *workload, Around around, const Term *lambda) {
    const Source *source = around.part->source;
    if (workload->is_whole && lambda)
        source = source_holding(&around.part->sources, &around.offset);
    if (!source)
        source = NEW(Source, PRELUDE, around.definition);
    Region *region = NEW(Region, source, around.offset < source->length ? around.offset : 0, lambda,
                         workload->regions.count);
    vector_push(&workload->regions, region);
    if (lambda)
        map_put(&workload->region_by_lambda, lambda, (intptr_t)region);
}

// What purify or the parser made up has no offset, and takes that of the term around it.
static Around within(Around around, const Term *term) {
    const Term *head = term->kind == TERM_APPLY ? term_child(term, 0) : term;
    const Reference *set = head->kind == TERM_CONSTANT ? store_setter_target(head->constant) : NULL;
    return (Around){around.part, term->offset ? term->offset : around.offset,
                    set && !*around.definition ? set->name : around.definition};
}

static void add_regions(Workload *workload, const Term *term, Around around) {
    around = within(around, term);
    if (term->kind == TERM_LAMBDA)
        add_region(workload, within(around, term->lambda.body), term);
    for (size_t i = 0; i < term_child_count(term); i++)
        add_regions(workload, term_child(term, i), around);
}

Workload *workload_new(const WrittenTerms *parts, unsigned native) {
    Workload *workload = NEW(Workload, .is_whole = parts->items[0].sources.count > 0);
    add_region(workload, (Around){&parts->items[0], parts->items[0].term->offset}, NULL);
    for (size_t i = 0; i < parts->count; i++) {
        const Term *part = purify(parts->items[i].term, native);
        add_regions(workload, part, (Around){&parts->items[i], 0, ""});
        workload->term = i ? term_apply(workload->term, part) : part;
    }
    return workload;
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
