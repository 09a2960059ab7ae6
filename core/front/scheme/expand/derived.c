// Derived forms that a macro would expand in quadratic time, since they take any number of parts.
#include "core/front/scheme/expand/expand.h"

static _Noreturn void reject_in(Environment environment, const Syntax *form, const Syntax *part) {
    reject_usage(environment, meaning_of(environment, form->items[0])->keyword, part);
}

// Bindings

static const Syntax *checked_bindings(Environment environment, const Syntax *form, size_t at) {
    const Syntax *bindings = form->items[at];
    if (!is_proper(bindings) || at + 1 == form->count)
        reject_in(environment, form, form);
    for (size_t i = 0; i < bindings->count; i++)
        if (!is_proper(bindings->items[i]) || bindings->items[i]->count != 2)
            reject_in(environment, form, bindings->items[i]);
    return bindings;
}

static const Syntax *name_at(const Syntax *bindings, size_t position) {
    return bindings->items[position]->items[0];
}

static Node *with_values(Environment environment, const Syntax *bindings, Node *node) {
    for (size_t i = 0; i < bindings->count; i++)
        vector_push(&node->parts, expand(environment, bindings->items[i]->items[1]));
    return node;
}

static Node *expand_named_let(Environment environment, const Syntax *form) {
    const Syntax *bindings = checked_bindings(environment, form, 2);
    Node *callee = node_variable(NULL, form->offset);
    Node *call = with_values(environment, bindings, NODE(NODE_CALL, form->offset, callee));
    Forms names = {0};
    for (size_t i = 0; i < bindings->count; i++)
        vector_push(&names, name_at(bindings, i));
    LocalScope scope = scope_open(environment);
    callee->variable = bind_variable(scope.environment, form->items[1]);
    variable_define(
        callee->variable,
        expand_procedure(scope.environment, syntax_list(names, NULL, form->offset), form, 3));
    scope_close(scope);
    Node *body = NODE(NODE_BODY, form->offset, callee->variable->value, call);
    vector_push(&body->variables, callee->variable);
    body->is_loop = true;
    return body;
}

static Node *finish_bindings(LocalScope scope, const Syntax *form, Node *node) {
    for (size_t i = 0; i < node->variables.count; i++)
        variable_define(node->variables.items[i], node->parts.items[i]);
    vector_push(&node->parts, expand_body(scope.environment, form, 2));
    scope_close(scope);
    return node;
}

static void bind_names(LocalScope scope, const Syntax *bindings, Node *node) {
    for (size_t i = 0; i < bindings->count; i++)
        vector_push(&node->variables, bind_variable(scope.environment, name_at(bindings, i)));
}

Node *expand_let(Environment environment, const Syntax *form) {
    if (is_identifier(form->items[1]))
        return expand_named_let(environment, form);
    const Syntax *bindings = checked_bindings(environment, form, 1);
    Node *node = with_values(environment, bindings, NEW(Node, NODE_LET, form->offset));
    LocalScope scope = scope_open(environment);
    bind_names(scope, bindings, node);
    return finish_bindings(scope, form, node);
}

// A NODE_LET binds in order, which `let` cannot tell, since its names are already resolved.
Node *expand_let_star(Environment environment, const Syntax *form) {
    const Syntax *bindings = checked_bindings(environment, form, 1);
    Node *node = NEW(Node, NODE_LET, form->offset);
    LocalScope scope = scope_open(environment);
    for (size_t i = 0; i < bindings->count; i++) {
        vector_push(&node->parts, expand(scope.environment, bindings->items[i]->items[1]));
        scope.environment.depth++;
        vector_push(&node->variables, bind_variable(scope.environment, name_at(bindings, i)));
    }
    return finish_bindings(scope, form, node);
}

Node *expand_letrec(Environment environment, const Syntax *form) {
    const Syntax *bindings = checked_bindings(environment, form, 1);
    Node *node = NEW(Node, NODE_BODY, form->offset);
    LocalScope scope = scope_open(environment);
    bind_names(scope, bindings, node);
    return finish_bindings(scope, form, with_values(scope.environment, bindings, node));
}

