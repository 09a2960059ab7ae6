// The members that do the work of two nodes, with operands that pass or fail in either of the two.
#include "tests/support/support.h"
#include "tests/variants/lifting/agreement.h"

static const char *const signs[] = {"==", "!=", "<", "<=", ">", ">="};

// The call goes through a reference, so that nothing is known of the arguments.
static void add_calls(Strings *programs, const char *function, const char *const *arguments) {
    for (; *arguments; arguments++)
        vector_push(programs,
                    string_format("\\a b c d e g. begin r := %s; !r %s end", function, *arguments));
}

static void require_agreement(const Strings *programs) {
    size_t values = assert_agrees_with_classic("fused", programs);
    cr_assert(values > programs->count / 4 && values < programs->count, "%zu of %zu give a value",
              values, programs->count);
}

static void compare_heads(void *unused) {
    (void)unused;
    static const char *const others[] = {"x", "4", "true", "head l", "x + 1"};
    static const char *const arguments[] = {"[] 4", "[3] 4",    "[4] 4",    "[5, 4] 4", "[] true",
                                            "7 4",  "[true] 4", "[4] true", NULL};
    Strings programs = {0};
    for (size_t i = 0; i < LENGTH(signs) * LENGTH(others) * 2; i++) {
        const char *sign = signs[i % LENGTH(signs)], *other = others[i / LENGTH(signs) / 2];
        bool head_first = i / LENGTH(signs) % 2;
        add_calls(
            &programs,
            string_format("\\l x. if null l then x else if %s %s %s then l else !r (tail l) x",
                          head_first ? "head l" : other, sign, head_first ? other : "head l"),
            arguments);
    }
    require_agreement(&programs);
}

Test(fused_pairs, the_end_of_a_list_and_a_comparison_of_its_head) {
    succeed(compare_heads, NULL);
}

static void compare_twice(void *unused) {
    (void)unused;
    static const char *const seconds[] = {"y == 0", "0 == y", "x == y", "y != 2", "y == true"};
    static const char *const arguments[] = {"0 0", "0 true", "1 0",    "1 1",
                                            "2 2", "true 0", "1 true", NULL};
    Strings programs = {0};
    for (size_t i = 0; i < LENGTH(seconds) * LENGTH(signs); i++)
        add_calls(&programs,
                  string_format("\\x y. if x %s 0 then y else if %s then x else "
                                "if x > 5 then [x, y] else !r (x + 3) y",
                                signs[i % LENGTH(signs)], seconds[i / LENGTH(signs)]),
                  arguments);
    require_agreement(&programs);
}

Test(fused_pairs, two_tests_for_equality) {
    succeed(compare_twice, NULL);
}

// The long list outlasts a free list, so that the loop is left for the general combinator too.
static void copy_lists(void *unused) {
    (void)unused;
    static const char *const functions[] = {
        "\\l x. if null l then x else cons (head l) (!r (tail l) x)",
        "\\l x. if null l then x else cons (head l + 1) (!r (tail l) x)",
        ("\\l x. if null l then x else begin if head l == 2 then r := (\\m y. [m]) else 0; "
         "cons (head l) (!r (tail l) x) end"),
        "\\l x. let rec f m = if null m then x else cons (head m) (f (tail m)) in f l",
        "\\l x. let rec f y m = if null m then y else cons y (f y (tail m)) in f x l",
        "(\\f. f f) (\\f l x. if null l then x else cons (head l) (f f (tail l) x))",
        "(\\f l x. if null l then x else cons (head l) (f f (tail l) x)) (\\f l x. cons x l)",
    };
    static const char *const arguments[] = {
        "[] []",
        "[1, 2, 3, 4] [9]",
        "[1, 3, 5] 9",
        "[1, 3, true] []",
        "7 []",
        "(let rec down n = if n == 0 then [] else cons n (down (n - 1)) in down 3000) [0]",
        NULL};
    Strings programs = {0};
    for (size_t i = 0; i < LENGTH(functions); i++)
        add_calls(&programs, functions[i], arguments);
    require_agreement(&programs);
}

Test(fused_pairs, an_item_appended_and_the_call_for_the_next) {
    succeed(copy_lists, NULL);
}
