// Follows docs/tutorial.md. A `rules` block is the new text of mine.rules. In a `console` block, a
// line after `$ ` is run, and each line below it must be in what it prints, unless it holds "...".
#include "tests/support/support.h"

Test(tutorial, every_command_prints_what_the_page_shows) {
    Vector lines = vector_split(shell("cat \"$SOURCE/docs/tutorial.md\"").out, '\n');
    const char *block = "";
    Text file = {0};
    const char *printed = "";
    size_t commands = 0;
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        if (string_starts_with(line, "```")) {
            if (string_equal(block, "rules"))
                scratch_file("mine.rules", text_string(&file));
            block = line + strlen("```");
            file = (Text){0};
        } else if (string_equal(block, "rules")) {
            text_format(&file, "%s\n", line);
        } else if (string_equal(block, "console") && string_starts_with(line, "$ ")) {
            Ran ran = shell("{ %s; } 2>&1", line + strlen("$ "));
            printed = ran.out;
            bool shows_output = !string_starts_with(lines.items[i + 1], "```");
            cr_assert(ran.exit_code == 0 || shows_output, "%s:\n%s", line, printed);
            commands++;
        } else if (string_equal(block, "console") && !strstr(line, "...")) {
            assert_contains(printed, line);
        }
    }
    cr_assert_geq(commands, 10);
}
