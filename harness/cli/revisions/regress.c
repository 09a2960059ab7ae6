#include "harness/revisions/regress.h"

#include "harness/cli/gate_options.h"
#include "harness/cli/revisions/project_options.h"

static int run_regress(const Arguments *given) {
    require_operands(given, 1, 2);
    Arguments arguments = *given;
    const Repository *repository = project_enter(&arguments);
    const Commit *base = git_commit(repository, arguments.operands.items[0]);
    GateOptions options = gate_options_of(&arguments);
    options.markdown = option_given(&arguments, "markdown");
    return regress_run(project_of(repository, &arguments, 1, true), base, options,
                       option_text(&arguments, "output", NULL));
}

static const Command regress = {
    .name = "regress",
    .rank = 72,
    .operands = "REVISION [SUITE]",
    .summary = "fail if the work tree is slower than a revision, and say why",
    .description = PROJECT_DESCRIPTION
    "\nThe two sides are interleaved, and the exit code is that of `compare`.",
    .options =
        (const Option[]){
            PROJECT_OPTIONS,
            {"built", 0, NULL, "the work tree is built already: measure it in place"},
            GATE_OPTIONS,
            {"markdown", 0, NULL, "print in Markdown"},
            {"output", 'o', "DIR", "keep the results and a summary.md there"},
            {0},
        },
    .example = "varelim regress main -v mine.rules -p fib-omega --sizes 22",
    .run = run_regress,
};
REGISTER_COMMAND(regress)
