// Follows the pages that show a session. A `rules` block is the new text of mine.rules. In a
// `console` block, a line after `$ ` is run, and the lines below it are all that it prints; "..."
// stands for any text. The command must succeed, unless it ends in a comment such as "# exits 1".
#include <fnmatch.h>
#include <stdlib.h>

#include "tests/support/support.h"

static bool matches(const char *shown, const char *printed) {
    Text pattern = {0};
    while (*shown) {
        bool elided = string_starts_with(shown, "...");
        if (elided)
            text_add(&pattern, "*");
        else
            text_format(&pattern, "%s%c", strchr("*?[\\", *shown) ? "\\" : "", *shown);
        shown += elided ? strlen("...") : 1;
    }
    return fnmatch(text_string(&pattern), printed, 0) == 0;
}

// Returns the text up to `end`, or all of it, and moves `*rest` past that.
static const char *take_until(const char **rest, const char *end) {
    const char *start = *rest;
    const char *found = strstr(start, end);
    size_t length = found ? (size_t)(found - start) : strlen(start);
    *rest = start + length + (found ? strlen(end) : 0);
    return string_copy(start, length);
}

// `example` is a command and the lines below it.
static void run_example(const char *example) {
    const char *command = take_until(&example, "\n");
    const char *shown = *example ? string_format("%s\n", example) : "";
    cr_assert(!*shown || strspn(shown, ". \n") < strlen(shown), "%s shows nothing", command);
    const char *comment = strstr(command, "# exits ");
    long exit_code = comment ? strtol(comment + strlen("# exits "), NULL, 10) : 0;
    Ran ran = shell("exec 2>&1\n%s", command);
    cr_expect_eq(ran.exit_code, exit_code, "%s exits %d:\n%s", command, ran.exit_code, ran.out);
    cr_expect(matches(shown, ran.out), "%s prints:\n%sand not:\n%s", command, ran.out, shown);
}

// Returns the number of commands.
static size_t follow(const char *page) {
    size_t commands = 0;
    const char *rest = source_read(path_shipped(page))->text;
    for (take_until(&rest, "\n```"); *rest; take_until(&rest, "\n```")) {
        const char *kind = take_until(&rest, "\n");
        const char *block = take_until(&rest, "\n```");
        if (string_equal(kind, "rules"))
            scratch_file("mine.rules", string_format("%s\n", block));
        if (string_equal(kind, "console"))
            for (take_until(&block, "$ "); *block; commands++)
                run_example(take_until(&block, "\n$ "));
    }
    return commands;
}

Test(tutorial, every_command_prints_what_the_page_shows) {
    cr_assert_geq(follow("docs/tutorial.md"), 10);
}

Test(tutorial, the_examples_of_the_other_pages_are_true) {
    cr_assert_geq(follow("README.md"), 4);
    cr_assert_geq(follow("docs/graph.md"), 1);
    cr_assert_geq(follow("docs/language.md"), 2);
    cr_assert_geq(follow("docs/elimination.md"), 3);
    cr_assert_geq(follow("docs/variants.md"), 1);
    cr_assert_geq(follow("docs/normal-forms.md"), 4);
    cr_assert_geq(follow("docs/lazy.md"), 1);
    cr_assert_geq(follow("docs/saturated.md"), 2);
}

Test(tutorial, only_dots_stand_for_other_text) {
    cr_assert(matches("a\n...\nz: ...\n", "a\nb\nc\nz: 1\n"));
    cr_assert(matches("\\x. [x * x]\n", "\\x. [x * x]\n"));
    cr_assert_not(matches("x * x\n", "x + x\n"));
    cr_assert_not(matches("rule w: ...\n", "rule b: 1\n"));
    cr_assert_not(matches("42\n", "142\n"));
    cr_assert_not(matches("a\n...\nz\n", "z\nb\na\n"));
    cr_assert_not(matches("", "warning\n"));
}
