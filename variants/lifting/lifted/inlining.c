// A call of a small known function as that function's body, with its parameters bound as by `let`.
//
// The body is lifted again in the caller, where its free variables mean what they do at its
// definition: Builder.inlining tells builder_meaning which binders to pass over.
#include "variants/lifting/lifted/builder.h"

// In terms: of one body, and of all that replace one call of the source.
enum { LARGEST_BODY = 28, MOST_FOR_A_CALL = 3 * LARGEST_BODY };

typedef struct {
    const Reference *own; // if the function is a global
    size_t size;
} Survey;

// It makes no function. That of a global does not name itself or a variable from outside, since it
// may be called where its definition's scope is not at hand.
static bool is_small(Survey *survey, const Term *term, size_t binders) {
    if (++survey->size > LARGEST_BODY || term->kind == TERM_LAMBDA || term->kind == TERM_LETREC ||
        (term->kind == TERM_GET && term->get.reference == survey->own) ||
        (term->kind == TERM_VARIABLE && survey->own && term->variable.index >= binders))
        return false;
    for (size_t i = 0; i < term_child_count(term); i++)
        if (!is_small(survey, term_child(term, i), binders + term_binder_count(term, i)))
            return false;
    return true;
}

void inlining_offer(Builder *builder, Function *function, const Term *term, const Reference *own) {
    for (size_t i = 0; i < function->arity; i++)
        term = term->lambda.body;
    Survey survey = {own};
    if (builder->options.fuse && is_small(&survey, term, function->arity))
        function->small = NEW(SmallBody, term, survey.size, builder->scope.count);
}

static Function *inlined_by(const Builder *builder, const Term *term) {
    size_t count = 0;
    for (; term->kind == TERM_APPLY && count <= MAX_ARITY; term = term->apply.function)
        count++;
    Function *callee = term->kind == TERM_VARIABLE
                           ? builder_callee(builder, term, constant_operand(VALUE_NIL))
                           : globals_find(builder, term);
    if (!callee || !callee->small || callee->arity != count || term->kind == TERM_SET)
        return NULL;
    size_t spent = builder->inlining.depth > 0 ? builder->inlined_terms : 0;
    return spent + callee->small->size <= MOST_FOR_A_CALL ? callee : NULL;
}

static bool has_only_atoms(const Term *call) {
    for (; call->kind == TERM_APPLY; call = call->apply.function)
        if (call->apply.argument->kind > TERM_VARIABLE)
            return false;
    return true;
}

static void lower_arguments(Builder *builder, const Term *call, Operand *last) {
    if (call->kind != TERM_APPLY)
        return;
    lower_arguments(builder, call->apply.function, last - 1);
    const Term *argument = call->apply.argument;
    *last = argument->kind == TERM_VARIABLE
                ? builder_meaning(builder, argument)
                : builder_unless_field(builder, builder->lower(builder, argument));
}

const Term *inlining_enter(Builder *builder, const Term *call, bool may_emit) {
    Function *callee = inlined_by(builder, call);
    if (!callee || (!may_emit && !has_only_atoms(call)))
        return NULL;
    const SmallBody *small = callee->small;
    callee->is_inlined = true;
    Operand *arguments = NEW_ARRAY(Operand, 1 + callee->arity);
    lower_arguments(builder, call, arguments + callee->arity);
    size_t depth = builder->inlining.depth;
    builder->inlined_terms = small->size + (depth > 0 ? builder->inlined_terms : 0);
    builder->inlining = (Inlining){builder->scope.count, small->level, depth + 1};
    for (size_t i = 1; i <= callee->arity; i++)
        builder_push(builder, arguments[i]);
    return small->body;
}

void inlining_leave(Builder *builder, Inlining outer) {
    builder->scope.count = builder->inlining.base;
    builder->inlining = outer;
}
