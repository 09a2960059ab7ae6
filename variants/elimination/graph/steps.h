// The graph reducer (after Turner, "A new implementation technique for applicative languages"), and
// what its combinators are written in.
//
// A node is an application: two edges in one granule of the heap. An edge is a word:
//
//     0000    a node                        any value but a function: as in value.h
//     1000    a GraphCombinator, plus 8
//
// A function of the host is the node (FOREIGN, its Value). A redex whose result is no new
// application becomes (INDIRECTION, the result).
//
// The spine stack has a frame for each operand whose value is awaited:
//
//     ...  depth of the frame below | link | root ... innermost node
//                                     base            top
//
// The link is the address of the edge that leads to the root, so from the base upwards each slot
// points to an edge that leads to the next. HEAD(top) is where unwinding has come to.
//
// A step is the code of a combinator. It starts when HEAD(top) is that combinator, and ends by
// jumping to the next step. One that lacks an operand's value, a free node or a slot of the stack
// has had no effect yet, and is started again when that has been supplied.
#pragma once

#include <stddef.h>

#include "core/runtime/host.h"
#include "core/runtime/primitives.h"
#include "core/support/site.h"
#include "variants/elimination/native_combinator.h"

typedef uintptr_t Edge;

typedef struct {
    Edge function;
    Edge argument;
} GraphNode;

// The whole state, in registers. `limit` is the stack's last slot, and `unused` a free list.
#define MACHINE_PARAMETERS GraphNode **top, GraphNode **base, GraphNode **limit, GraphNode *unused
#define MACHINE top, base, limit, unused

typedef Value (*GraphStep)(MACHINE_PARAMETERS);

typedef struct {
    _Alignas(16) GraphStep step;
    ptrdiff_t arity;
    Site *site; // in a copy that stands for one occurrence, while a profile is taken
} GraphCombinator;

enum { EDGE_MASK = 15, EDGE_COMBINATOR = 8 };

#define EDGE_TO(combinator) ((Edge)(&(combinator)) + EDGE_COMBINATOR)
#define HEAD(slot) (*(Edge *)*(slot))

extern const GraphCombinator graph_indirection, graph_foreign;
extern const GraphCombinator graph_hole; // the function of a redex while its result is sought
extern const GraphCombinator graph_if, graph_sequence, graph_fixpoint;
extern const GraphCombinator graph_primitives[HOST_COUNT]; // those of the first order

// Steps for the rare cases. The last two supply what is lacking, and go on from HEAD(top).
Value graph_return_function(MACHINE_PARAMETERS);
Value graph_grow_stack(MACHINE_PARAMETERS);
Value graph_refill(MACHINE_PARAMETERS, size_t nodes);

INLINE bool is_node(Edge edge) {
    return (edge & EDGE_MASK) == 0;
}

INLINE bool is_combinator(Edge edge) {
    return ((edge - EDGE_COMBINATOR) & EDGE_MASK) == 0;
}

INLINE GraphNode *as_node(Edge edge) {
    return (GraphNode *)edge;
}

INLINE const GraphCombinator *as_combinator(Edge edge) {
    return (const GraphCombinator *)(edge - EDGE_COMBINATOR);
}

// In two stores. The compiler would pack both edges in a vector register, which delays the loads
// that follow at once.
INLINE void set_node(GraphNode *node, Edge function, Edge argument) {
    *(volatile Edge *)&node->function = function;
    node->argument = argument;
}

// The value that an edge is known to have, or VALUE_UNSET.
INLINE Value edge_value(Edge edge) {
    if (is_node(edge)) {
        const GraphNode *node = as_node(edge);
        if (node->function != EDGE_TO(graph_indirection))
            return node->function == EDGE_TO(graph_foreign) ? node->argument : VALUE_UNSET;
        edge = node->argument;
    }
    ASSUME(edge != VALUE_UNSET);
    return edge & TAG_MASK ? edge : VALUE_UNSET;
}

// Leaves a frame whose link leads to a value, and starts again the step that awaited it.
INLINE Value graph_resume(GraphNode **base, GraphNode **limit, GraphNode *unused) {
    GraphNode **top = base - 2;
    base = top - as_integer((Value)top[1]);
    return as_combinator(HEAD(top))->step(MACHINE);
}

// `head` is HEAD(top), and no node.
INLINE Value graph_dispatch(MACHINE_PARAMETERS, Edge head) {
    if (LIKELY(is_combinator(head)))
        return as_combinator(head)->step(MACHINE);
    if (UNLIKELY(top != base))
        error_not_function(head);
    return graph_resume(base, limit, unused);
}

