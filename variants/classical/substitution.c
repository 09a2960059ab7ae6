#include "variants/classical/substitution.h"

INLINE uint32_t farther(uint32_t reach, const NamedTerm *child) {
    return child && child->reach > reach ? child->reach : reach;
}

INLINE uint32_t binder_count(const NamedTerm *expression) {
    if (expression->kind == EXPRESSION_LETREC)
        return (uint32_t)expression->count;
    return expression->kind == EXPRESSION_LAMBDA;
}

// Sets the reach of a node that has children.
static const NamedTerm *measured(NamedTerm *node) {
    uint32_t reach = farther(0, node->first);
    if (node->kind != EXPRESSION_LAMBDA)
        reach = farther(reach, node->second);
    if (node->kind == EXPRESSION_IF)
        reach = farther(reach, node->third);
    node->reach = reach > binder_count(node) ? reach - binder_count(node) : 0;
    return node;
}

INLINE const NamedTerm *within(const NamedTerm *child, uint32_t index, const NamedTerm *value) {
    if (child->reach <= index)
        return child;
    return child->kind == EXPRESSION_VARIABLE ? value : substitute(child, index, value);
}

const NamedTerm *substitute(const NamedTerm *expression, uint32_t index, const NamedTerm *value) {
    if (expression->kind == EXPRESSION_VARIABLE)
        return value;
    NamedTerm *copy = NEW_ARRAY(NamedTerm, 1);
    *copy = *expression;
    if (copy->kind == EXPRESSION_LAMBDA) {
        copy->first = within(copy->first, index + 1, value);
        copy->reach = copy->first->reach - (copy->first->reach > 0);
        return copy;
    }
    if (UNLIKELY(copy->kind == EXPRESSION_LETREC)) {
        copy->first = within(copy->first, index + binder_count(copy), value);
        copy->second = within(copy->second, index + binder_count(copy), value);
        return measured(copy);
    }
    copy->first = within(copy->first, index, value);
    copy->reach = copy->first->reach;
    if (copy->second) {
        copy->second = within(copy->second, index, value);
        copy->reach = farther(copy->reach, copy->second);
    }
    if (copy->kind == EXPRESSION_IF) {
        copy->third = within(copy->third, index, value);
        copy->reach = farther(copy->reach, copy->third);
    }
    return copy;
}

static const NamedTerm *closed(const NamedTerm *expression, NamedTerm *const *functions) {
    while (expression->reach > 0)
        expression =
            substitute(expression, expression->reach - 1, functions[expression->reach - 1]);
    return expression;
}

// Each function is a constant whose abstraction contains the constants themselves.
const NamedTerm *unfold_letrec(const NamedTerm *letrec) {
    COUNT_BY(beta, letrec->count);
    NamedTerm **functions = NEW_ARRAY(NamedTerm *, letrec->count);
    for (size_t i = 0; i < letrec->count; i++)
        functions[i] = expression_constant(VALUE_UNSET);
    const NamedTerm *definition = letrec->first;
    for (size_t index = letrec->count; index-- > 0; definition = definition->second) {
        functions[index]->constant = (Value)closed(definition->first, functions);
        functions[index]->shown = definition->variable;
    }
    return closed(letrec->second, functions);
}

static NamedTerm *node_of(ExpressionKind kind, const Term *first, const Term *second, Code enter) {
    return NEW(NamedTerm, .kind = kind, .first = first ? expression_of(first, enter) : NULL,
               .second = second ? expression_of(second, enter) : NULL);
}

static NamedTerm *application_of(const Term *term, Code enter) {
#define X(identifier, ...) [HOST_##identifier] = EXPRESSION_##identifier,
    static const ExpressionKind kinds[HOST_COUNT] = {FIRST_ORDER_HOSTS(X)};
#undef X
    const Host *host = term_first_order_call(term);
    const Term *last = term->apply.argument;
    if (!host)
        return node_of(EXPRESSION_APPLY, term->apply.function, last, enter);
    NamedTerm *node = host->arity == 1 ? node_of(kinds[host->id], last, NULL, enter)
                                       : node_of(kinds[host->id],
                                                 term->apply.function->apply.argument, last, enter);
    node->host = host;
    return node;
}

