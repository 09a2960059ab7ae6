#include "core/rules/naming.h"

#include "core/rules/combinator.h"
#include "core/rules/need.h"

// Each level of calls may double a body.
enum { MOST_BODY_NODES = 10000 };

// Purify has numbered the free variables in this order.
static void find_named(const RuleSet *set, Combinator *combinator, const Term *term, size_t scope) {
    if (term->kind == TERM_VARIABLE && term->variable.index == scope + combinator->named.count) {
        Place place = {combinator->place.source, term->offset};
        vector_push(&combinator->named, combinator_require(set, term->variable.name, place, NULL));
    }
    for (size_t i = 0; i < term_child_count(term); i++)
        find_named(set, combinator, term_child(term, i), scope + term_binder_count(term, i));
}

// By value

typedef struct Expansion {
    Combinator *combinator;
    const struct Expansion *caller;
    size_t scope;
    size_t calls;
} Expansion;

static void expand_calls(Combinator *combinator, const Expansion *caller);

static Name name_apart(Name name, size_t call) {
    return name_of(string_format("%s#%zu", name, call));
}

// A closed term, with names that nothing else has.
static const Term *renamed(const Term *term, size_t *call);

static const Term *renamed_child(const Term *parent, size_t position, void *call) {
    return renamed(term_child(parent, position), call);
}

static const Term *renamed(const Term *term, size_t *call) {
    Term *copy = term_map(term, renamed_child, call);
    if (term->kind == TERM_VARIABLE)
        copy->variable.name = name_apart(term->variable.name, *call);
    else if (term->kind == TERM_LAMBDA)
        copy->lambda.parameter = name_apart(term->lambda.parameter, *call);
    else if (term->kind == TERM_LET)
        copy->let.name = name_apart(term->let.name, *call);
    return copy;
}

static void require_expandable(const Expansion *expansion, const Combinator *callee,
                               const Term *name, size_t arguments) {
    const Source *source = expansion->combinator->place.source;
    for (const Expansion *outer = expansion; outer; outer = outer->caller)
        if (outer->combinator == callee)
            fail_at(source, name->offset,
                    "`%s` leads back to itself, which only a set with `strategy need` allows: by "
                    "value, write `let rec` in the rule's result",
                    callee->name);
    if (callee->getters | callee->setters)
        fail_at(source, name->offset,
                "a body cannot call `%s`, which takes a reference: write out what it does",
                callee->name);
    if (arguments < callee->arity)
        fail_at(source, name->offset,
                "by value a body makes no function, so `%s` needs all its %zu arguments here: pass "
                "it as an operand, or use `strategy need`",
                callee->name, callee->arity);
}

static const Term *expanded(Expansion *expansion, const Term *term);

static const Term *expanded_child(const Term *parent, size_t position, void *data) {
    Expansion *expansion = data;
    expansion->scope += term_binder_count(parent, position);
    const Term *child = expanded(expansion, term_child(parent, position));
    expansion->scope -= term_binder_count(parent, position);
    return child;
}

// `W a b` is `let f = a; x = b in f x x`, which keeps the order of evaluation and the tail call.
static const Term *bind_arguments(const Term *function, const Term *const *arguments) {
    if (function->kind != TERM_LAMBDA)
        return function;
    return term_let(function->lambda.parameter, arguments[0],
                    bind_arguments(function->lambda.body, arguments + 1));
}

static const Term *expanded(Expansion *expansion, const Term *term) {
    size_t count = 0;
    const Term *head = term;
    for (; head->kind == TERM_APPLY; head = head->apply.function)
        count++;
    const Combinator *callee = NULL;
    if (head->kind == TERM_VARIABLE && head->variable.index >= expansion->scope)
        callee = expansion->combinator->named.items[head->variable.index - expansion->scope];
    if (!callee || count > callee->arity)
        return term_map(term, expanded_child, expansion);
    require_expandable(expansion, callee, head, count);
    expand_calls((Combinator *)callee, expansion);
    const Term *arguments[MAX_PARAMETERS] = {0};
    for (; count > 0; term = term->apply.function)
        arguments[--count] = expanded(expansion, term->apply.argument);
    expansion->calls++;
    return bind_arguments(renamed(callee->definition, &expansion->calls), arguments);
}

static void expand_calls(Combinator *combinator, const Expansion *caller) {
    if (combinator->named.count == 0)
        return;
    const Term *closed = expanded(&(Expansion){combinator, caller}, combinator->definition);
    if (term_size(closed) > MOST_BODY_NODES)
        fail_at(combinator->place.source, combinator->place.offset,
                "with the combinators that it calls written out, `%s` has more than %d nodes",
                combinator->name, MOST_BODY_NODES);
    combinator_set_definition(combinator, closed);
    combinator->named = (Combinators){0};
}

void naming_settle(const RuleSet *set) {
    for (size_t i = 0; i < set->combinators.count; i++) {
        Combinator *combinator = (Combinator *)set->combinators.items[i];
        if (set->by_need)
            need_require_pure(combinator->written, combinator->place);
        find_named(set, combinator, combinator->definition, 0);
    }
    for (size_t i = 0; !set->by_need && i < set->combinators.count; i++)
        expand_calls((Combinator *)set->combinators.items[i], NULL);
}

// By need

typedef VECTOR(Binding) Bindings;

static void bind_reachable(Bindings *bindings, Map *seen, const Combinator *combinator) {
    if (map_put(seen, combinator, true))
        return;
    vector_push(bindings, (Binding){combinator->name, combinator->definition});
    for (size_t i = 0; i < combinator->named.count; i++)
        bind_reachable(bindings, seen, combinator->named.items[i]);
}

const Term *naming_closed_term(const Combinator *combinator) {
    if (combinator->named.count == 0)
        return combinator->definition;
    Bindings bindings = {0};
    bind_reachable(&bindings, &(Map){0}, combinator);
    return term_letrec(bindings.count, bindings.items, term_variable(combinator->name));
}
