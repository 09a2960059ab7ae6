#include "variants/elimination/saturated/entry.h"

#include <string.h>

#include "variants/elimination/entries.h"
#include "variants/elimination/saturated/selection.h"
#include "variants/uncurried/partial.h"

Value saturated_apply(Value function, Value argument) {
    return apply(function, argument);
}

static Map sites; // of the copies

const SaturatedCombinator *saturated_copy(const SaturatedCombinator *combinator, Site *site) {
    SaturatedCombinator *copy = NEW_ARRAY(SaturatedCombinator, 1);
    *copy = *combinator;
    map_put(&sites, copy, (intptr_t)site);
    return copy;
}

#ifdef VARELIM_COUNTING
void saturated_count_entry(const Node *node) {
    site_enter((Site *)map_get(&sites, node));
    static Map tallies;
    Tally *tally = (Tally *)map_get(&tallies, node);
    if (!tally) {
        uint64_t allocated = counts.bytes_allocated; // book-keeping is not the program's allocation
        tally = tally_named("entries", ((const SaturatedCombinator *)node)->name);
        limits_hold();
        map_put(&tallies, node, (intptr_t)tally);
        limits_release();
        counts.bytes_allocated = allocated;
    }
    tally->count++;
}
#endif

// Any other function stands as the getter of a reference that is never set.
static Value reference_for(Value getter) {
    const Reference *reference = store_getter_target(getter);
    return (Value)(reference ? reference : NEW(Reference, VALUE_UNSET, .getter = getter));
}

#define X(identifier, name, function)        \
    BODY(saturated_##function) {             \
        return primitive_##function(x0, x1); \
    }
BINARY_HOSTS(X)
#undef X

static Value taking_two_at_once(Value function) {
#define X(identifier, name, function) [HOST_##identifier] = saturated_##function,
    static const NodeCode bodies[HOST_COUNT] = {BINARY_HOSTS(X)};
#undef X
    static Value closures[HOST_COUNT];
    const Host *host = host_of(function);
    if (!host || !bodies[host->id])
        return function;
    if (!closures[host->id])
        closures[host->id] =
            (Value)function_new(function_codes[2], (const Node *)&bodies[host->id], 0);
    return closures[host->id];
}

#define ROW_BODY(count, ...)                                 \
    BODY(call_row_##count) {                                 \
        const Host *row = (const Host *)OPERAND(0);          \
        return row->body(row, (const Value[]){__VA_ARGS__}); \
    }
ROW_BODY(1, x0)
ROW_BODY(2, x0, x1)
ROW_BODY(3, x0, x1, x2)
ROW_BODY(4, x0, x1, x2, x3)
ROW_BODY(8, x0, x1, x2, x3, EXTRA(4), EXTRA(5), EXTRA(6), EXTRA(7))

Value saturated_row(const Host *row) {
    static const NodeCode bodies[] = {call_row_1, call_row_2, call_row_3, call_row_4,
                                      call_row_8, call_row_8, call_row_8, call_row_8};
    if ((size_t)row->arity > LENGTH(bodies))
        return (Value)row;
    FlatClosure *closure =
        function_new(function_codes[row->arity], (const Node *)&bodies[row->arity - 1], 1);
    closure->captured[0] = (Value)row;
    return (Value)closure;
}

// What an entry knows of one operand, so that the usual ones are settled at once.
typedef struct {
    Code awaited;  // a function with this Code stays as it is, unless it is a selection; or NULL
    Value usual;   // the last operand that holds nothing, such as `I` or `(+)`
    Value settled; // and what it became
} Expectation;

// A FlatClosure. It takes a few operands, in their usual order, in one call.
typedef struct {
    Code code;
    const Node *body;
    const SaturatedCombinator *combinator;
    Code made; // of the closure
    Expectation expected[REGISTER_ARGUMENTS];
} Taker;

static Value take_any(const Node *node, VARIABLES);

// `K`, given its operand and its variable in one call, gives the first of them.
static bool gives_first(Value function, size_t count) {
    if (!is_closure_of(function, function_codes[1]) ||
        *(const NodeCode *)function_body(function) != take_any)
        return false;
    const SaturatedCombinator *combinator = ((const Taker *)function)->combinator;
    return combinator->runs == RUNS_SELECTION && combinator->selected == 0 &&
           count == 1U + combinator->variable_count;
}

