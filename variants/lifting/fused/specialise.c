// The choice of a node's combinator among the members of families.table. Each function here stores
// the operands where the member reads them, and returns the member, or NULL if there is none.
#include "fused/families.h"
#include "variants/lifting/fused/forms.h"

static NodeCode specialise_division(Node *node) {
    OperandOrigin right = node->origins[1];
    bool is_fixed = right.kind == OPERAND_CONSTANT && is_integer(right.constant);
    int64_t divisor = is_fixed ? as_integer(right.constant) : 0;
    if (divisor < 2 || divisor > INT32_MAX)
        return NULL;
    Form left = place_operand(node, 0, 0);
    node->offsets[DIVISOR] = (int32_t)divisor;
    node->constant = UINT64_MAX / (uint64_t)divisor + 1;
    return DIVISION_member(node->host, node->destination, left);
}

static NodeCode specialise_primitive(Node *node) {
    if (node->count == 1)
        return UNARY_member(node->host, node->destination, place_operand(node, 0, 0));
    NodeCode division = specialise_division(node);
    if (division)
        return division;
    if (node->host == HOST_DIVIDE)
        return place_plain_operands(node) ? QUOTIENT_member(node->destination) : NULL;
    Normalised how = normalised(node->host);
    Form left = place_operand(node, how.exchanged, 0);
    Form right = place_operand(node, !how.exchanged, 1);
    node->offsets[INVERSION] = how.inverted ? VALUE_TRUE ^ VALUE_FALSE : 0;
    if (node->host == HOST_CONS)
        return CONS_member(node->destination, left, right);
    return BINARY_member(how.host, node->destination, left, right);
}

static NodeCode specialise_branch(Node *node) {
    bool is_base_case = returns_constant(node->link);
    if (node->count == 1)
        return PREDICATE_member(expectation_of(node), place_operand(node, 0, 0), is_base_case);
    Relation own = place_relation(node);
    NodeCode base_case = is_base_case ? BASE_CASE_member(own.host, own.left, own.right) : NULL;
    return base_case ?: RELATION_member(own.host, own.left, own.right);
}

static Step place_argument(Node *node, size_t position) {
    if (1 + position >= node->count)
        return STEP_SAME;
    Form form = place_operand(node, 1 + position, position);
    return form >= FORM_SUM ? STEP_SUM : form >= FORM_FIELD ? STEP_FIELD : STEP_SAME;
}

static NodeCode moving_call(Node *node) {
    if (node->count == 2)
        return CALL1_member(callee_form(node), place_operand(node, 1, 0));
    if (node->count == 3)
        return CALL2_member(callee_form(node), place_operand(node, 1, 0),
                            place_operand(node, 2, 1));
    return NULL;
}

bool node_moves_arguments(Node call) {
    return moving_call(&call) != NULL;
}

static NodeCode specialise_call(Node *node) {
    Callee callee = callee_form(node);
    if (callee == CALLEE_REFERENCE)
        node->cell = node->origins[0].reference;
    if (callee == CALLEE_FIELD)
        node->callee_offset = node->origins[0].offset;
    node->code = function_codes[node->arity]; // unless a constant argument takes its place
    NodeCode moving = moving_call(node);
    if (moving)
        return moving;
    return CALL_member(callee, place_argument(node, 0), place_argument(node, 1),
                       place_argument(node, 2), place_argument(node, 3));
}

static NodeCode specialise_settle(Node *node) {
    OperandOrigin function = node->origins[0];
    bool is_stored = function.kind == OPERAND_REFERENCE;
    node->code = function_codes[node->arity];
    node->cell = is_stored ? function.reference : NULL;
    Form sum = FORM_OTHER;
    for (size_t i = 1; i < node->count; i++)
        if (operand_is_step(node->origins[i].kind))
            sum = place_operand(node, i, 0);
    return SETTLE_member(node->destination, is_stored ? CALLEE_REFERENCE : function.variable, sum);
}

