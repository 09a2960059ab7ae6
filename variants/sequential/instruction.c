// From Λk to instructions. Joining combinators saves dispatches and changes no count.
#include "variants/sequential/instruction.h"

#include <assert.h>

typedef struct {
    bool copied;
    Layout layout;
} Target;

// The instruction being made, and the combinators not yet taken.
typedef struct {
    const Target *target;
    SequentialInstruction *made;
    SequentialInstruction *last; // `made`, unless that needs a second one
    const Expression *code;
} Selection;

static const SequentialInstruction *assemble(const Target *target, const Expression *code);

// A swap between two stacks does nothing (section 5.2), and so is no transition.
static int transitions_of(const Expression *node, Layout layout) {
    switch (node->kind) {
    case SEQ_SWAP_SE:
        return layout.s == layout.e;
    case SEQ_SWAP_KE:
        return layout.k == layout.e;
    case SEQ_CLOSURE:
        return 2 + (node->copy != NULL);
    case SEQ_GRAB_K:
        return 1 + (node->copy != NULL);
    default:
        return 1;
    }
}

static const Expression *take(Selection *selection) {
    const Expression *node = selection->code;
    selection->made->transitions += transitions_of(node, selection->target->layout);
    selection->code = node->second;
    return node;
}

static bool accept(Selection *selection, SequentialKind kind) {
    return expression_is(selection->code, kind) && take(selection);
}

static bool is_leaf(const Expression *node) {
#define X(leaf) expression_is(node, SEQ_##leaf) ||
    return LEAVES(X) false;
#undef X
}

static Opcode leaf_opcode(SequentialInstruction *made, const Expression *leaf) {
    switch (leaf->kind) {
    case SEQ_QUOTE:
        made->constant = leaf->constant;
        return OP_QUOTE;
    case SEQ_FETCH:
        made->reference = leaf->reference;
        return OP_FETCH;
    case SEQ_ACCESS:
        made->index = leaf->index;
        return OP_ACCESS;
    default:
        made->index = (uint32_t)leaf->slot;
        return OP_GET;
    }
}

static Opcode select_leaf_use(Selection *selection) {
    Opcode leaf = leaf_opcode(selection->made, take(selection));
    if (accept(selection, SEQ_APPCLOS))
        return leaf + LEAF_CALL;
    return leaf + (accept(selection, SEQ_RTS) ? LEAF_RETURN : LEAF_ALONE);
}

static Opcode primitive_opcode(const Expression *primitive) {
    static const Opcode opcodes[HOST_COUNT] = {
#define X(identifier, name, function) [HOST_##identifier] = OP_##identifier,
        UNARY_HOSTS(X) BINARY_HOSTS(X)
#undef X
    };
    return opcodes[primitive->host->id];
}

// After `dupl_e ∘ earlier ∘ swap_se`: takes `leaf ∘ prim` if the right operand is a constant, as in
// n - 1. That becomes the left operand's leaf, then the primitive with the constant in it.
static bool accept_constant_operation(Selection *selection, const Expression *earlier) {
    const Expression *later = selection->code;
    if (!is_leaf(later) || !expression_is(later->second, SEQ_PRIMITIVE))
        return false;
    const Expression *primitive = later->second;
    const Expression *right = primitive->reversed ? earlier : later;
    if (primitive->host->arity != 2 || right->kind != SEQ_QUOTE)
        return false;
    take(selection);
    take(selection);
    selection->last = NEW(SequentialInstruction, (uint8_t)(primitive_opcode(primitive) + 1),
                          .constant = right->constant);
    selection->made->next = selection->last;
    return true;
}

static Opcode select_after_dupl(Selection *selection) {
    if (is_leaf(selection->code) && expression_is(selection->code->second, SEQ_SWAP_SE)) {
        const Expression *earlier = take(selection);
        const Expression *later = take(selection)->second;
        if (accept_constant_operation(selection, earlier))
            return leaf_opcode(selection->made, later->second->reversed ? later : earlier);
        return leaf_opcode(selection->made, earlier) + LEAF_PUSH;
    }
    if (!expression_is(selection->code, SEQ_PUSH_K))
        return OP_DUPL;
    selection->made->code = assemble(selection->target, take(selection)->first);
    take(selection); // swap_ke
    return OP_DUPL_PUSH_K;
}

