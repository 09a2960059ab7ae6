// Each draw stands in a statement of its own: C leaves the order of a call's arguments open, and a
// seed must give the same terms under every compiler.
#include "harness/check/terms/random_terms.h"

#include <string.h>

enum { MOST_ARGUMENTS = 10, LONGEST_LIST = 9 };

typedef const Term *Production(TermGenerator *generator, const Context *context, Type type,
                               int size);

static const struct {
    const char *name;
    Type type;
} references[] = {{"r", "i"}, {"g", ">ii"}};

static int below(TermGenerator *generator, size_t bound) {
    return (int)random_below(&generator->random, bound);
}

bool generator_chance(TermGenerator *generator, int percent) {
    return below(generator, 100) < percent;
}

static const Term *integer(int64_t value) {
    return term_constant(make_integer(value));
}

const Term *generator_effect(TermGenerator *generator) {
    return term_apply(term_host(HOST_PRINT), integer(++generator->label));
}

const Context *generator_bind(TermGenerator *generator, const Context *context, Type type) {
    static const char letters[] = "xyzvwab";
    return NEW(Context, name_from_bytes(&letters[below(generator, sizeof letters - 1)], 1), type,
               context);
}

// Whether to draw one of the `count` words of some kind that the vocabulary has.
static bool quotes(TermGenerator *generator, size_t count) {
    return count > 0 && generator_chance(generator, 35);
}

static const Host *any_host(TermGenerator *generator) {
    const Vocabulary *vocabulary = &generator->vocabulary;
    if (quotes(generator, vocabulary->hosts.count))
        return vocabulary->hosts.items[below(generator, vocabulary->hosts.count)];
    Hosts library = type_library();
    if (generator_chance(generator, 25))
        return library.items[below(generator, library.count)];
    return &hosts[below(generator, HOST_COUNT)];
}

static Reference *reference_for(Type type) {
    for (size_t i = 0; i < LENGTH(references); i++)
        if (string_equal(references[i].type, type))
            return store_reference(name_of(references[i].name));
    return NULL;
}

const Term *random_constant(TermGenerator *generator, Type type) {
    static const int64_t edges[] = {INTEGER_MAX, INTEGER_MIN, -1, INT64_C(1) << 31, -7};
    const Vocabulary *vocabulary = &generator->vocabulary;
    if (*type == 'i' && quotes(generator, vocabulary->integers.count))
        return integer(vocabulary->integers.items[below(generator, vocabulary->integers.count)]);
    if (*type == 'i' && generator_chance(generator, 8))
        return integer(edges[below(generator, LENGTH(edges))]);
    if (*type == 'i')
        return integer(below(generator, 6));
    if (*type == 'b')
        return term_constant(make_boolean(generator_chance(generator, 50)));
    if (*type == 'L')
        return term_constant(VALUE_NIL);
    const Term *literal = random_literal(generator, type);
    if (literal)
        return literal;
    for (int tries = 0; tries < HOST_COUNT; tries++) {
        const Host *host = any_host(generator);
        if (type_of_host(host) && type_instance(type_of_host(host), 0, type, &generator->random))
            return term_constant((Value)host);
    }
    return term_host(HOST_PRINT);
}

const Term *random_call(TermGenerator *generator, const Context *context, const Term *function,
                        Type type, int count, int size) {
    for (int i = 0; i < count && *type == '>'; i++, type = type_result(type))
        function = term_apply(function,
                              random_term(generator, context, type_parameter(type), size / count));
    return function;
}

static bool is_visible(const Context *context, const Context *variable) {
    while (context->name != variable->name)
        context = context->next;
    return context == variable && variable->type;
}

// A variable with as many arguments as make it a `type`: none if `size` is too small for any.
static const Term *use_variable(TermGenerator *generator, const Context *context, Type type,
                                int size) {
    const Context *chosen = NULL;
    Type chosen_type = NULL;
    int chosen_count = 0;
    size_t seen = 0;
    for (const Context *variable = context; variable; variable = variable->next) {
        int most = !is_visible(context, variable) ? -1 : size > 1 ? MOST_ARGUMENTS : 0;
        for (int count = variable->recursive; count <= most; count++) {
            Type instance = type_instance(variable->type, count, type, &generator->random);
            if (instance && below(generator, ++seen) == 0) {
                chosen = variable;
                chosen_type = instance;
                chosen_count = count;
            }
        }
    }
    if (!chosen)
        return NULL;
    const Term *head = term_variable(chosen->name);
    if (!chosen->recursive)
        return random_call(generator, context, head, chosen_type, chosen_count, size - 1);
    head = term_apply(head, term_binary(HOST_SUBTRACT, term_variable(name_of("n")), integer(1)));
    return random_call(generator, context, head, type_result(chosen_type), chosen_count - 1,
                       size - 1);
}

