#include "variants/lifting/fused/forms.h"

Form place_operand(Node *node, size_t position, size_t side) {
    OperandOrigin origin = node->origins[position];
    if (origin.kind == OPERAND_CONSTANT) {
        node->constant = origin.constant;
        return FORM_CONSTANT;
    }
    if (origin.slot)
        return FORM_OTHER;
    if (origin.kind == OPERAND_VARIABLE)
        return origin.variable;
    if (origin.kind == OPERAND_FIELD) {
        node->offsets[side] = origin.offset;
        return FORM_FIELD + origin.variable;
    }
    // The difference between two tagged integers is twice that between the integers.
    node->offsets[side] = origin.offset * (step_adds(origin.kind) ? 2 : -2);
    return FORM_SUM + origin.variable;
}

bool place_plain_operands(Node *node) {
    for (size_t i = 0; i < node->count; i++) {
        Form form = place_operand(node, i, 0);
        if (form > FORM_CONSTANT)
            return false;
        ((uint8_t *)&node->offsets[PLACES])[i] = (uint8_t)form;
    }
    return true;
}

Normalised normalised(HostId host) {
    if (host == HOST_UNEQUAL)
        return (Normalised){HOST_EQUAL, .inverted = true};
    bool exchanged = host == HOST_LESS_EQUAL || host == HOST_GREATER;
    bool inverted = host == HOST_LESS_EQUAL || host == HOST_GREATER_EQUAL;
    return (Normalised){exchanged || inverted ? HOST_LESS : host, .exchanged = exchanged,
                        .inverted = inverted};
}

UnaryTest expectation_of(const Node *node) {
    if (node->host == HOST_NULL)
        return node->expected ? EXPECT_EMPTY : EXPECT_PAIR;
    return node->expected ? EXPECT_TRUE : EXPECT_FALSE;
}

bool returns_constant(const Node *node) {
    return node->kind == NODE_COPY && node->destination == RETURN &&
           node->origins[0].kind == OPERAND_CONSTANT;
}

Relation place_relation(Node *node) {
    const Relation none = {(HostId)NO_HOST};
    if (node->kind != NODE_BRANCH || node->count == 1 || !host_is_comparison(node->host))
        return none;
    Normalised how = normalised(node->host);
    if (how.inverted == node->expected) { // not (a < b) is b <= a
        how.exchanged = !how.exchanged;
        how.host = how.host == HOST_LESS ? HOST_LESS_EQUAL : HOST_UNEQUAL;
    }
    how.exchanged &= how.host == HOST_LESS || how.host == HOST_LESS_EQUAL;
    Form left = place_operand(node, how.exchanged, 0);
    Form right = place_operand(node, !how.exchanged, 1);
    if ((left == FORM_CONSTANT || right == FORM_CONSTANT) && !is_integer(node->constant))
        return none;
    return (Relation){how.host, left, right};
}

Callee callee_form(const Node *call) {
    OperandOrigin origin = call->origins[0];
    if (origin.kind == OPERAND_REFERENCE)
        return CALLEE_REFERENCE;
    if (origin.kind == OPERAND_CONSTANT)
        return call->is_direct ? CALLEE_DIRECT : CALLEE_OTHER;
    if (origin.slot)
        return CALLEE_OTHER;
    bool is_x4 = origin.variable == CLOSURE_REGISTER;
    if (call->is_direct)
        return is_x4 ? CALLEE_DIRECT : CALLEE_OTHER;
    return origin.kind != OPERAND_FIELD ? origin.variable : is_x4 ? CALLEE_FIELD : CALLEE_OTHER;
}
