#include "core/front/scheme/lower/escapes.h"

bool calls_with_continuation(const Node *call) {
    const Variable *callee =
        call->kind == NODE_CALL && call->lambda ? call->parts.items[0]->variable : NULL;
    return callee && callee->is_standard &&
           (callee->symbol == symbol_of("call/cc") ||
            callee->symbol == symbol_of("call-with-current-continuation"));
}

Lambda *receiver_of(const Node *call) {
    Lambda *lambda = node_result(call)->kind == NODE_LAMBDA ? node_result(call)->lambda : NULL;
    return lambda && !lambda->formals->has_rest && lambda->parameters.count == 1 &&
                   !lambda->parameters.items[0]->is_assigned
               ? lambda
               : NULL;
}

// A procedure that a receiver leads to by known tail calls.
typedef struct Stop {
    Lambda *lambda;
    Nodes tail_calls;
    VECTOR(struct Stop *) callers;
    bool leads_to_capture;
} Stop;

typedef struct {
    Map by_lambda;
    VECTOR(Stop *) all;
} Stops;

static void add_tail_calls(Nodes *calls, Node *node) {
    if (node->kind == NODE_CALL && node->lambda)
        vector_push(calls, node);
    if (node->kind == NODE_IF)
        add_tail_calls(calls, node->parts.items[1]);
    if (node->kind == NODE_IF || node->kind == NODE_OR || node->kind == NODE_SEQUENCE ||
        node->kind == NODE_LET || node->kind == NODE_BODY)
        add_tail_calls(calls, node_result(node));
}

static Stop *stop_at(Stops *stops, Lambda *lambda) {
    Stop *stop = (Stop *)map_get(&stops->by_lambda, lambda);
    if (stop)
        return stop;
    stop = NEW(Stop, lambda);
    map_put(&stops->by_lambda, lambda, (intptr_t)stop);
    vector_push(&stops->all, stop);
    add_tail_calls(&stop->tail_calls, lambda->body);
    for (size_t i = 0; i < stop->tail_calls.count; i++) {
        const Node *call = stop->tail_calls.items[i];
        if (!call->parts.items[0]->variable->is_standard)
            vector_push(&stop_at(stops, call->lambda)->callers, stop);
    }
    return stop;
}

static void lead_to_capture(Stop *stop) {
    if (stop->leads_to_capture)
        return;
    stop->leads_to_capture = true;
    for (size_t i = 0; i < stop->callers.count; i++)
        lead_to_capture(stop->callers.items[i]);
}

static Node *bind_temporary(Node *let, const char *name, Node *value) {
    Variable *variable = NEW(Variable, symbol_of(name), .definitions = 1);
    vector_push(&let->variables, variable);
    vector_push(&let->parts, value);
    return node_variable(variable, let->offset);
}

// The arguments come first, so that nothing runs between the mark and the call.
static void mark_before(Node *call, Node *continuation) {
    Node *let = NEW(Node, NODE_LET, call->offset), *inner = NEW_ARRAY(Node, 1);
    *inner = *call;
    for (size_t i = 1; i < inner->parts.count; i++)
        if (inner->parts.items[i]->kind != NODE_CONSTANT)
            inner->parts.items[i] = bind_temporary(let, "argument", inner->parts.items[i]);
    vector_push(&let->parts, NODE(NODE_SEQUENCE, call->offset,
                                  NODE_ROW(mark, call->offset, continuation), inner));
    *call = *let;
}

static void pass_continuation_on(const Stops *stops, const Stop *stop, Variable *shared) {
    Lambda *lambda = stop->lambda;
    uint32_t offset = lambda->body->offset;
    Node *let = NEW(Node, NODE_LET, offset);
    Node *continuation =
        stop->callers.count == 0
            ? node_variable(lambda->parameters.items[0], offset)
            : bind_temporary(let, "continuation",
                             NODE_ROW(take_mark, offset, node_constant(VALUE_NIL, offset)));
    for (size_t i = 0; i < stop->tail_calls.count; i++) {
        Node *call = stop->tail_calls.items[i];
        const Stop *callee = (const Stop *)map_get(&stops->by_lambda, call->lambda);
        if (calls_with_continuation(call)) {
            *call = *NODE(NODE_CALL, call->offset, node_variable(shared, call->offset),
                          continuation, node_result(call));
            call->lambda = shared->value->lambda;
        } else if (callee && callee->leads_to_capture && !call->parts.items[0]->is_early) {
            mark_before(call, continuation);
        }
    }
    vector_push(&let->parts, lambda->body);
    lambda->body = let;
}

void share_continuations(const Lambdas *receivers, Variable *shared) {
    Stops stops = {0};
    for (size_t i = 0; i < receivers->count; i++)
        stop_at(&stops, receivers->items[i]);
    for (size_t i = 0; i < stops.all.count; i++)
        for (size_t j = 0; j < stops.all.items[i]->tail_calls.count; j++)
            if (calls_with_continuation(stops.all.items[i]->tail_calls.items[j]))
                lead_to_capture(stops.all.items[i]);
    for (size_t i = 0; i < stops.all.count; i++)
        if (stops.all.items[i]->leads_to_capture)
            pass_continuation_on(&stops, stops.all.items[i], shared);
}
