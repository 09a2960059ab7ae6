#include <stdint.h>

#include "harness/cli/command.h"
#include "harness/discover/batch.h"

static int run(const Arguments *arguments) {
    require_operands(arguments, 2, SIZE_MAX);
    batch_run(&arguments->operands);
    return 0;
}

static const Command batch = {
    .name = BATCH_COMMAND,
    .operands = "POOL COUNT [PROGRAM SIZE POSITIONS]...",
    .summary = "make the runs that `discover` counts",
    .example = "varelim batch c2 0 fib-omega.lam 10 ''",
    .run = run,
};
REGISTER_COMMAND(batch)
