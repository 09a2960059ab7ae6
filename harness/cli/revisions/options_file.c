#include "harness/cli/revisions/options_file.h"

#include <ctype.h>
#include <string.h>

#include "core/support/source.h"
#include "core/system/files.h"
#include "core/system/paths.h"

static const char *const commands[] = {"regress", "bisect", "track"};

static bool is_blank(char character) {
    return isspace((unsigned char)character);
}

// Reads the word at `*at`. Nothing is expanded, and a backslash is special only outside '...'.
static const char *read_word(const Source *source, size_t *at) {
    const char *text = source->text;
    Text word = {0};
    char quote = '\0';
    size_t opened = 0;
    for (; text[*at] && (quote || !is_blank(text[*at])); ++*at) {
        char character = text[*at];
        char next = text[*at + 1];
        if (character == quote) {
            quote = '\0';
        } else if (!quote && (character == '\'' || character == '"')) {
            quote = character;
            opened = *at;
        } else if (character == '\\' && next &&
                   (!quote || (quote == '"' && strchr("\"\\$`\n", next)))) {
            ++*at;
            if (next != '\n')
                text_add_char(&word, next);
        } else {
            text_add_char(&word, character);
        }
    }
    if (quote)
        fail_at(source, opened, "this quote is not closed");
    return text_string(&word);
}

static Strings split(const Source *source) {
    Strings words = {0};
    for (size_t at = 0; source->text[at];) {
        if (source->text[at] == '#')
            at += strcspn(source->text + at, "\n");
        else if (is_blank(source->text[at]) || string_starts_with(source->text + at, "\\\n"))
            at++;
        else
            vector_push(&words, read_word(source, &at));
    }
    return words;
}

static const Command *any_command(void) {
    static Command any = {.name = "regress"};
    VECTOR(Option) options = {0};
    for (size_t i = 0; i < LENGTH(commands); i++)
        for (const Option *option = command_named(commands[i])->options; option->name; option++)
            vector_push(&options, *option);
    vector_push(&options, (Option){0});
    any.options = options.items;
    return &any;
}

static void parse(void *data) {
    Arguments *arguments = data;
    *arguments = arguments_parse(any_command(), arguments->words);
    if (arguments->operands.count > 0)
        fail(STATUS_INPUT, "`%s` belongs to no option; a value with spaces needs quotes",
             arguments->operands.items[0]);
}

Arguments options_file_read(const char *folder) {
    const char *path = file_beside(folder, OPTIONS_FILE);
    Strings written = path_exists(path) ? split(source_read(path)) : (Strings){0};
    Strings words = strings_split("varelim regress", ' ');
    for (size_t i = 0; i < written.count; i++)
        vector_push(&words, written.items[i]);
    vector_push(&words, NULL);
    Arguments arguments = {.words = (char **)words.items};
    Outcome outcome = attempt(parse, &arguments);
    if (outcome.status != STATUS_OK)
        fail(outcome.status, "in %s: %s", OPTIONS_FILE, outcome.message);
    return arguments;
}
