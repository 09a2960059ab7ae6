#include "harness/cli/help.h"

#include <string.h>

void help_overview(FILE *stream) {
    fputs("varelim: which way of running a λ-term is fastest, and is it correct?\n\n"
          "Usage: varelim COMMAND [OPTION...]\n"
          "       varelim --version\n\nCommands:\n",
          stream);
    Commands commands = command_list();
    for (size_t i = 0; i < commands.count; i++) {
        const Command *command = commands.items[i];
        fprintf(stream, "  %-9s %s\n", command->name, command->summary);
    }
    fputs("\nExample:\n  varelim run -v c2 fib-omega 20\n\n"
          "`varelim COMMAND --help` describes a command.\n",
          stream);
}

const char *help_option_synopsis(const Option *option) {
    return string_format("%s--%s%s%s", option->letter ? string_format("-%c, ", option->letter) : "",
                         option->name, option->argument ? " " : "",
                         option->argument ? option->argument : "");
}

void help_command(const Command *command) {
    enum { COLUMN = 24 };
    printf("varelim %s: %s\n\nUsage: varelim %s [OPTION...]%s%s\n\n", command->name,
           command->summary, command->name, *command->operands ? " " : "", command->operands);
    if (command->description)
        printf("%s\n\n", command->description);
    puts("Options:");
    Options options = command_options(command);
    for (size_t i = 0; i < options.count; i++) {
        const Option *option = options.items[i];
        const char *synopsis = help_option_synopsis(option);
        if (strlen(synopsis) > COLUMN) {
            printf("  %s\n", synopsis);
            synopsis = "";
        }
        printf("  %-*s %s\n", COLUMN, synopsis, option->help);
    }
    printf("\nExample:\n  %s\n", command->example);
}
