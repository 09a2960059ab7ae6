// A subcommand is one file that fills a Command and ends with REGISTER_COMMAND. Option parsing,
// --help, the manual page and the shell completion all derive from that description.
#pragma once

#include "core/base/limits.h"
#include "core/support/text.h"
#include "core/support/vector.h"

typedef struct {
    const char *name;     // without the dashes
    char letter;          // or 0
    const char *argument; // "SECONDS", or the choices as "time|instructions"; NULL for a flag
    const char *help;
} Option;

typedef VECTOR(const Option *) Options;

typedef struct Command Command;
typedef VECTOR(const Command *) Commands;

typedef struct {
    const Command *command;
    char **words; // the whole command line, ending with NULL
    Strings operands;
    Options options; // in the order given
    Strings values;  // one for each of `options`
} Arguments;

struct Command {
    const char *name;
    int rank;                // place in `varelim --help`; 0 hides a command that is not for users
    const char *operands;    // "PROGRAM [ARG...]"
    const char *summary;     // one line, in lower case
    const char *description; // further lines of at most 80 columns; may be NULL
    const Option *options;   // ends with {0}; may be NULL
    const char *example;     // a command line
    // Returns the exit code. It runs inside an attempt: `fail` reports and exits as its status
    // says.
    int (*run)(const Arguments *arguments);
};

void command_add(const Command *command);

#define REGISTER_COMMAND(descriptor)                                       \
    __attribute__((constructor)) static void register_##descriptor(void) { \
        command_add(&(descriptor));                                        \
    }

// The commands that are for users, by rank.
Commands command_list(void);
const Command *command_named(const char *name);

// Every command takes these too: --stack, --heap, --load, --help.
extern const Option common_options[];

// The command's own options, then the common ones.
Options command_options(const Command *command);

// Parses the words after the command's name. A value outside an option's choices fails.
Arguments arguments_parse(const Command *command, char **words);

bool option_given(const Arguments *arguments, const char *name);

// The last value given, or `fallback`. A value of the wrong form or out of range fails.
const char *option_text(const Arguments *arguments, const char *name, const char *fallback);
long option_integer(const Arguments *arguments, const char *name, long least, long most,
                    long fallback);
double option_number(const Arguments *arguments, const char *name, double least, double most,
                     double fallback);
size_t option_bytes(const Arguments *arguments, const char *name, size_t fallback);

// Every value given, split at commas, unless it names an existing file as it stands.
Strings option_list(const Arguments *arguments, const char *name);

// Fails unless there are between `least` and `most` operands.
void require_operands(const Arguments *arguments, size_t least, size_t most);

// Fails with STATUS_INPUT and a pointer to --help.
_Noreturn void fail_usage(const Arguments *arguments, const char *pattern, ...) PRINTF_LIKE(2, 3);
