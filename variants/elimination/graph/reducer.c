// The steps that every set shares, and the reducer's dealings with the heap and the host.
//
// Each entry from the host has a stack of its own, so a failure has nothing to restore, and leaves
// nothing alive. The stack starts in the C frame, and moves to the heap when it outgrows that.
#include "variants/elimination/graph/reducer.h"

#include <string.h>

#include "core/base/limits.h"

enum { FIRST_SLOTS = 32 };

// A function of the graph, as the host sees it.
typedef struct {
    Code code;
    Edge root;
} GraphFunction;

// The free list, while no step has it.
static GraphNode *spare_nodes;

INLINE GraphNode *take_spare_nodes(void) {
    GraphNode *nodes = spare_nodes;
    spare_nodes = NULL;
    return nodes;
}

// The collector scans the whole stack, and one slot that is no longer in use could keep all of a
// stream alive. Slots in use are never NULL, so this costs no more than filling them did.
INLINE void clear_above(GraphNode **top, GraphNode **limit) {
    while (top != limit && *++top)
        *top = NULL;
}

static _Noreturn void fail_black_hole(void) {
    fail(STATUS_DEPTH, "black hole: a value depends on itself");
}

static _Noreturn void fail_too_deep(void) {
    char size[32];
    limits_describe_bytes(limits.stack_bytes, size);
    fail(STATUS_DEPTH, "recursion too deep: the spine outgrows %s (--stack sets its size)", size);
}

// A value that depends on itself fills the stack with copies of one stretch: a spine that leads
// back into itself, or frames with the same root. So it is enough to look when the stack is full.
static bool repeats_itself(GraphNode **top, GraphNode **base, GraphNode **bottom) {
    for (GraphNode **slot = base + 1; slot < top; slot++)
        if (*slot == *top)
            return true;
    for (Edge awaited = HEAD(base); base != bottom;) {
        base -= 2 + as_integer((Value)base[-1]);
        if (base != bottom && (Edge)base[1] == awaited)
            return true;
    }
    return false;
}

// The word after the last slot is their number.
static GraphNode **mark_limit(GraphNode **bottom, size_t slots) {
    bottom[slots] = (GraphNode *)make_integer((int64_t)slots);
    return bottom + slots - 1;
}

Value graph_grow_stack(MACHINE_PARAMETERS) {
    size_t slots = (size_t)as_integer((Value)limit[1]);
    GraphNode **bottom = limit + 1 - slots;
    if (repeats_itself(top, base, bottom))
        fail_black_hole();
    if (2 * slots * sizeof(GraphNode *) > limits.stack_bytes)
        fail_too_deep();
    GraphNode **larger = NEW_ARRAY(GraphNode *, 2 * slots + 1);
    memcpy(larger, bottom, (size_t)(top + 1 - bottom) * sizeof(GraphNode *));
    memset(bottom, 0, slots * sizeof(GraphNode *));
    top = larger + (top - bottom);
    return graph_unwind(top, larger + (base - bottom), mark_limit(larger, 2 * slots), unused,
                        HEAD(top));
}

Value graph_refill(MACHINE_PARAMETERS, size_t nodes) {
    clear_above(top, limit);
    while (!graph_has_nodes(unused, nodes)) {
        GraphNode *left_over = unused;
        unused = heap_refill(sizeof(GraphNode) / HEAP_GRANULE);
        while (left_over) {
            GraphNode *node = left_over;
            left_over = as_node(node->function);
            node->function = (Edge)unused;
            unused = node;
        }
    }
    return as_combinator(HEAD(top))->step(MACHINE);
}

// Entering and leaving

static Value enter(Value self, Value argument);

static Edge edge_of(Value value) {
    if (!is_function(value))
        return value;
    return (Edge)NEW(GraphNode, EDGE_TO(graph_foreign), value);
}

Edge graph_constant(Value value) {
    const Host *host = host_of(value);
    return host && graph_primitives[host->id].step ? EDGE_TO(graph_primitives[host->id])
                                                   : edge_of(value);
}

// The root of the frame lacks an argument, so its value is a function.
Value graph_return_function(MACHINE_PARAMETERS) {
    if (HEAD(top) != EDGE_TO(graph_foreign)) {
        Value function = (Value)NEW(GraphFunction, enter, HEAD(base));
        HEAD(base) = edge_of(function);
    }
    return graph_resume(base, limit, unused);
}