static const Term *use_host(TermGenerator *generator, const Context *context, Type type, int size) {
    for (int tries = 0; tries < 8; tries++) {
        const Host *host = any_host(generator);
        int count = host->arity - (*type == '>' && generator_chance(generator, 70));
        Type instance = type_of_host(host)
                            ? type_instance(type_of_host(host), count, type, &generator->random)
                            : NULL;
        if (instance)
            return random_call(generator, context, term_constant((Value)host), instance, count,
                               size - 1);
    }
    return NULL;
}

static bool takes_no_object(Type function, int arity) {
    for (; arity > 0 && *function == '>'; arity--, function = type_result(function))
        for (Type part = type_parameter(function); *part; part++)
            if (type_is_object(part))
                return false;
    return true;
}

const Term *random_object(TermGenerator *generator, Type type) {
    const Term *made =
        generator_chance(generator, 60) ? random_structure(generator, NULL, type, 1) : NULL;
    made = made ?: random_literal(generator, type) ?: random_structure(generator, NULL, type, 1);
    if (made)
        return made;
    Hosts library = type_library();
    size_t first = (size_t)below(generator, library.count);
    for (size_t i = 0; i < library.count; i++) {
        const Host *host = library.items[(first + i) % library.count];
        Type signature = type_of_host(host);
        Type instance = strchr(signature, *type)
                            ? type_instance(signature, host->arity, type, &generator->random)
                            : NULL;
        if (instance && takes_no_object(instance, host->arity))
            return random_call(generator, NULL, term_constant((Value)host), instance, host->arity,
                               1);
    }
    return integer(0);
}

// An abstraction, a list literal, data, a tuple or a vector.
static const Term *construct(TermGenerator *generator, const Context *context, Type type,
                             int size) {
    if (*type == '>') {
        context = generator_bind(generator, context, type_parameter(type));
        return term_lambda(context->name,
                           random_term(generator, context, type_result(type), size - 1));
    }
    if (*type != 'L')
        return random_structure(generator, context, type, size);
    const Term *list = term_constant(VALUE_NIL);
    int count = 1 + below(generator, generator_chance(generator, 10) ? LONGEST_LIST : 3);
    for (int i = 0; i < count; i++)
        list = term_binary(HOST_CONS, random_term(generator, context, type + 1, size / count - 1),
                           list);
    return list;
}

static const Term *application(TermGenerator *generator, const Context *context, Type type,
                               int size) {
    int count = 1 + below(generator, 3);
    for (int i = 0; i < count; i++)
        type = type_function(type_random(&generator->random), type);
    const Term *function = random_term(generator, context, type, size / 2 + count - 1);
    return random_call(generator, context, function, type, count, size / 2 - count);
}

static const Term *conditional(TermGenerator *generator, const Context *context, Type type,
                               int size) {
    const Term *test = random_term(generator, context, "b", size / 3 + 1);
    const Term *then = random_term(generator, context, type, size / 3);
    return term_if(test, then, random_term(generator, context, type, size / 3));
}

static const Term *definition(TermGenerator *generator, const Context *context, Type type,
                              int size) {
    const Context *inner = generator_bind(generator, context, type_random(&generator->random));
    const Term *value = random_term(generator, context, inner->type, size / 3);
    return term_let(inner->name, value, random_term(generator, inner, type, size * 2 / 3));
}

// let rec f n = if n <= 0 then ... else ... [and h n = ...] in ...
static const Term *recursion(TermGenerator *generator, const Context *context, Type type,
                             int size) {
    size_t count = 1 + generator_chance(generator, 25);
    Type result = generator_chance(generator, 60) ? type : type_function("i", type);
    Binding *bindings = NEW_ARRAY(Binding, count);
    Name counter = name_of("n");
    const Context *hidden = NEW(Context, counter, "i", context);
    const Context *inner = hidden;
    for (size_t i = 0; i < count; i++) {
        bindings[i].name = name_of(i == 0 ? "f" : "h");
        hidden = NEW(Context, bindings[i].name, NULL, hidden);
        inner = NEW(Context, bindings[i].name, type_function("i", result), inner, true);
        context = NEW(Context, bindings[i].name, inner->type, context);
    }
    for (size_t i = 0; i < count; i++) {
        const Term *test = term_binary(HOST_LESS_EQUAL, term_variable(counter), integer(0));
        const Term *base = random_term(generator, hidden, result, size / 4);
        const Term *step = random_term(generator, inner, result, size / 2 + 1);
        bindings[i].value = term_lambda(counter, term_if(test, base, step));
    }
    const Term *body = random_call(generator, context, term_variable(context->name), context->type,
                                   result == type ? 1 : 2, 1);
    return term_letrec(count, bindings, body);
}

