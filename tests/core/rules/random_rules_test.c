// Random rule sets translate random programs, and the verifier must find each step right. The rules
// need not be sound for that.
//
// Rule n matches the integer n applied to three parts, and makes n + 1 applied to three parts that
// are often one and the same. So the rules end, and each meets what the one before has repeated.
#include "core/rules/verify/verify.h"
#include "core/support/random.h"
#include "tests/core/rules/fixture.h"

enum { PARTS = 3, CHAIN = 3, PROGRAMS_A_SET = 12, SETS = 4000 };
enum { MOST_STEPS = 1000 }; // without pre-evaluation, code triples at each binder

typedef struct {
    const char *name;
    uint32_t binders; // those of `variables` that may be free in it
} Hole;

typedef struct {
    Random random;
    bool innermost;
    // Of the rule that is being made.
    Strings variables;
    VECTOR(Hole) holes;
    Strings conditions;
} Maker;

static size_t below(Maker *maker, size_t bound) {
    return random_below(&maker->random, bound);
}

static const char *random_hole(Maker *maker, uint32_t scope) {
    if (maker->holes.count > 0 && below(maker, 12) == 0)
        return maker->holes.items[below(maker, maker->holes.count)].name;
    char class = "eckum"[below(maker, 8) ? 0 : 1 + below(maker, 4)];
    Hole hole = {string_format("%c%zu", class, maker->holes.count), class == 'e' ? scope : 0};
    if (class == 'e' && below(maker, 8) == 0) {
        bool excluded = below(maker, 2);
        vector_push(&maker->conditions,
                    string_format("x %s %s", excluded ? "not in" : "in", hole.name));
        hole.binders &= ~(uint32_t)excluded;
    }
    vector_push(&maker->holes, hole);
    return hole.name;
}

static const char *random_pattern(Maker *maker, uint32_t scope, int depth) {
    if (maker->innermost || depth == 0 || below(maker, 8) >= (depth == 2 ? 7 : 1))
        return random_hole(maker, scope);
    size_t variable = maker->variables.count;
    vector_push(&maker->variables, string_format("y%zu", variable));
    return string_format("(\\y%zu. %s)", variable,
                         random_pattern(maker, scope | 1U << variable, depth - 1));
}

// A metavariable, under those of its binders that are not in scope.
static const char *random_use(Maker *maker, uint32_t scope) {
    Hole hole = maker->holes.items[below(maker, maker->holes.count)];
    const char *use = hole.name;
    for (size_t i = 0; i < maker->variables.count; i++)
        if ((hole.binders & ~scope) >> i & 1)
            use = string_format("(\\%s. %s)", maker->variables.items[i], use);
    return use;
}

static const char *random_result(Maker *maker, uint32_t scope, int depth) {
    size_t variable = below(maker, maker->variables.count);
    const char *name = maker->variables.items[variable];
    size_t choice = depth > 0 ? below(maker, 10) : 0;
    if (choice < 3)
        return random_use(maker, scope);
    if (choice == 3 && scope >> variable & 1)
        return name;
    if (choice < 7)
        return string_format("(\\%s. %s)", name,
                             random_result(maker, scope | 1U << variable, depth - 1));
    const char *first = random_result(maker, scope, depth - 1);
    if (choice == 7)
        return string_format("(\\z. %s)", first);
    return string_format(choice == 8 ? "(X %s %s)" : "(%s %s)", first,
                         random_result(maker, scope, depth - 1));
}

// Adds most of the pattern's binders, in some order, and returns the scope under them.
static uint32_t add_binders(Maker *maker, Text *out, uint32_t scope) {
    for (size_t count = 2 * maker->variables.count; count > 0; count--) {
        size_t variable = below(maker, maker->variables.count);
        if (variable > 0 && !(scope >> variable & 1)) {
            text_format(out, "\\%s. ", maker->variables.items[variable]);
            scope |= 1U << variable;
        }
    }
    return scope;
}

static const char *random_part(Maker *maker, uint32_t scope) {
    if (below(maker, 2))
        return random_result(maker, scope, (int)below(maker, 3));
    Text text = {0};
    scope = add_binders(maker, &text, scope & 1);
    for (int i = 0; i < 2; i++)
        text_format(&text, " %s", random_use(maker, scope));
    return string_format("(%s)", text_string(&text));
}

static void add_rule(Maker *maker, Text *out, int number) {
    *maker = (Maker){maker->random, maker->innermost};
    vector_push(&maker->variables, "x");
    text_format(out, "rule r%d: \\x. %d", number, number);
    for (int i = 0; i < PARTS; i++)
        text_format(out, " %s", random_pattern(maker, 1, 2));
    text_add(out, " => ");
    uint32_t scope = below(maker, 3) ? 1 : add_binders(maker, out, 1);
    text_format(out, "\\x. %d", number + 1);
    const char *part = NULL;
    for (int i = 0; i < PARTS; i++) {
        if (!part || below(maker, 4) == 0)
            part = random_part(maker, scope);
        text_format(out, " %s", part);
    }
    text_format(out, "%s%s\n", maker->conditions.count ? " where " : "",
                strings_join(&maker->conditions, ", "));
}

// Its pattern only names the parts, so it repeats one abstraction and does not build several.
static void add_spreading_rule(Maker *maker, Text *out, int number) {
    text_format(out, "rule r%d: \\x. %d e0 e1 e2 => \\x. %d", number, number, number + 1);
    for (int i = 0; i < PARTS; i++)
        text_format(out, " e%d", below(maker, 4) == 0 ? i : 0);
    text_add_char(out, '\n');
}

