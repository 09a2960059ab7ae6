#include "harness/prove/witness.h"

#include "core/library/vectors.h"
#include "harness/check/terms/editing.h"

typedef struct {
    TermGenerator generator;
    const Case *found;
    const Value *integers;
    const Term **terms; // for each shared value, once it is chosen
    bool of_vectors;    // each object is a vector of one item, which unknown code may change
} Witness;

static const Term *term_for(Witness *witness, const Symbolic *value);

static bool chance(Witness *witness, int percent) {
    return generator_chance(&witness->generator, percent);
}

static const Term *printed(const Term *term) {
    return term_apply(term_host(HOST_PRINT), term);
}

static Reference *reference_at(const Witness *witness, const Location *location) {
    for (size_t i = 0; i < location->mentions.count; i++)
        if (!location->mentions.items[i].any)
            return store_reference(location->mentions.items[i].name);
    Name name = location->mentions.items[0].name;
    for (size_t i = 0; i < witness->found->path.locations.count; i++) {
        const Location *other = witness->found->path.locations.items[i];
        for (size_t j = 0; other != location && j < other->mentions.count; j++)
            if (other->mentions.items[j].name == name)
                name = name_of(string_format("%s2", name));
    }
    return store_reference(name);
}

// `term`, after the assignments that the context makes in `turn`.
static const Term *after_stores(Witness *witness, size_t turn, const Term *term) {
    for (size_t i = 0; i < witness->found->path.locations.count; i++) {
        const Location *location = witness->found->path.locations.items[i];
        for (size_t j = 0; j < location->contents.count; j++) {
            const Content *content = &location->contents.items[j];
            if (content->turn == turn && content->value)
                term = term_sequence(
                    term_set(reference_at(witness, location), term_for(witness, content->value)),
                    term);
        }
    }
    return term;
}

// `function` as the context calls it in `round`, and then whatever that call returns.
static const Term *called(Witness *witness, const Term *function, const Round *round) {
    const Round *end = witness->found->rounds.items + witness->found->rounds.count;
    for (const Round *first = round; round < end; round++) {
        if (round->argument && round != first && round->events->kind != EVENT_RETURN)
            break;
        if (round->argument)
            function = term_apply(function, after_stores(witness, round->turn + 1,
                                                         term_for(witness, round->argument)));
    }
    return function;
}

// `function` applied to a number and to one of two items.
static const Term *with_item(Witness *witness, const Term *function, int64_t number) {
    return term_apply(term_apply(function, term_constant(make_integer(number))),
                      term_constant(make_integer(chance(witness, 50))));
}

static const Term *changing(Witness *witness, const Term *vector) {
    return with_item(witness, term_apply(term_constant((Value)&library_vector_set), vector), 0);
}

static bool has_objects(const Path *path) {
    for (size_t i = 0; i < path->shared.count; i++)
        if (path->shared.items[i]->kinds == KIND_OBJECT)
            return true;
    return false;
}

// The body of an unknown, whose `operands` are those of its event in `round`, which may be NULL.
static const Term *behaviour(Witness *witness, const Round *round, Terms operands) {
    const Term *term = term_for(witness, round ? round->result : NULL);
    if (round)
        term = after_stores(witness, round->turn + 1, term);
    for (size_t i = 0; i < operands.count; i++) {
        const Symbolics *given = round ? &round->events->operands : NULL;
        if (round && round->argument &&
            given->items[given->count - operands.count + i] == round->functions[SIDE_LEFT])
            term = term_sequence(printed(called(witness, operands.items[i], round)), term);
        else if (witness->of_vectors && chance(witness, 50))
            term = term_sequence(changing(witness, operands.items[i]), term);
        else if (chance(witness, 60))
            term = term_sequence(printed(operands.items[i]), term);
    }
    if (witness->found->location && chance(witness, 30))
        term =
            term_sequence(printed(term_get(reference_at(witness, witness->found->location))), term);
    return chance(witness, 75) ? term_sequence(generator_effect(&witness->generator), term) : term;
}

// One in which the left side calls `function`, or with NULL runs the metavariable in `slot`.
static const Round *round_of(Witness *witness, const Symbolic *function, unsigned slot) {
    const Round *chosen = NULL;
    for (size_t i = 0; i < witness->found->rounds.count; i++) {
        const Round *round = &witness->found->rounds.items[i];
        const Event *event = round->events;
        if ((function ? event->kind == EVENT_CALL && event->operands.items[0] == function
                      : event->kind == EVENT_RUN && event->slot == slot) &&
            (!chosen || chance(witness, 30)))
            chosen = round;
    }
    return chosen;
}

