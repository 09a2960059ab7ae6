#include "core/base/heap.h"
#include "core/front/lam/lexer.h"
#include "tests/support/support.h"

static const char *const headline_variants[] = {"classic", "debruijn", "c2"};

static void assert_limit(Ran ran, const char *message) {
    cr_assert_eq(ran.exit_code, 3, "exit %d: %s", ran.exit_code, ran.err);
    assert_contains(ran.err, message);
}

Test(limits, a_tail_loop_needs_neither_stack_nor_heap) {
    for (size_t i = 0; i < LENGTH(headline_variants); i++) {
        Ran ran = shell("varelim run -v %s --stack 1M --heap 32M -e "
                        "'let rec loop n = if n == 0 then 7 else loop (n - 1) in loop 3000000'",
                        headline_variants[i]);
        cr_assert_str_eq(ran.out, "7\n", "%s: %s", headline_variants[i], ran.err);
    }
}

Test(limits, recursion_goes_a_million_deep_by_default) {
    for (size_t i = 0; i < LENGTH(headline_variants); i++)
        cr_assert_str_eq(evaluate(headline_variants[i],
                                  "let rec f n = if n == 0 then 0 else 1 + f (n - 1) in f 1000000")
                             .value,
                         "1000000");
}

Test(limits, endless_recursion_ends_with_exit_3) {
    assert_limit(shell("varelim run --stack 8M -e 'let rec f n = 1 + f n in f 0'"),
                 "recursion too deep: the stack of 8 MB is full");
}

Test(limits, endless_allocation_ends_with_exit_3) {
    assert_limit(shell("varelim run --heap 32M -e 'let rec f l = f (cons 1 l) in f []'"),
                 "out of memory: the heap of 32 MB is full");
}

Test(limits, an_endless_loop_times_out_and_keeps_its_output) {
    Ran ran = shell("varelim run --timeout 1 -e 'begin print 1; (\\x. x x) (\\x. x x) end'");
    assert_limit(ran, "timed out after 1 s");
    cr_assert_str_eq(ran.out, "1\n");
}

Test(limits, a_small_address_space_is_a_limit_and_not_a_signal) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("the sanitizer needs terabytes of address space");
#endif
    assert_limit(shell("ulimit -v 120000; varelim run -e 'let rec f l = f (cons 1 l) in f []'"),
                 "out of memory: the system refuses");
    assert_limit(
        shell("ulimit -v 120000; varelim run -v debruijn -e 'let rec f n = 1 + f n in f 0'"),
        "recursion too deep");
}

Test(limits, the_process_goes_on_after_a_limit) {
    limits.stack_bytes = 4 << 20;
    limits.heap_bytes = 32 << 20;
    for (int i = 0; i < 3; i++) {
        cr_assert_eq(evaluate("classic", "let rec f n = escape k in 1 + f n in f 0").status,
                     STATUS_DEPTH);
        cr_assert_eq(evaluate("classic", "let rec f l = f (cons 1 l) in f []").status,
                     STATUS_MEMORY);
        cr_assert_str_eq(evaluate("classic", "escape k in map k [5]").value, "5");
    }
}

static const char *repeated(const char *before, size_t count, const char *middle,
                            const char *after) {
    Text text = {0};
    for (size_t i = 0; i < count; i++)
        text_add(&text, before);
    text_add(&text, middle);
    for (size_t i = 0; i < count; i++)
        text_add(&text, after);
    return text_string(&text);
}

Test(limits, deep_nesting_and_long_literals_work) {
    const char *list = string_format("fold (+) 0 [%s]", repeated("1, ", 99999, "1", ""));
    for (size_t i = 0; i < LENGTH(headline_variants); i++) {
        cr_assert_str_eq(evaluate(headline_variants[i], repeated("1 + (", 10000, "1", ")")).value,
                         "10001");
        cr_assert_str_eq(evaluate(headline_variants[i], list).value, "100000");
    }
}

Test(limits, nesting_past_the_limit_is_reported) {
    Evaluation evaluation = evaluate("classic", repeated("- ", MAX_NESTING + 1, "x", ""));
    cr_assert_eq(evaluation.status, STATUS_DEPTH);
    assert_contains(evaluation.message, "nested too deeply");
}

Test(limits, a_list_of_a_million_items_prints) {
    const char *program =
        "let rec f n l = if n == 0 then l else f (n - 1) (cons 7 l) in f 1000000 []";
    cr_assert_str_eq(evaluate("debruijn", program).value,
                     string_format("[%s]", repeated("7, ", 999999, "7", "")));
}

static void count_collections_when_deep(void *collections) {
    enum { STACK_MEGABYTES = 80, GARBAGE_MEGABYTES = 200, OBJECT_BYTES = 1024 };
    char *volatile deep = __builtin_alloca((size_t)STACK_MEGABYTES << 20);
    uint64_t before = heap_usage().collections;
    for (size_t i = 0; i < ((size_t)GARBAGE_MEGABYTES << 20) / OBJECT_BYTES; i++)
        heap_alloc_bytes(OBJECT_BYTES);
    *(uint64_t *)collections = heap_usage().collections - before;
    (void)deep;
}

// Scanning it again and again is what would make runaway recursion slow to end.
Test(limits, a_very_deep_stack_is_scanned_once_for_much_garbage) {
    uint64_t collections;
    succeed(count_collections_when_deep, &collections);
    cr_assert_eq(collections, 1);
}
