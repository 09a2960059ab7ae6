// Data, tuples, floats, strings, vectors and `match`. As in random_terms.c, each draw stands in a
// statement of its own.
#include <math.h>

#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/library/vectors.h"
#include "core/syntax/literal.h"
#include "core/syntax/match.h"
#include "harness/check/terms/random_terms.h"

// The one type of data. It is wide enough for a `match` on it to become a binary search. The first
// USUAL constructors are drawn most.
enum { USUAL = 3, WIDE_ARMS = 16 };

static const struct {
    const char *name;
    const char *fields[3]; // as signatures write types
} declared[] = {
    {"Leaf"}, {"Node", {"data", "int", "data"}}, {"Box", {"int"}},     {"Red"},
    {"Blue"}, {"Flag", {"bool", "int"}},         {"Items", {"[int]"}}, {"Code", {"int -> int"}},
};

static size_t below(TermGenerator *generator, size_t bound) {
    return random_below(&generator->random, bound);
}

static bool is_named(Type type, const char *name) {
    return string_equal(type, type_named(name));
}

typedef struct {
    const Constructor *constructor;
    Type fields[3];
} Layout;

static Layout declared_layout(size_t number) {
    static DataType *type;
    if (!type) {
        type = NEW(DataType, name_of("T"));
        for (size_t i = 0; i < LENGTH(declared); i++) {
            size_t arity = 0;
            while (arity < LENGTH(declared[i].fields) && declared[i].fields[arity])
                arity++;
            constructor_declare(type, name_of(declared[i].name), arity);
        }
    }
    Layout layout = {type->constructors.items[number]};
    for (size_t i = 0; i < layout.constructor->arity; i++)
        layout.fields[i] = type_named(declared[number].fields[i]);
    return layout;
}

// Its constructor is NULL if the type has none.
static Layout random_layout(TermGenerator *generator, Type type, bool wide) {
    if (*type == 'P')
        return (Layout){constructor_of_tuples(2), {type_parameter(type), type_result(type)}};
    if (!is_named(type, "data"))
        return (Layout){0};
    bool any = wide || generator_chance(generator, 25);
    return declared_layout(below(generator, any ? LENGTH(declared) : USUAL));
}

// With those on which the laws of the integers fail: 0.1 + 0.2 rounds, and 1e16 absorbs 1.0.
static Value random_float(TermGenerator *generator) {
    static const double floats[] = {0.0, 1.0, 2.0,  0.5,  -1.5,  0.1,      0.2,
                                    0.3, 3.0, -0.0, 1e16, 1e308, INFINITY, NAN};
    return literal_float(floats[below(generator, LENGTH(floats))]);
}

static Value random_string(TermGenerator *generator) {
    static const char *const strings[] = {"", "a", "b", "ab", "abc", "ba", "é😀", "a\"\n", "12345"};
    Text text = {0};
    text_add(&text, strings[below(generator, LENGTH(strings))]);
    return literal_string(&text);
}

static Value random_tag(TermGenerator *generator) {
    if (generator_chance(generator, 30))
        return constructor_of_tuples(2 + below(generator, generator_chance(generator, 50) ? 1 : 7))
            ->tag;
    return declared_layout(
               below(generator, generator_chance(generator, 25) ? LENGTH(declared) : USUAL))
        .constructor->tag;
}

const Term *random_literal(TermGenerator *generator, Type type) {
    if (!type_is_object(type))
        return NULL;
    __auto_type known = &generator->vocabulary.literals;
    if (known->count > 0 && generator_chance(generator, 35)) {
        Value literal = known->items[below(generator, known->count)];
        if (is_named(type, "float") ? is_float(literal)
                                    : is_named(type, "string") && is_kind(literal, &string_kind))
            return term_constant(literal);
    }
    if (is_named(type, "float"))
        return term_constant(random_float(generator));
    if (is_named(type, "string"))
        return term_constant(random_string(generator));
    if (is_named(type, "tag"))
        return term_constant(random_tag(generator));
    return is_named(type, "data") ? term_constructor(declared_layout(0).constructor, 0) : NULL;
}

static const Term *call(const Host *host, const Term *first, const Term *second) {
    return term_apply(term_apply(term_constant((Value)host), first), second);
}

static const Term *small_integer(TermGenerator *generator, size_t least, size_t most) {
    return term_constant(make_integer((int64_t)(least + below(generator, most - least + 1))));
}

const Term *random_structure(TermGenerator *generator, const Context *context, Type type,
                             int size) {
    if (*type == 'V') {
        const Term *length = small_integer(generator, 1, 3);
        return call(&library_vector, length, random_term(generator, context, type + 1, size - 2));
    }
    Layout layout = random_layout(generator, type, false);
    if (!layout.constructor)
        return NULL;
    Terms fields = {0};
    for (size_t i = 0; i < layout.constructor->arity; i++)
        vector_push(&fields, random_term(generator, context, layout.fields[i],
                                         (size - 1) / (int)layout.constructor->arity));
    return term_constructed(layout.constructor, &fields, 0);
}

typedef struct {
    TermGenerator *generator;
    const Context *context; // with the variables so far
    Strings names;
} PatternMaker;

