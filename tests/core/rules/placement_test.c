// `variables placed`, through c3 and through a set of the paper's. The classical interpreter says
// what each program does.
#include "tests/support/support.h"

// Five variables in scope, so that the step is taken, and not constants, so that they stay.
#define CROWDED(body) "(\\a b c d e. " body ") 1 2 3 4 5"

static void assert_agrees(const char *variant, const char *program) {
    Evaluation expected = evaluate("classic", program);
    Evaluation actual = evaluate(variant, program);
    cr_assert_eq(actual.status, expected.status, "%s on %s: %s", variant, program, actual.message);
    cr_assert_str_eq(actual.value, expected.value, "%s on %s", variant, program);
    cr_assert_str_eq(actual.output, expected.output, "%s on %s", variant, program);
    cr_assert_str_eq(actual.message, expected.message, "%s on %s", variant, program);
}

static const char *placed_c2(void) {
    return scratch_file("placed.rules", "variables placed\ninclude c2\n");
}

Test(placement, a_program_with_few_variables_stays_as_written) {
    const char *program = "let k = 1 in let rec f x y = f y k in f";
    cr_assert_str_eq(compiled(placed_c2(), program), compiled("c2", program));
    cr_assert_str_eq(compiled(placed_c2(), "let a = 1; b = 2; c = 3; d = 4; e = 5 in a + e"),
                     compiled("c2", "1 + 5"));
}

Test(placement, only_a_set_by_value_can_ask_for_it) {
    scratch_file("lazy.rules", "strategy need\nvariables placed\ninclude graph-ski\n");
    assert_contains(shell("varelim rules lazy.rules").err, "`variables` is for sets by value");
}

// A seeded program on integers, with every kind of binder and an effect here and there.
typedef struct {
    uint64_t state;
    Strings integers;
    Strings functions;
    size_t arities[1000];
    size_t names;
} Maker;

static size_t below(Maker *maker, size_t bound) {
    maker->state = maker->state * 6364136223846793005U + 1442695040888963407U;
    return (maker->state >> 33) % bound;
}

static const char *bind_integer(Maker *maker) {
    const char *name = string_format("v%zu", ++maker->names);
    vector_push(&maker->integers, name);
    return name;
}

static const char *expression(Maker *maker, int depth);

static const char *variable(Maker *maker) {
    size_t count = maker->integers.count;
    return count ? maker->integers.items[below(maker, count)] : "7";
}

static const char *call(Maker *maker, int depth) {
    if (maker->functions.count == 0)
        return variable(maker);
    size_t which = below(maker, maker->functions.count);
    const char *text = maker->functions.items[which];
    for (size_t i = 0; i < maker->arities[which]; i++) {
        if (below(maker, 12) == 0) // what it has been given so far is then a value
            text = string_format("(head [%s])", text);
        text = string_format("%s (%s %% 3)", text, expression(maker, i < 2 ? depth - 2 : 0));
    }
    return string_format("(%s)", text);
}

static const char *definition(Maker *maker, int depth) {
    static const size_t arities[] = {1, 1, 2, 3, 4, 5, 7, 8, 9, 12, 19};
    size_t arity = arities[below(maker, LENGTH(arities))];
    size_t outer = maker->integers.count;
    const char *name = string_format("f%zu", ++maker->names);
    Strings parameters = {0};
    do
        vector_push(&parameters, bind_integer(maker));
    while (parameters.count < arity);
    const char *list = strings_join(&parameters, " ");
    const char *body = expression(maker, depth - 1);
    bool recurs = below(maker, 2);
    if (recurs)
        body = string_format("if %s <= 0 then %s else %s + %s (%s - 1)%s", parameters.items[0],
                             body, variable(maker), name, parameters.items[0],
                             list + strlen(parameters.items[0]));
    maker->integers.count = outer;
    maker->arities[maker->functions.count] = arity;
    vector_push(&maker->functions, name);
    const char *first = call(maker, depth);
    const char *scope = expression(maker, depth - 1);
    maker->functions.count--;
    return string_format("(let %s%s %s = %s in %s + %s)", recurs ? "rec " : "", name, list, body,
                         first, scope);
}

static const char *locals(Maker *maker, int depth) {
    size_t outer = maker->integers.count;
    Text text = {0};
    for (size_t count = 1 + below(maker, 6); count > 0; count--) {
        const char *value = expression(maker, depth - 3);
        text_format(&text, "let %s = %s in ", bind_integer(maker), value);
    }
    text_add(&text, expression(maker, depth - 1));
    while (maker->integers.count > outer)
        text_format(&text, " + %s", maker->integers.items[--maker->integers.count]);
    return string_format("(%s)", text_string(&text));
}

static const char *expression(Maker *maker, int depth) {
    size_t choice = depth <= 0 ? below(maker, 2) : 2 + below(maker, 9);
    if (choice < 2)
        return choice ? variable(maker)
                      : string_format("(%s - %s)", variable(maker), variable(maker));
    if (choice < 8)
        return (choice < 4 ? definition : choice < 7 ? locals : call)(maker, depth);
    const char *first = expression(maker, depth - 2);
    if (choice == 8)
        return string_format("(if print %s < 3 then %s else %s)", first,
                             expression(maker, depth - 1), variable(maker));
    const char *item = bind_integer(maker);
    const char *body = expression(maker, depth - 1);
    maker->integers.count--;
    if (choice == 9)
        return string_format("(fold (+) 0 (map (\\%s. %s) [%s, 2]))", item, body, first);
    return string_format("(escape out in 1 + (\\%s. out %s) %s)", item, body, first);
}

Test(placement, random_programs_keep_their_values_and_effects) {
    const char *asked = getenv("VARELIM_PLACED_PROGRAMS");
    const char *variants[] = {"c3", "c3:pre=off", placed_c2()};
    for (uint64_t seed = 1; seed <= (asked ? strtoull(asked, NULL, 10) : 150); seed++) {
        Maker *maker = NEW(Maker, seed);
        assert_agrees(variants[seed % 10 < 8 ? 0 : seed % 10 - 7], expression(maker, 6));
    }
}

Test(placement, each_entry_has_its_own_frame) {
    assert_agrees("c3", CROWDED("let p = a + e in let g x = let q = x + p in "
                                "\\y. [a, b, c, d, p, q, y] in "
                                "let one = g 10; two = g 20 in [one 1, two 2, one 3]"));
}
