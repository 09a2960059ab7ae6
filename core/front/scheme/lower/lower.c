#include "core/front/scheme/lower/lower.h"

#include "core/front/scheme/expand/files.h"
#include "core/front/scheme/lower/analysis.h"
#include "core/front/scheme/lower/order.h"
#include "core/library/scheme/procedures.h"

// Procedures

static bool is_boxed(const Variable *variable) {
    return !variable->is_global && (variable->is_assigned || variable->is_early);
}

static void bind_value(Lowering *lowering, Block *block, Variable *variable, const Term *value) {
    variable->place = new_place(&lowering->names, variable, "");
    fill_place(block, variable->place,
               is_boxed(variable) ? CALL_ROW(box, value->offset, value) : value);
}

static const Term *lower_function(Lowering *lowering, const Lambda *lambda, uint32_t offset) {
    size_t scope = lowering->names.stems.count;
    Strings names = {0};
    Block boxes = {0};
    for (size_t i = 0; i < lambda->parameters.count; i++) {
        Variable *parameter = lambda->parameters.items[i];
        parameter->place = new_place(&lowering->names, parameter, "");
        vector_push(&names, parameter->place.name);
        if (is_boxed(parameter))
            bind_value(lowering, &boxes, parameter, read_place(parameter->place, offset));
    }
    if (names.count == 0)
        vector_push(&names, local_name(&lowering->names, name_of("_")));
    const Term *term = block_finish(&boxes, lower_node(lowering, lambda->body), offset);
    while (names.count > 0)
        term = term_located(term_lambda(names.items[--names.count], term), offset);
    leave_scope(&lowering->names, scope);
    return term;
}

// Each function is read from its place if it has one, and otherwise is made here.
static const Term *lower_procedure(Lowering *lowering, const Lambda *lambda, uint32_t offset) {
    lowering->has_rest_procedures |= lambda->formals->has_rest;
    const Term *function = place_exists(lambda->place) ? read_place(lambda->place, offset)
                                                       : lower_function(lowering, lambda, offset);
    const Term *first =
        CALL_ROW(procedure, offset, constant_at(make_object(lambda->formals), offset), function);
    return lambda->next
               ? CALL_ROW(clauses, offset, first, lower_procedure(lowering, lambda->next, offset))
               : first;
}

Place function_place(Lowering *lowering, const Variable *variable, Lambda *clause) {
    if (!place_exists(clause->place)) {
        clause->place = new_place(&lowering->names, variable, "");
        if (variable->is_standard) {
            const Term *function = lower_function(lowering, clause, OFFSET_NOWHERE);
            fill_place(&lowering->functions, clause->place, function);
        }
    }
    return clause->place;
}

Place value_place(Lowering *lowering, Variable *variable) {
    if (place_exists(variable->place))
        return variable->place;
    Lambda *known = known_procedure(variable);
    variable->place = new_place(&lowering->names, variable, known ? "'" : "");
    if (variable->is_standard) {
        for (Lambda *clause = known; clause; clause = clause->next)
            function_place(lowering, variable, clause);
        const Term *value = lower_node(lowering, variable->value);
        fill_place(known ? &lowering->procedures : &lowering->values, variable->place, value);
    }
    return variable->place;
}

// A script may use what a library of an earlier one has defined.
static bool is_value(const Lowering *lowering, const Variable *variable) {
    return variable->is_used_as_value || (variable->library && lowering->expander->takes_scripts);
}

static bool is_needed(const Lowering *lowering, const Variable *variable) {
    return variable->is_called || is_value(lowering, variable) ||
           !variable->value->lambda->is_inlined;
}

// Where none of its places has to be filled before another is named.
static void bind_procedure(Lowering *lowering, Block *functions, Block *values,
                           Variable *variable) {
    const Node *node = variable->value;
    if (!is_needed(lowering, variable))
        return;
    bool is_only_value =
        is_value(lowering, variable) && !variable->is_called && !variable->is_global;
    for (Lambda *clause = node->lambda; clause && !is_only_value; clause = clause->next) {
        Place place = function_place(lowering, variable, clause);
        const Term *function = lower_function(lowering, clause, node->offset);
        fill_place(functions, place, function);
    }
    if (is_value(lowering, variable)) {
        const Term *procedure = lower_node(lowering, node);
        fill_place(values, value_place(lowering, variable), procedure);
    }
}

