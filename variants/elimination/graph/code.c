// The tree is kept in postfix order, in memory that the collector does not scan. As a tree it would
// be marked at every collection, which would charge a translation for its size a second time.
#include "variants/elimination/graph/code.h"

#include "core/rules/rule_set.h"
#include "variants/elimination/graph/reducer.h"

enum { APPLICATION = 0 };

typedef struct {
    const Expr *expr;
    Edge edge;
} Atom;

typedef struct {
    uint32_t *postfix; // APPLICATION, or one more than a position in `atoms`
    size_t length;
    size_t most_pending; // of subtrees that await their application
    VECTOR(Atom) atoms;
} GraphCode;

// An open term is printed and never run, so its variables need no edge.
static Edge edge_to_atom(const Expr *atom) {
    if (atom->kind == EXPR_COMBINATOR)
        return EDGE_TO(*(const GraphCombinator *)atom->value);
    return atom->kind == EXPR_CONSTANT ? graph_constant(atom->value) : VALUE_NIL;
}

static uint32_t atom_number(GraphCode *code, Map *numbers, const Expr *atom) {
    const void *key = atom->kind == EXPR_VARIABLE ? atom->name : (const void *)atom->value;
    if (!map_get(numbers, key)) {
        vector_push(&code->atoms, (Atom){atom, edge_to_atom(atom)});
        map_put(numbers, key, (intptr_t)code->atoms.count);
    }
    return (uint32_t)map_get(numbers, key);
}

static void flatten(GraphCode *code, Map *numbers, const Expr *tree, size_t pending) {
    uint32_t item = APPLICATION;
    if (tree->kind == EXPR_APPLY) {
        flatten(code, numbers, tree->function, pending);
        flatten(code, numbers, tree->argument, pending + 1);
    } else {
        item = atom_number(code, numbers, tree);
    }
    code->postfix[code->length++] = item;
    if (code->most_pending < pending)
        code->most_pending = pending;
}

void *graph_code_new(const Expr *tree) {
    GraphCode *code = NEW(GraphCode, heap_alloc_bytes(tree->size * sizeof(uint32_t)));
    flatten(code, &(Map){0}, tree, 1);
    return code;
}

// Leaves no pointer into the graph behind: a program's constants may be streams.
static __attribute__((noinline)) Edge build(const GraphCode *code) {
    Edge *pending = NEW_ARRAY(Edge, code->most_pending);
    size_t count = 0;
    for (size_t i = 0; i < code->length; i++) {
        if (code->postfix[i] != APPLICATION) {
            pending[count++] = code->atoms.items[code->postfix[i] - 1].edge;
            continue;
        }
        count--;
        pending[count - 1] = (Edge)NEW(GraphNode, pending[count - 1], pending[count]);
        pending[count] = 0;
    }
    Edge root = pending[0];
    pending[0] = 0;
    return root;
}

static Value run(void *code) {
    return graph_evaluate(build(code));
}

// The subtree that ends before `*end`, which moves to its start.
static const Expr *tree_before(const GraphCode *code, size_t *end) {
    uint32_t item = code->postfix[--*end];
    if (item != APPLICATION)
        return code->atoms.items[item - 1].expr;
    const Expr *argument = tree_before(code, end);
    return expr_apply(tree_before(code, end), argument);
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    size_t end = ((const GraphCode *)code)->length;
    expr_write(out, tree_before(code, &end));
}

static size_t size(const void *code) {
    return (((const GraphCode *)code)->length + 1) / 2;
}

void graph_describe(Evaluator *evaluator) {
    evaluator->strategy = STRATEGY_NEED;
    evaluator->native |= NATIVE_BY_NEED;
    evaluator->features |= FEATURE_PURE_ONLY | FEATURE_COUNTS_TRANSITIONS;
    evaluator->run = run;
    evaluator->print = print;
    evaluator->size = size;
}