// `head` is HEAD(top).
INLINE Value graph_unwind(MACHINE_PARAMETERS, Edge head) {
    for (; is_node(head); head = as_node(head)->function) {
        if (UNLIKELY(top == limit))
            return graph_grow_stack(MACHINE);
        *++top = as_node(head);
    }
    return graph_dispatch(MACHINE, head);
}

// Opens a frame for the argument of `holder`, which its value will replace.
INLINE Value graph_demand(MACHINE_PARAMETERS, GraphNode *holder) {
    if (UNLIKELY(top + 1 >= limit))
        return graph_grow_stack(MACHINE);
    top[1] = (GraphNode *)make_integer(top - base);
    top[2] = (GraphNode *)&holder->argument;
    return graph_unwind(top + 2, top + 2, limit, unused, holder->argument);
}

// The redex at the top becomes `atom`, which is no node.
INLINE Value graph_become_atom(MACHINE_PARAMETERS, Edge atom) {
    set_node(*top--, EDGE_TO(graph_indirection), atom);
    HEAD(top) = atom;
    return graph_dispatch(MACHINE, atom);
}

// The redex at the top becomes what a host function has returned.
INLINE Value graph_become_value(MACHINE_PARAMETERS, Value value) {
    if (LIKELY(!is_function(value)))
        return graph_become_atom(MACHINE, value);
    set_node(*top, EDGE_TO(graph_foreign), value);
    return graph_foreign.step(MACHINE);
}

// The redex at the top becomes `chosen`, which others may share. If that is still to be reduced, it
// moves into the redex and leaves the indirection behind. The other way round, a loop would add an
// indirection at every turn to a chain that starts at its first redex.
INLINE Value graph_become(MACHINE_PARAMETERS, Edge chosen) {
    GraphNode **place = top;
    GraphNode *root = *place;
    root->function = EDGE_TO(graph_hole);
    while (is_node(chosen) && as_node(chosen)->function == EDGE_TO(graph_indirection))
        chosen = as_node(chosen)->argument;
    if (!is_node(chosen))
        return graph_become_atom(MACHINE, chosen);
    GraphNode *node = as_node(chosen);
    Edge head = node->function;
    for (; is_node(head) && top != limit; head = as_node(head)->function)
        *++top = as_node(head);
    if (is_combinator(head) && as_combinator(head)->arity > top - place + 1) {
        set_node(root, EDGE_TO(graph_indirection), chosen);
        *place = node;
        HEAD(place - 1) = chosen;
    } else {
        set_node(root, node->function, node->argument);
        set_node(node, EDGE_TO(graph_indirection), (Edge)root);
    }
    return UNLIKELY(is_node(head)) ? graph_grow_stack(MACHINE) : graph_dispatch(MACHINE, head);
}

INLINE bool graph_has_nodes(const GraphNode *unused, size_t count) {
#pragma GCC unroll 8
    for (size_t i = 1; i < count; i++) {
        if (!unused)
            return false;
        unused = as_node(unused->function);
    }
    return unused || count == 0;
}

#define STEP(name) UNMERGED static Value name(MACHINE_PARAMETERS)

// The first part of a step, which may leave it.

#define REQUIRE_ARGUMENTS(count)        \
    if (UNLIKELY(top - base < (count))) \
    return graph_return_function(MACHINE)

#define ON_SPINE(position) (top[-(position)]->argument)

// Declares `name`, the value of an argument.
#define FORCE(name, position)                    \
    Value name = edge_value(ON_SPINE(position)); \
    if ((name) == VALUE_UNSET)                   \
    return graph_demand(MACHINE, top[-(position)])

#define REQUIRE_NODES(count)                       \
    if (UNLIKELY(!graph_has_nodes(unused, count))) \
    return graph_refill(MACHINE, count)

#define REQUIRE_SLOTS(count)             \
    if (UNLIKELY(limit - top < (count))) \
    return graph_grow_stack(MACHINE)

// The second part, which rewrites.

// Counts a reduction, and leaves its redex at the top.
#define REDUCE(arity)                                                \
    (site_enter(as_combinator(HEAD(top))->site), COUNT(transitions), \
     COUNT_BY(applications, arity), top -= (arity)-1)

#define NEW_NODE(function_edge, argument_edge)            \
    __extension__({                                       \
        GraphNode *new_node = unused;                     \
        unused = as_node(new_node->function);             \
        set_node(new_node, function_edge, argument_edge); \
        COUNT_BY(bytes_allocated, sizeof *new_node);      \
        (Edge) new_node;                                  \
    })
