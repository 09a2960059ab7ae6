// From Λ to Λs: the order of evaluation (Douence and Fradet, section 3).
//
//     Va_L x     = push_s x                     Va likewise     Vm x     = grab_s x
//     Va_L λx.E  = push_s(λ_s x. Va_L E)        Va likewise     Vm λx.E  = grab_s(λ_s x. Vm E)
//     Va_L E1 E2 = Va_L E1 ∘ Va_L E2 ∘ app_L
//     Va E1 E2   = Va E2 ∘ Va E1 ∘ app                          Vm E1 E2 = push_s ε ∘ Vm E2 ∘ Vm E1
//
// The paper stops at pure terms. For the rest, R E is the code that leaves E's value as a result
// (V E, or push_s ε ∘ Vm E), and Vm follows each of the first three lines with regrab:
//
//     V (a + b)              = R a ∘ R b ∘ prim +      or   R b ∘ R a ∘ prim_R +
//     V (!r)                 = fetch r
//     V (r := a)             = R a ∘ assign r
//     V (if a then b else c) = R a ∘ cond(V b, V c)
//     V (begin a; b end)     = R a ∘ (λ_s _. V b)
//     V (let rec f x = a in b) = rec_s(f = push_s(λ_s x. V a) in V b)
//
// A constant is treated as a variable is. Purify has made applications of let and escape.
#include <assert.h>

#include "variants/first_order.h"
#include "variants/sequential/expression.h"

typedef struct {
    Control control;
    bool laws;
    Binders binders; // outermost first
} Translator;

static Expression *atom(SequentialKind kind) {
    return expression_new(kind, NULL, NULL);
}

static bool ends_with(const Expression *code, SequentialKind last) {
    return code->kind == SEQ_THEN && code->second->kind == last;
}

// before ∘ after, simplified. No law reorders two computations: F is only ever a variable, a
// constant or an abstraction, and entering an F that is no function fails where `app` would have.
// In Vm's code, whatever stands before a grab_s is the mark or a result.
static Expression *compose(const Translator *translator, Expression *before, Expression *after) {
    if (!translator->laws)
        return expression_new(SEQ_THEN, before, after);
    bool marked = before->kind == SEQ_MARK;
    // (L3) push_s F ∘ E ∘ app_L = E ∘ F
    if (before->kind == SEQ_PUSH && ends_with(after, SEQ_APP_L))
        return expression_new(SEQ_THEN, after->first, before->first);
    // (L4) push_s F ∘ app = F
    if (before->kind == SEQ_PUSH && after->kind == SEQ_APP)
        return before->first;
    // (L5) push_s ε ∘ grab_s F = push_s F
    if (marked && after->kind == SEQ_GRAB_S)
        return expression_new(SEQ_PUSH, after->first, NULL);
    // (L6) E ∘ grab_s F = E ∘ F
    if (after->kind == SEQ_GRAB_S)
        return expression_new(SEQ_THEN, before, after->first);
    // The same two for a computed F: push_s ε ∘ R ∘ regrab = R and E ∘ R ∘ regrab = E ∘ R ∘ app.
    if (marked && ends_with(after, SEQ_REGRAB))
        return after->first;
    if (ends_with(after, SEQ_REGRAB))
        after = expression_new(SEQ_THEN, after->first, atom(SEQ_APP));
    return expression_new(SEQ_THEN, before, after);
}

static Expression *translate(Translator *translator, const Term *term);

static Expression *result(Translator *translator, const Term *term) {
    Expression *code = translate(translator, term);
    return translator->control == CONTROL_VM ? compose(translator, atom(SEQ_MARK), code) : code;
}

// `before ∘ after` where `before` is the result of a term.
static Expression *result_then(Translator *translator, const Term *term, Expression *after) {
    return compose(translator, result(translator, term), after);
}

static Expression *from_value(const Translator *translator, Expression *value) {
    return expression_new(translator->control == CONTROL_VM ? SEQ_GRAB_S : SEQ_PUSH, value, NULL);
}

static Expression *from_result(const Translator *translator, Expression *code) {
    return translator->control == CONTROL_VM ? compose(translator, code, atom(SEQ_REGRAB)) : code;
}

static Binder *push_binder(Translator *translator, Name name) {
    Binder *binder = NEW(Binder, name, .source_level = (uint32_t)translator->binders.count);
    vector_push(&translator->binders, binder);
    return binder;
}

