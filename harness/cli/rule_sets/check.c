#include <limits.h>

#include "core/rules/verify/verify.h"
#include "harness/check/verdict.h"
#include "harness/cli/command.h"
#include "harness/prove/soundness.h"

typedef struct {
    const Variant *variant;
    Budget budget;
    CheckResult result;
} Check;

static void check_one(void *data) {
    Check *check = data;
    Text report = {0};
    const Proven *proven = soundness_for_check(check->variant, check->budget.well_typed);
    check->result = check_with_proofs(check->variant, proven, check->budget, &report);
    text_write(&report, stdout);
    fflush(stdout);
}

static int check_all(const Arguments *arguments) {
    require_operands(arguments, 1, SIZE_MAX);
    Budget budget = {(uint64_t)option_integer(arguments, "seed", 0, LONG_MAX, 1),
                     (size_t)option_integer(arguments, "terms", 1, 1000000000, 0),
                     option_given(arguments, "well-typed")};
    VECTOR(const Variant *) variants = {0};
    for (size_t i = 0; i < arguments->operands.count; i++)
        vector_push(&variants, variant_open(arguments->operands.items[i]));
    verify_translations();
    int worst = 0;
    bool incomplete = false;
    for (size_t i = 0; i < variants.count; i++) {
        Check check = {variants.items[i], budget};
        Outcome outcome = attempt(check_one, &check);
        if (outcome.status != STATUS_OK)
            fprintf(stderr, "%s%s\n", outcome.located ? "" : "varelim: ", outcome.message);
        else if (check.result == CHECK_DIFFERED)
            outcome.status = STATUS_WRONG;
        int exit_code = status_exit_code(outcome.status);
        incomplete |= check.result == CHECK_INCOMPLETE;
        worst = exit_code > worst ? exit_code : worst;
    }
    return worst == 0 && incomplete ? soundness_exit_code(SOUNDNESS_UNKNOWN) : worst;
}

static const Command check = {
    .name = "check",
    .rank = 50,
    .operands = "VARIANT...",
    .summary = "test variants against a reference evaluator",
    .description =
        "Compares values, errors and the order of effects on all small terms, on\n"
        "instances of each rule's pattern and on random terms. A difference is shown\n"
        "as a small program with the rule to blame, and the exit code is 1. A set of\n"
        "rules goes through `prove` first, and exits with 3 if a rule is neither proved\n"
        "nor fired by any term. Each step of its translations is verified.",
    .options =
        (const Option[]){
            {"seed", 0, "N", "choose other random terms (default 1)"},
            {"terms", 0, "N", "how many terms to make (default 50000; 2000 for super)"},
            {"well-typed", 0, NULL, "leave out programs that end in a type error, as `prove` can"},
            {0},
        },
    .example = "varelim check c2 mine.rules:pre=auto",
    .run = check_all,
};
REGISTER_COMMAND(check)