static const Term *part_for(Witness *witness, const Symbolic *pair, HostId part) {
    const Symbolics *shared = &witness->found->path.shared;
    for (size_t i = 0; pair && i < shared->count; i++)
        if (shared->items[i]->left == pair && shared->items[i]->host == part)
            return term_for(witness, shared->items[i]);
    return part == HOST_HEAD ? term_for(witness, NULL)
                             : random_term(&witness->generator, NULL, "Li", 1);
}

static const Term *new_term_for(Witness *witness, const Symbolic *value) {
    TermGenerator *generator = &witness->generator;
    unsigned kinds = value ? value->kinds : KIND_ANY;
    unsigned kind = chance(witness, 70) ? KIND_INTEGER : 0;
    while (!(kind & kinds))
        kind = 1U << random_below(&generator->random, (uint64_t)__builtin_popcount(KIND_ANY));
    if (kind == KIND_INTEGER && value && witness->integers[value->number] && chance(witness, 95))
        return term_constant(witness->integers[value->number]);
    if (kind == KIND_INTEGER)
        return random_constant(generator, "i");
    if (kind == KIND_PAIR) {
        const Term *head = part_for(witness, value, HOST_HEAD);
        return term_binary(HOST_CONS, head, part_for(witness, value, HOST_TAIL));
    }
    if (kind == KIND_OBJECT && witness->of_vectors)
        return with_item(witness, term_constant((Value)&library_vector), 1);
    Strings objects = kind == KIND_OBJECT ? type_objects() : (Strings){0};
    if (objects.count > 0)
        return random_object(generator,
                             objects.items[random_below(&generator->random, objects.count)]);
    if (kind != KIND_FUNCTION)
        return term_constant(kind == KIND_NIL ? VALUE_NIL : make_boolean(kind == KIND_TRUE));
    Terms operands = {0};
    vector_push(&operands, term_variable(name_of("a")));
    return term_lambda(name_of("a"),
                       behaviour(witness, value ? round_of(witness, value, 0) : NULL, operands));
}

// A value that is met again while its term is being made stands for 0 there.
static const Term *term_for(Witness *witness, const Symbolic *value) {
    if (!value)
        return new_term_for(witness, NULL);
    if (!witness->terms[value->number]) {
        witness->terms[value->number] = term_constant(make_integer(0));
        witness->terms[value->number] = new_term_for(witness, value);
    }
    return witness->terms[value->number];
}

// `term` with the metavariable in `slot` filled. An atom that is no constant is bound outside.
static const Term *fill(Witness *witness, const Term *term, unsigned slot) {
    const RuleSlot *slots = witness->found->rule->slots.items;
    Name name = slots[slot].name;
    MetaClass class = slots[slot].metavariable->class;
    const Symbolic *atom = witness->found->path.metavariables[slot];
    if (!atom && class != META_ATOM && class != META_CONSTANT) {
        Terms binders = {0};
        for (uint32_t rest = slots[slot].allowed; rest; rest &= rest - 1)
            vector_push(&binders, term_variable(slots[__builtin_ctz(rest)].name));
        return term_substitute(term, name,
                               behaviour(witness, round_of(witness, NULL, slot), binders));
    }
    const Term *value = term_for(witness, atom);
    if (class != META_CONSTANT && (value->kind != TERM_CONSTANT || chance(witness, 50)))
        return term_let(name, value, term);
    if (value->kind != TERM_CONSTANT)
        value = random_constant(&witness->generator, chance(witness, 50) ? ">ii" : ">i>ii");
    return term_substitute(term, name, value);
}

static const Term *with_references(const Witness *witness, const Term *pattern) {
    Map renamed = {0};
    for (size_t i = 0; i < witness->found->path.locations.count; i++) {
        const Location *location = witness->found->path.locations.items[i];
        for (size_t j = 0; j < location->mentions.count; j++)
            if (location->mentions.items[j].any)
                map_put(&renamed, store_reference(location->mentions.items[j].name),
                        (intptr_t)reference_at(witness, location));
    }
    return template_rename_references(pattern, &renamed);
}

const Term *witness_of(const RuleTemplate *template, const JudgedCase *lead, Random random) {
    const Case *found = lead->found;
    Witness witness = {{random, .vocabulary = template->vocabulary},
                       found,
                       lead->solution.integers,
                       NEW_ARRAY(const Term *, found->path.shared.count + 1)};
    witness.of_vectors = has_objects(&found->path) && chance(&witness, 30);
    const Term *term = with_references(&witness, template->pattern);
    for (unsigned slot = 0; slot < found->rule->slots.count; slot++)
        if (found->rule->slots.items[slot].kind == SLOT_METAVARIABLE)
            term = fill(&witness, term, slot);
    term = called(&witness, after_stores(&witness, 0, term), found->rounds.items);
    if (found->location && chance(&witness, 80))
        term = term_sequence(printed(term), term_get(reference_at(&witness, found->location)));
    return term_is_closed(term) ? term : NULL;
}
