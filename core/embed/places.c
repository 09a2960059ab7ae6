#include "core/embed/places.h"

#include <string.h>

#include "core/runtime/library.h"
#include "core/syntax/purify.h"

enum { MOST_LISTED = 5 };

// An operation inside a function that has no marks.
typedef struct {
    const char *operation;
    uint32_t offset;
} Use;

struct Script {
    const Source *source;
    size_t number; // from 1
    bool everywhere;
    bool has_functions;
    VECTOR(Use) uses;
};

// A mark is the script's number, whether a failure after it is at that very place, and an offset.
enum { EXACT_BIT = 32, NUMBER_SHIFT = 33 };

uint64_t places_latest;

HOST_FUNCTION(at_place, "at_place", 2, "int -> a -> a", HOST_INTERNAL | HOST_STATEFUL,
              "Notes a place in an embedded script") {
    places_latest = (uint64_t)as_integer(operands[0]);
    return operands[1];
}

typedef struct {
    Script *script;
    bool in_function;
} Marker;

static const Term *mark(Marker *marker, const Term *term);

static const Term *mark_child(const Term *parent, size_t position, void *data) {
    Marker inner = *(Marker *)data;
    inner.in_function |= parent->kind == TERM_LAMBDA;
    inner.script->has_functions |= inner.in_function;
    return mark(&inner, term_child(parent, position));
}

// `operand` is the last thing to be evaluated before `operation`, which is NULL for a call.
static const Term *noting(Marker *marker, const Term *operand, uint32_t offset,
                          const char *operation) {
    Script *script = marker->script;
    if (offset >= script->source->length)
        return operand;
    if (marker->in_function && !script->everywhere) {
        if (operation)
            vector_push(&script->uses, (Use){operation, offset});
        return operand;
    }
    uint64_t place = script->number << NUMBER_SHIFT | offset;
    place |= (uint64_t)(operation || script->everywhere) << EXACT_BIT;
    const Term *note = term_constant((Value)&library_at_place);
    return term_apply(term_apply(note, term_constant(make_integer((int64_t)place))), operand);
}

// A row of Scheme's has the name that messages use as its summary.
static const char *operation_of(const Host *host) {
    return string_starts_with(host->name, "scm_") ? host->summary + (host->summary[0] == '%')
                                                  : host->name;
}

// Sets `*head` to the function of the spine, and `*count` to its number of arguments.
static const Term *mark_spine(Marker *marker, const Term *term, const Term **head, int *count) {
    if (term->kind != TERM_APPLY) {
        *head = term;
        return mark(marker, term);
    }
    const Term *function = mark_spine(marker, term->apply.function, head, count);
    const Term *argument = mark(marker, term->apply.argument);
    const Host *host = (*head)->kind == TERM_CONSTANT ? any_host_of((*head)->constant) : NULL;
    bool is_written = (*head)->offset > 0 && (*head)->offset < marker->script->source->length;
    uint32_t offset = is_written ? (*head)->offset : term->offset;
    ++*count;
    if (!host || *count >= host->arity) {
        bool is_own = host && *count == host->arity &&
                      (host->flags & HOST_GUEST || !(host->flags & HOST_CALLS_BACK));
        argument = noting(marker, argument, offset, is_own ? operation_of(host) : NULL);
    }
    return term_apply(function, argument);
}

static const Term *mark(Marker *marker, const Term *term) {
    if (term->kind == TERM_APPLY)
        return mark_spine(marker, term, &(const Term *){0}, &(int){0});
    Term *copy = term_map(term, mark_child, marker);
    if (term->kind == TERM_IF)
        copy->branch.test = noting(marker, copy->branch.test, term->branch.test->offset, "if");
    if (term->kind != TERM_GET)
        return copy;
    const Term *nothing = term_constant(VALUE_NIL);
    const Term *noted = noting(marker, nothing, term->offset, term->get.reference->name);
    return noted == nothing ? copy : term_sequence(noted, copy);
}

const Term *places_mark(Scripts *scripts, const Source *source, const Term *term, bool everywhere) {
    Script *script = NEW(Script, source, scripts->count + 1, everywhere);
    const Term *marked = mark(&(Marker){script}, purify(term, NATIVE_ALL));
    scripts->kept[scripts->count++ % SCRIPTS_KEPT] = script;
    return marked;
}

void places_forget_spent(Scripts *scripts, size_t count) {
    if (count == scripts->count && !scripts->kept[(count - 1) % SCRIPTS_KEPT]->has_functions)
        scripts->kept[--scripts->count % SCRIPTS_KEPT] = NULL;
}

static void report_uses(Text *out, const Scripts *scripts, const char *message) {
    const char *quote = strchr(message, '`');
    const char *operation = quote ? string_copy(quote + 1, strcspn(quote + 1, "`")) : "";
    Strings lines = {0};
    const char *pointed = NULL;
    for (size_t i = 0; i < SCRIPTS_KEPT && i < scripts->count; i++) {
        const Script *script = scripts->kept[(scripts->count - 1 - i) % SCRIPTS_KEPT];
        for (size_t j = 0; script && j < script->uses.count && lines.count <= MOST_LISTED; j++) {
            Use use = script->uses.items[j];
            if (!string_equal(use.operation, operation))
                continue;
            Position at = source_position(script->source, use.offset);
            vector_push(&lines,
                        string_format("%s:%zu:%zu", script->source->name, at.line, at.column));
            pointed =
                source_point_at(script->source, use.offset, "the only use of it in a function");
        }
    }
    if (lines.count > MOST_LISTED)
        lines.items[MOST_LISTED] = "...";
    if (lines.count == 1)
        text_format(out, "\n%s", pointed);
    else if (lines.count > 1)
        text_format(out, "\n`%s` is used at %s (VARELIM_EXACT_PLACES tells which has failed)",
                    operation, strings_join(&lines, ", "));
}

const char *places_report(const Scripts *scripts, const Outcome *outcome) {
    size_t number = places_latest >> NUMBER_SHIFT;
    const Script *script = number ? scripts->kept[(number - 1) % SCRIPTS_KEPT] : NULL;
    script = script && script->number == number ? script : NULL;
    bool is_exact = script && places_latest >> EXACT_BIT & 1;
    Text out = {0};
    if (!is_exact && outcome->status == STATUS_ERROR)
        report_uses(&out, scripts, outcome->message);
    if (script)
        text_format(&out, "\n%s",
                    source_point_at(script->source, (uint32_t)places_latest,
                                    is_exact ? "it failed here" : "it failed in this call"));
    return text_string(&out);
}
