#include "core/registry.h"
#include "harness/cli/command.h"

static int run(const Arguments *arguments) {
    require_operands(arguments, 1, 1);
    Text text = {0};
    const char *specification = arguments->operands.items[0];
    const Variant *variant = variant_parse(specification);
    variant_print_rules(&text,
                        variant->evaluator->algorithm ? variant : variant_open(specification));
    text_write(&text, stdout);
    return 0;
}

static const Command rules = {
    .name = "rules",
    .rank = 35,
    .operands = "VARIANT",
    .summary = "print a rule set with its includes and families expanded",
    .description = "VARIANT is a name from `list` or a .rules file, with any modifiers. The rules\n"
                   "come in the order in which they are tried, and the output is a rule file.",
    .example = "varelim rules c2:without=s2",
    .run = run,
};
REGISTER_COMMAND(rules)
