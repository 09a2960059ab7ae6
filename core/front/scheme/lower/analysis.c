#include "core/front/scheme/lower/analysis.h"

#include "core/front/scheme/expand/prelude.h"
#include "core/front/scheme/lower/escapes.h"
#include "core/front/scheme/lower/order.h"
#include "core/library/scheme/procedures.h"

Variable *variable_origin(Variable *variable) {
    while (variable->imported && variable->definitions == 0 && !variable->is_assigned)
        variable = variable->imported;
    return variable;
}

Lambda *known_procedure(const Variable *variable) {
    bool changes = variable->is_assigned || variable->is_open || variable->definitions != 1 ||
                   (variable->imported && variable->is_early);
    return !changes && variable->value && variable->value->kind == NODE_LAMBDA
               ? variable->value->lambda
               : NULL;
}

// Uses before definitions. The walk follows the top level in its order, and comes to a procedure
// once something that it has walked names it. No code can run sooner than that.

static void reach(TopForms *walked, Node *node);

// One that is early starts as what it imports, or else as unassigned.
static void reach_variable(TopForms *walked, Variable *variable) {
    variable->is_reached = true;
    if (!variable->is_defined && !variable->is_early && !variable->is_standard) {
        variable->is_early = true;
        Node *first = variable->imported ? node_variable(variable->imported, OFFSET_NOWHERE) : NULL;
        if (first)
            reach(walked, first);
        vector_push(walked, (TopForm){variable, first});
    }
    Node *procedure = variable->unreached;
    variable->unreached = NULL;
    if (procedure)
        reach(walked, procedure);
}

static void reach(TopForms *walked, Node *node) {
    Variable *variable = node->variable ? variable_origin(node->variable) : NULL;
    if (variable && variable->library) {
        reach_variable(walked, variable);
        // The script that has defined it may have failed on the way there.
        node->is_early = variable->is_early && (!variable->is_defined || variable->is_open);
    }
    for (size_t i = 0; i < node->parts.count; i++)
        reach(walked, node->parts.items[i]);
    for (Lambda *clause = node->lambda; clause; clause = clause->next)
        reach(walked, clause->body);
}

static void find_early_uses(Expander *expander) {
    TopForms walked = {0};
    for (size_t i = 0; i < expander->forms.count; i++) {
        TopForm form = expander->forms.items[i];
        Variable *variable = form.variable;
        bool is_procedure = variable && form.node->kind == NODE_LAMBDA;
        bool waits = is_procedure && !variable->is_reached && !variable->is_defined &&
                     !expander->takes_scripts;
        if (is_procedure)
            variable->is_defined = true;
        if (waits)
            variable->unreached = form.node;
        else
            reach(&walked, form.node);
        if (variable)
            variable->is_defined = true;
        vector_push(&walked, form);
    }
    expander->forms = walked;
}

// Booleans. Every procedure is taken to give only those, until one of its results may be another.

static void gives_other(Lambda *lambda) {
    if (lambda->gives_other)
        return;
    lambda->gives_other = true;
    for (size_t i = 0; i < lambda->tail_callers.count; i++)
        gives_other(lambda->tail_callers.items[i]);
}

// `owner`, unless it is NULL, comes to depend on each known procedure whose result this is. The
// lowering asks again of each test of an `or`, so only a few `tests` within each other are
// followed.
static bool is_boolean_so_far(const Node *node, Lambda *owner, size_t tests) {
    enum { DEEPEST = 8 };
    switch (node->kind) {
    case NODE_CONSTANT:
        return is_boolean(node->constant);
    case NODE_PRIMITIVE:
        return node->row && node->row->signature &&
               string_ends_with(node->row->signature, "> bool");
    case NODE_CALL:
        if (node->lambda && owner)
            vector_push(&node->lambda->tail_callers, owner);
        return node->lambda && !node->lambda->gives_other;
    case NODE_IF:
    case NODE_OR:
        return tests < DEEPEST && is_boolean_so_far(node_result(node), owner, tests) &&
               is_boolean_so_far(node->parts.items[node->parts.count - 2], owner,
                                 tests + (node->kind == NODE_OR));
    case NODE_SEQUENCE:
    case NODE_LET:
    case NODE_BODY:
        return is_boolean_so_far(node_result(node), owner, tests);
    default:
        return false;
    }
}

