// The combinators of a row of the library, and the choice among them.
#include "fused/families.h"
#include "variants/lifting/fused/forms.h"

#define X(word)                                            \
    static Value run_##word(const Node *node, VARIABLES) { \
        QUICKLY(quick_##word, general_row);                \
        if (node->destination == DISCARD)                  \
            GO(node + 1);                                  \
        DELIVER(value);                                    \
    }
QUICK_ROWS(X)
#undef X

// Of a row that has no quick path.
static Value run_body(const Node *node, VARIABLES) {
    const Value held[] = {PASS, node->constant};
    const uint8_t *places = (const uint8_t *)&node->offsets[PLACES];
    Value value = library_call_4((Value)node_row(node), held[places[0]], held[places[1]],
                                 held[places[2]], held[places[3]]);
    DELIVER(value);
}

static Value run_body_on_one(const Node *node, VARIABLES) {
    const Value held[] = {PASS, node->constant};
    Value value =
        library_call_1((Value)node_row(node), held[*(const uint8_t *)&node->offsets[PLACES]]);
    DELIVER(value);
}

HostId row_intrinsic(const Host *row) {
    switch (quick_row_of(row)) {
    // clang-format off
    case ROW_scm_car:           return HOST_HEAD;
    case ROW_scm_cdr:           return HOST_TAIL;
    case ROW_scm_cons:          return HOST_CONS;
    case ROW_scm_add:           return HOST_ADD;
    case ROW_scm_subtract:      return HOST_SUBTRACT;
    case ROW_scm_multiply:      return HOST_MULTIPLY;
    case ROW_scm_quotient:      return HOST_DIVIDE;
    case ROW_scm_remainder:     return HOST_REMAINDER;
    case ROW_scm_same_number:   return HOST_EQUAL;
    case ROW_scm_less:          return HOST_LESS;
    case ROW_scm_less_equal:    return HOST_LESS_EQUAL;
    case ROW_scm_greater:       return HOST_GREATER;
    case ROW_scm_greater_equal: return HOST_GREATER_EQUAL;
    default:                    return (HostId)NO_HOST;
        // clang-format on
    }
}

// It reads only `constant` and PLACES, on which it agrees with a member that falls back on it.
static NodeCode quick_combinator(Node *node, QuickRow row) {
#define X(word) run_##word,
    static const NodeCode any_destination[] = {QUICK_ROWS(X)};
#undef X
    size_t constants = 0;
    for (size_t i = 0; i < node->count; i++)
        constants += node->origins[i].kind == OPERAND_CONSTANT;
    if (node->count > LIBRARY_CALL_OPERANDS || constants > 1 || !place_plain_operands(node))
        return general_row;
    if (row == ROW_OTHER)
        return node->count == 1 ? run_body_on_one : run_body;
    if (node->kind == NODE_BRANCH)
        return any_destination[row];
    return READ_member(row, node->destination) ?: MAKE_member(row, node->destination) ?: any_destination[row];
}

static NodeCode with_constant(Node *node, NodeCode member, Value constant) {
    if (member)
        node->constant = constant;
    return member;
}

static NodeCode question(Node *node, Question asked, size_t position, const void *constant) {
    Form form = place_operand(node, position, 0);
    return with_constant(node, QUESTION_member(asked, node->expected, form), (Value)constant);
}

static NodeCode test_member(Node *node, QuickRow row) {
    const OperandOrigin *origins = node->origins;
    switch (row) {
    case ROW_scm_eq:
        if (origins[1].kind == OPERAND_CONSTANT)
            return question(node, ASK_SAME, 0, (const void *)origins[1].constant);
        return IDENTITY_member(place_operand(node, 0, 0), place_operand(node, 1, 1));
    case ROW_is_cons:
    case ROW_scm_is_pair:
        return question(node, ASK_PAIR, 0, NULL);
    case ROW_scm_is_symbol:
        return question(node, ASK_KIND, 0, &symbol_kind);
    case ROW_is_a:
        if (origins[0].kind != OPERAND_CONSTANT || !constructor_of_tag(origins[0].constant))
            return NULL;
        return question(node, ASK_KIND, 1, constructor_of_tag(origins[0].constant));
    case ROW_sorts_before:
        if (origins[0].kind != OPERAND_CONSTANT || !constructor_of_tag(origins[0].constant))
            return NULL;
        return with_constant(node, SORTED_member(node->expected, place_operand(node, 1, 0)),
                             constructor_of_tag(origins[0].constant)->serial);
    case ROW_scm_is_zero:
        if (origins[0].kind == OPERAND_CONSTANT)
            return NULL;
        node->constant = make_integer(0);
        return RELATION_member(node->expected ? HOST_EQUAL : HOST_UNEQUAL,
                               place_operand(node, 0, 0), FORM_CONSTANT);
    default:
        return NULL;
    }
}

static NodeCode value_member(Node *node, QuickRow row) {
    enum { CAR = (int)offsetof(Pair, head) - TAG_PAIR, CDR = (int)offsetof(Pair, tail) - TAG_PAIR };
    switch (row) {
    case ROW_scm_caar ... ROW_scm_cddr:
        node->offsets[0] = row == ROW_scm_caar || row == ROW_scm_cdar ? CAR : CDR;
        node->offsets[1] = row == ROW_scm_caar || row == ROW_scm_cadr ? CAR : CDR;
        return TWO_STEPS_member(node->destination, place_operand(node, 0, 0));
    case ROW_vector_get:
    case ROW_scm_vector_ref:
        return ITEM_member(node->destination, place_operand(node, 0, 0), place_operand(node, 1, 1));
    case ROW_scm_unbox:
        return UNBOX_member(node->destination, place_operand(node, 0, 0));
    case ROW_scm_callee0 ... ROW_scm_callee4:
        return with_constant(node, CALLEE_member(node->destination, place_operand(node, 0, 0)),
                             row - ROW_scm_callee0);
    default:
        return NULL;
    }
}

NodeCode node_row_combinator(Node *node, NodeCode shared) {
    QuickRow row = quick_row_of(node_row(node));
    Node placed = *node; // by `shared`, whose constant may be another: see DIVISOR
    NodeCode quick = quick_combinator(&placed, row);
    bool agree = !shared || placed.constant == node->constant;
    node->offsets[PLACES] = placed.offsets[PLACES];
    if (agree)
        node->constant = placed.constant;
    ((OperandOrigin *)node->origins)[node->count + ORIGIN_OF_FALLBACK].constant =
        (Value)(agree ? quick : general_row);
    NodeCode own = node->kind == NODE_BRANCH ? test_member(node, row) : value_member(node, row);
    return shared ?: own ?: quick;
}
