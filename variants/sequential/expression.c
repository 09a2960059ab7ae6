#include "variants/sequential/expression.h"

static const struct {
    const char *name;
    size_t size;
} combinators[] = {
#define X(identifier, name, size) {name, size},
    COMBINATORS(X)
#undef X
};

static const Copy *copy_of(const Expression *node) {
    bool closes = node->kind == SEQ_CLOSURE || node->kind == SEQ_GRAB_E || node->kind == SEQ_GRAB_K;
    return closes ? node->copy : NULL;
}

// "Copy (((), x), y) ∘ ", or nothing.
static void print_copy(Text *out, const Copy *copy) {
    if (!copy)
        return;
    text_add(out, "Copy ");
    for (size_t i = 0; i < copy->variables.count; i++)
        text_add_char(out, '(');
    text_add(out, "()");
    for (size_t i = 0; i < copy->variables.count; i++)
        text_format(out, ", %s)", ((const Binder *)copy->variables.items[i])->name);
    text_add(out, " ∘ ");
}

static void print_with_operand(Text *out, const Expression *node) {
    SequentialKind operand = node->first->kind;
    print_copy(out, copy_of(node));
    text_add(out, combinators[node->kind].name);
    if (operand == SEQ_VARIABLE || operand == SEQ_CONSTANT)
        text_add_char(out, ' ');
    bool bracketed = operand != SEQ_VARIABLE && operand != SEQ_CONSTANT && operand != SEQ_LAMBDA;
    text_add(out, bracketed ? "(" : "");
    print_copy(out, copy_of(node));
    expression_print(out, node->first);
    if (node->kind == SEQ_COND) {
        text_add(out, ", ");
        expression_print(out, node->other);
    }
    text_add(out, bracketed ? ")" : "");
    text_add(out, node->kind == SEQ_CLOSURE ? " ∘ mkclos" : "");
}

static void print_definitions(Text *out, const Expression *definition) {
    for (; definition; definition = definition->second) {
        if (definition->binder)
            text_format(out, "%s = ", definition->binder->name);
        expression_print(out, definition->first);
        text_add(out, definition->second ? ", " : "");
    }
}

static void print_access(Text *out, uint32_t index) {
    if (index > 1)
        text_format(out, "fst^%u ∘ ", index);
    text_add(out, index == 1 ? "fst ∘ snd" : "snd");
}

static void print_node(Text *out, const Expression *node) {
    const char *name = combinators[node->kind].name;
    switch (node->kind) {
    case SEQ_THEN:
        expression_print(out, node->first);
        break;
    case SEQ_SAVE:
        text_add(out, "dupl_e ∘ ");
        expression_print(out, node->first);
        text_add(out, " ∘ swap_se");
        break;
    case SEQ_VARIABLE:
        text_add(out, node->binder->name);
        break;
    case SEQ_CONSTANT:
    case SEQ_QUOTE:
        text_add(out, node->kind == SEQ_QUOTE ? "quote " : "");
        constant_print(out, node->constant);
        break;
    case SEQ_LAMBDA:
        text_format(out, "(%s %s. ", name, node->binder->name);
        expression_print(out, node->first);
        text_add_char(out, ')');
        break;
    case SEQ_PRIMITIVE:
        text_format(out, "prim%s %s", node->reversed ? "_R" : "", node->host->name);
        break;
    case SEQ_FETCH:
    case SEQ_ASSIGN:
        text_format(out, "%s %s", name, node->reference->name);
        break;
    case SEQ_ACCESS:
        print_access(out, node->index);
        break;
    case SEQ_GET:
        text_format(out, "%s_%u", name, node->index);
        break;
    case SEQ_REC_S:
    case SEQ_REC_E:
        text_format(out, "%s(", name);
        print_definitions(out, node->first);
        if (node->kind == SEQ_REC_S) {
            text_add(out, " in ");
            expression_print(out, node->other);
        }
        text_add_char(out, ')');
        break;
    default:
        if (node->first)
            print_with_operand(out, node);
        else
            text_add(out, name);
    }
}

void expression_print(Text *out, const Expression *expression) {
    for (; expression; expression = expression->second) {
        print_node(out, expression);
        text_add(out, expression->second ? " ∘ " : "");
    }
}

size_t expression_size(const Expression *expression) {
    size_t size = 0;
    for (const Expression *node = expression; node; node = node->second) {
        size += combinators[node->kind].size + expression_size(node->first);
        if (node->kind == SEQ_ACCESS)
            size += node->index;
        if (node->kind == SEQ_COND || node->kind == SEQ_REC_S)
            size += expression_size(node->other);
        if (copy_of(node))
            size += 2 * (2 + 3 * copy_of(node)->variables.count);
    }
    return size;
}
