// The commands and their options as tab-separated lines, from which the manual page is made and
// the shell completes.
#include "core/system/paths.h"
#include "harness/cli/help.h"

static void describe_options(const Option *option) {
    for (; option && option->name; option++)
        printf("option\t%s\t%s\n", help_option_synopsis(option), option->help);
}

static void describe_command(const Command *command) {
    printf("command\t%s\t%s\t%s\n", command->name, command->summary, command->operands);
    Strings lines = command->description ? strings_split(command->description, '\n') : (Strings){0};
    for (size_t i = 0; i < lines.count; i++)
        printf("text\t%s\n", lines.items[i]);
    describe_options(command->options);
    lines = strings_split(command->example, '\n');
    for (size_t i = 0; i < lines.count; i++)
        printf("example\t%s\n", lines.items[i]);
}

static void describe_shipped(const char *kind, const char *folder, const char *suffix) {
    Strings names = path_list(path_shipped(folder), suffix);
    for (size_t i = 0; i < names.count; i++)
        printf("%s\t%s\n", kind, names.items[i]);
}

static int run(const Arguments *arguments) {
    require_operands(arguments, 0, 0);
    describe_options(common_options);
    Commands commands = command_list();
    for (size_t i = 0; i < commands.count; i++)
        describe_command(commands.items[i]);
    describe_shipped("program", "programs", ".lam");
    describe_shipped("suite", "programs/suites", ".json");
    return 0;
}

static const Command describe = {
    .name = "describe",
    .operands = "",
    .summary = "list commands, options and shipped names for scripts",
    .example = "varelim describe",
    .run = run,
};
REGISTER_COMMAND(describe)
