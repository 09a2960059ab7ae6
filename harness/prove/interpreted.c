#include "harness/prove/interpreted.h"

#include <limits.h>

#include "core/rules/conversion/conversion.h"
#include "core/rules/naming.h"
#include "core/rules/reader.h"
#include "core/rules/rewrite.h"
#include "harness/check/reference/reference.h"

typedef struct {
    const Algorithm *algorithm;
    const Rewriter *rewriter;
} Interpreter;

typedef struct {
    const RuleSet *set;
    const Expr *tree;
} Loaded;

typedef struct Operand {
    Value value;
    const struct Operand *earlier;
} Operand;

typedef struct {
    Code code;
    const Combinator *combinator;
    uint32_t captured;
    size_t count;
    const Operand *operands;
} Waiting;

static Value evaluate_body(const Term *term, const Operand *scope) {
    if (term->kind == TERM_CONSTANT)
        return term->constant;
    if (term->kind == TERM_GET)
        return store_get(term->get.reference);
    if (term->kind == TERM_VARIABLE) {
        for (size_t i = 0; i < term->variable.index; i++)
            scope = scope->earlier;
        return scope->value;
    }
    Value first = evaluate_body(term_child(term, 0), scope);
    switch (term->kind) {
    case TERM_SET:
        return store_set(term->set.reference, first);
    case TERM_IF:
        return evaluate_body(is_true(first) ? term->branch.then : term->branch.otherwise, scope);
    case TERM_LET: {
        Operand *bound = NEW_ARRAY(Operand, 1);
        bound->value = first;
        bound->earlier = scope;
        return evaluate_body(term->let.body, bound);
    }
    case TERM_SEQUENCE:
        return evaluate_body(term->sequence.second, scope);
    default:
        return apply(first, evaluate_body(term->apply.argument, scope));
    }
}

// The operands that a symbol captures have come before the others.
static __attribute__((noinline)) const Operand *in_written_order(const Waiting *full) {
    Value *given = NEW_ARRAY(Value, full->count);
    const Operand *operand = full->operands;
    for (size_t i = full->count; i-- > 0; operand = operand->earlier)
        given[i] = operand->value;
    size_t early = 0;
    size_t late = (size_t)__builtin_popcount(full->captured);
    for (size_t i = 0; i < full->count; i++)
        operand = NEW(Operand, given[full->captured >> i & 1 ? early++ : late++], operand);
    return operand;
}

static __attribute__((noinline)) const Waiting *with_operand(const Waiting *waiting, Value value) {
    const Operand *operands = NEW(Operand, value, waiting->operands);
    return NEW(Waiting, waiting->code, waiting->combinator, waiting->captured, waiting->count + 1,
               operands);
}

static Value take_operand(Value self, Value argument) {
    const Waiting *longer = with_operand((const Waiting *)self, argument);
    if (longer->count < longer->combinator->arity)
        return (Value)longer;
    return evaluate_body(longer->combinator->body,
                         longer->captured ? in_written_order(longer) : longer->operands);
}

static Value evaluate_tree(const RuleSet *set, const Expr *tree) {
    if (tree->kind == EXPR_CONSTANT)
        return tree->value;
    if (tree->kind == EXPR_COMBINATOR)
        return (Value)NEW(Waiting, take_operand, set->combinators.items[tree->symbol->index],
                          tree->symbol->captured);
    tree = tree->kind == EXPR_FOLDED ? tree->origin : tree;
    Value function = evaluate_tree(set, tree->function);
    return apply(function, evaluate_tree(set, tree->argument));
}

static void *load(const Term *term, const Variant *variant) {
    const Interpreter *interpreter = variant->prepared;
    return NEW(Loaded, interpreter->algorithm->set,
               rewriter_translate(interpreter->rewriter, term, NULL));
}

static Value run(void *code) {
    const Loaded *loaded = code;
    return evaluate_tree(loaded->set, loaded->tree);
}

static const Term *tree_as_term(const RuleSet *set, const Expr *tree) {
    if (tree->kind == EXPR_CONSTANT)
        return term_constant(tree->value);
    if (tree->kind == EXPR_COMBINATOR)
        return naming_closed_term(set->combinators.items[tree->symbol->index]);
    return term_apply(tree_as_term(set, tree->function), tree_as_term(set, tree->argument));
}

// The reference runs the code. A function that it gives cannot be applied, but only data is
// compared.
static Value run_by_need(void *code) {
    const Loaded *loaded = code;
    Value value;
    Behaviour behaviour = reference_run(tree_as_term(loaded->set, loaded->tree),
                                        (Semantics){STRATEGY_NEED}, LONG_MAX, &value);
    if (behaviour.status != STATUS_OK)
        fail(behaviour.status, "%s", behaviour.result);
    return value;
}

static size_t size(const void *code) {
    return ((size_t)((const Loaded *)code)->tree->size + 1) / 2;
}

static const Algorithm *algorithm_in_force(const Variant *variant) {
    return ((const Interpreter *)variant->prepared)->algorithm;
}

static RuleListing list_rules(const Variant *variant) {
    return algorithm_listing(algorithm_in_force(variant));
}

static bool uses_eta(const Variant *variant) {
    return algorithm_uses_eta(algorithm_in_force(variant));
}

const Variant *interpreted_variant(const Algorithm *algorithm) {
    Evaluator *evaluator =
        NEW(Evaluator, "interpreted", .strategy = STRATEGY_VALUE_LTR, .native = NATIVE_NONE,
            .load = load, .run = run, .size = size, .rules = list_rules,
            .algorithm = algorithm_in_force, .uses_eta = uses_eta);
    if (algorithm->set->by_need) {
        evaluator->strategy = STRATEGY_NEED;
        evaluator->native = NATIVE_BY_NEED;
        evaluator->features = FEATURE_PURE_ONLY;
        evaluator->run = run_by_need;
    }
    Interpreter *interpreter = NEW(Interpreter, algorithm, rewriter_new(algorithm));
    return NEW(Variant, algorithm->name, algorithm->name, evaluator, .prepared = interpreter);
}

const Variant *interpreted_selection(const Algorithm *algorithm, Rules rules) {
    static const char text[] = "combinator S_LAST f g x = f x (g x)\n"
                               "combinator K_LAST c x = c\n"
                               "combinator I_LAST x = x\n"
                               "rule last-s: \\x. e1 e2 => S_LAST (\\x. e1) (\\x. e2)\n"
                               "rule last-k: \\x. c => K_LAST c\n"
                               "rule last-i: \\x. x => I_LAST\n";
    const RuleSet *last =
        rule_set_read(source_from_string("last.rules", text), &(ShippedSets){0}, true);
    RuleSet *set =
        NEW(RuleSet, algorithm->set->end, .combinator_by_name = algorithm->set->combinator_by_name);
    for (size_t i = 0; i < algorithm->set->combinators.count; i++)
        vector_push(&set->combinators, algorithm->set->combinators.items[i]);
    for (size_t i = 0; i < last->combinators.count; i++) {
        ((Combinator *)last->combinators.items[i])->index = set->combinators.count;
        vector_push(&set->combinators, last->combinators.items[i]);
    }
    for (size_t i = 0; i < rules.count + last->rules.count; i++)
        vector_push(&set->rules,
                    i < rules.count ? rules.items[i] : last->rules.items[i - rules.count]);
    set->pre_eval = algorithm->pre_eval;
    set->by_need = algorithm->set->by_need;
    set->innermost = algorithm->set->innermost;
    return interpreted_variant(algorithm_of(set, algorithm->name));
}