// Local procedures that may call and name each other.
static void bind_recursively(Lowering *lowering, Block *block, Variables procedures) {
    VECTOR(Binding) bindings = {0};
    for (size_t i = 0; i < procedures.count; i++) {
        Variable *variable = procedures.items[i];
        uint32_t offset = variable->value->offset;
        Value formals = make_object(variable->value->lambda->formals);
        for (Lambda *clause = variable->value->lambda; clause; clause = clause->next)
            function_place(lowering, variable, clause);
        if (variable->is_used_as_value)
            fill_place(block, value_place(lowering, variable),
                       CALL_ROW(procedure, offset, constant_at(formals, offset),
                                constant_at(VALUE_NIL, offset)));
    }
    for (size_t i = 0; i < procedures.count; i++) {
        const Node *node = procedures.items[i]->value;
        for (const Lambda *clause = node->lambda; clause; clause = clause->next)
            vector_push(&bindings, (Binding){clause->place.name,
                                             lower_function(lowering, clause, node->offset)});
    }
    if (bindings.count > 0)
        vector_push(block, (Step){.rec = bindings.items, bindings.count});
    for (size_t i = 0; i < procedures.count; i++) {
        const Variable *variable = procedures.items[i];
        uint32_t offset = variable->value->offset;
        if (variable->is_used_as_value)
            block_do(block, CALL_ROW(become, offset, read_place(variable->place, offset),
                                     lower_node(lowering, variable->value)));
    }
}

// Variables

bool is_unbound(const Variable *variable) {
    return variable->definitions == 0 && !variable->imported && !variable->is_open;
}

static const Term *unbound(const Lowering *lowering, const Node *node) {
    Value symbol = node->variable->symbol;
    return CALL_ROW(unbound, node->offset, constant_at(symbol, node->offset),
                    constant_at(library_exporting(lowering->expander, symbol), node->offset));
}

static const Term *checked(const Node *node, const Term *value) {
    const Variable *variable = node->variable;
    bool is_early = variable->library ? node->is_early && !variable->imported : variable->is_early;
    return is_early
               ? CALL_ROW(defined, node->offset, constant_at(variable->symbol, node->offset), value)
               : value;
}

static const Term *lower_variable(Lowering *lowering, const Node *node) {
    if (is_unbound(node->variable))
        return unbound(lowering, node);
    const Term *held = read_place(value_place(lowering, node->variable), node->offset);
    return checked(node, is_boxed(node->variable) ? CALL_ROW(unbox, node->offset, held) : held);
}

// The term gives the value if the variable is global.
static const Term *assignment(Lowering *lowering, Variable *variable, const Term *value,
                              uint32_t offset) {
    Place place = value_place(lowering, variable);
    return place.reference ? term_located(term_set(place.reference, value), offset)
                           : CALL_ROW(set_box, offset, read_place(place, offset), value);
}

static const Term *lower_effect(Lowering *lowering, const Node *node) {
    if (node->kind != NODE_ASSIGN)
        return lower_node(lowering, node);
    const Term *value = lower_node(lowering, node->parts.items[0]);
    if (is_unbound(node->variable))
        return term_located(term_sequence(value, unbound(lowering, node)), node->offset);
    return assignment(lowering, node->variable, value, node->offset);
}

// Blocks

void bind_part(Lowering *lowering, Block *block, Variable *variable, const Node *value) {
    if (!variable)
        block_do(block, lower_effect(lowering, value));
    else if (known_procedure(variable))
        bind_procedure(lowering, block, block, variable);
    else if (place_exists(variable->place) || variable->is_global)
        block_do(block, assignment(lowering, variable, lower_node(lowering, value), value->offset));
    else
        bind_value(lowering, block, variable, lower_node(lowering, value));
}

