#include "core/front/lam/reading.h"
#include "tests/support/support.h"

#define TREE "data Tree = Leaf | Node left key right in\n"

Test(patterns, errors_name_the_place_and_the_cause) {
    static const char *const cases[][2] = {
        {TREE "match 1 with Nod a b c -> 1 end", "2:14: unknown constructor `Nod`; did you mean"},
        {TREE "Laef", "2:1: unknown constructor `Laef`; did you mean `Leaf`?"},
        {"(data T = A in A, A)", "1:19: unknown constructor `A`: its `data` does not reach"},
        {TREE "match 1 with Node a b -> 1 end",
         "2:14: `Node` has 3 fields, but this pattern gives it 2"},
        {TREE "match 1 with Leaf a -> 1 end", "2:14: `Leaf` has 0 fields"},
        {TREE "match 1 with Node Node 1 2 -> 1 end",
         "2:19: `Node` has 3 fields, but this pattern gives it 0; put"},
        {"match 1 with cons x -> 1 end", "1:14: `cons` has 2 fields"},
        {"match 1 with (a, [b, a]) -> 1 end", "1:22: `a` is bound twice in one pattern"},
        {"let (a, a) = (1, 2) in a", "1:9: `a` is bound twice"},
        {"match 1 with x -> x | _ -> x end", "1:28: unbound variable `x`"},
        {"(match 1 with _ -> 1)", "1:21: expected `|`, or `end` to close the `match` at 1:2"},
        {"\\with. match 1 with _ -> 1 end", "1:23: expected `with`, but a variable has that name"},
        {"data T = A | A in 1", "1:14: `A` is declared twice"},
        {"data T = A deriving Show in A", "1:12: there is no `deriving`"},
        {"data T = leaf in 1", "1:10: the name of a constructor starts with a capital"},
        {TREE "let Node l k r = Leaf in 1", "2:5: `Node` is a constructor"},
        {"\"one\ntwo\"", "1:1: this string has no closing"},
        {"\"a\\", "1:3: unknown escape"},
        {"\"\\u{110000}\"", "1:2: U+110000 is not a character"},
        {"\"\\uD83D\"", "1:2: U+D83D is not a character"},
        {"\"caf\xE9\"", "1:5: this is not UTF-8 text"},
        {"1e309", "1:1: this float is too large"},
        {"field 0 (1, 2)", "1:1: unbound variable `field`"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Evaluation evaluation = evaluate("classic", cases[i][0]);
        cr_expect(evaluation.status == STATUS_INPUT &&
                      strstr(evaluation.message, string_format("<expression>:%s", cases[i][1])),
                  "%s gives %s", cases[i][0], evaluation.message);
    }
}

static const char *warnings(const char *arms) {
    Reading reading = {
        source_from_string("p", string_format(TREE "\\v. match v with\n%s end", arms))};
    lam_read(&reading);
    return strings_join(&reading.warnings, "\n");
}

Test(patterns, a_value_without_an_arm_is_shown) {
    static const char *const cases[][2] = {
        {"Leaf -> 0", "`Node _ _ _`"},
        {"Leaf -> 0 | Node Leaf _ _ -> 1", "`Node (Node _ _ _) _ _`"},
        {"(true, _) -> 0 | (_, []) -> 1", "`(false, cons _ _)`"},
        {"[] -> 0 | cons _ (cons _ _) -> 1", "`[_]`"},
        {"0 -> 0 | 1 -> 1 | 3 -> 3", "`2`"},
        {"\"a\" -> 0", "`\"\"`"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        assert_contains(
            warnings(cases[i][0]),
            string_format("p:2:5: not every value has an arm: no pattern fits %s", cases[i][1]));
}

Test(patterns, an_arm_that_cannot_be_reached_is_shown_with_the_one_that_hides_it) {
    assert_contains(
        warnings("t -> 0\n| Leaf -> 1"),
        "p:4:3: this arm cannot be reached: `Leaf`, for example, goes to the arm at 3:1");
    assert_contains(warnings("(true, _) -> 0\n| (false, _) -> 1\n| (_, 5) -> 2"),
                    "p:5:3: this arm cannot be reached: `(false, 5)`, for example, goes to the arm "
                    "at 4:3");
    assert_contains(warnings("0.0 -> 0 | -0.0 -> 1 | _ -> 2"), "p:3:12: this arm cannot");
    assert_contains(warnings("(a, b) -> 0 | _ -> 1 | _ -> 2"), "p:3:24: this arm cannot");
}

Test(patterns, a_whole_match_gets_no_warning) {
    cr_assert_str_empty(
        warnings("(Leaf, _) -> 0 | (_, Leaf) -> 1 | (Node _ _ _, Node _ _ _) -> 2"));
    cr_assert_str_empty(warnings("[] -> 0 | [_] -> 1 | cons _ (cons _ _) -> 2"));
    cr_assert_str_empty(warnings("Leaf -> 0 | Node _ _ _ -> 1 | _ -> error \"not a tree\""));
}

Test(patterns, the_new_words_are_keywords_only_where_nothing_binds_them) {
    static const char *const cases[][2] = {
        {"let data = 1; match with = with + data in match 2", "3"},
        {"(\\match. match) (match 1 with x -> x end)", "1"},
        {"let data = match 1 with match -> match end in data", "1"},
        {"escape with in with 4", "4"},
        {"begin data := 1; with := 2; !data + !with end", "3"},
        {"let rec f x = data x and data y = match y with z -> z end in f 5", "5"},
        {"let Leaf = 1; inf = 2; error = 3 in Leaf + inf + error", "6"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Evaluation evaluation = evaluate("classic", cases[i][0]);
        cr_expect_str_eq(evaluation.value, cases[i][1], "%s", evaluation.message);
    }
}

Test(patterns, a_run_time_error_has_its_place_and_its_calls) {
    static const char *const cases[][2] = {
        {"let f p = match p with (a, b) -> a end in f 1", "1:11: it failed here"},
        {"match [0] with [i] -> (match 1 with _ -> \\v. vector_get v 1 end) (vector 1 i) end",
         "1:46: it failed here"},
        {"let x = 1 in x +. 2.0", "1:16: it failed here"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = shell("varelim run -v c2 '%s'", scratch_file("p.lam", cases[i][0]));
        assert_exit(ran, 1);
        assert_contains(ran.err, cases[i][1]);
    }
}
