#include "variants/lifting/fused/placement.h"

#include <string.h>

enum { ALL_VARIABLES = (1 << REGISTER_COUNT) - 1, SELECTED = 3 };

static void count_uses(Instruction *instruction, void *data) {
    Life *lives = data;
    for (size_t i = 0; i < instruction->count; i++)
        if (operand_has_variable(instruction->operands[i]))
            lives[instruction->operands[i].variable->number].use_count++;
}

static void record_uses(Instruction *instruction, void *data) {
    Life *lives = data;
    for (size_t i = 0; i < instruction->count; i++) {
        if (!operand_has_variable(instruction->operands[i]))
            continue;
        Life *life = &lives[instruction->operands[i].variable->number];
        life->uses[life->use_count++] = instruction->position;
        if (operation_is_call(instruction->operation) && life->preferred == NOWHERE)
            life->preferred = (int8_t)(i == 0 ? CLOSURE_REGISTER : i - 1);
    }
}

static void walk_program(const Lifted *lifted, void (*visit)(Instruction *, void *), Life *lives) {
    for (size_t i = 0; i < lifted->functions.count; i++)
        block_walk(lifted->functions.items[i]->body, visit, lives);
}

Life *lives_of(const Lifted *lifted) {
    Life *lives = NEW_ARRAY(Life, lifted->variable_count);
    walk_program(lifted, count_uses, lives);
    for (Life *life = lives; life < lives + lifted->variable_count; life++) {
        uint32_t *uses = life->use_count ? NEW_ARRAY(uint32_t, life->use_count) : NULL;
        *life = (Life){.uses = uses, .preferred = NOWHERE};
    }
    walk_program(lifted, record_uses, lives);
    return lives;
}

