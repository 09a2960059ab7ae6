#include "harness/check/reference/failure.h"

#include <limits.h>

#include "core/front/lam/habits.h"
#include "core/front/scheme/reading.h"
#include "core/library/scheme/world.h"
#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "core/support/map.h"
#include "core/syntax/match.h"
#include "harness/check/reference/reference.h"

enum { MOST_SECONDS = 3, MOST_MEGABYTES = 512 };
enum { INNER_CALLS_SHOWN = 7, OUTER_CALLS_SHOWN = 3 };

typedef struct {
    const Variant *variant;
    const Term *program;
    const char *message;
    Backtrace backtrace;
    bool agrees; // the variant fails as the reference does
} Inquiry;

// The program, printing something each time that it comes to the site.
static const Term *mark_site(const Term *term, const Term *site);

static const Term *mark_child(const Term *parent, size_t position, void *site) {
    return mark_site(term_child(parent, position), site);
}

static const Term *mark_site(const Term *term, const Term *site) {
    if (term == site)
        return term_sequence(term_apply(term_host(HOST_PRINT), term_constant(VALUE_NIL)), term);
    return term_map(term, mark_child, (void *)site);
}

static void run_variant(void *data) {
    const Inquiry *inquiry = data;
    variant_run(inquiry->variant, variant_load(inquiry->variant, inquiry->program));
}

static void fail_at_a_bound(Status status) {
    if (status != STATUS_OK && status != STATUS_ERROR)
        fail(status, "out of bounds");
}

// An unsound rule can give the reference's message at another place. Then the variant does not
// come to the reference's place as often.
static bool comes_to_the_same_site(Inquiry inquiry) {
    inquiry.program = mark_site(inquiry.program, inquiry.backtrace.site);
    Behaviour expected = reference_run(inquiry.program, semantics_of(inquiry.variant->evaluator),
                                       LONG_MAX, &(Value){0});
    fail_at_a_bound(expected.status);
    Text *output = NEW_ARRAY(Text, 1);
    output_redirect(output);
    Outcome outcome = attempt(run_variant, &inquiry);
    return behaviour_equal(&expected,
                           &(Behaviour){outcome.status, outcome.message, text_string(output)});
}

// Marking a site takes `print`.
static bool needs_its_site_checked(const Variant *variant) {
    return variant_is_file(variant->specification) &&
           !(variant->evaluator->features & FEATURE_PURE_ONLY);
}

static void inquire(void *data) {
    Inquiry *inquiry = data;
    Behaviour behaviour = reference_trace(
        inquiry->program, semantics_of(inquiry->variant->evaluator), &inquiry->backtrace);
    fail_at_a_bound(behaviour.status);
    inquiry->agrees =
        behaviour.status == STATUS_ERROR && string_equal(behaviour.result, inquiry->message) &&
        (!needs_its_site_checked(inquiry->variant) || comes_to_the_same_site(*inquiry));
}

static Status inquire_within_bounds(Inquiry *inquiry, double seconds) {
    size_t heap_limit = limits.heap_bytes;
    size_t bound = heap_usage().heap_bytes + ((size_t)MOST_MEGABYTES << 20);
    limits.heap_bytes = bound < heap_limit ? bound : heap_limit;
    Text *previous = output_redirect(NULL);
    scheme_world.replays = true;
    Outcome outcome = attempt_within(seconds > 0 && seconds < MOST_SECONDS ? seconds : MOST_SECONDS,
                                     inquire, inquiry);
    scheme_world.replays = false;
    output_redirect(previous);
    limits.heap_bytes = heap_limit;
    return outcome.status;
}

// From each term that a user has written to its part.
static void note_source(Map *sources, const Term *term, const Written *part) {
    if (term->offset != OFFSET_NOWHERE)
        map_put(sources, term, (intptr_t)part);
    for (size_t i = 0; i < term_child_count(term); i++)
        note_source(sources, term_child(term, i), part);
}

static bool is_scheme(const Written *part) {
    return part->sources.count > 0;
}