bool gives_boolean(const Node *node) {
    return is_boolean_so_far(node, NULL, 0);
}

// Inlining

// Whether it is only primitives, which use each parameter from `*next` on once and in order.
static bool only_passes_on(const Node *node, const Lambda *lambda, size_t *next) {
    if (node->kind == NODE_VARIABLE)
        return *next < lambda->parameters.count &&
               node->variable == lambda->parameters.items[(*next)++];
    for (size_t i = 0; node->kind == NODE_PRIMITIVE && i < node->parts.count; i++)
        if (!only_passes_on(node->parts.items[i], lambda, next))
            return false;
    return node->kind == NODE_CONSTANT || node->kind == NODE_PRIMITIVE;
}

static Node *inlined(const Node *node, const Node *call, size_t *next) {
    const Variables *parameters = &call->lambda->parameters;
    if (*next < parameters->count && node->variable == parameters->items[*next])
        return call->parts.items[++*next];
    Node *copy = NEW_ARRAY(Node, 1);
    *copy = *node;
    copy->offset = call->offset;
    copy->parts = (Nodes){0};
    for (size_t i = 0; i < node->parts.count; i++)
        vector_push(&copy->parts, inlined(node->parts.items[i], call, next));
    return copy;
}

static bool equals_only_itself(const Node *node) {
    Value value = node->constant;
    return node->kind == NODE_CONSTANT && !is_pair(value) &&
           (!is_object(value) || is_kind(value, &symbol_kind) || is_kind(value, &character_kind));
}

static Node *weakened(Node *node) {
    if (node->row && node->parts.count == 2 &&
        (string_equal(node->row->name, "scm_eqv") || string_equal(node->row->name, "scm_equal")) &&
        (equals_only_itself(node->parts.items[0]) || equals_only_itself(node->parts.items[1])))
        node->row = ROW(eq);
    return node;
}

// The walk

typedef struct {
    Expander *expander;
    bool is_standard;
    bool may_repeat; // it is inside a procedure
    OpenBodies bodies;
    Lambdas *receivers; // of call/cc, outside the prelude
} Analysis;

static Node *analyse(Analysis *analysis, Node *node);

static void enter_all(const Analysis *analysis, const Variables *variables) {
    for (size_t i = 0; i < variables->count; i++)
        if (variables->items[i])
            variables->items[i]->level = analysis->bodies.count;
}

static void analyse_lambda(const Analysis *outer, Lambda *lambda) {
    Analysis analysis = *outer;
    analysis.may_repeat = true;
    for (; lambda; lambda = lambda->next) {
        enter_all(&analysis, &lambda->parameters);
        lambda->body = analyse(&analysis, lambda->body);
        if (!is_boolean_so_far(lambda->body, lambda, 0))
            gives_other(lambda);
        size_t used = 0;
        if (analysis.is_standard && only_passes_on(lambda->body, lambda, &used))
            lambda->is_inlined = used == lambda->parameters.count;
    }
}

void analyse_standard(Expander *expander, Variable *variable) {
    if (!variable->is_standard || variable->is_defined)
        return;
    variable->is_defined = true;
    prelude_expand(expander, variable);
    variable->value = analyse(&(Analysis){expander, true, true}, variable->value);
}

static Variable *analyse_use(Analysis *analysis, Node *node) {
    node->variable = variable_origin(node->variable);
    analyse_standard(analysis->expander, node->variable);
    order_note_use(&analysis->bodies, node->variable);
    return node->variable;
}

