// The choice of one member for a node and the next. The next is placed here just as it will be for
// its own member, which it keeps.
#include "fused/families.h"
#include "variants/lifting/fused/forms.h"

static NodeCode pair_with_predicate(Node *node) {
    Form list = place_operand(node, 0, 0);
    if (expectation_of(node) != EXPECT_PAIR || list >= FORM_CONSTANT)
        return NULL;
    Relation next = place_relation(node + 1);
    if (next.left == FORM_FIELD + list)
        return LEFT_ITEM_member(next.host, next.left, next.right);
    if (next.right == FORM_FIELD + list)
        return RIGHT_ITEM_member(next.host, next.left, next.right);
    return NULL;
}

static NodeCode pair_with_relation(Node *node) {
    Relation own = place_relation(node);
    if (own.host != HOST_UNEQUAL || own.right != FORM_CONSTANT || returns_constant(node->link))
        return NULL;
    Relation next = place_relation(node + 1);
    return next.host == HOST_UNEQUAL ? TWO_CASES_member(own.left, next.left, next.right) : NULL;
}

// The one argument that is a field of the variable in its place, if the others are the variables
// in theirs; or else REGISTER_COUNT.
static unsigned walked_argument(Node *call) {
    unsigned walked = REGISTER_COUNT;
    for (unsigned i = 0; i + 1 < call->count; i++) {
        Form form = place_operand(call, 1 + i, i);
        if (form == FORM_FIELD + i && walked == REGISTER_COUNT)
            walked = i;
        else if (form != i)
            return REGISTER_COUNT;
    }
    return walked;
}

static NodeCode pair_with_append(Node *node) {
    Node *next = node + 1;
    if (next->kind != NODE_RESUME && !next->is_direct)
        return NULL;
    return APPEND_LOOP_member(node->destination, place_operand(node, 1, 1), callee_form(next),
                              walked_argument(next));
}

NodeCode node_pair_combinator(Node *node) {
    if (node->kind == NODE_BRANCH && !node->is_row)
        return node->count == 1 ? pair_with_predicate(node) : pair_with_relation(node);
    return node->kind == NODE_APPEND ? pair_with_append(node) : NULL;
}