// The first use of `variable` from `position` on, or UINT32_MAX if it is dead by then.
static uint32_t next_use(const Emitter *emitter, const Placement *placement,
                         const Variable *variable, uint32_t position) {
    if (!variable)
        return UINT32_MAX;
    const Life *life = &emitter->lives[variable->number];
    size_t low = 0;
    for (size_t high = life->use_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (life->uses[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low < life->use_count && life->uses[low] < placement->end ? life->uses[low] : UINT32_MAX;
}

Node *emit(Emitter *emitter, NodeKind kind, size_t count, const OperandOrigin *origins) {
    OperandOrigin *copy = count ? NEW_ARRAY(OperandOrigin, count) : NULL;
    if (copy)
        memcpy(copy, origins, count * sizeof *copy);
    vector_push(&emitter->nodes,
                (Node){.kind = kind, .host = NO_HOST, .origins = copy, .count = (uint32_t)count});
    return &emitter->nodes.items[emitter->nodes.count - 1];
}

void emit_copy(Emitter *emitter, int destination, OperandOrigin origin) {
    emit(emitter, NODE_COPY, 1, &origin)->destination = (uint8_t)destination;
}

OperandOrigin register_origin(int holder) {
    return (OperandOrigin){OPERAND_VARIABLE, (uint8_t)holder};
}

OperandOrigin frame_origin(const Emitter *emitter, const Variable *variable) {
    return (OperandOrigin){OPERAND_FIELD, FRAME_REGISTER,
                           .offset = emitter->lives[variable->number].slot};
}

int placement_find(const Placement *placement, const Variable *variable) {
    for (int holder = 0; holder < REGISTER_COUNT; holder++)
        if (placement->holders[holder] == variable)
            return holder;
    return NOWHERE;
}

unsigned placement_live(const Emitter *emitter, const Placement *placement, uint32_t position) {
    unsigned live = (unsigned)placement->has_frame << FRAME_REGISTER;
    for (int holder = 0; holder < REGISTER_COUNT; holder++)
        if (next_use(emitter, placement, placement->holders[holder], position) != UINT32_MAX)
            live |= 1U << holder;
    return live;
}

static void give_slot(Emitter *emitter, Placement *placement, const Variable *variable) {
    emitter->lives[variable->number].slot = (int32_t)(placement->frame_words++ * sizeof(Value));
    Node *frame = &emitter->nodes.items[placement->frame_node];
    if (frame->number < placement->frame_words)
        frame->number = placement->frame_words;
}

void placement_save(Emitter *emitter, Placement *placement, const Variable *variable) {
    int holder = placement_find(placement, variable);
    if (holder == NOWHERE || placement->saved[holder])
        return;
    give_slot(emitter, placement, variable);
    emit(emitter, NODE_STORE, 2,
         (OperandOrigin[]){frame_origin(emitter, variable), register_origin(holder)});
    placement->saved[holder] = true;
}

void placement_make_room(Emitter *emitter, Placement *placement, uint32_t position) {
    if (placement->has_frame || placement_live(emitter, placement, position) != ALL_VARIABLES)
        return;
    placement->has_frame = true;
    placement->frame_node = (uint32_t)emitter->nodes.count;
    placement->frame_words = FIRST_SLOT;
    emit(emitter, NODE_FRAME, 0, NULL)->destination = FRAME_REGISTER;
    give_slot(emitter, placement, placement->holders[FRAME_REGISTER]);
    placement->holders[FRAME_REGISTER] = NULL;
}

int placement_choose(Emitter *emitter, Placement *placement, const Variable *variable,
                     uint32_t position) {
    int preferred = (int)emitter->lives[variable->number].preferred;
    if (preferred != NOWHERE && !(placement_live(emitter, placement, position) >> preferred & 1))
        return preferred;
    int best = 0;
    uint32_t furthest = 0;
    for (int holder = 0; holder < REGISTER_COUNT - placement->has_frame; holder++) {
        uint32_t use = next_use(emitter, placement, placement->holders[holder], position);
        if (use >= furthest) {
            best = holder;
            furthest = use;
        }
    }
    if (furthest != UINT32_MAX)
        placement_save(emitter, placement, placement->holders[best]);
    return best;
}

void placement_assign(Placement *placement, int holder, const Variable *variable) {
    placement->holders[holder] = variable;
    placement->saved[holder] = false;
}

void placement_load(Emitter *emitter, Placement *placement, const Variable *variable) {
    if (placement_find(placement, variable) != NOWHERE)
        return;
    int holder = placement_choose(emitter, placement, variable, placement->position);
    emit_copy(emitter, holder, frame_origin(emitter, variable));
    placement->holders[holder] = variable;
    placement->saved[holder] = true;
}

static bool is_pending(const int *wanted, int holder) {
    return wanted[holder] != NOWHERE && wanted[holder] != holder;
}

// Whether a pending move into a variable from `first` on reads `holder`.
static bool is_read(const int *wanted, int holder, int first) {
    for (int other = first; other < REGISTER_COUNT; other++)
        if (is_pending(wanted, other) && wanted[other] == holder)
            return true;
    return false;
}

static bool try_select(Emitter *emitter, int *wanted) {
    OperandOrigin origins[SELECTED];
    int pending = 0;
    for (int holder = 0; holder < SELECTED; holder++) {
        bool moves = is_pending(wanted, holder);
        if (moves && is_read(wanted, holder, SELECTED))
            return false;
        pending += moves;
        origins[holder] = register_origin(moves ? wanted[holder] : holder);
    }
    if (pending < 2)
        return false;
    emit(emitter, NODE_SELECT, SELECTED, origins);
    for (int holder = 0; holder < SELECTED; holder++)
        wanted[holder] = NOWHERE;
    return true;
}

static bool try_copy(Emitter *emitter, int *wanted) {
    for (int holder = REGISTER_COUNT; holder-- > 0;) {
        if (is_pending(wanted, holder) && !is_read(wanted, holder, 0)) {
            emit_copy(emitter, holder, register_origin(wanted[holder]));
            wanted[holder] = NOWHERE;
            return true;
        }
    }
    return false;
}

// Where nothing can be copied, the pending moves are cycles.
static bool try_swap(Emitter *emitter, int *wanted) {
    for (int holder = REGISTER_COUNT; holder-- > 0;) {
        if (!is_pending(wanted, holder))
            continue;
        int partner = wanted[holder];
        emit(emitter, NODE_SWAP, 2,
             (OperandOrigin[]){register_origin(holder), register_origin(partner)});
        wanted[holder] = NOWHERE;
        for (int other = 0; other < REGISTER_COUNT; other++)
            if (wanted[other] == holder)
                wanted[other] = partner;
        return true;
    }
    return false;
}

void emit_moves(Emitter *emitter, int wanted[REGISTER_COUNT]) {
    while (try_select(emitter, wanted) || try_copy(emitter, wanted) || try_swap(emitter, wanted))
        continue;
}