static NodeCode specialise_closure(Node *node) {
    enum { HEADER_WORDS = sizeof(FlatClosure) / sizeof(Value) };
    node->code = function_codes[node->arity];
    Captures *captures = &node->captures;
    size_t fields = 0;
    for (size_t i = 0; i < node->count; i++) {
        OperandOrigin origin = node->origins[i];
        uint8_t word = (uint8_t)(HEADER_WORDS + i);
        if (origin.kind == OPERAND_CONSTANT || origin.slot)
            return NULL;
        if (origin.kind == OPERAND_VARIABLE && !captures->of_variable[origin.variable]) {
            captures->of_variable[origin.variable] = word;
            continue;
        }
        size_t field = (size_t)origin.offset / sizeof(Value);
        if (origin.kind != OPERAND_FIELD || origin.variable != CLOSURE_REGISTER ||
            fields == MOST_CAPTURED_FIELDS || field > UINT8_MAX)
            return NULL;
        captures->fields[fields] = (uint8_t)field;
        captures->of_field[fields++] = word;
    }
    size_t bytes = (HEADER_WORDS + node->count) * sizeof(Value);
    captures->granules = (uint8_t)((bytes + HEAP_GRANULE - 1) / HEAP_GRANULE);
    return CLOSURE_member(node->destination, (unsigned)fields);
}

static bool keeps(const Node *nest, int variable) {
    return nest->kept >> variable & 1;
}

static NodeCode best_combinator(Node *node) {
    const OperandOrigin *origins = node->origins;
    switch (node->kind) {
    case NODE_PRIMITIVE:
        return specialise_primitive(node);
    case NODE_COMBINE:
        return COMBINE_member(node->host, place_operand(node, 0, 0));
    case NODE_BRANCH:
        return specialise_branch(node);
    case NODE_CALL:
        return specialise_call(node);
    case NODE_RESUME:
        return RESUME_member(callee_form(node), place_argument(node, 0), place_argument(node, 1),
                             place_argument(node, 2));
    case NODE_OPEN:
        return OPEN_member(node->destination, place_operand(node, 0, 0));
    case NODE_APPEND:
        return APPEND_member(node->destination, place_operand(node, 1, 1));
    case NODE_FINISH:
        return FINISH_member(origins[0].variable, place_operand(node, 1, 1));
    case NODE_NEST:
        return NEST_member(node->destination, keeps(node, 0), keeps(node, 1), keeps(node, 2),
                           keeps(node, 3), keeps(node, 4));
    case NODE_COPY:
        return COPY_member(node->destination, place_operand(node, 0, 0));
    case NODE_GET:
        node->reference = origins[0].reference;
        return GET_member(node->destination);
    case NODE_SET:
        node->cell = origins[0].reference;
        return SET_member(place_operand(node, 1, 0));
    case NODE_STORE:
        return STORE_member(place_operand(node, 0, 0), origins[1].variable);
    case NODE_SWAP:
        return SWAP_member(origins[0].variable, origins[1].variable);
    case NODE_SELECT:
        return SELECT_member(origins[0].variable, origins[1].variable, origins[2].variable);
    case NODE_SETTLE:
        return specialise_settle(node);
    case NODE_CLOSURE:
        return specialise_closure(node);
    case NODE_DECIDE:
        return general_decide;
    case NODE_FRAME:
        return general_frame;
    default:
        return NULL;
    }
}

// The member of an intrinsic that would serve a row's node in the common case, or NULL.
static NodeCode shared_combinator(Node *node) {
    if (node->host == NO_HOST || (node->kind == NODE_BRANCH && !host_is_comparison(node->host)))
        return NULL;
    for (size_t i = 0; i < node->count && node->host != HOST_CONS; i++)
        if (node->origins[i].kind == OPERAND_CONSTANT && !is_integer(node->origins[i].constant))
            return NULL;
    return best_combinator(node);
}

static size_t origin_count(const Node *node) {
    return node->count + (node->is_row ? ROW_ORIGINS : 0);
}

static Tally *tallies[NODE_CALL + 1];

// Most members are the timed ones, so their counting is done here. A call that leaves its member
// takes these applications back: see general_call.
static Value count_entry(const Node *node, VARIABLES) {
    tallies[node->kind]->count++;
    if (node->kind == NODE_CALL || node->kind == NODE_RESUME)
        COUNT_BY(applications, node->arity);
    return ((NodeCode)node->origins[origin_count(node)].constant)(node, PASS);
}

void node_specialise(Node *node) {
    NodeCode best = node->is_row ? node_row_combinator(node, shared_combinator(node)) : node_pair_combinator(node) ?: best_combinator(node);
    node->run = best ? best : general_operation;
    if (!counts_enabled)
        return;
    if (!tallies[node->kind])
        tallies[node->kind] = tally_named("entries", node_kind_name(node->kind));
    // A Node has no room for its member, which goes after the last origin.
    OperandOrigin *origins = NEW_ARRAY(OperandOrigin, origin_count(node) + 1);
    for (size_t i = 0; i < origin_count(node); i++)
        origins[i] = node->origins[i];
    origins[origin_count(node)].constant = (Value)node->run;
    node->origins = origins;
    node->run = count_entry;
}