// Conditionals. Each is built from the top down, and `hole` is where the rest of it goes.

static Node **add_branch(Node **hole, Node *node, size_t open_part) {
    *hole = node;
    return &node->parts.items[open_part];
}

static Node *expand_connective(Environment environment, const Syntax *form, bool is_and) {
    Node *whole = node_constant(make_boolean(is_and), form->offset), **hole = &whole;
    for (size_t i = 1; i < form->count; i++) {
        Node *test = *hole = expand(environment, form->items[i]);
        if (i + 1 < form->count)
            hole = add_branch(hole,
                              is_and ? NODE(NODE_IF, form->offset, test, NULL,
                                            node_constant(VALUE_FALSE, form->offset))
                                     : NODE(NODE_OR, form->offset, test, NULL),
                              1);
    }
    return whole;
}

Node *expand_and(Environment environment, const Syntax *form) {
    return expand_connective(environment, form, true);
}

Node *expand_or(Environment environment, const Syntax *form) {
    return expand_connective(environment, form, false);
}

static Node *let_temporary(const char *name, Node *value) {
    Node *let = NODE(NODE_LET, value->offset, value, NULL);
    vector_push(&let->variables, NEW(Variable, symbol_of(name), .value = value, .definitions = 1));
    return let;
}

static bool has_arrow(Environment environment, const Syntax *form, const Syntax *clause) {
    if (!is_proper(clause) || clause->count == 0)
        reject_in(environment, form, clause);
    bool found = clause->count > 1 && is_keyword(environment, clause->items[1], "=>");
    if (found && clause->count != 3)
        reject(environment, clause, "one procedure follows `=>`");
    return found;
}

static bool is_last_resort(Environment environment, const Syntax *form, size_t position) {
    const Syntax *clause = form->items[position];
    bool found = is_keyword(environment, clause->items[0], "else");
    if (found && position + 1 < form->count)
        reject(environment, clause, "the clause with `else` comes last");
    return found;
}

// `argument` is NULL unless the clause has an arrow.
static Node *expand_result(Environment environment, const Syntax *clause, Variable *argument) {
    if (!argument)
        return expand_sequence(environment, clause, 1);
    const Syntax *receiver = clause->items[2];
    return NODE(NODE_CALL, receiver->offset, expand(environment, receiver),
                node_variable(argument, receiver->offset));
}

Node *expand_cond(Environment environment, const Syntax *form) {
    Node *whole, **hole = &whole;
    for (size_t i = 1; i < form->count; i++) {
        const Syntax *clause = form->items[i];
        bool passes_value = has_arrow(environment, form, clause);
        if (is_last_resort(environment, form, i)) {
            *hole = expand_sequence(environment, clause, 1);
            return whole;
        }
        Node *test = expand(environment, clause->items[0]);
        if (clause->count == 1) {
            hole = add_branch(hole, NODE(NODE_OR, clause->offset, test, NULL), 1);
            continue;
        }
        Variable *argument = NULL;
        if (passes_value) {
            Node *let = let_temporary("test", test);
            hole = add_branch(hole, let, 1);
            argument = let->variables.items[0];
            test = node_variable(argument, clause->offset);
        }
        Node *result = expand_result(environment, clause, argument);
        hole = add_branch(hole, NODE(NODE_IF, clause->offset, test, result, NULL), 2);
    }
    *hole = node_constant(SCHEME_UNSPECIFIED, form->offset);
    return whole;
}

static Node *is_among(Environment environment, Variable *key, const Syntax *data) {
    Node *test = node_constant(VALUE_FALSE, data->offset);
    for (size_t i = data->count; i-- > 0;) {
        Node *same = NODE_ROW(eqv, data->offset, node_variable(key, data->offset),
                              quotation(environment, data->items[i]));
        test = i + 1 == data->count ? same : NODE(NODE_OR, data->offset, same, test);
    }
    return test;
}

