// A Scheme program with its macros expanded and its names resolved.
#pragma once

#include "core/library/scheme/values.h"
#include "core/runtime/store.h"
#include "core/support/vector.h"

typedef struct Node Node;
typedef struct Variable Variable;
typedef struct Lambda Lambda;
typedef VECTOR(Node *) Nodes;
typedef VECTOR(Variable *) Variables;
typedef VECTOR(size_t) Positions;

// Where the term keeps a value: in a reference, or else in a variable.
typedef struct {
    Reference *reference;
    Name name;
} Place;

struct Variable {
    // From the expander.
    Value symbol;
    struct Library *library; // if it is defined at the top level of one
    Variable *imported;      // what it stands for unless it is defined or assigned here
    Node *value;             // of its definition, or of its `let`
    size_t definitions;
    bool is_assigned;
    bool is_standard; // the prelude's
    bool is_open;     // a later script may define or assign it

    // From the analysis.
    bool is_global;  // it exists at most once, and so lives in a reference
    bool is_early;   // it may be used before its definition
    bool is_defined; // so far, in the walk that finds that out
    bool is_reached;
    Node *unreached; // its procedure, until that walk comes to it
    bool is_called;  // as a known procedure
    bool is_used_as_value;
    size_t level;      // how many bodies that can hoist are open at its binding
    struct Part *part; // if a body defines it

    Place place;
};

// A lambda expression, or one clause of a case-lambda.
struct Lambda {
    Variables parameters; // the rest parameter last
    Formals *formals;
    Node *body;
    Lambda *next;

    // From the analysis.
    bool is_inlined;
    bool gives_other; // than a boolean
    VECTOR(Lambda *) tail_callers;

    Place place; // of its function, if it is known
};

typedef enum {
    NODE_CONSTANT,
    NODE_VARIABLE,
    NODE_ASSIGN,    // the parts are: the value
    NODE_IF,        // a test and two branches
    NODE_OR,        // two
    NODE_SEQUENCE,  // at least one
    NODE_LAMBDA,    // none
    NODE_CALL,      // the callee and the arguments
    NODE_PRIMITIVE, // the operands of `row`; without one, a curried function and an argument
    NODE_LET,       // a value for each of `variables`, and the result
    NODE_BODY,      // the same as letrec* has it; a NULL variable drops its value
} NodeKind;

struct Node {
    NodeKind kind;
    uint32_t offset;
    Nodes parts;
    Value constant;
    const Host *row;
    Variable *variable;
    Variables variables;
    Lambda *lambda;    // in a call: the callee's clause, if that is known
    bool is_early;     // a variable: it may be read here before its definition
    bool is_loop;      // a body: it is a named let
    bool has_labels;   // a constant: it may be circular
    struct Body *body; // a body: from the analysis
};

INLINE Node *node_of(NodeKind kind, uint32_t offset, size_t count, Node *const *parts) {
    Node *node = NEW(Node, kind, offset);
    for (size_t i = 0; i < count; i++)
        vector_push(&node->parts, parts[i]);
    return node;
}

#define NODE(kind, offset, ...) \
    node_of(kind, offset, sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *), (Node *[]){__VA_ARGS__})

INLINE Node *node_constant(Value constant, uint32_t offset) {
    return NEW(Node, NODE_CONSTANT, offset, .constant = constant);
}

INLINE Node *node_variable(Variable *variable, uint32_t offset) {
    return NEW(Node, NODE_VARIABLE, offset, .variable = variable);
}

INLINE Node *node_with_row(const Host *row, Node *node) {
    node->row = row;
    return node;
}

// ROW(car) is the row `scm_car`.
#define ROW(identifier) library_find("scm_" #identifier)
#define NODE_ROW(identifier, offset, ...) \
    node_with_row(ROW(identifier), NODE(NODE_PRIMITIVE, offset, __VA_ARGS__))

INLINE Node *node_result(const Node *node) {
    return node->parts.items[node->parts.count - 1];
}

// A procedure with these parameters and no rest.
INLINE Node *node_lambda(Variables parameters, Node *body, uint32_t offset) {
    Formals *formals = NEW(Formals, &formals_kind, .required = parameters.count);
    Lambda *lambda = NEW(Lambda, parameters, formals, body);
    return NEW(Node, NODE_LAMBDA, offset, .lambda = lambda);
}

INLINE void variable_define(Variable *variable, Node *value) {
    variable->value = value;
    for (Lambda *clause = value->kind == NODE_LAMBDA ? value->lambda : NULL; clause;
         clause = clause->next)
        clause->formals->name = symbol_name(variable->symbol);
}

// One form of the top level. With no node it declares a variable that is used early.
typedef struct {
    Variable *variable; // or NULL for an expression
    Node *node;
} TopForm;

typedef VECTOR(TopForm) TopForms;
