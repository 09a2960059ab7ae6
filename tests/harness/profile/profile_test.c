// `varelim profile` as a user meets it.
#include <jansson.h>

#include "tests/support/support.h"

static json_t *json_of(const char *command, const char *arguments) {
    Ran ran = shell("varelim %s --json %s", command, arguments);
    assert_exit(ran, 0);
    json_t *json = json_loads(ran.out, 0, NULL);
    cr_assert_not_null(json, "%s", ran.out);
    return json;
}

static json_int_t integer_at(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

static const char *string_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

// The item of a list of the profile whose `key` starts so.
static const json_t *item_of(const json_t *profile, const char *list, const char *key,
                             const char *start) {
    size_t i;
    json_t *item;
    json_array_foreach(json_object_get(profile, list), i, item) {
        if (string_starts_with(string_at(item, key), start))
            return item;
    }
    cr_assert_fail("no %s in %s", start, json_dumps(json_object_get(profile, list), 0));
    return NULL;
}

static void assert_agrees_with_stats(const char *arguments) {
    json_t *profile = json_of("profile", arguments);
    json_t *run = json_of("run --stats", arguments);
    json_t *counted = json_object_get(run, "counts");
    cr_assert_str_eq(string_at(profile, "value"), string_at(run, "value"));
    cr_assert_eq(integer_at(profile, "bytes"), integer_at(counted, "bytes_allocated"), "%s",
                 arguments);
    json_int_t entries = 0;
    size_t i;
    json_t *item;
    json_array_foreach(json_object_get(profile, "combinators"), i, item) {
        const char *key = string_format("entries %s", string_at(item, "name"));
        cr_assert_eq(integer_at(item, "entries"), integer_at(counted, key), "%s, %s", arguments,
                     key);
    }
    const char *key;
    json_object_foreach(counted, key, item) {
        entries += string_starts_with(key, "entries ") ? json_integer_value(item) : 0;
    }
    cr_assert_gt(entries, 0);
    cr_assert_eq(integer_at(profile, "entries"), entries, "%s", arguments);
    json_decref(profile);
    json_decref(run);
}

Test(profile, its_counts_are_those_of_a_run_in_every_back_end) {
    assert_agrees_with_stats("-v c2 ack-omega 2");
    assert_agrees_with_stats("-v bcn:pre=hand fib-imp 6");
    assert_agrees_with_stats("-v c2:calls=saturated pipeline 5");
    assert_agrees_with_stats("-v c3 church 3");
    assert_agrees_with_stats("-v graph-miranda tak 2");
}

// fib 10 makes 2 * 89 - 1 calls, of which 89 end at once.
Test(profile, a_place_has_its_position_its_code_and_its_own_entries) {
    scratch_file("fib é.lam",
                 "fib := \\n.\n  if n <= 1 then 1\n  else !fib (n - 2) + !fib (n - 1)\n");
    json_t *profile = json_of("profile", "-v c1 'fib é.lam' 10");
    const json_t *leaf = item_of(profile, "places", "text", "1");
    cr_assert_eq(integer_at(leaf, "line"), 2);
    cr_assert_eq(integer_at(leaf, "column"), 18);
    cr_assert_eq(integer_at(leaf, "entries"), 89);
    cr_assert_str_eq(string_at(leaf, "code"), "K 1");
    cr_assert_str_eq(string_at(leaf, "file"), "fib é.lam");
    // S_IF, C, B and I, with a closure of one granule for `(<=) n`.
    const json_t *test = item_of(profile, "places", "text", "if n <= 1");
    cr_assert_eq(integer_at(test, "entries"), 4 * 177);
    cr_assert_eq(integer_at(test, "bytes"), 16 * 177);
    cr_assert_eq(integer_at(json_array_get(json_object_get(profile, "places"), 0), "line"), 3);
    cr_assert_eq(integer_at(item_of(profile, "pairs", "name", "S_IF _ K _"), "entries"), 89);
    cr_assert_eq(integer_at(item_of(profile, "pairs", "name", "B (<=) _"), "entries"), 177);
    json_decref(profile);
}

static json_int_t entries_of(const json_t *profile, const char *list, const char *key,
                             const char *start) {
    return integer_at(item_of(profile, list, key, start), "entries");
}

// Under c1, `\k. k` is I, and `\k. 7` is K 7.
Test(profile, a_function_has_its_own_entries_and_those_of_its_anonymous_ones) {
    scratch_file("p.lam", "begin same := \\k. k;\n"
                          "let outer = \\l.\n"
                          "  let inner = \\k. 7 in map inner (map (\\k. k) l) in\n"
                          "\\n. outer (map !same [1, 2, 3, 4, 5]) end");
    json_t *profile = json_of("profile", "-v c1 p.lam 0");
    cr_assert_eq(entries_of(profile, "functions", "name", "same"), 5);
    const json_t *inner = item_of(profile, "functions", "name", "outer > inner");
    cr_assert_eq(integer_at(inner, "entries"), 5);
    cr_assert_eq(integer_at(inner, "line"), 3);
    json_int_t sum = 0;
    size_t i;
    json_t *function;
    json_array_foreach(json_object_get(profile, "functions"), i, function) {
        sum += integer_at(function, "entries");
    }
    cr_assert_eq(i, 4); // with `outer` and the top level
    cr_assert_eq(sum, integer_at(profile, "entries"));
    json_decref(profile);
}

Test(profile, a_scheme_procedure_has_the_name_that_its_author_wrote) {
    scratch_file("p.scm", "(define (count-up! n)\n"
                          "  (let next->one ((k 0)) (if (< k n) (next->one (+ k 1)) k)))\n"
                          "(define 1+all (lambda (l) (map (lambda (k) (+ k 1)) l)))\n"
                          "(set! 1+all 1+all)\n"
                          "(write (1+all (list (count-up! 50))))\n");
    Ran ran = shell("varelim profile -v c2 p.scm");
    assert_contains(ran.out, "  count-up! > next->one  p.scm:2:");
    assert_contains(ran.out, "  1+all  p.scm:3:");
    assert_contains(ran.out, "  map  (prelude)");
    cr_assert_leq(strings_split(ran.out, '\n').count, 41);
}

Test(profile, a_pair_made_after_a_deep_call_is_charged_to_the_place_that_makes_it) {
    static const char *const variants[][2] = {{"c3", "1600"}, {"c2", "4800"}};
    scratch_file("down.lam", "down := \\k. if k == 0 then []\nelse cons k (!down (k - 1))");
    for (size_t i = 0; i < LENGTH(variants); i++) {
        json_t *profile = json_of("profile", string_format("-v %s down.lam 100", variants[i][0]));
        json_int_t bytes = integer_at(item_of(profile, "places", "text", "cons k"), "bytes");
        cr_assert_str_eq(string_format("%lld", bytes), variants[i][1]); // c2 holds operands too
        json_decref(profile);
    }
}

Test(profile, a_loop_still_takes_no_stack) {
    scratch_file("loop.lam", "loop := \\n. if n == 0 then 0 else !loop (n - 1)");
    assert_exit(shell("varelim profile -v c2 --stack 2M loop.lam 300000"), 0);
    assert_exit(shell("varelim profile -v c3 --stack 2M loop.lam 300000"), 0);
}

Test(profile, it_fits_a_screen_and_its_rules_can_be_pasted) {
    Ran ran = shell("varelim profile -v c2 queens-imp 5 | tee profile.txt");
    Strings lines = strings_split(ran.out, '\n');
    cr_assert_leq(lines.count, 40);
    cr_assert_leq(atoi(shell("LC_ALL=C.UTF-8 wc -L <profile.txt").out), 100);
    shell("{ sed -n '/^-- /,$p' profile.txt; echo 'include c2'; } >pasted.rules");
    cr_assert_str_eq(shell("grep -c '^rule ' pasted.rules").out, "3\n");
    assert_exit(shell("varelim prove pasted.rules"), 0);
    json_t *before = json_of("run --stats", "-v c2 queens-imp 5");
    json_t *after = json_of("run --stats", "-v pasted.rules queens-imp 5");
    cr_assert_str_eq(string_at(after, "value"), "10");
    cr_assert_lt(integer_at(json_object_get(after, "counts"), "applications"),
                 integer_at(json_object_get(before, "counts"), "applications") * 3 / 4);
    json_decref(before);
    json_decref(after);
}

Test(profile, an_argument_has_places_of_its_own_and_output_is_left_out) {
    json_t *profile = json_of("profile", "-e '\\f. map f [1, 2, 3]' '\\x. print x'");
    const json_t *place = item_of(profile, "places", "text", "print x");
    cr_assert_str_eq(string_at(place, "file"), "<argument 1>");
    cr_assert_eq(integer_at(place, "entries"), 2 * 3);
    json_decref(profile);
}

Test(profile, what_cannot_be_profiled_is_refused_with_the_reason) {
    static const struct {
        const char *arguments;
        int exit_code;
        const char *reason;
    } cases[] = {
        {"-v fused fib-imp 5", 2, "is not a set of rules"},
        {"-v c2:host=ocaml fib-imp 5", 2, "in C only"},
        {"-e '(\\x. 1 / x) 0'", 1, "division by zero"},
        {"--timeout 0.05 -e '(\\x. x x) (\\x. x x)'", 3, "time"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = shell("varelim profile %s", cases[i].arguments);
        assert_exit(ran, cases[i].exit_code);
        assert_contains(ran.err, cases[i].reason);
    }
    assert_contains(shell("varelim profile -e 1").out, "No rule was found");
}
