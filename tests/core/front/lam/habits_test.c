#include "tests/support/support.h"

// A program, and a part of its hint.
typedef const char *const Case[2];

static void assert_hints(Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Evaluation evaluation = evaluate("classic", cases[i][0]);
        const char *hint = strstr(evaluation.message, "\nhint: ");
        cr_expect(evaluation.status == STATUS_INPUT && hint && strstr(hint, cases[i][1]),
                  "no hint of %s in:\n%s", cases[i][1], evaluation.message);
    }
}

Test(habits, a_definition_is_shown_with_let) {
    static Case cases[] = {
        {"id = \\x. x\nid 1", "`=` without `let`"},
        {"compose f g x = f (g x)", "`=` without `let`"},
        {"let a = 1\nb = 2\nin a + b", "`let a = 1; b = 2 in"},
        {"let a = 1 -- one\n\tb = 2\nin a + b", "`let a = 1; b = 2 in"},
        {"let a = 1 and b = 2 in a", "only `let rec` has `and`"},
        {"let a = 1; in a", "the last definition"},
        {"let x = 1;\nlet y = 2;", "needs its `in`"},
        {"let f n = if n == 0 then 1 else f (n - 1) in f 3", "`let rec"},
        {"let even n = odd n; odd n = even n in even", "`let rec"},
        {"def f(n):\n    return n", "`def` is Python"},
        {"(define (square x) (* x x))", "`define` is Scheme"},
        {"(let ((a 1)) a)", "`let` is Scheme"},
        {"const add = (a, b) => a + b;", "`let` alone"},
        {"let val x = 3 in x end", "`let` alone"},
        {"function f(x) { return x; }", "is JavaScript"},
        {"fun f n = n;", "`fun` is ML"},
        {"let sq x = x * x;;", "`;;`"},
        {"fact :: Int -> Int", "type annotations"},
        {"let add (a : int) = a in add", "type annotations"},
        {"let go (x:xs) = x in go", "one definition"},
        {"letrec f n = f n in 1", "`let rec"},
        {"letrec f n = 1 and g n = 2", "`let rec"},
        {"let area r = pi * r\n  where pi = 3\nin area", "no `where`"},
        {"let is-zero = 1 in 2", "no `-`"},
        {"let r = ref 0 in !r", "`r := 0`"},
        {"import math", "no modules"},
    };
    assert_hints(cases, LENGTH(cases));
}

Test(habits, a_function_is_shown_with_a_backslash) {
    static Case cases[] = {
        {"fun x -> x", "`\\x y. body`"},     {"fn x => x", "`\\x y. body`"},
        {"lambda x. x", "`\\x y. body`"},    {"lambda x: x", "`\\x y. body`"},
        {"(lambda (x) x)", "`\\x y. body`"}, {"x => x + 1", "`\\x y. body`"},
        {"(a, b) => a", "`\\x y. body`"},    {"\\x, y. x", "`\\x y. body`"},
        {"\\ab.a", "`\\a b. a b`"},          {"λf.λx.fx", "`\\a b. a b`"},
    };
    assert_hints(cases, LENGTH(cases));
}

Test(habits, a_comment_is_shown_with_two_dashes) {
    static Case cases[] = {
        {"# one\n1", "`--"},    {"1 # one", "`--"},     {"// one\n1", "`--"},
        {"1 // one", "`--"},    {"; one\n1", "`--"},    {"1 ; one", "`--"},
        {"(* one *) 1", "`--"}, {"/* one */ 1", "`--"}, {"{- one -} 1", "`--"},
    };
    assert_hints(cases, LENGTH(cases));
    scratch_file("mine.rules", "combinator I x = x # identity\n");
    assert_contains(shell("varelim rules mine.rules").err, "a comment starts with `--`");
}

Test(habits, booleans_lists_and_operators_are_shown_in_our_spelling) {
    static Case cases[] = {
        {"True", "`true`"},
        {"#t", "`true`"},
        {"true and false", "`a && b`"},
        {"true or false", "`a || b`"},
        {"!(1 < 2)", "`not a`"},
        {"true ? 1 : 0", "`if test then"},
        {"if (true) { 1 }", "`if test then"},
        {"1 /= 2", "`a != b`"},
        {"1 <> 2", "`a != b`"},
        {"1 === 2", "`==`"},
        {"7 mod 2", "`a % b`"},
        {"7 `mod` 2", "`a % b`"},
        {"2 ** 3", "no power"},
        {"(+ 1 2)", "`a + b`"},
        {"map (*2) []", "no sections"},
        {"not . not", "`compose f g`"},
        {"not $ true", "`f a (g b)`"},
        {"1 : []", "`cons x l`"},
        {"1 :: []", "`cons x l`"},
        {"[1; 2]", "`[1, 2, 3]`"},
        {"'(1 2)", "`[1, 2, 3]`"},
        {"[1..3]", "no ranges"},
        {"[1] ++ [2]", "joins lists"},
        {"[1] @ [2]", "joins lists"},
        {"(car [1])", "`head l`"},
        {"[1].map(not)", "`map f l`"},
    };
    assert_hints(cases, LENGTH(cases));
}

