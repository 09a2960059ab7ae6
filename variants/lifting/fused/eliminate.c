// The elimination of variables: from lifted functions to nodes, in one pass over each.
#include <string.h>

#include "variants/lifting/fused/placement.h"
#include "variants/rows.h"

typedef struct {
    Emitter emitter;
    Program *program;
} Elimination;

static void emit_block(Elimination *elimination, Placement placement, const Instruction *block);

static OperandOrigin origin_of(const Elimination *elimination, const Placement *placement,
                               Operand operand) {
    switch (operand.kind) {
    case OPERAND_CONSTANT:
        return (OperandOrigin){OPERAND_CONSTANT, .constant = operand.constant};
    case OPERAND_FUNCTION: {
        const Routine *routine = &elimination->program->routines[operand.function->number];
        return (OperandOrigin){OPERAND_CONSTANT, .constant = (Value)routine->closure};
    }
    case OPERAND_REFERENCE:
        return (OperandOrigin){OPERAND_REFERENCE, .reference = operand.reference};
    default:
        break;
    }
    int holder = placement_find(placement, operand.variable);
    if (holder != NOWHERE)
        return (OperandOrigin){operand.kind, (uint8_t)holder, .offset = operand.offset};
    int32_t slot = elimination->emitter.lives[operand.variable->number].slot;
    return (OperandOrigin){operand.kind, FRAME_REGISTER, slot, .offset = operand.offset};
}

// CLOSURE, a row with no quick path, and SETTLE but for its function and its step, read the frame
// themselves.
static void load_operands(Emitter *emitter, Placement *placement, const Instruction *instruction) {
    if (instruction->operation == OP_ROW && quick_row_of(instruction->row) == ROW_OTHER)
        return;
    for (size_t i = 0; i < instruction->count && instruction->operation != OP_CLOSURE; i++) {
        Operand operand = instruction->operands[i];
        if (operand_has_variable(operand) &&
            (instruction->operation != OP_SETTLE || i == 0 || operand_is_step(operand.kind)))
            placement_load(emitter, placement, operand.variable);
    }
}

// A node whose origins are the reference of `instruction`, if it has one, and its operands.
static Node *emit_node(Elimination *elimination, const Placement *placement, NodeKind kind,
                       const Instruction *instruction) {
    bool has_reference = kind == NODE_GET || kind == NODE_SET;
    Node *node = emit(&elimination->emitter, kind, 0, NULL);
    node->count = (uint32_t)(has_reference + instruction->count);
    node->is_row = instruction->operation == OP_ROW;
    size_t room = node->count + (node->is_row ? ROW_ORIGINS : 0);
    OperandOrigin *origins = NEW_ARRAY(OperandOrigin, room ?: 1);
    for (size_t i = 0; i < node->count; i++)
        origins[i] =
            has_reference && i == 0
                ? (OperandOrigin){OPERAND_REFERENCE, .reference = instruction->reference}
                : origin_of(elimination, placement, instruction->operands[i - has_reference]);
    node->origins = origins;
    node->arity = instruction->arity;
    node->expected = instruction->expected;
    if (instruction->operation == OP_PRIMITIVE || kind == NODE_COMBINE || kind == NODE_TRAVERSE)
        node->host = instruction->host;
    if (node->is_row) {
        node->host = row_intrinsic(instruction->row);
        origins[node->count + ORIGIN_OF_ROW].constant = (Value)instruction->row;
    }
    return node;
}

static int choose_destination(Emitter *emitter, Placement *placement,
                              const Instruction *instruction) {
    if (!instruction->target)
        return RETURN;
    if (instruction->operation == OP_APPEND) // nothing else reads the pair before
        return placement_find(placement, instruction->operands[0].variable);
    return placement_choose(emitter, placement, instruction->target, instruction->position + 1);
}