static NamedTerm *letrec_of(const Term *term, Code enter) {
    NamedTerm *letrec = node_of(EXPRESSION_LETREC, NULL, term->letrec.body, enter);
    letrec->count = term->letrec.count;
    for (size_t i = term->letrec.count; i-- > 0;) {
        const Binding *binding = &term->letrec.bindings[i];
        NamedTerm *definition = node_of(EXPRESSION_DEFINITION, binding->value, NULL, enter);
        definition->variable = term_variable(binding->name);
        definition->second = letrec->first;
        letrec->first = measured(definition);
    }
    return letrec;
}

const NamedTerm *expression_of(const Term *term, Code enter) {
    NamedTerm *node;
    switch (term->kind) {
    case TERM_CONSTANT:
        return expression_constant(term->constant);
    case TERM_VARIABLE:
        return NEW(NamedTerm, .variable = term, .kind = EXPRESSION_VARIABLE,
                   .reach = (uint32_t)term->variable.index + 1);
    case TERM_LAMBDA:
        node = node_of(EXPRESSION_LAMBDA, term->lambda.body, NULL, enter);
        node->enter = enter;
        node->parameter = term->lambda.parameter;
        return measured(node);
    case TERM_IF:
        node = node_of(EXPRESSION_IF, term->branch.test, term->branch.then, enter);
        node->third = expression_of(term->branch.otherwise, enter);
        return measured(node);
    case TERM_LETREC:
        return measured(letrec_of(term, enter));
    case TERM_GET:
    case TERM_SET:
        node = node_of(term->kind == TERM_GET ? EXPRESSION_GET : EXPRESSION_SET, term->set.value,
                       NULL, enter);
        node->reference = term->set.reference;
        return measured(node);
    case TERM_SEQUENCE:
        return measured(
            node_of(EXPRESSION_SEQUENCE, term->sequence.first, term->sequence.second, enter));
    default:
        return measured(application_of(term, enter));
    }
}

// A recursive function that has lost its name on the way through a host prints its abstraction,
// which ends: inside it the name is still there.
static const Term *constant_to_term(const NamedTerm *constant, Code enter) {
    if (constant->shown)
        return constant->shown;
    if (is_closure_of(constant->constant, enter))
        return expression_to_term((const NamedTerm *)constant->constant, enter);
    return term_constant(constant->constant);
}

static const Term *letrec_to_term(const NamedTerm *letrec, Code enter) {
    Binding *bindings = NEW_ARRAY(Binding, letrec->count);
    Binding *next = bindings;
    for (const NamedTerm *each = letrec->first; each; each = each->second)
        *next++ = (Binding){each->variable->variable.name, expression_to_term(each->first, enter)};
    return term_letrec(letrec->count, bindings, expression_to_term(letrec->second, enter));
}

const Term *expression_to_term(const NamedTerm *expression, Code enter) {
    switch (expression->kind) {
    case EXPRESSION_CONSTANT:
        return constant_to_term(expression, enter);
    case EXPRESSION_VARIABLE:
        return expression->variable;
    case EXPRESSION_LAMBDA:
        return term_lambda(expression->parameter, expression_to_term(expression->first, enter));
    case EXPRESSION_LETREC:
        return letrec_to_term(expression, enter);
    case EXPRESSION_GET:
        return term_get(expression->reference);
    default:
        break;
    }
    const Term *first = expression_to_term(expression->first, enter);
    const Term *second = expression->second ? expression_to_term(expression->second, enter) : NULL;
    switch (expression->kind) {
    case EXPRESSION_APPLY:
        return term_apply(first, second);
    case EXPRESSION_IF:
        return term_if(first, second, expression_to_term(expression->third, enter));
    case EXPRESSION_SET:
        return term_set(expression->reference, first);
    case EXPRESSION_SEQUENCE:
        return term_sequence(first, second);
    default:
        return second ? term_binary(expression->host->id, first, second)
                      : term_apply(term_host(expression->host->id), first);
    }
}
