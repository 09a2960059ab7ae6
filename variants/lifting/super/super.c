// Supercombinators (Hughes, "Super-combinators: a new implementation method for applicative
// languages"): instead of a fixed set of combinators, one made to measure for each function.
//
//     term ─lift─▶ closed functions (lifted/lifted.h) ─generate─▶ C ─$CC─▶ machine code
//
// It shares its lifting, closures and calling convention with `fused` and has nothing left to
// dispatch, so it is the limit that `fused` approaches. The C compiler's time is load time.
#include <string.h>

#include "core/evaluator.h"
#include "core/system/native.h"
#include "variants/lifting/super/generator.h"

// The C compiler's time grows with the square of a function's length, so an instruction counts once
// more for every QUADRATIC_FROM that its function has. The budget is some tens of seconds.
// A top level of more than LONG_TOP_LEVEL is not optimised, and so costs a fraction of its length.
enum { COMPILE_BUDGET = 12000, QUADRATIC_FROM = 1000, LONG_TOP_LEVEL = 2000, FRACTION = 3 };

typedef struct {
    const char *text;
    size_t instruction_count;
    const SuperModule *module;
} Program;

static void weigh(Instruction *instruction, void *data) {
    size_t *weight = data;
    *weight += 1 + instruction->count / REGISTER_COUNT;
}

static size_t weight_of(const Function *function) {
    size_t weight = 1;
    block_walk(function->body, weigh, &weight);
    return weight;
}

static void require_compilable(const Lifted *lifted) {
    size_t cost = 0;
    for (size_t i = 0; i < lifted->functions.count; i++) {
        size_t weight = weight_of(lifted->functions.items[i]);
        cost += i == 0 && weight > LONG_TOP_LEVEL ? weight / FRACTION
                                                  : weight + weight * weight / QUADRATIC_FROM;
        if (cost > COMPILE_BUDGET)
            fail(STATUS_TOO_LARGE, "code too large: the C compiler would take minutes over it "
                                   "(`fused` runs the same functions without one)");
    }
}

// Programs that differ only in their pools have the same text, and each needs a module of its own.
static const SuperModule *module_for(const char *text, const Pool *pool) {
    static VECTOR(Pool) alive; // since the collector does not scan a module
    size_t bytes = pool->count * sizeof(Value);
    const SuperModule *module = native_symbol(text, SUPER_SYMBOL);
    if (bytes && module->pool[0] && memcmp(module->pool, pool->items, bytes) != 0)
        module = native_symbol(string_format("%s // %zu", text, alive.count), SUPER_SYMBOL);
    if (bytes && !module->pool[0]) {
        vector_push(&alive, *pool);
        memcpy(module->pool, pool->items, bytes);
    }
    return module;
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    Lifted lifted = lift(term, (LiftOptions){.uncurry = true, .fuse = true});
    require_compilable(&lifted);
    Pool pool = {0};
    const char *text =
        super_generate(&lifted, &pool, weight_of(lifted.functions.items[0]) > LONG_TOP_LEVEL);
    const SuperModule *module = module_for(text, &pool);
    module->link();
    return NEW(Program, text, lifted.instruction_count, module);
}

static Value run(void *code) {
    return ((const Program *)code)->module->run();
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    text_add(out, ((const Program *)code)->text);
}

static size_t size(const void *code) {
    return ((const Program *)code)->instruction_count;
}

static const Evaluator super = {
    .name = "super",
    .family = "elimination",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "the limit: one supercombinator for each function, through the C compiler",
    .native = LIFTED_NATIVE,
    .features = FEATURE_SLOW_LOAD,
    .load = load,
    .run = run,
    .print = print,
    .size = size,
};
REGISTER_EVALUATOR(super)
