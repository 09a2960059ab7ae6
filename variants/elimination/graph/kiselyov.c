// Kiselyov's bulk combinators on the graph reducer. bulk.c has their definitions and the
// translation. Each step is what generate.c would write for it, for any number of variables.
#include "core/rules/need.h"
#include "variants/elimination/bulk.h"
#include "variants/elimination/graph/code.h"
#include "variants/elimination/graph/equations.h"
#include "variants/elimination/graph/steps.h"

STEP(reduce_identity) {
    REQUIRE_ARGUMENTS(1);
    Edge chosen = ON_SPINE(0);
    COUNT_ENTRY("I");
    REDUCE(1);
    return graph_become(MACHINE, chosen);
}

STEP(reduce_constant) {
    REQUIRE_ARGUMENTS(2);
    Edge chosen = ON_SPINE(0);
    COUNT_ENTRY("K");
    REDUCE(2);
    return graph_become(MACHINE, chosen);
}

// Xn f g x1 ... xn. The node for `f x1 ... xi` takes the slot before that of xi.
INLINE Value reduce_bulk(MACHINE_PARAMETERS, ptrdiff_t count, bool to_left, bool to_right) {
    REQUIRE_ARGUMENTS(count + 2);
    REQUIRE_NODES((size_t)count * (to_left + to_right));
    Edge head = ON_SPINE(0);
    Edge left = head;
    Edge right = ON_SPINE(1);
    if (to_left && to_right)
        COUNT_ENTRY("Sn");
    else if (to_left)
        COUNT_ENTRY("Cn");
    else
        COUNT_ENTRY("Bn");
    REDUCE(count + 2);
#pragma GCC unroll 8
    for (ptrdiff_t slot = count; slot > 0; slot--) {
        Edge variable = top[slot - 1]->argument;
        if (to_right)
            right = NEW_NODE(right, variable);
        if (to_left)
            top[slot] = as_node(left = NEW_NODE(left, variable));
    }
    set_node(*top, left, right);
    return graph_unwind(to_left ? top + count : top, base, limit, unused, head);
}

// Small numbers have a step of their own, and the others share one.
#define SMALL_COUNTS(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define BULK_STEPS_FOR(suffix, count)                    \
    STEP(reduce_b##suffix) {                             \
        return reduce_bulk(MACHINE, count, false, true); \
    }                                                    \
    STEP(reduce_c##suffix) {                             \
        return reduce_bulk(MACHINE, count, true, false); \
    }                                                    \
    STEP(reduce_s##suffix) {                             \
        return reduce_bulk(MACHINE, count, true, true);  \
    }
#define BULK_STEPS(count) BULK_STEPS_FOR(count, count)
BULK_STEPS_FOR(n, as_combinator(HEAD(top))->arity - 2)
SMALL_COUNTS(BULK_STEPS)

// An edge does not keep a combinator alive, and a function may outlive its code. So these last.
static Value combinator(char letter, size_t count) {
#define ROW(suffix) {reduce_b##suffix, reduce_c##suffix, reduce_s##suffix},
    static const GraphStep steps[][3] = {ROW(n) SMALL_COUNTS(ROW)};
    static const GraphCombinator identity = {reduce_identity, 1};
    static const GraphCombinator constant = {reduce_constant, 2};
    static Map made;
    if (count == 0)
        return (Value)(letter == 'K' ? &constant : &identity);
    size_t column = letter == 'B' ? 0 : letter == 'C' ? 1 : 2;
    const void *key = (const void *)(3 * count + column);
    if (!map_get(&made, key)) {
        GraphStep step = steps[count < LENGTH(steps) ? count : 0][column];
        map_put(&made, key, (intptr_t)NEW(GraphCombinator, step, (ptrdiff_t)count + 2));
    }
    return (Value)map_get(&made, key);
}

static Value construct(Name name) {
    if (string_equal(name, "IF"))
        return (Value)&graph_if;
    return (Value)(string_equal(name, "SEQ") ? &graph_sequence : &graph_fixpoint);
}

static bool uses_eta(const Variant *variant) {
    return string_equal(variant_modifier(variant, "eta", "no"), "yes");
}

static BulkOptions options_of(const Variant *variant) {
    const char *weakening = variant_modifier(variant, "weakening", "eager");
    return (BulkOptions){combinator, construct, .lazy_weakening = string_equal(weakening, "lazy"),
                         .eta = uses_eta(variant)};
}

static void *load(const Term *term, const Variant *variant) {
    return graph_code_new(bulk_translate(need_lower(term), options_of(variant)));
}

static const struct Algorithm *equations(const Variant *variant, const char **extent) {
    return bulk_equations(variant->name, options_of(variant), extent);
}

AT_START(register_graph_kiselyov) {
    static const Modifier modifiers[] = {{"weakening", "eager|lazy"}, {"eta", "no|yes"}, {0}};
    static Evaluator evaluator = {
        .name = "graph-kiselyov",
        .family = "elimination",
        .summary = "Kiselyov's bulk combinators Bn, Cn and Sn, by graph reduction",
        .native = NATIVE_FREE_VARIABLES,
        .modifiers = modifiers,
        .load = load,
        .equations = equations,
        .uses_eta = uses_eta,
    };
    graph_describe(&evaluator);
    registry_add(&evaluator);
}