static const Source *source_in(const Written *part, size_t *offset) {
    return is_scheme(part) ? source_holding(&part->sources, offset) : part->source;
}

// What an application applies: the `f` of `f a b`, the `+` of `a + b`.
static const Term *head_of(const Term *term) {
    while (term->kind == TERM_APPLY && !term_is_match(term))
        term = term->apply.function;
    return term;
}

typedef VECTOR(Call) Calls;

// Those that are written somewhere, with each run of calls from one site as one.
static Calls written_calls(const Call *call, const Map *sources) {
    Calls calls = {0};
    for (; call; call = call->caller)
        if (calls.count > 0 && calls.items[calls.count - 1].site == call->site)
            calls.items[calls.count - 1].times += call->times;
        else if (map_get(sources, call->site))
            vector_push(&calls, *call);
    return calls;
}

static void report_call(Text *out, const Call *call, const Map *sources) {
    const Written *part = (const Written *)map_get(sources, call->site);
    const Term *head = head_of(call->site);
    size_t offset = head->offset;
    const Source *source = source_in(part, &offset);
    Position position = source_position(source, offset);
    text_format(out, "\n%s:%zu:%zu: in %s", source->name, position.line, position.column,
                is_scheme(part) ? scheme_describe_call(source, offset) : "a call");
    if (!is_scheme(part) && term_child_count(head) == 0)
        text_format(out, " of `%s`", term_string(head));
    if (call->times > 1)
        text_format(out, " (%zu times)", call->times);
}

static void report_calls(Text *out, const Call *innermost, const Map *sources) {
    Calls calls = written_calls(innermost, sources);
    size_t left_out = 0;
    for (size_t i = 0; i < calls.count; i++) {
        if (i >= INNER_CALLS_SHOWN && i + OUTER_CALLS_SHOWN < calls.count) {
            left_out += calls.items[i].times;
            continue;
        }
        if (left_out > 0)
            text_format(out, "\n... and %zu more", left_out);
        left_out = 0;
        report_call(out, &calls.items[i], sources);
    }
}

static FailurePlace describe_place(const Backtrace *backtrace, const WrittenTerms *parts) {
    Map sources = {0};
    for (size_t i = 0; i < parts->count; i++)
        note_source(&sources, parts->items[i].term, &parts->items[i]);
    const Term *site = backtrace->site;
    const Call *calls = backtrace->calls;
    // What fails in Scheme's prelude is placed at the call that has led there.
    for (; site->offset == OFFSET_NOWHERE && calls; calls = calls->caller)
        site = calls->site;
    if (site->offset == OFFSET_NOWHERE)
        return (FailurePlace){.report = ""};
    const Written *part = (const Written *)map_get(&sources, site);
    if (!part)
        return (FailurePlace){.report = "\nIt failed as the program was applied to its arguments."};
    size_t offset = site->kind == TERM_IF ? site->branch.test->offset : head_of(site)->offset;
    const Source *source = source_in(part, &offset);
    Text report = {0};
    text_format(&report, "\n%s%s", source_point_at(source, offset, "it failed here"),
                is_scheme(part) ? "" : habit_hint(source, offset, SYMPTOM_RUN_TIME));
    report_calls(&report, calls, &sources);
    return (FailurePlace){source, offset, text_string(&report)};
}

FailurePlace failure_locate(const Variant *variant, const Term *program, const WrittenTerms *parts,
                            const char *message, double seconds) {
    Variant untraced = *variant;
    untraced.trace = NULL;
    Inquiry inquiry = {&untraced, program, message};
    Status status = inquire_within_bounds(&inquiry, seconds);
    if (status == STATUS_OK && inquiry.agrees)
        return describe_place(&inquiry.backtrace, parts);
    const char *reason = "the reference evaluator does not fail in this way, so the variant may be "
                         "unsound (see `varelim check`)";
    if (status != STATUS_OK)
        reason = string_format("the reference evaluator needs too much %s to find it",
                               status == STATUS_TIMEOUT ? "time" : "memory");
    return (FailurePlace){.report = string_format("\nThe place is not known: %s.", reason)};
}