// The start of a closure's code: the second Copy if there is one, then bind or pop_se.
static const SequentialInstruction *assemble_entry(const Target *target,
                                                   const Expression *closure) {
    const Expression *body = closure->first;
    return NEW(SequentialInstruction, target->copied ? OP_OPEN_COPIED : OP_OPEN_SHARED,
               .binds = body->kind == SEQ_BIND, .transitions = 1 + target->copied,
               .next = assemble(target, body->second), .copy = closure->copy);
}

static const SequentialInstruction *assemble_definitions(const Target *target,
                                                         const Expression *definition) {
    const SequentialInstruction *first = NULL;
    for (const SequentialInstruction **link = &first; definition; definition = definition->second) {
        SequentialInstruction *close = (SequentialInstruction *)assemble(target, definition->first);
        *link = close;
        link = &close->next;
    }
    return first;
}

static void select_branches(Selection *selection, const Expression *cond) {
    selection->made->code = assemble(selection->target, cond->other);
    selection->code = cond->first;
}

// The combinators whose instruction depends on the form of environments.
static Opcode select_environment(Selection *selection, const Expression *node) {
    const Target *target = selection->target;
    SequentialInstruction *made = selection->made;
    if (node->kind == SEQ_BIND || node->kind == SEQ_REC_E) {
        made->index = (uint32_t)node->slot;
        if (node->kind == SEQ_BIND)
            return target->copied ? OP_BIND_COPIED : OP_BIND_SHARED;
        made->code = assemble_definitions(target, node->first);
        return target->copied ? OP_REC_COPIED : OP_REC_SHARED;
    }
    made->code = assemble_entry(target, node);
    made->copy = node->copy;
    if (node->kind == SEQ_CLOSURE)
        return target->copied ? OP_CLOSE_COPIED : OP_CLOSE_SHARED;
    assert(node->kind == SEQ_GRAB_K);
    return target->copied ? OP_GRAB_COPIED : OP_GRAB_SHARED;
}

static Opcode select_opcode(Selection *selection) {
    if (is_leaf(selection->code))
        return select_leaf_use(selection);
    if (selection->code->kind == SEQ_PRIMITIVE)
        return primitive_opcode(take(selection));
    const Expression *node = take(selection);
    switch (node->kind) {
    case SEQ_DUPL_E:
        return select_after_dupl(selection);
    case SEQ_SWAP_SE:
        if (!expression_is(selection->code, SEQ_COND))
            return OP_SWAP;
        select_branches(selection, take(selection));
        return OP_SWAP_COND;
    case SEQ_COND:
        select_branches(selection, node);
        return OP_COND;
    case SEQ_PUSH_K:
        selection->made->code = assemble(selection->target, node->first);
        take(selection); // swap_ke
        return OP_PUSH_K;
    case SEQ_MARK:
        take(selection); // swap_se
        return OP_MARK;
    case SEQ_ASSIGN:
        selection->made->reference = node->reference;
        return OP_ASSIGN;
    case SEQ_POP:
        selection->made->binds = !node->synthetic;
        return OP_POP;
    case SEQ_RTS:
        return OP_RTS;
    case SEQ_APPCLOS:
        return OP_APPCLOS;
    case SEQ_APPCLOS_L:
        return OP_APPCLOS_L;
    case SEQ_REGRAB:
        return OP_REGRAB;
    default:
        return select_environment(selection, node);
    }
}

static const SequentialInstruction *assemble(const Target *target, const Expression *code) {
    const SequentialInstruction *first = NULL;
    const SequentialInstruction **link = &first;
    while (code) {
        SequentialInstruction *made = NEW(SequentialInstruction, .opcode = 0);
        Selection selection = {target, made, made, code};
        made->opcode = (uint8_t)select_opcode(&selection);
        *link = made;
        link = &selection.last->next;
        code = selection.code;
    }
    return first;
}

const SequentialInstruction *instructions_assemble(const Expression *code, Abstraction abstraction,
                                                   Layout layout) {
    Target target = {abstraction == ABSTRACTION_AC, layout};
    return assemble(&target, code);
}
