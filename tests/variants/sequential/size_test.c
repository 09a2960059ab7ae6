// The bounds of Douence and Fradet's sections 3.4 and 4.4, on closed pure terms.
//
// A source term has size n = abstractions + variable occurrences, as in the paper. The paper does
// not say how code is measured. Here each combinator, binder and variable counts one and ∘ nothing;
// `push_s ε` is one, fst^i is i, and a Copy of m variables is 2 + 3m.
#include "core/support/random.h"
#include "tests/support/support.h"
#include "variants/sequential/composition.h"

enum { TERMS = 400, MOST_NODES = 120 };

typedef struct {
    const Term *term;
    size_t lambdas;
    size_t variables;
} Sample;

static Name name_at(size_t level) {
    return name_of(string_format("x%zu", level));
}

static const Term *random_term(Random *random, Sample *sample, size_t nodes, size_t depth,
                               double lambda_share) {
    if (depth == 0 || nodes == 2 || (nodes > 2 && random_fraction(random) < lambda_share)) {
        sample->lambdas++;
        return term_lambda(name_at(depth),
                           random_term(random, sample, nodes - 1, depth + 1, lambda_share));
    }
    if (nodes <= 1) {
        sample->variables++;
        return term_variable(name_at(random_below(random, depth)));
    }
    size_t left = 1 + random_below(random, nodes - 2);
    const Term *function = random_term(random, sample, left, depth, lambda_share);
    return term_apply(function, random_term(random, sample, nodes - 1 - left, depth, lambda_share));
}

// \x0 ... x(m-1). followed by m variables: x0 each time, or each variable in turn.
static Sample spine(size_t count, bool distinct) {
    const Term *term = term_variable(name_at(0));
    for (size_t i = 1; i < count; i++)
        term = term_apply(term, term_variable(name_at(distinct ? i : 0)));
    for (size_t i = count; i-- > 0;)
        term = term_lambda(name_at(i), term);
    return (Sample){term, count, count};
}

static size_t size_of(const char *name, const char *stage, Sample sample) {
    uint32_t room;
    const Term *term = purify(sample.term, NATIVE_NONE);
    return expression_size(composition_compile(term, variant_open(name), stage, &room));
}

static void check_samples(void *property_address) {
    void (*property)(Sample) = *(void (**)(Sample))property_address;
    Random random = {1995};
    for (int i = 0; i < TERMS; i++) {
        Sample sample = {0};
        size_t nodes = 2 + random_below(&random, MOST_NODES);
        sample.term = random_term(&random, &sample, nodes, 0, random_fraction(&random));
        property(sample);
    }
    for (size_t count = 1; count <= 40; count++) {
        property(spine(count, false));
        property(spine(count, true));
    }
}

static void for_all_samples(void (*property)(Sample)) {
    succeed(check_samples, &property);
}

static void assert_bounded(const char *name, const char *stage, Sample sample, size_t bound) {
    size_t plain = size_of(string_format("%s:laws=off", name), stage, sample);
    cr_assert_leq(plain, bound, "%s: %zu > %zu for %s", name, plain, bound,
                  term_string(sample.term));
    cr_assert_leq(size_of(name, stage, sample), plain, "the laws of %s enlarge %s", name,
                  term_string(sample.term));
}

static void control_is_linear(Sample sample) {
    size_t n = sample.lambdas + sample.variables;
    const char *const names[] = {"cam", "tabac", "maks"};
    for (size_t i = 0; i < LENGTH(names); i++) {
        assert_bounded(names[i], "s", sample, 3 * n - 1);
        // The cost formulas of 3.4: a push or a grab for each λ and variable, and nv - 1 more.
        cr_assert_eq(size_of(string_format("%s:laws=off", names[i]), "s", sample),
                     2 * n + sample.variables - 1);
    }
}

Test(sequential_size, va_l_va_and_vm_stay_under_three_times_the_source) {
    for_all_samples(control_is_linear);
}

// Here and for Ac: the bound of the paper, then the tighter one that its figures give.
static void shared_is_bounded(Sample sample) {
    size_t n = sample.lambdas + sample.variables;
    assert_bounded("tabac-shared", "e", sample,
                   sample.lambdas * sample.variables - sample.variables + 6 * n + 6);
    assert_bounded("tabac-shared", "e", sample, sample.lambdas * sample.variables + 3 * n - 3);
}

Test(sequential_size, as_grows_with_abstractions_times_variables) {
    for_all_samples(shared_is_bounded);
}

static void copied_is_bounded(Sample sample) {
    size_t n = sample.lambdas + sample.variables;
    assert_bounded("tabac", "e", sample,
                   6 * sample.lambdas * sample.lambdas - 6 * sample.lambdas + 7 * n + 6);
    assert_bounded("tabac", "e", sample, 3 * sample.lambdas * sample.lambdas + 4 * n - 3);
}

Test(sequential_size, ac_grows_with_the_square_of_the_abstractions) {
    for_all_samples(copied_is_bounded);
}

// Figures 5 and 7 give three combinators for each abstraction and application. Under As, each x0 is
// m more. Under Ac each variable is one, and the k-th abstraction has two copies of k - 1
// variables.
static void check_worst_cases(void *unused) {
    (void)unused;
    for (size_t m = 1; m <= 40; m++) {
        size_t frame = 3 * m + 3 * (m - 1);
        cr_assert_eq(size_of("tabac-shared:laws=off", "e", spine(m, false)), frame + m * m);
        cr_assert_eq(size_of("tabac:laws=off", "e", spine(m, true)),
                     frame + m + 4 * m + 3 * m * (m - 1));
    }
}

Test(sequential_size, both_abstractions_are_quadratic_at_worst) {
    succeed(check_worst_cases, NULL);
}