// It takes a combinator with some of its operands to X, which no rule takes further.
static void add_simplification(Maker *maker, Text *out, char head, size_t most_operands) {
    Strings operands = {0};
    for (size_t count = 1 + below(maker, most_operands); operands.count < count;)
        vector_push(&operands, string_format("%c%zu", "eeeck"[below(maker, 5)], operands.count));
    text_format(out, "%s of-%c: %c %s => X", below(maker, 3) ? "finally" : "rule", head, head,
                strings_join(&operands, " "));
    for (size_t count = 1 + below(maker, 2); count > 0; count--)
        text_format(out, " %s", operands.items[below(maker, operands.count)]);
    text_add_char(out, '\n');
}

static const char *random_set(Maker *maker, size_t number) {
    static const char *const modes[] = {"pre-eval off\ninclude bcn",  "pre-eval hand\ninclude bcn",
                                        "pre-eval auto\ninclude bcn", "pre-eval hand\ninclude c2",
                                        "include graph-miranda",      "include graph-microhs"};
    maker->innermost = number / LENGTH(modes) % 4 == 0;
    Text text = {0};
    text_format(&text, "order %s\ncombinator X a b x = a b x\n",
                maker->innermost ? "innermost" : "outermost");
    for (int i = 1; i <= CHAIN; i++)
        (i < CHAIN && below(maker, 3) == 0 ? add_spreading_rule : add_rule)(maker, &text, i);
    for (const char *head = "KBC"; *head; head++)
        if (below(maker, 3))
            add_simplification(maker, &text, *head, *head == 'K' ? 1 : 2);
    text_format(&text, "%s\n", modes[number % LENGTH(modes)]);
    return text_string(&text);
}

static const char *random_program(Maker *maker, size_t bound, int depth) {
    size_t choice = depth > 0 ? below(maker, 8) : 0;
    if (choice == 0)
        return below(maker, 4) ? string_format("v%zu", bound - 1 - below(maker, 1 + (bound > 1)))
                               : "0";
    if (choice < 6)
        return string_format("(\\v%zu. %s)", bound, random_program(maker, bound + 1, depth - 1));
    const char *function = random_program(maker, bound, depth - 1);
    return string_format("(%s %s)", function, random_program(maker, bound, depth - 1));
}

static const Term *program_for_rules(Maker *maker) {
    Text text = {0};
    text_add(&text, below(maker, 3) ? "\\v0. 1" : "\\w v0. 1");
    for (int i = 0; i < PARTS; i++)
        text_format(&text, " %s", random_program(maker, 1, 1 + (int)below(maker, 2)));
    return purify(program_from_string(text_string(&text)), NATIVE_NONE);
}

static struct {
    const char *set;
    const Term *program;
    size_t of_kind[STEP_REUSE + 1];
    size_t of_last_rule;
    size_t of_final_rules;
} steps;

static void require_right(const RewriteStep *step) {
    const char *fault = verify_fault(step);
    if (fault)
        cr_assert_fail("%s\n  %s => %s\nin %s, by\n%s", fault, expr_string(step->before, 300),
                       expr_string(step->after, 300), term_string(steps.program), steps.set);
    if (step->number == MOST_STEPS)
        fail(STATUS_TOO_LARGE, "enough");
    steps.of_kind[step->kind]++;
    steps.of_last_rule += step->rule && string_equal(step->rule->name, "r3");
    steps.of_final_rules += step->rule && step->rule->kind == RULE_FINAL;
}

static void read_set(void *rewriter) {
    *(const Rewriter **)rewriter = rewriter_new(algorithm_from(steps.set));
}

static void translate(void *rewriter) {
    rewriter_translate(rewriter, steps.program, NULL);
}

static void try_sets(void *unused) {
    (void)unused;
    const char *asked = getenv("VARELIM_RULE_SETS");
    size_t sets = asked ? strtoul(asked, NULL, 10) : SETS;
    size_t refused = 0; // a name that stands twice may contradict a condition
    rewriter_report_steps(require_right);
    for (size_t number = 0; number < sets; number++) {
        Maker maker = {{number}};
        steps.set = random_set(&maker, number);
        const Rewriter *rewriter = NULL;
        refused += attempt(read_set, &rewriter).status != STATUS_OK;
        for (int i = 0; rewriter && i < PROGRAMS_A_SET; i++) {
            steps.program = program_for_rules(&maker);
            Outcome outcome = attempt(translate, (void *)rewriter);
            if (outcome.status != STATUS_OK && outcome.status != STATUS_TOO_LARGE)
                cr_assert_fail("%s\n%s", outcome.message, steps.set);
        }
    }
    cr_expect_lt(refused, sets / 20);
    cr_expect_gt(steps.of_last_rule, sets / 4);
    cr_expect_gt(steps.of_final_rules, sets);
    cr_expect_gt(steps.of_kind[STEP_PRE_EVALUATION], sets);
    if (asked)
        fprintf(stderr, "%zu sets: %zu rewrites and %zu pre-evaluations are right\n",
                sets - refused, steps.of_kind[STEP_RULE], steps.of_kind[STEP_PRE_EVALUATION]);
}

Test(random_rules, every_step_is_an_instance_of_its_rule) {
    succeed(try_sets, NULL);
}
