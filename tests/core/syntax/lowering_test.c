#include "core/support/map.h"
#include "core/syntax/match.h"
#include "core/syntax/printer.h"
#include "harness/check/reference/reference.h"
#include "harness/check/terms/random_terms.h"
#include "tests/support/support.h"

static void assert_tests_once(const Decision *node, Map *tested) {
    if (node->kind != DECISION_SWITCH)
        return;
    cr_assert_not(map_put(tested, node->tested, true));
    for (size_t i = 0; i < node->branches.count; i++)
        assert_tests_once(node->branches.items[i].next, tested);
    assert_tests_once(node->otherwise, tested);
    map_put(tested, node->tested, false);
}

static void compare_with_direct_matching(void *data) {
    size_t *compared = data;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        TermGenerator generator = {{seed}, .mistakes = seed % 4 == 0 ? 6 : 0};
        const Term *match = random_match(&generator, NULL, "i", 1 + (int)(seed % 24));
        const Term *inner = match->kind == TERM_LET ? match->let.body : match;
        assert_tests_once(decision_root(match_tree(inner)), &(Map){0});
        Strategy strategies[] = {STRATEGY_VALUE_LTR, STRATEGY_VALUE_RTL, STRATEGY_NAME,
                                 STRATEGY_NEED};
        Semantics semantics = {strategies[seed / 4 % LENGTH(strategies)]};
        Behaviour direct = reference_run(match, semantics, 2000, &(Value){0});
        if (direct.status == STATUS_TIMEOUT)
            continue;
        const Term *lowered = matches_lower(match, semantics.strategy == STRATEGY_NAME);
        Behaviour by_tree = reference_run(lowered, semantics, 1000000, &(Value){0});
        *compared += direct.status == STATUS_OK;
        if (!behaviour_equal(&direct, &by_tree))
            cr_assert_fail("%s\n%s\n%s", program_string(match), behaviour_describe(&direct),
                           behaviour_describe(&by_tree));
    }
}

Test(lowering, the_tree_does_what_trying_each_pattern_does_and_tests_nothing_twice) {
    size_t compared = 0;
    succeed(compare_with_direct_matching, &compared);
    cr_assert_gt(compared, 1000);
}

static size_t occurrences(const Term *term, Value constant) {
    size_t count = term->kind == TERM_CONSTANT && term->constant == constant;
    for (size_t i = 0; i < term_child_count(term); i++)
        count += occurrences(term_child(term, i), constant);
    return count;
}

static const Term *lowered(const char *program) {
    return matches_lower(program_from_string(program), false);
}

Test(lowering, an_arm_that_many_ways_lead_to_is_there_once) {
    const Term *term = lowered("\\p. match p with (0, [1]) -> 1 | (_, [x, 2]) -> x + 777 "
                               "| (3, _) -> 888 | _ -> 999 end");
    for (int64_t marker = 777; marker < 1000; marker += 111)
        cr_assert_eq(occurrences(term, make_integer(marker)), 1);
}

Test(lowering, a_field_is_bound_only_if_it_is_used_twice) {
    cr_assert_str_eq(term_string(lowered("\\p. let (a, b, c) = p in a + b * b")),
                     "\\p. if is_a @3 p then let b = field 1 p in field 0 p + b * b "
                     "else no_match p");
}

static size_t depth_of(const Term *term) {
    size_t deepest = 0;
    for (size_t i = 0; i < term_child_count(term); i++) {
        size_t depth = depth_of(term_child(term, i));
        deepest = depth > deepest ? depth : deepest;
    }
    return 1 + deepest;
}

// Each pattern is the number of its arm between two pieces of text.
static const Term *with_arms(size_t count, const char *before, const char *after) {
    Text text = {0};
    text_add(&text, "\\v. match v with");
    for (size_t i = 0; i < count; i++)
        text_format(&text, " | %s%zu%s -> %zu", before, i, after, i);
    text_add(&text, " | _ -> 0 end");
    return lowered(text_string(&text));
}

static void grow_tenfold(void *data) {
    (void)data;
    static const char *const shapes[][2] = {{"", ""}, {"\"", "\""}, {"(true, [", ", x])"}};
    for (size_t i = 0; i < LENGTH(shapes); i++) {
        const Term *small = with_arms(100, shapes[i][0], shapes[i][1]);
        const Term *large = with_arms(1000, shapes[i][0], shapes[i][1]);
        cr_assert_lt(term_size(large), 12 * term_size(small));
        cr_assert_leq(depth_of(large), depth_of(small) + 4); // 2^4 > 10
    }
}

Test(lowering, ten_times_the_arms_give_ten_times_the_code_and_four_more_tests) {
    succeed(grow_tenfold, NULL);
}

// Arm i asks that items 2i and 2i + 1 be true. As a tree that has 2^30 leaves.
Test(lowering, equal_subtrees_are_shared) {
    enum { ARMS = 30 };
    Text text = {0};
    text_add(&text, "\\v. match v with");
    for (size_t arm = 0; arm < ARMS; arm++) {
        for (size_t item = 0; item < 2 * (size_t)ARMS; item++)
            text_format(&text, "%s%s", item ? ", " : " | (", item / 2 == arm ? "true" : "_");
        text_format(&text, ") -> %zu", arm);
    }
    text_add(&text, " | _ -> 0 end");
    cr_assert_lt(term_size(lowered(text_string(&text))), 100 * ARMS);
}

// (0, _) | (_, 1) | (2, _) | ...: as one tree, each first item has a switch on all earlier seconds.
static const char *alternating(size_t arms) {
    Text text = {0};
    text_add(&text, "(\\v. match v with");
    for (size_t i = 0; i < arms; i++)
        text_format(&text, i % 2 ? " | (_, %zu) -> %zu" : " | (%zu, _) -> %zu", i, i);
    text_add(&text, " | _ -> -1 end)");
    return text_string(&text);
}

Test(lowering, arms_whose_tree_would_be_quadratic_stay_linear_and_in_order) {
    cr_assert_lt(term_size(lowered(alternating(4000))), 6 * term_size(lowered(alternating(1000))));
    const char *program = string_format(
        "map %s [(0, 1), (998, 3), (4, 999), (500, 501), (502, 501), (1, 999), (1, 2), 7]",
        alternating(1000));
    cr_assert_str_eq(evaluate("debruijn", program).value, "[0, 3, 4, 500, 501, 999, -1, -1]");
}
