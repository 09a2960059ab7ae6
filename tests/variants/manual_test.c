// Keeps docs/variants.md and docs/adding-an-evaluator.md true.
#include <dlfcn.h>

#include "tests/support/support.h"

static const char *page(const char *name) {
    return source_read(path_shipped(string_format("docs/%s.md", name)))->text;
}

static const char *between(const char *text, const char *opening, const char *closing) {
    assert_contains(text, opening);
    const char *start = strstr(text, opening) + strlen(opening);
    assert_contains(start, closing);
    return string_copy(start, (size_t)(strstr(start, closing) - start));
}

enum { NAME = 1, SOURCE, STRATEGY, ENVIRONMENT, PATH, CELLS = PATH + 2 };

static void check_row(const Strings *cells) {
    cr_assert_eq(cells->count, CELLS);
    const char *name = between(cells->items[NAME], "`", "`");
    Evaluation result = evaluate(name, "0");
    cr_assert_eq(result.status, STATUS_OK, "%s", result.message);
    const Evaluator *evaluator = variant_open(name)->evaluator;
    cr_expect_str_eq(between(cells->items[STRATEGY], " ", " "), strategy_name(evaluator->strategy),
                     "the strategy of %s", name);
    const char *path = string_format("variants/%s", between(cells->items[PATH], "`", "`"));
    if (string_ends_with(path, ".rules"))
        cr_expect_str_eq(path_stem(path), name);
    cr_assert(path_exists(path_shipped(path)), "%s is missing", path);
    cr_expect(string_ends_with(path, ".rules") ||
                  strstr(source_read(path_shipped(path))->text, string_format("\"%s\"", name)),
              "%s does not define %s", path, name);
}

Test(manual, the_table_of_variants_is_the_registry) {
    Strings rows = strings_split(between(page("variants"), "---|\n", "\n\n"), '\n');
    Strings names = {0};
    for (size_t i = 0; i < rows.count; i++) {
        Strings cells = strings_split(rows.items[i], '|');
        check_row(&cells);
        vector_push(&names, between(cells.items[NAME], "`", "`"));
    }
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++) {
        const char *name = ((const Evaluator *)all.items[i])->name;
        cr_expect_geq(strings_find(&names, name), 0, "docs/variants.md needs a row for `%s`", name);
    }
    cr_expect_eq(rows.count, all.count);
}

// Compiles `source`, and loads it into this process.
static void load_evaluator(const char *source) {
    scratch_file("example.c", source);
    Ran ran = shell("${CC:-cc} -std=gnu11 -O2 -D_GNU_SOURCE -Wall -Werror -shared -fPIC "
                    "-I\"$SOURCE\" example.c -o example.so");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    cr_assert_not_null(dlopen(string_format("%s/example.so", scratch_folder()), RTLD_NOW), "%s",
                       dlerror());
}

static void assert_tiny_runs_the_language(void) {
    Evaluation result = evaluate("tiny", "let rec f n = if n == 0 then 1 else n * f (n - 1) in "
                                         "begin r := 5; escape k in k (map f [3, !r]) end");
    cr_assert_str_eq(result.value, "[6, 120]", "%s", result.message);
}

Test(manual, the_example_evaluator_registers_itself_and_runs_the_language) {
    load_evaluator(between(page("adding-an-evaluator"), "```c\n", "```"));
    assert_tiny_runs_the_language();
}

// People have copied that file, so it is never edited.
Test(manual, the_example_evaluator_of_the_first_release_works_unchanged) {
    load_evaluator(source_read(path_shipped("tests/variants/released/tiny.c.txt"))->text);
    assert_tiny_runs_the_language();
}

Test(manual, the_headers_of_the_first_release_keep_their_paths_and_stand_alone) {
    static const char *const uses[][2] = {
        {"core/evaluator.h", "Evaluator"},
        {"core/runtime/errors.h", "&error_overflow"},
        {"core/runtime/primitives.h", "&primitive_add"},
        {"core/runtime/higher_order.h", "Value"},
        {"variants/elimination/expr.h", "Expr"},
        {"variants/elimination/stages.h", "Value"},
    };
    for (size_t i = 0; i < LENGTH(uses); i++) {
        scratch_file("user.c", string_format("#include \"%s\"\nint n = sizeof(%s);\n", uses[i][0],
                                             uses[i][1]));
        Ran ran = shell("${CC:-cc} -std=gnu11 -D_GNU_SOURCE -Wall -Werror -fsyntax-only "
                        "-I\"$SOURCE\" user.c");
        cr_expect_eq(ran.exit_code, 0, "%s", ran.err);
    }
}