Node *expand_case(Environment environment, const Syntax *form) {
    Node *whole = expand(environment, form->items[1]), **hole = &whole;
    // No result runs before a test, so a variable needs no copy unless a receiver takes it.
    bool needs_copy = whole->kind != NODE_VARIABLE || whole->variable->library;
    for (size_t i = 2; i < form->count; i++)
        needs_copy |= has_arrow(environment, form, form->items[i]);
    if (needs_copy)
        hole = add_branch(hole, let_temporary("key", whole), 1);
    Variable *key = needs_copy ? whole->variables.items[0] : whole->variable;
    for (size_t i = 2; i < form->count; i++) {
        const Syntax *clause = form->items[i];
        Node *result =
            expand_result(environment, clause, has_arrow(environment, form, clause) ? key : NULL);
        if (is_last_resort(environment, form, i)) {
            *hole = result;
            return whole;
        }
        if (!is_proper(clause->items[0]))
            reject_in(environment, form, clause);
        Node *test = is_among(environment, key, clause->items[0]);
        hole = add_branch(hole, NODE(NODE_IF, clause->offset, test, result, NULL), 2);
    }
    *hole = node_constant(SCHEME_UNSPECIFIED, form->offset);
    return whole;
}

// Quasiquotation

// Whether the items of `list` from `at` on are (NAME X), as they are in both ,x and (a . ,x).
static bool is_marked(Environment environment, const Syntax *list, size_t at, const char *name) {
    return is_proper(list) && at + 2 == list->count &&
           is_keyword(environment, list->items[at], name);
}

static Node *join(Node *head, Node *tail, uint32_t offset) {
    if (head->kind != NODE_CONSTANT || tail->kind != NODE_CONSTANT)
        return NODE_ROW(cons, offset, head, tail);
    Node *pair = node_constant(make_pair(head->constant, tail->constant), offset);
    pair->has_labels = head->has_labels || tail->has_labels;
    return pair;
}

static Node *expand_template(Environment environment, const Syntax *template, size_t level);

// What the items of `list` from `at` on make, if they are marked; otherwise NULL.
static Node *expand_marked(Environment environment, const Syntax *list, size_t at, size_t level) {
    bool splices_here = is_marked(environment, list, at, "unquote-splicing");
    bool leaves = splices_here || is_marked(environment, list, at, "unquote");
    if (!leaves && !is_marked(environment, list, at, "quasiquote"))
        return NULL;
    if (splices_here && level == 0)
        reject(environment, list->items[at], "`,@` belongs among the items of a list or vector");
    if (leaves && level == 0)
        return expand(environment, list->items[at + 1]);
    Node *rest =
        expand_template(environment, syntax_rest(list, at + 1), leaves ? level - 1 : level + 1);
    return join(quotation(environment, list->items[at]), rest, list->offset);
}

static Node *expand_items(Environment environment, const Syntax *sequence, size_t level) {
    size_t count = sequence->count;
    Node *rest = count >= 2 ? expand_marked(environment, sequence, count - 2, level) : NULL;
    if (rest)
        count -= 2;
    else if (sequence->tail)
        rest = expand_template(environment, sequence->tail, level);
    while (count-- > 0) {
        const Syntax *item = sequence->items[count];
        if (level == 0 && is_marked(environment, item, 0, "unquote-splicing")) {
            Variable *append = standard_variable(environment.library->expander, "append");
            Node *spliced = expand(environment, item->items[1]);
            rest = rest ? NODE(NODE_CALL, item->offset, node_variable(append, item->offset),
                               spliced, rest)
                        : spliced;
        } else {
            rest = join(expand_template(environment, item, level),
                        rest ? rest : node_constant(VALUE_NIL, item->offset), item->offset);
        }
    }
    return rest;
}

static Node *expand_template(Environment environment, const Syntax *template, size_t level) {
    if (template->count == 0)
        return quotation(environment, template);
    descend(environment, template);
    Node *node = expand_items(environment, template, level);
    ascend(environment);
    return template->kind == SYNTAX_VECTOR ? NODE_ROW(vector_from_list, template->offset, node)
                                           : node;
}

Node *expand_quasiquote(Environment environment, const Syntax *form) {
    return expand_template(environment, form->items[1], 0);
}
