#include "core/front/lam/reading.h"
#include "core/support/map.h"
#include "core/syntax/printer.h"
#include "harness/check/terms/random_terms.h"
#include "harness/check/terms/small_terms.h"
#include "harness/check/trial.h"
#include "tests/support/support.h"

static void assert_reads_back(const Term *term) {
    const char *text = program_string(term);
    Reading reading = {source_from_string("printed", text)};
    lam_read(&reading);
    const Term *read = reading.terms.items[0].term;
    // Each reading declares constructors of its own.
    bool has_own_constants = strstr(text, "data ") || strstr(text, "match ");
    cr_assert(has_own_constants
                  ? term_size(read) == term_size(term) && string_equal(program_string(read), text)
                  : term_equal(read, term),
              "%s", text);
}

// Over 1 and print: the two constants; three bodies for \x; then four bodies for \x y, and four
// applications. With every construct: four leaves; five bodies each for \x and escape, and four
// for an assignment.
Test(check_terms, small_ones_are_as_many_as_a_count_by_cases_gives) {
    cr_assert_eq(small_terms_count(ALPHABET_CALCULUS, 3), 2 + 3 + (4 + 4));
    cr_assert_eq(small_terms_count(ALPHABET_WHOLE, 2), 4 + (5 + 5 + 4));
}

static void enumerate(void *data) {
    Alphabet alphabet = *(const Alphabet *)data;
    Map seen = {0};
    size_t number = 0;
    for (int size = 1; size <= 5; size++)
        for (; number < small_terms_count(alphabet, size); number++) {
            const Term *term = small_term(alphabet, number);
            cr_assert(term_size(term) == (size_t)size &&
                          !map_put(&seen, name_of(term_string(term)), true),
                      "%s", term_string(term));
            if (number % 7 == 0)
                assert_reads_back(term);
        }
}

Test(check_terms, small_ones_are_distinct_and_in_order_of_size) {
    succeed(enumerate, &(Alphabet){ALPHABET_WHOLE});
    succeed(enumerate, &(Alphabet){ALPHABET_CALCULUS});
}

typedef struct {
    bool kinds[TERM_ESCAPE + 1];
    bool hosts[HOST_COUNT];
    Text text;
} Seen;

static void note_parts(const Term *term, Seen *seen) {
    seen->kinds[term->kind] = true;
    if (term_host_call(term, 0))
        seen->hosts[term_host_call(term, 0)->id] = true;
    for (size_t i = 0; i < term_child_count(term); i++)
        note_parts(term_child(term, i), seen);
}

static void sample_random_terms(void *data) {
    for (uint64_t seed = 0; seed < 1000; seed++) {
        const Term *term = random_program((Random){seed});
        assert_reads_back(term);
        note_parts(term, data);
        term_print(&((Seen *)data)->text, term);
    }
}

Test(check_terms, random_ones_read_back_and_use_the_whole_language) {
    Seen seen = {0};
    succeed(sample_random_terms, &seen);
    for (size_t kind = 0; kind < LENGTH(seen.kinds); kind++)
        cr_assert(seen.kinds[kind], "no term of kind %zu", kind);
    for (size_t host = 0; host < HOST_COUNT; host++)
        cr_assert(seen.hosts[host] || !host_named(hosts[host].name), "no %s", hosts[host].name);
    const char *parts[] = {"with Node ", "| cons ", "with (", " +. ", "\"ab\"", "vector_set"};
    for (size_t i = 0; i < LENGTH(parts); i++)
        cr_assert(strstr(text_string(&seen.text), parts[i]), "no %s", parts[i]);
}

static void gather_endings(void *data) {
    enum { TERMS = 20000 };
    size_t values = 0;
    for (uint64_t seed = 0; seed < TERMS; seed++) {
        Value value;
        Behaviour ending =
            reference_run(random_program((Random){seed}), (Semantics){0}, 1000, &value);
        values += ending.status == STATUS_OK;
        if (ending.status == STATUS_ERROR)
            text_format(data, "%s\n", (char *)strings_split(ending.result, ':').items[0]);
    }
    cr_assert_gt(values, TERMS / 2);
}

Test(check_terms, most_random_ones_give_a_value_and_the_rest_meet_every_error) {
    Text errors = {0};
    succeed(gather_endings, &errors);
    const char *kinds[] = {"type error", "overflow",        "division by zero",
                           "empty list", "unset reference", "expired escape",
                           "bad index",  "no matching arm"};
    for (size_t i = 0; i < LENGTH(kinds); i++)
        cr_assert(strstr(text_string(&errors), kinds[i]), "no %s", kinds[i]);
}

static void probe_a_list(void *data) {
    const Term *term = program_from_string("[1, [\\x y. print 42]]");
    Trials trials = trials_probing(term, (Semantics){0}, (Random){1});
    for (size_t i = 0; i < trials.count; i++)
        text_add(data, trials.items[i]->expected.output);
}

Test(check_terms, probes_reach_a_curried_function_inside_lists) {
    Text output = {0};
    succeed(probe_a_list, &output);
    assert_contains(text_string(&output), "42\n");
}