static void bind_component(Lowering *lowering, Block *block, const Node *body,
                           const Component *component) {
    Variables procedures = {0};
    Positions others = {0};
    for (size_t i = 0; i < component->positions.count; i++) {
        size_t position = component->positions.items[i];
        Variable *variable = body->variables.items[position];
        if (variable && known_procedure(variable)) {
            vector_push(&procedures, variable);
            continue;
        }
        vector_push(&others, position);
        if (variable && component->is_recursive) {
            variable->is_early = true;
            bind_value(lowering, block, variable, constant_at(SCHEME_UNASSIGNED, body->offset));
        }
    }
    bool is_hoisted = others.count == 0 && order_is_closed(body, component);
    for (size_t i = 0; i < procedures.count; i++)
        procedures.items[i]->is_global |= is_hoisted;
    if (component->is_recursive && procedures.count > 0 && !procedures.items[0]->is_global)
        bind_recursively(lowering, block, procedures);
    else
        for (size_t i = 0; i < procedures.count; i++)
            bind_procedure(lowering, is_hoisted ? &lowering->functions : block,
                           is_hoisted ? &lowering->procedures : block, procedures.items[i]);
    for (size_t i = 0; i < others.count; i++)
        bind_part(lowering, block, body->variables.items[others.items[i]],
                  body->parts.items[others.items[i]]);
}

static void bind_body(Lowering *lowering, Block *block, const Node *body) {
    bool *is_procedure = NEW_ARRAY(bool, body->parts.count);
    for (size_t i = 0; i < body->variables.count; i++)
        is_procedure[i] = body->variables.items[i] && known_procedure(body->variables.items[i]);
    Components components = order_components(body, is_procedure);
    for (size_t i = 0; i < components.count; i++)
        bind_component(lowering, block, body, &components.items[i]);
}

typedef const Term *Lower(Lowering *lowering, const Node *node);

static const Term *lower_block(Lowering *lowering, const Node *node, Lower *lower_result) {
    size_t scope = lowering->names.stems.count;
    Block block = {0};
    if (node->kind == NODE_BODY)
        bind_body(lowering, &block, node);
    for (size_t i = 0; node->kind != NODE_BODY && i + 1 < node->parts.count; i++)
        bind_part(lowering, &block, node->kind == NODE_LET ? node->variables.items[i] : NULL,
                  node->parts.items[i]);
    const Term *term =
        block_finish(&block, lower_result(lowering, node_result(node)), node->offset);
    leave_scope(&lowering->names, scope);
    return term;
}

// Conditionals

static const Term *lower_test(Lowering *lowering, const Node *node);

static const Term *lower_if(Lowering *lowering, const Node *node, Lower *lower_branch) {
    const Node *test = node->parts.items[0];
    bool is_swapped = false;
    for (; test->row && string_equal(test->row->name, "scm_not"); test = test->parts.items[0])
        is_swapped = !is_swapped;
    const Term *condition = lower_test(lowering, test);
    const Term *then = lower_branch(lowering, node->parts.items[1 + is_swapped]);
    const Term *otherwise = lower_branch(lowering, node->parts.items[2 - is_swapped]);
    return term_located(term_if(condition, then, otherwise), node->offset);
}

static const Term *lower_or(Lowering *lowering, const Node *node, Lower *lower_rest) {
    const Node *first = node->parts.items[0];
    uint32_t offset = node->offset;
    if (lower_rest == lower_test || gives_boolean(first)) {
        const Term *test = lower_test(lowering, first);
        return term_if(test, constant_at(VALUE_TRUE, offset),
                       lower_rest(lowering, node_result(node)));
    }
    const Term *value = lower_node(lowering, first);
    size_t scope = lowering->names.stems.count;
    Block block = {0};
    if (value->kind != TERM_VARIABLE) {
        Place kept = {.name = local_name(&lowering->names, name_of("first"))};
        fill_place(&block, kept, value);
        value = read_place(kept, offset);
    }
    Place place = {.name = value->variable.name};
    const Term *choice = term_if(CALL_ROW(truth, offset, value), read_place(place, offset),
                                 lower_rest(lowering, node_result(node)));
    leave_scope(&lowering->names, scope);
    return block_finish(&block, choice, offset);
}

