#include "harness/cli/input.h"

#include <string.h>
#include <sys/stat.h>

#include "core/support/suggest.h"
#include "core/system/paths.h"

const char *input_program_path(const char *name_or_path) {
    struct stat status;
    bool is_file = stat(name_or_path, &status) == 0 && !S_ISDIR(status.st_mode);
    if (is_file || string_equal(name_or_path, "-"))
        return name_or_path;
    const char *folder = path_directory(name_or_path);
    Strings beside = path_list(folder, ".lam");
    Strings known = path_list(path_shipped("programs"), ".lam");
    if (strings_find(&known, name_or_path) >= 0)
        return path_shipped(string_format("programs/%s.lam", name_or_path));
    if (path_exists(name_or_path))
        return name_or_path; // reading it says why it is no program
    const char *prefix = strchr(name_or_path, '/') ? string_format("%s/", folder) : "";
    for (size_t i = 0; i < beside.count; i++)
        vector_push(&known, string_format("%s%s.lam", prefix, beside.items[i]));
    fail(STATUS_INPUT, "no file or shipped program is named `%s`%s", name_or_path,
         suggest(name_or_path, &known));
}

const Term *input_program(const Arguments *arguments) {
    const char *expression = option_text(arguments, "expression", NULL);
    size_t first_argument = expression ? 0 : 1;
    if (arguments->operands.count < first_argument)
        fail_usage(arguments, "no program: give a file, `-` for standard input, or -e EXPR");
    const Source *source = expression
                               ? source_from_string("<expression>", expression)
                               : source_read(input_program_path(arguments->operands.items[0]));
    const Term *term =
        program_parse(source, dialect_named(option_text(arguments, "dialect", NULL)));
    for (size_t i = first_argument; i < arguments->operands.count; i++) {
        const char *name = string_format("<argument %zu>", i - first_argument + 1);
        source = source_from_string(name, arguments->operands.items[i]);
        term = term_apply(term, program_parse(source, DIALECT_VARELIM));
    }
    return term;
}