static Value settled(Value operand, size_t use) {
    if (use == USE_ON_TWO)
        return taking_two_at_once(operand);
    if (use < USE_CALL)
        return use == USE_READ ? reference_for(operand) : use == USE_ANY ? operand : 0;
    size_t count = use_count(use);
    if (gives_first(operand, count))
        operand = projection_new(count, 0);
    return selection_for_call(operand, count, use >= USE_ARGUMENT);
}

static Value close_over(const SaturatedCombinator *combinator, const Value *operands) {
    size_t count = combinator->operand_count;
    if (combinator->runs == RUNS_PROJECTION)
        return projection_new(combinator->variable_count,
                              (size_t)__builtin_ctz(combinator->selected));
    if (combinator->runs == RUNS_SELECTION) {
        size_t used = 0;
        while (used + 1 < count && combinator->uses[used] == USE_NONE)
            used++;
        return selection_new(combinator->variable_count, operands[used], combinator->selected);
    }
    FlatClosure *closure =
        function_new(function_codes[combinator->variable_count], (const Node *)combinator, count);
    for (size_t i = 0; i < count; i++)
        closure->captured[i] = settled(operands[i], (size_t)combinator->uses[i]);
    return (Value)closure;
}

static Value take_any(const Node *node, VARIABLES) {
    (void)node;
    return close_over(((const Taker *)x4)->combinator, (const Value[]){x0, x1, x2, x3});
}

static __attribute__((noinline)) Value settle_unusual(Taker *taker, size_t position,
                                                      Value operand) {
    Value result = settled(operand, (size_t)taker->combinator->uses[position]);
    if (host_of(operand) || (is_integer(result) && is_function(operand))) {
        taker->expected[position].usual = operand;
        taker->expected[position].settled = result;
    }
    return result;
}

INLINE Value take(Taker *taker, size_t count, Value x0, Value x1, Value x2, Value x3) {
    FlatClosure *closure = function_new(taker->made, (const Node *)taker->combinator, count);
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        const Expectation *expected = &taker->expected[i];
        Value operand = function_argument(i, x0, x1, x2, x3);
        if (operand == expected->usual)
            operand = expected->settled;
        else if (expected->awaited &&
                 UNLIKELY(!is_closure_of(operand, expected->awaited) || is_selection(operand)))
            operand = settle_unusual(taker, i, operand);
        closure->captured[i] = operand;
    }
    return (Value)closure;
}

#define X(count)                                         \
    BODY(take_##count) {                                 \
        return take((Taker *)x4, count, x0, x1, x2, x3); \
    }
X(1)
X(2)
X(3)
X(4)
#undef X

static Value taker_new(const SaturatedCombinator *combinator) {
    static const NodeCode bodies[] = {take_any, take_1, take_2, take_3, take_4};
    size_t count = combinator->operand_count;
    bool plain = combinator->runs == RUNS_BODY && !memchr(combinator->uses, USE_READ, count) &&
                 !memchr(combinator->uses, USE_NONE, count);
    Taker *taker = NEW(Taker, function_codes[count], (const Node *)&bodies[plain ? count : 0],
                       combinator, function_codes[combinator->variable_count]);
    for (size_t i = 0; i < count; i++) {
        size_t use = (size_t)combinator->uses[i];
        taker->expected[i].awaited = function_codes[use == USE_ON_TWO ? 2 : use_count(use)];
    }
    return (Value)taker;
}

// Any other entry takes them one at a time.
typedef struct Gathering {
    Code code;
    const SaturatedCombinator *combinator;
    uint32_t captured;
    uint32_t received;
    size_t position; // of the last one received
    Value operand;
    const struct Gathering *before;
} Gathering;

static Value gather(Value self, Value operand) {
    const Gathering *before = (const Gathering *)self;
    const SaturatedCombinator *combinator = before->combinator;
    size_t position = entry_next_parameter(before->captured, before->received);
    const Gathering *now =
        NEW(Gathering, gather, combinator, before->captured,
            before->received | UINT32_C(1) << position, position, operand, before);
    if (now->received + 1 != UINT32_C(1) << combinator->operand_count)
        return (Value)now;
    Value operands[MAX_PARAMETERS] = {0};
    for (; now->received; now = now->before)
        operands[now->position] = now->operand;
    return close_over(combinator, operands);
}

Value saturated_entry(const SaturatedCombinator *combinator, uint32_t captured) {
    if (combinator->operand_count == 0)
        return close_over(combinator, (const Value[]){0});
    if (captured || combinator->operand_count > REGISTER_ARGUMENTS)
        return (Value)NEW(Gathering, gather, combinator, captured);
    return taker_new(combinator);
}
