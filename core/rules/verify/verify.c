#include "core/rules/verify/verify.h"

#include "core/rules/rule.h"
#include "core/rules/verify/instance.h"

enum { SHOWN_BYTES = 400 };

static size_t step_count;

// Applying a combinator runs nothing as long as it lacks an argument.
static const char *pre_evaluation_fault(const RewriteStep *step) {
    const Expr *folded = step->after;
    if (step->algorithm->pre_eval == PRE_EVAL_OFF)
        return "pre-evaluation is off";
    if (folded->kind != EXPR_FOLDED || !instance_same_term(step->before, folded->origin))
        return "the constant stands for another application";
    size_t operands = 0;
    for (; folded->kind == EXPR_FOLDED; folded = folded->origin->function, operands++)
        if (folded->origin->argument->kind >= EXPR_VARIABLE)
            return "an operand is no constant";
    if (folded->kind != EXPR_COMBINATOR)
        return "what is applied is no combinator";
    if (operands >= step->algorithm->set->combinators.items[folded->symbol->index]->arity)
        return "the combinator has all its arguments, and would run";
    return NULL;
}

static bool has_unbound_metavariable(const Rule *rule) {
    for (size_t i = 0; i < rule->metavariables.count; i++)
        if (rule->metavariables.items[i]->class == META_UNBOUND)
            return true;
    return false;
}

// The proof of a rule with a `u`, and of no other, may rest on the rules that come before it.
static const char *order_fault(const RewriteStep *step) {
    if (!has_unbound_metavariable(step->rule))
        return NULL;
    for (Rule *const *earlier = step->algorithm->rules.items; *earlier != step->rule; earlier++)
        if ((*earlier)->kind == step->rule->kind && instance_matches(*earlier, step->before))
            return string_format("the rule `%s` comes first, and matches", (*earlier)->name);
    return NULL;
}

const char *verify_fault(const RewriteStep *step) {
    if (step->kind == STEP_PRE_EVALUATION)
        return pre_evaluation_fault(step);
    if (step->kind == STEP_REUSE)
        return instance_same_term(step->before, step->after) ? NULL : "the terms differ";
    const char *fault = instance_fault(step->algorithm, step->rule, step->before, step->after);
    return fault ? fault : order_fault(step);
}

static void require_right(const RewriteStep *step) {
    const char *fault = verify_fault(step);
    if (!fault) {
        step_count++;
        return;
    }
    const char *kind = step->kind == STEP_RULE    ? rule_declaration(step->rule)
                       : step->kind == STEP_REUSE ? "reuse of a term's translation"
                                                  : "pre-evaluation";
    fail(STATUS_WRONG,
         "step %zu of the translation by `%s` is wrong, which is a fault of varelim: %s\n"
         "  %s\n  before: %s\n  after:  %s",
         step->number, step->algorithm->name, fault, kind, expr_string(step->before, SHOWN_BYTES),
         expr_string(step->after, SHOWN_BYTES));
}

void verify_translations(void) {
    rewriter_report_steps(require_right);
}

size_t verify_step_count(void) {
    return step_count;
}