// A boolean: whether the value is other than #f.
static const Term *lower_test(Lowering *lowering, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return constant_at(make_boolean(node->constant != VALUE_FALSE), node->offset);
    case NODE_IF:
        return lower_if(lowering, node, lower_test);
    case NODE_OR:
        return lower_or(lowering, node, lower_test);
    case NODE_SEQUENCE:
    case NODE_LET:
    case NODE_BODY:
        return lower_block(lowering, node, lower_test);
    default:
        return gives_boolean(node) ? lower_node(lowering, node)
                                   : CALL_ROW(truth, node->offset, lower_node(lowering, node));
    }
}

// Calls

static const Term *with_arguments(Lowering *lowering, const Term *function, const Node *node,
                                  size_t start) {
    if (start == node->parts.count)
        return term_apply(function, constant_at(VALUE_NIL, node->offset));
    for (size_t i = start; i < node->parts.count; i++)
        function = term_apply(function, lower_node(lowering, node->parts.items[i]));
    return function;
}

static const Term *lower_call(Lowering *lowering, const Node *call) {
    const Node *callee = call->parts.items[0];
    uint32_t offset = call->offset;
    size_t count = call->parts.count - 1;
    const Term *function;
    if (call->lambda) {
        Place place = function_place(lowering, callee->variable, call->lambda);
        function = checked(callee, read_place(place, offset));
    } else if (count < CALLEES_BY_COUNT) {
        const Host *row = library_find(string_format("scm_callee%zu", count));
        function = term_apply(constant_at((Value)row, offset), lower_node(lowering, callee));
    } else {
        function = CALL_ROW(callee, offset, constant_at(make_integer((int64_t)count), offset),
                            lower_node(lowering, callee));
    }
    if (!call->lambda && !map_put(&lowering->adapted, (const void *)(count + 1), true))
        vector_push(&lowering->unknown_counts, count);
    return with_arguments(lowering, function, call, 1);
}

static const Term *lower_primitive(Lowering *lowering, const Node *node) {
    if (!node->row)
        return with_arguments(lowering, lower_node(lowering, node->parts.items[0]), node, 1);
    bool negates_boolean =
        string_equal(node->row->name, "scm_not") && gives_boolean(node->parts.items[0]);
    Value function = negates_boolean ? host_value(HOST_NOT) : (Value)node->row;
    return with_arguments(lowering, constant_at(function, node->offset), node, 0);
}

const Term *lower_node(Lowering *lowering, const Node *node) {
    uint32_t offset = node->offset;
    switch (node->kind) {
    case NODE_CONSTANT:
        literals_add(&lowering->literals, node->constant);
        // In a box, which those who print or compare terms do not look into.
        return node->has_labels
                   ? CALL_ROW(unbox, offset,
                              constant_at(make_object(NEW(Box, &box_kind, node->constant)), offset))
                   : constant_at(node->constant, offset);
    case NODE_VARIABLE:
        return lower_variable(lowering, node);
    case NODE_ASSIGN: {
        const Term *effect = lower_effect(lowering, node);
        return effect->kind == TERM_SET
                   ? term_located(term_sequence(effect, constant_at(SCHEME_UNSPECIFIED, offset)),
                                  offset)
                   : effect;
    }
    case NODE_IF:
        return lower_if(lowering, node, lower_node);
    case NODE_OR:
        return lower_or(lowering, node, lower_node);
    case NODE_LAMBDA:
        return lower_procedure(lowering, node->lambda, offset);
    case NODE_CALL:
        return lower_call(lowering, node);
    case NODE_PRIMITIVE:
        return lower_primitive(lowering, node);
    default:
        return lower_block(lowering, node, lower_node);
    }
}
