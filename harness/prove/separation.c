// An unknown that is at the head once on the way can simply select the argument that leads on. One
// that is there again may have to select another, so it packs its arguments in a tuple, and the
// program selects from outside.
#include "harness/prove/separation.h"

#include "harness/check/terms/editing.h"

typedef struct {
    Random random;
    VECTOR(const Goal *) way; // from the goal that failed up to the two sides
    size_t width;             // of a tuple: more than any head on the way has arguments
} Separation;

static const Term *number(size_t value) {
    return term_constant(make_integer((int64_t)value));
}

static const Term *parameter(size_t position) {
    return term_variable(name_of(string_format("a%zu", position)));
}

static const Term *with_parameters(size_t count, const Term *body) {
    while (count-- > 0)
        body = term_lambda(parameter(count)->variable.name, body);
    return body;
}

// The unknown that the left side has at its head in this step, if the way goes through it.
static const Form *head_at(const Separation *separation, size_t step) {
    const Form *head = separation->way.items[step]->left_spine.head;
    bool passes = step == 0 || !separation->way.items[step - 1]->variable;
    return passes && head && head->kind == FORM_OF_UNKNOWN ? head : NULL;
}

static size_t times_at_head(const Separation *separation, size_t unknown, size_t *last_step) {
    size_t times = 0;
    for (size_t step = 0; step < separation->way.count; step++)
        if (head_at(separation, step) && head_at(separation, step)->number == unknown) {
            times++;
            *last_step = step;
        }
    return times;
}

// What a head gives in this step: the argument that leads on, or at the end a number of its own.
static const Term *choice_at(const Separation *separation, size_t step) {
    return step == 0 ? number(head_at(separation, 0)->number + 1)
                     : parameter(separation->way.items[step - 1]->position);
}

static const Term *tuple_maker(size_t width, size_t tag) {
    const Term *tuple = parameter(width);
    for (size_t i = 0; i < width; i++)
        tuple = term_apply(tuple, parameter(i));
    return with_parameters(width + 1, term_apply(tuple, number(tag)));
}

// An unknown that the left side does not need may fail, in case the right side evaluates it.
static const Term *term_for(Separation *separation, size_t unknown, size_t binders) {
    size_t step = 0;
    size_t times = times_at_head(separation, unknown, &step);
    if (times == 0 && random_below(&separation->random, 3) == 0)
        return with_parameters(binders, term_apply(term_host(HOST_HEAD), term_constant(VALUE_NIL)));
    if (times == 0)
        return with_parameters(binders, number(unknown + 1));
    if (times > 1)
        return tuple_maker(separation->width, unknown + 1);
    return with_parameters(separation->way.items[step]->left_spine.arguments.count,
                           choice_at(separation, step));
}

static const Term *select_from_tuple(const Separation *separation, size_t step, const Term *term) {
    size_t width = separation->width;
    for (size_t i = separation->way.items[step]->left_spine.arguments.count; i < width; i++)
        term = term_apply(term, number(0));
    return term_apply(term, with_parameters(width + 1, step == 0 ? parameter(width)
                                                                 : choice_at(separation, step)));
}

static const Term *follow_way(Separation *separation, const Term *term) {
    for (size_t step = separation->way.count; step-- > 0;) {
        const Form *head = head_at(separation, step);
        const Form *variable = step > 0 ? separation->way.items[step - 1]->variable : NULL;
        if (variable)
            term = term_apply(term, term_for(separation, variable->number, 0));
        else if (head && times_at_head(separation, head->number, &(size_t){0}) > 1)
            term = select_from_tuple(separation, step, term);
    }
    return term;
}

// Which earlier rules take a term depends on its shape, so that varies.
static const Term *fill(Separation *separation, const Rule *rule, unsigned slot, const Term *term) {
    const RuleSlot *named = &rule->slots.items[slot];
    MetaClass class = named->metavariable->class;
    if (class == META_CONSTANT)
        return term_substitute(term, named->name, number(slot + 1));
    const Term *value = term_for(separation, slot, (size_t)__builtin_popcount(named->allowed));
    bool outside = class == META_ATOM || class == META_UNBOUND ||
                   (class == META_TERM && random_below(&separation->random, 3) > 0);
    Name outer = name_of(string_format("p%u", slot));
    const Term *filling = outside ? term_variable(outer) : value;
    for (uint32_t rest = named->allowed; rest; rest &= rest - 1)
        filling = term_apply(filling, term_variable(rule->slots.items[__builtin_ctz(rest)].name));
    if (named->allowed && random_below(&separation->random, 2))
        filling = term_apply(term_apply(with_parameters(2, parameter(0)), filling), number(0));
    term = term_substitute(term, named->name, filling);
    return outside ? term_let(outer, value, term) : term;
}

const Term *separation_of(const RuleTemplate *template, const Proof *proof, Random random) {
    enum { LONGEST_WAY = 40 };
    Separation separation = {random};
    const Conversion *conversion = proof->conversion;
    for (const Goal *goal = conversion->goals.items[conversion->goals.count - 1]; goal;
         goal = goal->parent) {
        vector_push(&separation.way, goal);
        if (separation.width <= goal->left_spine.arguments.count)
            separation.width = goal->left_spine.arguments.count + 1;
    }
    if (separation.way.count > LONGEST_WAY)
        return NULL;
    const Terms *patterns = &template->patterns;
    const Term *term = patterns->items[random_below(&separation.random, patterns->count)];
    for (unsigned slot = 0; slot < proof->rule->slots.count; slot++)
        if (proof->rule->slots.items[slot].kind == SLOT_METAVARIABLE)
            term = fill(&separation, proof->rule, slot, term);
    term = follow_way(&separation, term);
    if (random_below(&separation.random, 4) == 0) // the right side may not end
        term = term_sequence(term, number(0));
    return term_is_closed(term) ? term : NULL;
}