static void emit_simple(Elimination *elimination, Placement *placement,
                        const Instruction *instruction) {
    static const NodeKind kinds[] = {
        [OP_COPY] = NODE_COPY,         [OP_PRIMITIVE] = NODE_PRIMITIVE, [OP_GET] = NODE_GET,
        [OP_CLOSURE] = NODE_CLOSURE,   [OP_CLIMB] = NODE_CLIMB,         [OP_SETTLE] = NODE_SETTLE,
        [OP_SET] = NODE_SET,           [OP_PATCH] = NODE_STORE,         [OP_COMBINE] = NODE_COMBINE,
        [OP_OPEN] = NODE_OPEN,         [OP_APPEND] = NODE_APPEND,       [OP_FINISH] = NODE_FINISH,
        [OP_TRAVERSE] = NODE_TRAVERSE, [OP_ROW] = NODE_PRIMITIVE,
    };
    Emitter *emitter = &elimination->emitter;
    if (instruction->operation == OP_ROW && instruction->target &&
        emitter->lives[instruction->target->number].use_count == 0) {
        load_operands(emitter, placement, instruction);
        emit_node(elimination, placement, NODE_PRIMITIVE, instruction)->destination = DISCARD;
        return;
    }
    if (instruction->target)
        placement_make_room(emitter, placement, instruction->position + 1);
    load_operands(emitter, placement, instruction);
    int destination = choose_destination(emitter, placement, instruction);
    Node *node = emit_node(elimination, placement, kinds[instruction->operation], instruction);
    node->destination = (uint8_t)destination;
    if (instruction->operation == OP_CLIMB)
        node->number = (uint32_t)instruction->hops;
    if (instruction->operation == OP_CLOSURE) {
        node->number = (uint32_t)instruction->function->number;
        node->arity = (uint8_t)instruction->function->arity;
    }
    if (instruction->target)
        placement_assign(placement, destination, instruction->target);
}

static void link_here(Emitter *emitter, size_t node) {
    emitter->nodes.items[node].number = (uint32_t)emitter->nodes.count;
}

static void emit_nest(Elimination *elimination, Placement *placement, const Instruction *nest) {
    Emitter *emitter = &elimination->emitter;
    uint32_t after = nest->next->position;
    placement_make_room(emitter, placement, after);
    int destination = placement_choose(emitter, placement, nest->target, after);
    size_t index = emitter->nodes.count;
    Node *node = emit(emitter, NODE_NEST, 0, NULL);
    node->destination = (uint8_t)destination;
    node->kept = (uint8_t)(placement_live(emitter, placement, after) & ~(1U << destination));
    Placement inside = *placement;
    inside.end = after;
    emit_block(elimination, inside, nest->nested);
    link_here(emitter, index);
    placement_assign(placement, destination, nest->target);
}

// Emits all of `block` but its last instruction, which it returns.
static const Instruction *emit_prefix(Elimination *elimination, Placement *placement,
                                      const Instruction *block) {
    for (;; block = block->next) {
        placement->position = block->position;
        if (!block->next || block->operation == OP_IF)
            return block;
        if (block->operation == OP_NEST)
            emit_nest(elimination, placement, block);
        else
            emit_simple(elimination, placement, block);
    }
}

// Whether a condition leaves every variable that lives after it where it is.
static bool fits(const Emitter *emitter, const Placement *placement, const Instruction *condition) {
    bool is_at_hand = !condition->next;
    for (size_t i = 0; i < condition->count && is_at_hand; i++)
        is_at_hand = !operand_has_variable(condition->operands[i]) ||
                     placement_find(placement, condition->operands[i].variable) != NOWHERE;
    int room = REGISTER_COUNT -
               __builtin_popcount(placement_live(emitter, placement, condition->position));
    for (; condition->next; condition = condition->next)
        room--;
    return is_at_hand || (!placement->has_frame && room >= 0);
}