// The arguments for a rest parameter become one: their list.
static void gather_rest(Node *call, const Formals *formals) {
    if (!formals->has_rest)
        return;
    Node *list = node_constant(VALUE_NIL, call->offset);
    while (call->parts.count > 1 + formals->required)
        list = NODE_ROW(cons, call->offset, call->parts.items[--call->parts.count], list);
    vector_push(&call->parts, list);
}

static Lambda *clause_for(Lambda *clause, const Node *call) {
    while (clause && !formals_accept(clause->formals, call->parts.count - 1))
        clause = clause->next;
    return clause;
}

static Node *as_let(Node *call, const Lambda *lambda) {
    gather_rest(call, lambda->formals);
    Node *let = node_of(NODE_LET, call->offset, call->parts.count - 1, call->parts.items + 1);
    let->variables = lambda->parameters;
    for (size_t i = 0; i < let->variables.count; i++)
        variable_define(let->variables.items[i], let->parts.items[i]);
    vector_push(&let->parts, lambda->body);
    return let;
}

static Node *analyse_call(Analysis *analysis, Node *call) {
    Node *callee = call->parts.items[0];
    if (callee->kind == NODE_LAMBDA && clause_for(callee->lambda, call))
        return analyse(analysis, as_let(call, clause_for(callee->lambda, call)));
    for (size_t i = 1; i < call->parts.count; i++)
        call->parts.items[i] = analyse(analysis, call->parts.items[i]);
    if (callee->kind == NODE_VARIABLE)
        call->lambda = clause_for(known_procedure(analyse_use(analysis, callee)), call);
    if (!call->lambda) {
        call->parts.items[0] = analyse(analysis, callee);
        return call;
    }
    Lambda *receiver = calls_with_continuation(call) ? receiver_of(call) : NULL;
    if (receiver && !receiver->parameters.items[0]->is_used_as_value)
        return receiver->body;
    if (receiver && analysis->receivers)
        vector_push(analysis->receivers, receiver);
    gather_rest(call, call->lambda->formals);
    if (call->lambda->is_inlined && !callee->is_early)
        return weakened(inlined(call->lambda->body, call, &(size_t){0}));
    callee->variable->is_called = true;
    return call;
}

// A reference lasts for ever, so a session, which may read any number of scripts, takes none here.
static Placing placing_of(const Analysis *analysis, const Node *body) {
    if (body->is_loop || (analysis->expander->takes_scripts && !analysis->is_standard))
        return PLACE_LOCALLY;
    return analysis->may_repeat ? HOIST_CLOSED : PLACE_GLOBALLY;
}

static Node *analyse(Analysis *analysis, Node *node) {
    if (node->kind == NODE_CALL)
        return analyse_call(analysis, node);
    if (node->kind == NODE_LAMBDA)
        analyse_lambda(analysis, node->lambda);
    if (node->variable)
        analyse_use(analysis, node)->is_used_as_value = true;
    Analysis inner = *analysis;
    if (node->kind == NODE_BODY)
        order_open(&inner.bodies, node, placing_of(analysis, node));
    enter_all(&inner, &node->variables);
    for (size_t i = 0; i < node->parts.count; i++) {
        if (node->body)
            node->body->current = i;
        node->parts.items[i] = analyse(&inner, node->parts.items[i]);
    }
    return weakened(node);
}

void analyse_program(Expander *expander) {
    find_early_uses(expander);
    Lambdas receivers = {0};
    for (size_t i = 0; i < expander->forms.count; i++) {
        TopForm *form = &expander->forms.items[i];
        if (form->node)
            form->node = analyse(&(Analysis){expander, .receivers = &receivers}, form->node);
    }
    if (receivers.count > 0) {
        Variable *shared = standard_variable(expander, "%call/cc-in");
        analyse_standard(expander, shared);
        share_continuations(&receivers, shared);
    }
}