static const Term *sequence(TermGenerator *generator, const Context *context, Type type, int size) {
    const Term *first = random_write(generator, context, 1) ?: generator_effect(generator);
    if (generator_chance(generator, 40)) {
        Type assigned = references[below(generator, LENGTH(references))].type;
        first = random_term(generator, context, assigned, size / 3);
        first = generator_chance(generator, 70) ? term_set(reference_for(assigned), first) : first;
    }
    return term_sequence(first, random_term(generator, context, type, size - 2));
}

static const Term *effect(TermGenerator *generator, const Context *context, Type type, int size) {
    const Term *value = random_term(generator, context, type, size - 1);
    if (reference_for(type) && generator_chance(generator, 40))
        return term_set(reference_for(type), value);
    return term_apply(term_host(HOST_PRINT), value);
}

static const Term *escape(TermGenerator *generator, const Context *context, Type type, int size) {
    context = NEW(Context, name_of(generator_chance(generator, 50) ? "k" : "j"),
                  type_function(type, "A"), context);
    return term_escape(context->name, random_term(generator, context, type, size - 1));
}

static const Term *leaf(TermGenerator *generator, const Context *context, Type type) {
    const Term *term =
        generator_chance(generator, 65) ? use_variable(generator, context, type, 1) : NULL;
    if (!term && reference_for(type) && generator_chance(generator, 15))
        term = term_get(reference_for(type));
    if (!term && *type == 'i' && generator_chance(generator, 40))
        term = generator_effect(generator);
    if (!term && type_is_object(type))
        return random_object(generator, type);
    if (!term && generator_chance(generator, 85))
        term = construct(generator, context, type, 1);
    return term ? term : random_constant(generator, type);
}

const Term *random_term(TermGenerator *generator, const Context *context, Type type, int size) {
    static const struct {
        Production *produce; // returns NULL where it does not apply
        int weight;
    } productions[] = {{use_variable, 19},      {use_host, 20},   {construct, 22},
                       {application, 7},        {conditional, 5}, {random_match, 6},
                       {random_with_vector, 1}, {definition, 4},  {recursion, 2},
                       {sequence, 6},           {effect, 5},      {escape, 3}}; // a hundred in all
    if (generator_chance(generator, generator->mistakes))
        type = type_random(&generator->random);
    if (size <= 1)
        return leaf(generator, context, type);
    for (;;) {
        size_t chosen = 0;
        for (int draw = below(generator, 100); draw >= productions[chosen].weight; chosen++)
            draw -= productions[chosen].weight;
        const Term *term = productions[chosen].produce(generator, context, type, size);
        if (term)
            return term;
    }
}

static bool reads(const Term *term, const Reference *reference) {
    bool found = term->kind == TERM_GET && term->get.reference == reference;
    for (size_t i = 0; !found && i < term_child_count(term); i++)
        found = reads(term_child(term, i), reference);
    return found;
}

const Term *random_prologue(TermGenerator *generator, const Term *term) {
    for (size_t i = LENGTH(references); i-- > 0;) {
        Reference *reference = reference_for(references[i].type);
        if (reads(term, reference) && generator_chance(generator, 95)) {
            const Term *value = random_constant(generator, references[i].type);
            term = term_sequence(term_set(reference, value), term);
        }
    }
    return term;
}

// A function of more variables than fit in registers, with an occasional effect between two of
// them, called where it is written or from a place that does not know it.
static const Term *wide_call(TermGenerator *generator) {
    int count = 4 + below(generator, MOST_ARGUMENTS - 3);
    const Context *context = NULL;
    for (int i = 0; i < count; i++)
        context = NEW(Context, name_of(string_format("x%d", i + 1)), "i", context);
    Type type = generator_chance(generator, 50) ? "Li" : type_random(&generator->random);
    const Term *function = random_term(generator, context, type, 10);
    for (; context; context = context->next) {
        if (generator_chance(generator, 8))
            function = term_sequence(generator_effect(generator), function);
        function = term_lambda(context->name, function);
        type = type_function(context->type, type);
    }
    if (generator_chance(generator, 30))
        return random_call(generator, NULL, function, type, count, 1);
    context = NEW(Context, name_of("f"), type);
    const Term *call = random_call(generator, NULL, term_variable(context->name), type,
                                   count - below(generator, 2), 1);
    if (generator_chance(generator, 50))
        return term_let(context->name, function, call);
    return term_apply(term_apply(term_host(HOST_PRINT), term_lambda(context->name, call)),
                      function);
}

const Term *random_program(Random random) {
    TermGenerator generator = {random};
    generator.mistakes = generator_chance(&generator, 30) ? 6 : 0;
    if (generator_chance(&generator, 6))
        return random_prologue(&generator, wide_call(&generator));
    Type type = type_random(&generator.random);
    int size = 3 + below(&generator, generator_chance(&generator, 25) ? 30 : 10);
    return random_prologue(&generator, random_term(&generator, NULL, type, size));
}