static Expression *variable(const Translator *translator, const Term *term) {
    const Binders *binders = &translator->binders;
    assert(term->variable.index < binders->count && binders->items);
    Binder *binder = binders->items[binders->count - 1 - term->variable.index];
    binder->used = true;
    return NEW(Expression, SEQ_VARIABLE, .binder = binder);
}

static Expression *lambda(Translator *translator, const Term *term) {
    Binder *binder = push_binder(translator, term->lambda.parameter);
    Expression *body = translate(translator, term->lambda.body);
    translator->binders.count--;
    return NEW(Expression, SEQ_LAMBDA, .first = body, .binder = binder);
}

static Expression *primitive(Translator *translator, const Term *term, const Host *host) {
    bool reversed = host->arity == 2 && translator->control != CONTROL_VA_L;
    Expression *operation = NEW(Expression, SEQ_PRIMITIVE, .reversed = reversed, .host = host);
    const Term *right = term->apply.argument;
    if (host->arity == 1)
        return result_then(translator, right, operation);
    const Term *left = term->apply.function->apply.argument;
    Expression *rest = result_then(translator, reversed ? left : right, operation);
    return result_then(translator, reversed ? right : left, rest);
}

static Expression *application(Translator *translator, const Term *term) {
    const Host *host = term_first_order_call(term);
    if (host)
        return from_result(translator, primitive(translator, term, host));
    const Term *function = term->apply.function;
    const Term *argument = term->apply.argument;
    if (translator->control == CONTROL_VA_L)
        return result_then(translator, function,
                           result_then(translator, argument, atom(SEQ_APP_L)));
    if (translator->control == CONTROL_VA)
        return result_then(translator, argument, result_then(translator, function, atom(SEQ_APP)));
    return result_then(translator, argument, translate(translator, function));
}

static Expression *letrec(Translator *translator, const Term *term) {
    size_t outer = translator->binders.count;
    for (size_t i = 0; i < term->letrec.count; i++)
        push_binder(translator, term->letrec.bindings[i].name);
    Expression *definitions = NULL;
    for (size_t i = term->letrec.count; i-- > 0;) {
        Expression *function = lambda(translator, term->letrec.bindings[i].value);
        function = expression_new(SEQ_PUSH, function, NULL);
        definitions = expression_new(SEQ_DEFINITION, function, definitions);
        definitions->binder = translator->binders.items[outer + i];
    }
    Expression *body = translate(translator, term->letrec.body);
    translator->binders.count = outer;
    return NEW(Expression, SEQ_REC_S, .first = definitions, .other = body);
}

static Expression *conditional(Translator *translator, const Term *term) {
    Expression *choice = expression_new(SEQ_COND, translate(translator, term->branch.then), NULL);
    choice->other = translate(translator, term->branch.otherwise);
    return result_then(translator, term->branch.test, choice);
}

static Expression *sequence(Translator *translator, const Term *term) {
    Expression *rest = translate(translator, term->sequence.second);
    Binder *nobody = NEW(Binder, name_of("_"));
    rest = NEW(Expression, SEQ_LAMBDA, .synthetic = true, .first = rest, .binder = nobody);
    return result_then(translator, term->sequence.first, rest);
}

static Expression *store_access(Translator *translator, const Term *term) {
    if (term->kind == TERM_GET)
        return NEW(Expression, SEQ_FETCH, .reference = term->get.reference);
    Expression *assign = NEW(Expression, SEQ_ASSIGN, .reference = term->set.reference);
    return result_then(translator, term->set.value, assign);
}

static Expression *translate(Translator *translator, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return from_value(translator, NEW(Expression, SEQ_CONSTANT, .constant = term->constant));
    case TERM_VARIABLE:
        return from_value(translator, variable(translator, term));
    case TERM_LAMBDA:
        return from_value(translator, lambda(translator, term));
    case TERM_IF:
        return conditional(translator, term);
    case TERM_LETREC:
        return letrec(translator, term);
    case TERM_GET:
    case TERM_SET:
        return from_result(translator, store_access(translator, term));
    case TERM_SEQUENCE:
        return sequence(translator, term);
    default:
        return application(translator, term);
    }
}

Expression *control_compile(const Term *term, Control control, bool laws) {
    Translator translator = {control, laws};
    return translate(&translator, term);
}
