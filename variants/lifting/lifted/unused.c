// The removal of functions, closures and data that inlining or a known field has left unused.
#include "variants/lifting/lifted/builder.h"

typedef struct {
    Functions reached;
    bool *is_reached; // by number
    uint32_t *uses;   // of each variable
} Reach;

static void reach(Reach *state, Function *function) {
    if (function && !state->is_reached[function->number]) {
        state->is_reached[function->number] = true;
        vector_push(&state->reached, function);
    }
}

static void count_uses(Instruction *instruction, void *data) {
    for (size_t i = 0; i < instruction->count; i++)
        if (operand_has_variable(instruction->operands[i]))
            ((Reach *)data)->uses[instruction->operands[i].variable->number]++;
}

static void reach_from(Instruction *instruction, void *data) {
    Reach *state = data;
    while (instruction->target && state->uses[instruction->target->number] == 0 &&
           (instruction->target->maker ||
            (instruction->operation == OP_CLOSURE && instruction->function->is_inlined)))
        *instruction = *instruction->next;
    for (size_t i = 0; i < instruction->count; i++)
        if (instruction->operands[i].kind == OPERAND_FUNCTION)
            reach(state, instruction->operands[i].function);
    if (instruction->operation == OP_CLOSURE)
        reach(state, instruction->function);
}

void unused_remove(Lifted *lifted) {
    Functions *functions = &lifted->functions;
    Reach state = {.is_reached = NEW_ARRAY(bool, functions->count),
                   .uses = NEW_ARRAY(uint32_t, lifted->variable_count)};
    for (size_t i = 0; i < functions->count; i++) {
        block_walk(functions->items[i]->body, count_uses, &state);
        if (!functions->items[i]->is_inlined)
            reach(&state, functions->items[i]);
    }
    for (size_t i = 0; i < state.reached.count; i++)
        block_walk(state.reached.items[i]->body, reach_from, &state);
    size_t kept = 0;
    for (size_t i = 0; i < functions->count; i++) {
        Function *function = functions->items[i];
        function->number = kept;
        if (state.is_reached[i])
            functions->items[kept++] = function;
    }
    functions->count = kept;
}
