#include <errno.h>
#include <string.h>

#include "core/embed/extension.h"
#include "core/system/build_info.h"
#include "harness/cli/help.h"

typedef struct {
    char **words;
    Arguments arguments; // has a command if one is to run
    int exit_code;
} Invocation;

static void read_command_line(void *data) {
    Invocation *invocation = data;
    char **words = invocation->words;
    const char *first = words[1];
    if (!first) {
        help_overview(stderr);
        invocation->exit_code = status_exit_code(STATUS_INPUT);
    } else if (string_equal(first, "--version")) {
        printf("varelim %s\n", build_info.version);
    } else if (string_equal(first, "help") && words[2]) {
        help_command(command_named(words[2]));
    } else if (string_equal(first, "--help") || string_equal(first, "-h") ||
               string_equal(first, "help")) {
        help_overview(stdout);
    } else {
        Arguments arguments = arguments_parse(command_named(first), words);
        limits.stack_bytes = option_bytes(&arguments, "stack", limits.stack_bytes);
        limits.heap_bytes = option_bytes(&arguments, "heap", limits.heap_bytes);
        if (option_given(&arguments, "help"))
            help_command(arguments.command);
        else
            invocation->arguments = arguments;
    }
}

static void run_command(void *data) {
    Invocation *invocation = data;
    extension_load_inherited();
    Strings files = option_list(&invocation->arguments, "load");
    for (size_t i = 0; i < files.count; i++)
        extension_load(files.items[i]);
    invocation->exit_code = invocation->arguments.command->run(&invocation->arguments);
}

int main(int count, char **words) {
    (void)count;
    Invocation invocation = {.words = words};
    // Two attempts, because the first finds out what size of stack the second runs on.
    Outcome outcome = attempt(read_command_line, &invocation);
    if (invocation.arguments.command)
        outcome = attempt(run_command, &invocation);
    if ((fflush(stdout) != 0 || ferror(stdout)) && outcome.status == STATUS_OK)
        outcome = outcome_of(STATUS_INPUT,
                             string_format("cannot write standard output: %s", strerror(errno)));
    if (outcome.status == STATUS_OK)
        return invocation.exit_code;
    fprintf(stderr, "%s%s\n", outcome.located ? "" : "varelim: ", outcome.message);
    return status_exit_code(outcome.status);
}
