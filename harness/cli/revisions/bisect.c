#include "harness/revisions/bisect.h"

#include "harness/cli/gate_options.h"
#include "harness/cli/revisions/project_options.h"

static int run_bisect(const Arguments *given) {
    require_operands(given, 2, 3);
    Arguments arguments = *given;
    const Repository *repository = project_enter(&arguments);
    const Commit *good = git_commit(repository, arguments.operands.items[0]);
    const Commit *bad = git_commit(repository, arguments.operands.items[1]);
    GateOptions options = gate_options_of(&arguments);
    return bisect_run(project_of(repository, &arguments, 2, true), good, bad, &options);
}

static const Command bisect = {
    .name = "bisect",
    .rank = 73,
    .operands = "GOOD BAD [SUITE]",
    .summary = "find the first commit that is slower than GOOD",
    .description = PROJECT_DESCRIPTION
    "\nIt searches by the first metric that shows the slowdown. The exit code is 1 if\n"
    "BAD is not slower, and 2 if commits that do not build leave several suspects.",
    .options = (const Option[]){PROJECT_OPTIONS, GATE_OPTIONS, {0}},
    .example = "varelim bisect v1.0 HEAD -v mine.rules -p fib-omega --sizes 22",
    .run = run_bisect,
};
REGISTER_COMMAND(bisect)