STEP(stop) {
    FORCE(value, 0);
    ON_SPINE(0) = VALUE_NIL; // for the frames that will lie where this one was
    clear_above(top, limit);
    spare_nodes = unused;
    return value;
}

__attribute__((noinline)) Value graph_evaluate(Edge root) {
    static const GraphCombinator stopper = {stop, 1};
    GraphNode holder = {EDGE_TO(stopper), root};
    GraphNode *bottom[FIRST_SLOTS + 1] = {&holder, &holder};
    return stop(bottom + 1, bottom, mark_limit(bottom, FIRST_SLOTS), take_spare_nodes());
}

static Value enter(Value self, Value argument) {
    Edge operand = edge_of(argument);
    return graph_evaluate((Edge)NEW(GraphNode, ((const GraphFunction *)self)->root, operand));
}

// Steps

STEP(follow_indirection) {
    Edge target = ON_SPINE(0);
    top--;
    HEAD(top) = target;
    return graph_unwind(MACHINE, target);
}

STEP(call_foreign) {
    REQUIRE_ARGUMENTS(2);
    Value function = ON_SPINE(0);
    if (as_closure(function)->code == enter) {
        top--;
        HEAD(top) = ((const GraphFunction *)function)->root;
        return graph_unwind(MACHINE, HEAD(top));
    }
    FORCE(operand, 1);
    COUNT(transitions);
    clear_above(--top, limit);
    spare_nodes = unused;
    Value result = apply(function, operand);
    return graph_become_value(top, base, limit, take_spare_nodes(), result);
}

STEP(fall_into_hole) {
    (void)top, (void)base, (void)limit, (void)unused;
    fail_black_hole();
}

STEP(reduce_if) {
    REQUIRE_ARGUMENTS(3);
    FORCE(test, 0);
    Edge chosen = is_true(test) ? ON_SPINE(1) : ON_SPINE(2);
    COUNT_ENTRY("IF");
    REDUCE(3);
    return graph_become(MACHINE, chosen);
}

STEP(reduce_sequence) {
    REQUIRE_ARGUMENTS(2);
    FORCE(first, 0);
    Edge second = ON_SPINE(1);
    COUNT_ENTRY("SEQ");
    REDUCE(2);
    return graph_become(MACHINE, second);
}

STEP(reduce_fixpoint) {
    REQUIRE_ARGUMENTS(1);
    Edge function = ON_SPINE(0);
    COUNT_ENTRY("Y");
    REDUCE(1);
    set_node(*top, function, (Edge)*top);
    return graph_unwind(MACHINE, function);
}

const GraphCombinator graph_indirection = {follow_indirection, 1};
const GraphCombinator graph_foreign = {call_foreign, 2};
const GraphCombinator graph_hole = {fall_into_hole, 1};
const GraphCombinator graph_if = {reduce_if, 3};
const GraphCombinator graph_sequence = {reduce_sequence, 2};
const GraphCombinator graph_fixpoint = {reduce_fixpoint, 1};

// A host function forces each operand as it receives it, even if no other follows.
#define UNARY(identifier, name, host)                                  \
    STEP(reduce_##host) {                                              \
        REQUIRE_ARGUMENTS(1);                                          \
        FORCE(operand, 0);                                             \
        REDUCE(1);                                                     \
        return graph_become_value(MACHINE, primitive_##host(operand)); \
    }
#define BINARY(identifier, name, host)                                    \
    STEP(reduce_##host) {                                                 \
        REQUIRE_ARGUMENTS(1);                                             \
        FORCE(left, 0);                                                   \
        REQUIRE_ARGUMENTS(2);                                             \
        FORCE(right, 1);                                                  \
        REDUCE(2);                                                        \
        return graph_become_atom(MACHINE, primitive_##host(left, right)); \
    }
UNARY_HOSTS(UNARY)
BINARY_HOSTS(BINARY)
#undef UNARY
#undef BINARY

#define UNARY(identifier, name, host) [HOST_##identifier] = {reduce_##host, 1},
#define BINARY(identifier, name, host) [HOST_##identifier] = {reduce_##host, 2},
const GraphCombinator graph_primitives[HOST_COUNT] = {UNARY_HOSTS(UNARY) BINARY_HOSTS(BINARY)};
