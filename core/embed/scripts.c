// The part of varelim.h on states, scripts and host functions.
#include <ctype.h>
#include <string.h>

#include "core/base/guest.h"
#include "core/embed/entry.h"
#include "core/embed/foreign.h"
#include "core/front/lam/reading.h"
#include "core/front/program.h"
#include "core/front/scheme/reading.h"
#include "core/library/scheme/procedures.h"
#include "core/registry.h"
#include "core/runtime/library.h"
#include "core/syntax/literal.h"

enum { MOST_OPERANDS = 1000, MEGABYTE = 1 << 20 };

// Beyond the limit, for reading a script. So one can still let go of what has filled the heap.
enum { READING_ALLOWANCE = 64 * MEGABYTE };

static void require_given(const void *pointer, const char *what) {
    if (!pointer)
        fail(STATUS_INPUT, "%s is NULL", what);
}

// States

// A shipped variant is prepared once for all states, since some take long to read.
static const Variant *open_variant(const char *specification) {
    static Map shipped;
    const Variant *known = (const Variant *)map_get(&shipped, name_of(specification));
    if (known)
        return known;
    literals_are_kept = true;
    Variant *variant = variant_parse(name_of(specification));
    variant->is_embedded = true;
    if (variant->evaluator->prepare)
        variant->evaluator->prepare(variant);
    if (!variant_is_file(specification))
        map_put(&shipped, name_of(specification), (intptr_t)variant);
    return variant;
}

static void open_own_variant(void *data) {
    Varelim *state = data;
    state->variant = open_variant(state->specification);
}

typedef struct {
    const char *specification;
    Varelim *state;
} Opening;

static void open_state(void *data) {
    Opening *opening = data;
    require_given(opening->specification, "the variant");
    Varelim *state = state_new(opening->specification);
    state_make_current(NULL);
    Outcome outcome = attempt(open_own_variant, state);
    bool awaits_definitions = outcome.located && (strstr(outcome.message, "unbound") ||
                                                  strstr(outcome.message, "a host function"));
    if (outcome.status != STATUS_OK && !awaits_definitions)
        fail_with(&outcome);
    state_link(state);
    entry_forget_errors(state);
    opening->state = state;
}

Varelim *varelim_open(const char *variant) {
    Opening opening = {variant};
    entry_attempt(NULL, open_state, &opening);
    return opening.state;
}

void varelim_close(Varelim *state) {
    if (!state)
        return;
    while (!entry_lock(state))
        continue;
    if (state->calls == 0) {
        if (foreign_any && entry_attempt(NULL, foreign_abandon, state))
            foreign_finalise_lost();
        state_unlink(state);
    }
    entry_unlock();
}

typedef struct {
    Varelim *state;
    Limits limits;
    double seconds;
    unsigned options;
} Setting;

static void set_limits(void *data) {
    const Setting *setting = data;
    require_given(setting->state, "the state");
    const size_t sizes[] = {setting->limits.stack_bytes, setting->limits.heap_bytes};
    for (size_t i = 0; i < LENGTH(sizes); i++)
        if (sizes[i] > 0 && sizes[i] < MEGABYTE)
            fail(STATUS_INPUT, "a limit of %zu bytes is too small: the least is 1 MB", sizes[i]);
    if (!(setting->seconds >= 0))
        fail(STATUS_INPUT, "a limit of %g seconds is no time", setting->seconds);
    const Limits usual = USUAL_LIMITS;
    setting->state->limits = (Limits){sizes[0] ?: usual.stack_bytes, sizes[1] ?: usual.heap_bytes};
    setting->state->seconds = setting->seconds;
}

// Not as the state, whose present limits may let nothing run.
int varelim_set_limits(Varelim *state, size_t stack_bytes, size_t heap_bytes, double seconds) {
    if (entry_attempt(NULL, set_limits, &(Setting){state, {stack_bytes, heap_bytes}, seconds}))
        return 0;
    entry_blame(state);
    return 1;
}

static void set_options(void *data) {
    const Setting *setting = data;
    require_given(setting->state, "the state");
    setting->state->options = setting->options;
    state_open_world(setting->state);
}

int varelim_set_options(Varelim *state, unsigned options) {
    return !entry_attempt(state, set_options, &(Setting){state, .options = options});
}

// Scripts

typedef struct {
    Varelim *state;
    const char *name;
    const char *text;
    size_t count;
    const Value *arguments;
    Value value; // the function, and then the result
} Request;

static const Term *read_script(Varelim *state, const Source *source) {
    state->speaks_scheme = dialect_of_path(source->name) == DIALECT_SCHEME;
    if (state->speaks_scheme) {
        state->scheme = state->scheme ?: scheme_session_new();
        if (state->was_cut_short && guest_barriers == 1)
            scheme_session_recover(state->scheme);
        state->was_cut_short &= guest_barriers != 1;
        return scheme_read_script(state->scheme, source);
    }
    Reading reading = {source};
    literals_are_kept = !is_guest;
    lam_read(&reading);
    return reading.terms.items[0].term;
}

