// A function is probed by a larger program that applies it, and not from outside, so that whatever
// a probe finds is a program that `run` accepts.
#include "harness/check/trial.h"

#include <string.h>

#include "core/front/program.h"
#include "harness/check/pure_terms.h"

enum { FUEL = 1500, PROBE_CHAINS = 2, PROBE_DEPTH = 6, PROBE_TRIES = 3 };

typedef struct {
    Trial *trial;
    Value value;
} TrialValue;

static TrialValue run_reference(const Term *term, Semantics semantics) {
    Value value;
    Behaviour expected = reference_run(term, semantics, FUEL, &value);
    bool gives_data = expected.status == STATUS_OK && !strstr(expected.result, "<fun>");
    return (TrialValue){NEW(Trial, term, expected, gives_data), value};
}

static const Term *random_argument(bool pure, Random *random) {
    // With effects, and pure.
    static const char *const texts[][2] = {
        {"2", "2"},
        {"print 3", "3"},
        {"0", "head []"},
        {"false", "false"},
        {"print true", "\\a. 7"},
        {"[4, 5]", "[4, 5]"},
        {"print", "\\a. a"},
        {"\\a. print 6", "\\a. a * 6"},
        {"\\a. begin print a; \\b. print b end", "\\a b. a - 8 * b"},
    };
    static const Term *terms[LENGTH(texts)][2];
    size_t chosen = random_below(random, LENGTH(texts));
    if (!terms[chosen][pure])
        terms[chosen][pure] = program_from_string(texts[chosen][pure]);
    return terms[chosen][pure];
}

// Through `map`, the function is entered from the host's side, and twice.
static const Term *random_application(const Term *function, bool pure, Random *random) {
    const Term *argument = random_argument(pure, random);
    if (random_below(random, 3) > 0)
        return term_apply(function, argument);
    const Term *second = random_below(random, 2) ? argument : random_argument(pure, random);
    const Term *rest = term_binary(HOST_CONS, second, term_constant(VALUE_NIL));
    return term_binary(HOST_MAP, function, term_binary(HOST_CONS, argument, rest));
}

// A term for one of the functions in `value`, which is the value of `term`; or NULL.
static const Term *select_function(const Term *term, Value value, Random *random) {
    if (!is_pair(value))
        return is_function(value) ? term : NULL;
    const Term *first =
        select_function(term_apply(term_host(HOST_HEAD), term), as_pair(value)->head, random);
    const Term *later =
        select_function(term_apply(term_host(HOST_TAIL), term), as_pair(value)->tail, random);
    return first && (!later || random_below(random, 2)) ? first : later;
}

static void probe(Trials *trials, TrialValue result, Semantics semantics, Random *random) {
    for (int depth = 0; depth < PROBE_DEPTH; depth++) {
        const Term *function = select_function(result.trial->term, result.value, random);
        if (!function)
            return;
        // An argument that the function accepts shows more of it than one that it refuses.
        int tries = 1 + (int)random_below(random, PROBE_TRIES);
        do
            result = run_reference(random_application(function, semantics.pure, random), semantics);
        while (result.trial->expected.status != STATUS_OK && --tries > 0);
        vector_push(trials, result.trial);
    }
}

Trials trials_probing(const Term *term, Semantics semantics, Random random) {
    TrialValue result =
        run_reference(semantics.pure ? term_without_effects(term) : term, semantics);
    Trials trials = {0};
    vector_push(&trials, result.trial);
    for (int chain = 0; chain < PROBE_CHAINS; chain++)
        probe(&trials, result, semantics, &random);
    return trials;
}

Random supply_random(uint64_t seed, size_t number) {
    Random mixer = {random_next(&(Random){seed}) ^ number};
    return (Random){random_next(&mixer)};
}

typedef struct {
    Terms terms;
    Semantics semantics;
} Listed;

static Trials listed_group(const void *data, size_t number) {
    const Listed *listed = data;
    Trials trials = {0};
    vector_push(&trials, run_reference(listed->terms.items[number], listed->semantics).trial);
    return trials;
}

Supply supply_of_terms(Terms terms, Semantics semantics) {
    return (Supply){terms.count, listed_group, NEW(Listed, terms, semantics), SIZE_MAX};
}