// Returns the node that leaves if the condition does not hold. All conditions of an IF leave for
// the same code, so those after the first must not disturb the placement; a DECIDE sees to that.
static size_t emit_condition(Elimination *elimination, Placement *placement,
                             const Instruction *condition, bool is_first) {
    Emitter *emitter = &elimination->emitter;
    if (is_first || fits(emitter, placement, condition)) {
        const Instruction *test = emit_prefix(elimination, placement, condition);
        load_operands(emitter, placement, test);
        emit_node(elimination, placement, NODE_BRANCH, test);
        return emitter->nodes.count - 1;
    }
    const Instruction *test = condition;
    while (test->next)
        test = test->next;
    size_t index = emitter->nodes.count;
    emit(emitter, NODE_DECIDE, 0, NULL)->expected = test->expected;
    Placement inside = *placement;
    inside.end = test->position + 1;
    emit_block(elimination, inside, condition);
    emitter->nodes.items[index].offsets[0] = (int32_t)emitter->nodes.count;
    return index;
}

// Emits the conditions and the first branch.
static void emit_if(Elimination *elimination, Placement *placement, const Instruction *branch) {
    const Instructions *conditions = branch->conditions;
    size_t *exits = NEW_ARRAY(size_t, conditions->count);
    for (size_t i = 0; i < conditions->count; i++)
        exits[i] = emit_condition(elimination, placement, conditions->items[i], i == 0);
    Placement inside = *placement;
    inside.end = branch->otherwise->position;
    emit_block(elimination, inside, branch->next);
    for (size_t i = 0; i < conditions->count; i++)
        link_here(&elimination->emitter, exits[i]);
}

static bool is_known(const Instruction *call) {
    return call->operation == OP_CALL && call->function;
}

// Where each variable of a CALL comes from: argument i is made from xi, and the function from x4,
// unless it is the first argument itself or needs no variable.
static void wanted_operands(const Instruction *call, const Operand *wanted[REGISTER_COUNT]) {
    for (size_t i = 1; i < call->count; i++)
        wanted[i - 1] = &call->operands[i];
    const Operand *function = &call->operands[0];
    bool is_first_argument = !is_known(call) && function->kind == OPERAND_VARIABLE &&
                             call->operands[1].kind == OPERAND_VARIABLE &&
                             function->variable == call->operands[1].variable;
    bool is_static = is_known(call) && function->kind == OPERAND_FUNCTION;
    if (!is_first_argument && !is_static && function->kind != OPERAND_REFERENCE)
        wanted[CLOSURE_REGISTER] = function;
}

// Moves between variables come first; then loads, of which that into x4 gives up the frame.
static void gather(Elimination *elimination, Placement *placement, const Operand *const *wanted) {
    Emitter *emitter = &elimination->emitter;
    int moves[REGISTER_COUNT];
    bool moved[REGISTER_COUNT];
    for (int i = 0; i < REGISTER_COUNT; i++) {
        bool has_variable = wanted[i] && operand_has_variable(*wanted[i]);
        moves[i] = has_variable ? placement_find(placement, wanted[i]->variable) : NOWHERE;
        if (has_variable && i == FRAME_REGISTER && placement->has_frame) {
            placement_save(emitter, placement, wanted[i]->variable);
            moves[i] = NOWHERE;
        }
        moved[i] = moves[i] != NOWHERE;
    }
    emit_moves(emitter, moves);
    for (int i = 0; i < REGISTER_COUNT; i++)
        if (wanted[i] && !moved[i])
            emit_copy(emitter, i,
                      operand_has_variable(*wanted[i])
                          ? frame_origin(emitter, wanted[i]->variable)
                          : origin_of(elimination, placement, *wanted[i]));
}

static OperandOrigin gathered_origin(Operand operand, int holder) {
    if (!operand_has_variable(operand))
        return register_origin(holder);
    return (OperandOrigin){operand.kind, (uint8_t)holder, .offset = operand.offset};
}

static void gather_origins(Elimination *elimination, Placement *placement, const Instruction *call,
                           OperandOrigin *origins) {
    const Operand *wanted[REGISTER_COUNT] = {0};
    wanted_operands(call, wanted);
    gather(elimination, placement, wanted);
    Operand function = call->operands[0];
    if (wanted[CLOSURE_REGISTER])
        origins[0] = gathered_origin(function, CLOSURE_REGISTER);
    else if (function.kind == OPERAND_VARIABLE)
        origins[0] = register_origin(0);
    else
        origins[0] = origin_of(elimination, placement, function);
    for (size_t i = 1; i < call->count; i++)
        origins[i] = gathered_origin(call->operands[i], (int)i - 1);
}