static const Pattern *irrefutable(PatternMaker *maker, Type type) {
    const Context *inner = generator_bind(maker->generator, maker->context, type);
    if (generator_chance(maker->generator, 35) || strings_find(&maker->names, inner->name) >= 0)
        return NEW(Pattern, PATTERN_WILDCARD);
    maker->context = inner;
    vector_push(&maker->names, inner->name);
    return NEW(Pattern, PATTERN_VARIABLE);
}

// 0 if no pattern can be a literal of this type.
static Value literal_head(TermGenerator *generator, Type type, bool wide) {
    if (*type == 'i' && wide)
        return make_integer((int64_t)below(generator, WIDE_ARMS) - 3);
    if (*type == 'i' || *type == 'b' || *type == 'L' || is_named(type, "string"))
        return random_constant(generator, type)->constant;
    Value number = is_named(type, "float") ? random_float(generator) : 0;
    return number && isfinite(as_float(number)) ? number : 0;
}

static const Pattern *random_pattern(PatternMaker *maker, Type type, int depth, bool wide) {
    TermGenerator *generator = maker->generator;
    if (depth > 2 || (depth > 0 && generator_chance(generator, 55)))
        return irrefutable(maker, type);
    if (generator_chance(generator, generator->mistakes))
        type = type_random(&generator->random);
    Layout layout = random_layout(generator, type, wide);
    Pattern *pattern = NEW(Pattern, PATTERN_HEAD);
    if (*type == 'L' && generator_chance(generator, 60)) {
        pattern->head = head_of_cons();
        layout = (Layout){.fields = {type + 1, type}};
    } else {
        pattern->head =
            layout.constructor ? layout.constructor->tag : literal_head(generator, type, wide);
    }
    if (!pattern->head)
        return irrefutable(maker, type);
    for (size_t i = 0; i < head_arity(pattern->head); i++)
        vector_push(&pattern->parts, random_pattern(maker, layout.fields[i], depth + 1, false));
    return pattern;
}

static Type subject_type(TermGenerator *generator, const Context *context) {
    static const char *const types[] = {"data", "data",   "data",  "[int]", "[data]",
                                        "int",  "string", "float", "bool"};
    if (context && context->type && *context->type != '>' && generator_chance(generator, 40))
        return context->type;
    Type first = type_named(types[below(generator, LENGTH(types))]);
    if (generator_chance(generator, 65))
        return first;
    return string_format("P%s%s", first, type_named(types[below(generator, LENGTH(types))]));
}

// Often it binds the subject's name again, under which a field must still be that of the subject.
static const Term *random_body(const PatternMaker *maker, const Term *subject, Type type,
                               int size) {
    TermGenerator *generator = maker->generator;
    if (subject->kind != TERM_VARIABLE || generator_chance(generator, 60))
        return random_term(generator, maker->context, type, size);
    const Context *inner = NEW(Context, subject->variable.name, NULL, maker->context);
    return term_let(inner->name, term_constant(make_integer(0)),
                    random_term(generator, inner, type, size));
}

static const Term *match_on(TermGenerator *generator, const Context *context, const Term *subject,
                            Type matched, Type type, int size) {
    bool wide = generator_chance(generator, 10);
    size_t count = wide ? WIDE_ARMS : 1 + below(generator, 4);
    bool has_default = generator_chance(generator, 75);
    Arms arms = {0};
    for (size_t i = 0; i < count; i++) {
        PatternMaker maker = {generator, context};
        const Pattern *pattern = has_default && i + 1 == count
                                     ? irrefutable(&maker, matched)
                                     : random_pattern(&maker, matched, 0, wide);
        const Term *body = random_body(&maker, subject, type, size / (int)count);
        vector_push(&arms, (Arm){pattern, maker.names, body});
    }
    return term_match(subject, &arms, 0);
}

const Term *random_match(TermGenerator *generator, const Context *context, Type type, int size) {
    Type matched = subject_type(generator, context);
    const Term *subject = random_term(generator, context, matched, size / 3 + 1);
    if (generator_chance(generator, 70))
        return match_on(generator, context, subject, matched, type, size);
    context = generator_bind(generator, context, matched);
    return term_let(
        context->name, subject,
        match_on(generator, context, term_variable(context->name), matched, type, size));
}

const Term *random_write(TermGenerator *generator, const Context *context, int size) {
    const Context *vector = context;
    while (vector && !(vector->type && *vector->type == 'V'))
        vector = vector->next;
    if (!vector)
        return NULL;
    const Term *index = small_integer(generator, 0, generator_chance(generator, 20));
    return term_apply(call(&library_vector_set, term_variable(vector->name), index),
                      random_term(generator, context, vector->type + 1, size));
}

const Term *random_with_vector(TermGenerator *generator, const Context *context, Type type,
                               int size) {
    const Context *inner = generator_bind(generator, context, "Vi");
    const Term *vector = random_structure(generator, context, inner->type, 1);
    const Term *name = term_variable(inner->name);
    const Term *first = random_write(generator, inner, size / 4);
    if (generator_chance(generator, 10)) // it holds itself
        first = term_apply(call(&library_vector_set, name, term_constant(make_integer(0))), name);
    if (generator_chance(generator, 40))
        first = term_sequence(first, term_apply(term_host(HOST_PRINT), name));
    const Term *body = random_term(generator, inner, type, size / 2);
    return term_let(inner->name, vector, term_sequence(first, body));
}