Test(habits, types_and_cases_are_shown_with_data_and_match) {
    static Case cases[] = {
        {"type t = A of int | B in 1", "`data Tree"},
        {"type 'a option = None | Some of 'a", "`data Tree"},
        {"type t = A\nlet x = 1 in x", "`data Tree"},
        {"datatype t = A | B", "`data Tree"},
        {"data T = A of int | B in 1", "bare names"},
        {"data T a = Leaf | Node (T a) a in 1", "bare names"},
        {"data T = A | B\nlet x = A in x", "`in` ends"},
        {"\\l. case l of\n  [] -> 0\n  (x:xs) -> 1", "`match l with"},
        {"\\l. case l of nil => 0 | _ => 1", "`match l with"},
        {"let f = function | [] -> 0 | _ -> 1 in f", "`match l with"},
        {"\\l. match l with [] -> 0 | x :: r -> x end", "list is `cons x l`"},
        {"\\l. match l with (x:r) -> x end", "list is `cons x l`"},
        {"\\n. match n with m when m > 0 -> 1 end", "no guard"},
        {"\\n. match n with 0 | 1 -> 1 end", "one pattern"},
        {"\\n. match n with a, b -> 1 end", "`(a, b)`"},
        {"\\n. match n with\n  0 -> 1\n  _ -> 2\nend", "`|` separates"},
        {"data T = N a b in \\n. match n with N (a, b) -> 1 end", "`Node l k r`"},
        {"match true with True -> 1 end", "`true`"},
        {"fst (1, 2)", "`let (a, b)"},
        {"[|1, 2|]", "`vector n"},
        {"1. +. 2.", "both sides"},
        {"'a'", "double quotes"},
        {"\"a\" ^ \"b\"", "`string_append"},
    };
    assert_hints(cases, LENGTH(cases));
}

Test(habits, a_let_without_in_is_refused_at_the_let) {
    assert_contains(evaluate("classic", "let a = 1\nlet b = 2\n3 + 4").message,
                    "<expression>:2:1: this `let` has no `in`");
    assert_contains(evaluate("classic", "let rec f x = 1\nlet b = 2 in\nb").message,
                    "<expression>:1:1: this `let` has no `in`");
}

Test(habits, one_that_makes_a_valid_program_is_named_when_that_fails) {
    static Case cases[] = {
        {"compose = \\f g x. f (g x)", "`=` without `let`"},
        {"let a = 1\nmap = 2 in a", "`let a = 1; b = 2 in"},
        {"let xs = [1] in xs[0]", "`head l`"},
        {"let f x = x in f -1", "`f (-1)`"},
        {"let done = false in !done", "`not a`"},
        {"[1] + [2]", "joins lists"},
        {"1.5 * 2.0", "`1.0 +. to_float n`"},
        {"let add x y = x + y in 1 + add(1, 2)", "`f a (g b)`"},
        {"head (cons(1, []))", "`f a (g b)`"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Ran ran = shell("varelim run -v classic '%s'", scratch_file("p.lam", cases[i][0]));
        assert_exit(ran, 1);
        assert_contains(ran.err, cases[i][1]);
    }
}

Test(habits, a_plain_mistake_gets_no_hint) {
    static const char *const programs[] = {
        "1 +",
        "(1 + 2",
        "if true then 1",
        "let total = 1 in totla",
        "\\fn x. fn y",
        "-- lambda\noops",
        "let a = 1;\n b = c in b",
        "let a = 1 in\nif c = a then 1 else 2",
    };
    for (size_t i = 0; i < LENGTH(programs); i++) {
        Evaluation evaluation = evaluate("classic", programs[i]);
        cr_assert_eq(evaluation.status, STATUS_INPUT);
        assert_lacks(evaluation.message, "hint");
    }
}

Test(habits, the_keywords_of_other_languages_are_still_names) {
    const char *program = "let fun = 1; lambda where = where; True = 3 in lambda fun + True";
    cr_assert_str_eq(evaluate("classic", program).value, "4");
}