static void emit_call(Elimination *elimination, Placement *placement, const Instruction *call) {
    OperandOrigin *origins = NEW_ARRAY(OperandOrigin, call->count);
    for (size_t i = 0; i < call->count; i++)
        origins[i] = origin_of(elimination, placement, call->operands[i]);
    Node node = {.kind = call->operation == OP_CALL ? NODE_CALL : NODE_RESUME,
                 .host = NO_HOST,
                 .origins = origins,
                 .count = (uint32_t)call->count,
                 .number = call->function ? (uint32_t)call->function->number : 0,
                 .arity = call->arity,
                 .is_direct = is_known(call) && call->operands[0].kind != OPERAND_FIELD};
    if (node.kind != NODE_CALL || !node_moves_arguments(node))
        gather_origins(elimination, placement, call, origins);
    vector_push(&elimination->emitter.nodes, node);
}

static void emit_block(Elimination *elimination, Placement placement, const Instruction *block) {
    while (block) {
        const Instruction *last = emit_prefix(elimination, &placement, block);
        block = NULL;
        if (last->operation == OP_IF) {
            emit_if(elimination, &placement, last);
            block = last->otherwise;
        } else if (operation_is_call(last->operation)) {
            emit_call(elimination, &placement, last);
        } else {
            emit_simple(elimination, &placement, last);
            block = last->operation == OP_COMBINE ? last->nested : NULL;
        }
    }
}

static void emit_function(Elimination *elimination, const Function *function) {
    Placement placement = {.end = UINT32_MAX};
    for (size_t i = 0; i < REGISTER_ARGUMENTS; i++)
        placement.holders[i] = function->parameters[i];
    placement.holders[CLOSURE_REGISTER] = function->self;
    Emitter *emitter = &elimination->emitter;
    emitter->nodes.count = 0;
    emit_block(elimination, placement, function->body);
    Routine *routine = &elimination->program->routines[function->number];
    routine->count = emitter->nodes.count;
    routine->nodes = NEW_ARRAY(Node, emitter->nodes.count);
    memcpy(routine->nodes, emitter->nodes.items, emitter->nodes.count * sizeof(Node));
}

static void link_routine(const Program *program, const Routine *routine) {
    if (routine->closure && !routine->fills)
        routine->closure->body = routine->nodes;
    for (Node *node = routine->nodes; node < routine->nodes + routine->count; node++) {
        if (node->kind == NODE_CLOSURE || node->kind == NODE_RESUME || node->is_direct)
            node->link = program->routines[node->number].nodes;
        if (node->kind == NODE_RESUME)
            node->constant = (Value)program->routines[node->number].closure;
        if (node->kind == NODE_BRANCH || node->kind == NODE_DECIDE || node->kind == NODE_NEST)
            node->link = &routine->nodes[node->number];
        if (node->kind == NODE_DECIDE)
            node->onward = &routine->nodes[node->offsets[0]];
        node_specialise(node);
    }
}

Program *eliminate_variables(const Lifted *lifted) {
    size_t count = lifted->functions.count;
    Program *program = NEW(Program, count, NEW_ARRAY(Routine, count));
    for (size_t i = 0; i < count; i++) {
        const Function *function = lifted->functions.items[i];
        Routine *routine = &program->routines[i];
        *routine = (Routine){.name = function->name, .arity = function->arity};
        if (function->fills) {
            routine->fills = function->fills->number;
            routine->closure = program->routines[routine->fills].closure;
        } else if (function->is_static) {
            routine->closure = function_new(function_codes[function->arity], NULL, 0);
        }
    }
    Elimination elimination = {{.lives = lives_of(lifted)}, program};
    for (size_t i = 0; i < count; i++)
        emit_function(&elimination, lifted->functions.items[i]);
    for (size_t i = 0; i < count; i++)
        link_routine(program, &program->routines[i]);
    return program;
}
