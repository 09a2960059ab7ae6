// Lists that are filled from the front, traversals, and division by a constant. `classic`, which
// does none of these, says what each program should do.
#include "tests/support/support.h"
#include "tests/variants/lifting/agreement.h"

static const char *const both[] = {"fused", "super"};

// The cases share one load, so that `super` runs the C compiler once. Each sees six integers.
typedef struct {
    const char *const *cases;
    size_t count;
} Cases;

static void require_agreement(void *data) {
    const Cases *all = data;
    Strings programs = {0};
    for (size_t i = 0; i < all->count; i++)
        vector_push(&programs, string_format("\\a b c d e g. %s", all->cases[i]));
    for (size_t v = 0; v < LENGTH(both); v++)
        assert_agrees_with_classic(both[v], &programs);
}

#define AGREE(...)                                    \
    static const char *const cases[] = {__VA_ARGS__}; \
    succeed(require_agreement, &(Cases){cases, LENGTH(cases)})

Test(lifted_lists, a_loop_that_fills_a_list_keeps_values_errors_and_effects) {
    AGREE(
        "let rec f n = if n == 0 then print [9] else cons (print n) (f (n - 1)) in f 3",
        "let rec f n = if n == 0 then true else cons (print n) (f (n - 1)) in f 3",
        "let rec f n = if n == 0 then 1 + f 7 else if n == 7 then 1 else cons n (f (n - 1)) in f 2",
        "let rec f n = cons (print n) (f (n + 1)) in f 4611686018427387901",
        "let rec f n = if n % 2 == 1 then f (n - 1) else if n == 0 then [a] "
        "else cons b (if n > 4 then cons n (f (n - 1)) else f (n - 2)) in f 9",
        "let rec f n = if n == 0 then [] else cons (f (n - 1)) (f (n - 1)) in f 3",
        "let rec f n = if n == 0 then [] else cons (\\u. n + a) (f (n - 1)) in map (\\h. h 0) (f "
        "3)",
        "let rec f x y n = if n == 0 then [x, y] else let p = x + a; q = y + b; r = p * q; "
        "s = r - n in cons (p + q + r + s + x + y) (f q p (n - 1)) in f c d 3",
        "let rec f k n = if n == 0 then k [5] else cons n (f k (n - 1)) in let rec h n = "
        "if n == 0 then escape k in f k 2 else cons (escape k in f k n) (h (n - 1)) in h 2");
}

Test(lifted_lists, a_call_that_only_looks_recursive_leaves_the_loop) {
    AGREE("(\\f. f f) (\\f n. if n == 0 then [] else cons n (f f (n - 1))) 3",
          "(\\f n. cons n (f f (n - 1))) (\\f n. [print n]) 3",
          "(\\f n. cons n (f f (n - 1))) (\\f. begin print 1; \\n. n end) 3",
          "(\\f n. cons n (f f (print n))) (\\f. begin print 1; \\n. [n] end) 3",
          "(\\f n. cons n (f f (n - 1))) 7 true",
          "begin r := \\n. cons n (begin if n == 1 then r := (\\m. [m, m]) else 0; !r (n - 1) end);"
          " !r 3 end",
          "begin r := \\n. cons n (!r (begin if n == 1 then r := (\\m. [m]) else 0; n - 1 end));"
          " !r 3 end",
          "begin r := \\n. if n == 0 then [] else cons n (!r (n - 1)); s := !r; r := 5; !s 2 end");
}

Test(lifted_lists, a_traversal_does_what_the_host_function_does) {
    AGREE("map (\\x. print x + a) [1, 2, true, 4]", "map (\\x. x) 5", "map 5 []", "map 5 [1]",
          "map (print (\\x. x)) (print [1, 2])", "map (\\x y. x) [1]", "map (\\x. x) [] 1",
          "filter (\\x. print x > a) [0, 5, 1, 7, 0]", "filter (\\x. x) [true, 3]",
          "filter (\\x. x) true", "filter null [[], [1]]", "fold (\\s x. print s - x) a [1, 2, 3]",
          "fold (\\s. begin print s; \\x. s + x end) 0 [1, 2]", "fold (\\s x. s) 1 2",
          "fold (\\s x y. y) 1 [2] 3", "fold ((\\k s x. k * s + x) b) 0 [1, 2]",
          "escape k in map (\\x. if x == 2 then k 9 else print x) [1, 2, 3]",
          "let rec depth t = 1 + fold (\\s x. s + x) 0 (map depth t) in depth [[[]], []]");
}

Test(lifted_calls, a_sum_before_a_later_argument_fails_in_its_turn) {
    AGREE("(\\f m. f (m + 1) (print 2)) (\\x y. x) 4611686018427387903",
          "(\\f m. f 1 (m - 1) (print 2)) (\\x. begin print x; \\y z. y end) true",
          "(\\f m. f (m - 1) (m + 1) (print 2)) print 4611686018427387903",
          "(\\m. !never (m + 1) (print 2)) true",
          "begin r := \\x y. x - y; (\\m. !r (m + 1) (begin r := 0; 2 end)) 7 end",
          "begin r := \\x. begin print x; \\y. y end; (\\m. !r (m + 1) (print 2)) 7 end");
}

Test(lifted_lists, a_list_is_filled_without_waiting_calls) {
    assert_lacks(compiled("fused", "let rec f n = cons n (f (n - 1)) in f"), "COMBINE");
    assert_lacks(compiled("fused", "\\f n. cons n (f f (n - 1))"), "COMBINE");
    assert_lacks(compiled("fused", "f := \\n. cons n (!f (n - 1))"), "COMBINE");
    assert_contains(compiled("fused", "\\f g n. cons n (g f f n)"), "COMBINE");
}

Test(lifted_lists, an_endless_list_still_ends_as_a_full_stack) {
    limits.stack_bytes = 4 << 20;
    limits.heap_bytes = 64 << 20;
    const char *down = "let rec f n = if n == 0 then [] else cons n (f (n - 1)) in ";
    for (size_t v = 0; v < LENGTH(both); v++) {
        Evaluation endless = evaluate(both[v], string_format("%sf (-1)", down));
        cr_assert_eq(endless.status, STATUS_DEPTH, "%s", endless.message);
        assert_contains(endless.message, "the stack of 4 MB is full");
        cr_assert_str_eq(evaluate(both[v], string_format("%shead (f 200000)", down)).value,
                         "200000");
    }
}

Test(fused, divides_by_a_constant_as_c_does) {
    static const long divisors[] = {1, 2, 3, 7, 1000, 65536, 2147483647, 2147483648, 4294967297};
    for (size_t i = 0; i < LENGTH(divisors); i++) {
        long k = divisors[i];
        long top = 4294967295 / k * k;
        const long dividends[] = {0,   1,       k - 1,      k,          -k - 1,
                                  top, top - 1, 4294967295, 4294967296, 4611686018427387903};
        for (size_t j = 0; j < LENGTH(dividends); j++) {
            long n = dividends[j];
            const char *program = string_format("(\\n. [n / %ld, n %% %ld]) (%ld)", k, k, n);
            cr_assert_str_eq(evaluate("fused", program).value,
                             string_format("[%ld, %ld]", n / k, n % k), "%s", program);
        }
    }
    assert_contains(evaluate("fused", "(\\n. n % 3) true").message, "type error");
}
