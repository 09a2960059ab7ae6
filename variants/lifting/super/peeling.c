#include "variants/lifting/super/peeling.h"

enum { MOST_BASE_CASES = 2 };

typedef struct {
    const Function *function;
    bool recurs;
    bool waits;
} Recursion;

static void look_at(Instruction *instruction, void *data) {
    Recursion *recursion = data;
    Operation operation = instruction->operation;
    recursion->waits |= operation == OP_NEST || operation == OP_COMBINE;
    recursion->recurs |= operation == OP_CALL &&
                         (instruction->may_recur || instruction->function == recursion->function);
}

static bool is_one_step(const Instruction *block) {
    return !block->next && (block->operation == OP_COPY || block->operation == OP_PRIMITIVE);
}

// The other branch, if `block` is a test of one step with a branch of one step.
static const Instruction *after_base_case(const Instruction *block) {
    if (block->operation != OP_IF || block->conditions->count > 1 ||
        !is_one_step(block->conditions->items[0]))
        return NULL;
    return is_one_step(block->otherwise) ? block->next
           : is_one_step(block->next)    ? block->otherwise
                                         : NULL;
}

const Instruction *peeling_rest(const Function *function) {
    Recursion recursion = {function};
    block_walk(function->body, look_at, &recursion);
    const Instruction *rest = function->body;
    for (int peeled = 0; peeled < MOST_BASE_CASES && after_base_case(rest); peeled++)
        rest = after_base_case(rest);
    return recursion.recurs && recursion.waits && rest != function->body ? rest : NULL;
}
