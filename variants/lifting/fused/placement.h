// Which of x0 to x4 holds each variable of a lifted function, and the nodes that keep it so.
//
// A variable stays where it was computed until its last use. When a sixth is needed, x4 becomes a
// frame on the heap for the rest of the block, and the variable whose next use is furthest goes
// there. Every live variable is thus in one of the five or in its slot of the frame.
#pragma once

#include "variants/lifting/fused/node.h"

enum { NOWHERE = -1 };

typedef struct {
    uint32_t *uses; // the positions of the instructions that read it, in order
    uint32_t use_count;
    int32_t slot;     // its offset in the frame, since it was last saved
    int8_t preferred; // where a call will want it, or NOWHERE
} Life;

// The state at one point of the code. Each branch goes on with a copy of its own.
typedef struct {
    const Variable *holders[REGISTER_COUNT];
    bool saved[REGISTER_COUNT]; // whether the frame has the value too
    bool has_frame;
    uint32_t frame_node;
    uint32_t frame_words;
    uint32_t position; // of the current instruction
    uint32_t end;      // of the code that may yet run: a variable lives if it is used before this
} Placement;

typedef struct {
    Life *lives;        // by variable number
    VECTOR(Node) nodes; // the current function's
} Emitter;

Life *lives_of(const Lifted *lifted);

// The new node is valid until the next one is emitted.
Node *emit(Emitter *emitter, NodeKind kind, size_t count, const OperandOrigin *origins);
void emit_copy(Emitter *emitter, int destination, OperandOrigin origin);

OperandOrigin register_origin(int holder);
OperandOrigin frame_origin(const Emitter *emitter, const Variable *variable);

int placement_find(const Placement *placement, const Variable *variable);

// The variables that hold something which is used from `position` on, one bit each.
unsigned placement_live(const Emitter *emitter, const Placement *placement, uint32_t position);

// Makes sure that the frame, which must exist, has the value of `variable`.
void placement_save(Emitter *emitter, Placement *placement, const Variable *variable);

// Brings `variable` back from the frame if it is there only.
void placement_load(Emitter *emitter, Placement *placement, const Variable *variable);

// Opens a frame if all five variables are used from `position` on.
void placement_make_room(Emitter *emitter, Placement *placement, uint32_t position);

// Chooses the place of `variable`, which is first used from `position` on. What is there is saved
// if need be, and can still be read until placement_assign.
int placement_choose(Emitter *emitter, Placement *placement, const Variable *variable,
                     uint32_t position);
void placement_assign(Placement *placement, int holder, const Variable *variable);

// Performs xi = x(wanted[i]) for all i at once, except where that is NOWHERE.
void emit_moves(Emitter *emitter, int wanted[REGISTER_COUNT]);
