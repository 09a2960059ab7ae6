// --help, from the descriptions of the commands.
#pragma once

#include "harness/cli/command.h"

void help_overview(FILE *stream);
void help_command(const Command *command);

// "-v, --variant VARIANT".
const char *help_option_synopsis(const Option *option);
