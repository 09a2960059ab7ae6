#include "harness/cli/command.h"

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/support/suggest.h"
#include "core/system/paths.h"

static const Command *commands[32];
static size_t command_count;

const Option common_options[] = {
    {"stack", 0, "SIZE", "the limit on the stack, such as 64M (default 1G)"},
    {"heap", 0, "SIZE", "the limit on the heap (default 2G)"},
    {"load", 0, "FILE.c", "take host functions from a file that defines varelim_extend"},
    {"help", 'h', NULL, "show this text"},
    {0},
};

void command_add(const Command *command) {
    assert(command_count < LENGTH(commands));
    size_t at = command_count++;
    for (; at > 0 && commands[at - 1]->rank > command->rank; at--)
        commands[at] = commands[at - 1];
    commands[at] = command;
}

Commands command_list(void) {
    Commands listed = {0};
    for (size_t i = 0; i < command_count; i++)
        if (commands[i]->rank > 0)
            vector_push(&listed, commands[i]);
    return listed;
}

const Command *command_named(const char *name) {
    Strings names = {0};
    for (size_t i = 0; i < command_count; i++) {
        if (string_equal(commands[i]->name, name))
            return commands[i];
        if (commands[i]->rank > 0)
            vector_push(&names, commands[i]->name);
    }
    vector_push(&names, "--help");
    vector_push(&names, "--version");
    fail(STATUS_INPUT, "unknown command `%s`%s\nSee `varelim --help`.", name,
         suggest(name, &names));
}

Options command_options(const Command *command) {
    Options options = {0};
    for (const Option *option = command->options; option && option->name; option++)
        vector_push(&options, option);
    for (const Option *option = common_options; option->name; option++)
        vector_push(&options, option);
    return options;
}

void fail_usage(const Arguments *arguments, const char *pattern, ...) {
    Text message = {0};
    va_list values;
    va_start(values, pattern);
    text_format_list(&message, pattern, values);
    va_end(values);
    fail(STATUS_INPUT, "%s\nSee `varelim %s --help`.", text_string(&message),
         arguments->command->name);
}

// The option that `word` names; `*attached` is the value in the same word, or NULL.
static const Option *find_option(const Arguments *arguments, const char *word,
                                 const char **attached) {
    bool is_long = word[1] == '-';
    const char *end = is_long ? strchrnul(word, '=') : word + 2;
    *attached = *end ? end + is_long : NULL;
    const char *written = string_copy(word, (size_t)(end - word));
    Options options = command_options(arguments->command);
    Strings names = {0};
    for (size_t i = 0; i < options.count; i++) {
        const Option *option = options.items[i];
        if (is_long ? string_equal(written + 2, option->name) : word[1] == option->letter)
            return option;
        vector_push(&names, string_format("--%s", option->name));
    }
    const char *shown = is_long ? written : word;
    fail_usage(arguments, "unknown option `%s`%s", shown, suggest(shown, &names));
}

static void check_choice(const Arguments *arguments, const Option *option, const char *value) {
    Strings choices = strings_split(option->argument, '|');
    if (choices.count > 1 && strings_find(&choices, value) < 0)
        fail_usage(arguments, "--%s is one of %s, not `%s`%s", option->name, option->argument,
                   value, suggest(value, &choices));
}

// "-" is standard input and "-3" a number.
static bool looks_like_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

Arguments arguments_parse(const Command *command, char **words) {
    Arguments arguments = {.command = command, .words = words};
    bool only_operands = false;
    for (char **word = words + 2; *word; word++) {
        if (!only_operands && string_equal(*word, "--")) {
            only_operands = true;
        } else if (only_operands || !looks_like_option(*word)) {
            vector_push(&arguments.operands, *word);
        } else {
            const char *value;
            const Option *option = find_option(&arguments, *word, &value);
            if (value && !option->argument)
                fail_usage(&arguments, "--%s takes no value", option->name);
            if (!value && option->argument && !(value = *++word))
                fail_usage(&arguments, "--%s needs a value: %s", option->name, option->argument);
            if (value)
                check_choice(&arguments, option, value);
            vector_push(&arguments.options, option);
            vector_push(&arguments.values, value ? value : "");
        }
    }
    return arguments;
}

static bool is_named(const Arguments *arguments, size_t position, const char *name) {
    return string_equal(arguments->options.items[position]->name, name);
}

const char *option_text(const Arguments *arguments, const char *name, const char *fallback) {
    for (size_t i = arguments->options.count; i-- > 0;)
        if (is_named(arguments, i, name))
            return arguments->values.items[i];
    return fallback;
}

bool option_given(const Arguments *arguments, const char *name) {
    return option_text(arguments, name, NULL) != NULL;
}

long option_integer(const Arguments *arguments, const char *name, long least, long most,
                    long fallback) {
    const char *text = option_text(arguments, name, NULL);
    if (!text)
        return fallback;
    char *end;
    errno = 0;
    long value = strtol(text, &end, 10);
    if (end == text || *end || errno || value < least || value > most)
        fail_usage(arguments, "--%s needs a whole number from %ld to %ld, not `%s`", name, least,
                   most, text);
    return value;
}

double option_number(const Arguments *arguments, const char *name, double least, double most,
                     double fallback) {
    const char *text = option_text(arguments, name, NULL);
    if (!text)
        return fallback;
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= least && value <= most))
        fail_usage(arguments, "--%s needs a number from %g to %g, not `%s`", name, least, most,
                   text);
    return value;
}

size_t option_bytes(const Arguments *arguments, const char *name, size_t fallback) {
    const char *text = option_text(arguments, name, NULL);
    if (!text)
        return fallback;
    char *unit;
    double megabytes = strtod(text, &unit);
    unit += *unit == ' ';
    if (strcasecmp(unit, "G") == 0 || strcasecmp(unit, "GB") == 0)
        megabytes *= 1024;
    else if (*unit && strcasecmp(unit, "M") != 0 && strcasecmp(unit, "MB") != 0)
        megabytes = 0;
    if (!(megabytes >= 1 && megabytes <= 1024 * 1024))
        fail_usage(arguments, "--%s needs a size from 1M to 1024G, not `%s`", name, text);
    return (size_t)megabytes << 20;
}

Strings option_list(const Arguments *arguments, const char *name) {
    Strings list = {0};
    for (size_t i = 0; i < arguments->options.count; i++) {
        if (!is_named(arguments, i, name))
            continue;
        const char *value = arguments->values.items[i];
        Strings pieces = strings_split(value, path_exists(value) ? '\0' : ',');
        for (size_t j = 0; j < pieces.count; j++) {
            if (string_equal(pieces.items[j], ""))
                fail_usage(arguments, "--%s has an empty item in `%s`", name, value);
            vector_push(&list, pieces.items[j]);
        }
    }
    return list;
}

void require_operands(const Arguments *arguments, size_t least, size_t most) {
    const Command *command = arguments->command;
    if (arguments->operands.count < least)
        fail_usage(arguments, "`%s` needs %s", command->name, command->operands);
    if (arguments->operands.count > most)
        fail_usage(arguments, "unexpected `%s`", arguments->operands.items[most]);
}