static void evaluate(void *data) {
    Request *request = data;
    Varelim *state = request->state;
    require_given(state, "the state");
    require_given(request->name, "the script's name");
    require_given(request->text, "the script");
    size_t heap_bytes = limits.heap_bytes;
    if (guest_barriers == 1 && heap_bytes < SIZE_MAX - READING_ALLOWANCE)
        limits.heap_bytes += READING_ALLOWANCE;
    if (!state->variant)
        open_own_variant(state);
    const Source *source = source_from_string(string_format("%s", request->name), request->text);
    const Term *term = places_mark(&state->scripts, source, read_script(state, source),
                                   state->options & VARELIM_EXACT_PLACES);
    size_t scripts = state->scripts.count;
    void *code = variant_load(state->variant, term);
    limits.heap_bytes = heap_bytes;
    request->value = state->variant->evaluator->run(code);
    places_forget_spent(&state->scripts, scripts);
}

static inline int perform(Request *request, void (*body)(void *), VarelimValue *result) {
    bool ended = entry_attempt(request->state, body, request);
    if (result)
        *result = ended ? request->value : 0;
    return !ended;
}

int varelim_eval_named(Varelim *state, const char *name, const char *source, VarelimValue *result) {
    return perform(&(Request){state, name, source}, evaluate, result);
}

int varelim_eval(Varelim *state, const char *source, VarelimValue *result) {
    return varelim_eval_named(state, "<script>", source, result);
}

static __attribute__((noinline)) void call(void *data) {
    Request *request = data;
    Value value = request->value;
    bool has_all = request->state && value && (request->arguments || request->count == 0);
    for (size_t i = 0; has_all && i < request->count; i++)
        has_all = request->arguments[i];
    if (!has_all)
        fail(STATUS_INPUT, "a call needs a state, a function and arguments, and one of them is 0");
    if (is_kind(value, &procedure_kind)) {
        if (request->state->was_cut_short && guest_barriers == 1)
            evaluate(&(Request){request->state, "recovery.scm", "#t"});
        request->value = scheme_apply(value, request->count, request->arguments);
        return;
    }
    if (request->count == 0)
        value = apply(value, VALUE_NIL);
    for (size_t i = 0; i < request->count; i++)
        value = apply(value, request->arguments[i]);
    request->value = value;
}

static void call_on_one(void *data) {
    Request *request = data;
    Value function = request->value;
    if (request->state && function && is_function(function) && request->arguments &&
        *request->arguments)
        request->value = apply(function, *request->arguments);
    else
        call(request);
}

int varelim_call(Varelim *state, VarelimValue function, size_t count, const VarelimValue *arguments,
                 VarelimValue *result) {
    return perform(&(Request){state, .count = count, arguments, function},
                   count == 1 ? call_on_one : call, result);
}

// Host functions

static void require_name(const char *name) {
    require_given(name, "the function's name");
    bool is_word = *name;
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        is_word &= *at > ' ' && !strchr("()[]\"`;,#|\\", *at);
    if (!is_word || isdigit((unsigned char)*name))
        fail(STATUS_INPUT, "`%s` cannot be the name of a function", name);
    const Host *taken = library_find(name);
    if (taken && (!taken->body || taken->flags & HOST_INTERNAL))
        fail(STATUS_INPUT, "`%s` is built in, and cannot be defined again", name);
}

// Nothing is known of its types. `check` tries integers first, and makes mistakes on purpose.
static const char *signature_of(int arity) {
    Text signature = {0};
    for (int i = 0; i < arity; i++)
        text_add(&signature, "int -> ");
    text_add(&signature, "int");
    return text_string(&signature);
}

static void define(void *data) {
    Definition *definition = NEW_ARRAY(Definition, 1);
    *definition = *(const Definition *)data;
    Varelim *state = definition->state;
    Host *row = &definition->row;
    require_given(state, "the state");
    require_name(row->name);
    require_given((const void *)definition->function, "the function");
    if (row->arity < 0 || row->arity > MOST_OPERANDS)
        fail(STATUS_INPUT, "`%s` cannot have %d operands: the most is %d", row->name, row->arity,
             MOST_OPERANDS);
    row->flags |= row->arity ? 0 : HOST_NO_OPERAND;
    row->arity = row->arity ?: 1;
    row->word = row->name = name_of(row->name);
    row->signature = signature_of(row->arity);
    state_define(state, definition);
    if (variant_is_file(state->specification))
        state->variant = NULL;
}

int varelim_define(Varelim *state, const char *name, int arity, unsigned flags,
                   VarelimFunction *function, void *data) {
    Host row = {library_call,
                HOST_COUNT,
                arity,
                name,
                .flags = HOST_GUEST | (flags & VARELIM_PURE ? HOST_PURE : HOST_IMPURE),
                .summary = "Defined in C by the user",
                .body = entry_call_host};
    return !entry_attempt(state, define, &(Definition){row, state, function, data});
}

VarelimValue varelim_raise(Varelim *state, const char *format, ...) {
    char message[MESSAGE_BYTES / 2];
    const char *name = entry_is_inside() ? entry_host_name(NULL) : NULL;
    int start = name ? snprintf(message, sizeof message, "`%.100s`: ", name) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + start, sizeof message - (size_t)start, format, arguments);
    va_end(arguments);
    entry_fail(state, "error", message);
    return 0;
}
