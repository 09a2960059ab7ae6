#include "variants/sequential/expression.h"

#include "core/syntax/notation.h"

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

// An abstraction brings its own parentheses.
static int level(const void *node) {
    SequentialKind kind = ((const Expression *)node)->kind;
    return kind == SEQ_VARIABLE || kind == SEQ_CONSTANT || kind == SEQ_LAMBDA ? LEVEL_ATOM
                                                                              : LEVEL_OPEN;
}

static void print_with_operand(const Printer *printer, const Expression *node) {
    Text *out = printer->out;
    bool bracketed = level(node->first) < LEVEL_ATOM;
    print_copy(out, copy_of(node));
    text_add(out, combinators[node->kind].name);
    text_add(out, bracketed ? "(" : node->first->kind == SEQ_LAMBDA ? "" : " ");
    print_copy(out, copy_of(node));
    print_after(printer, "", node->first, LEVEL_OPEN);
    if (node->kind == SEQ_COND)
        print_after(printer, ", ", node->other, LEVEL_OPEN);
    text_add(out, bracketed ? ")" : "");
    text_add(out, node->kind == SEQ_CLOSURE ? " ∘ mkclos" : "");
}

static void print_definitions(const Printer *printer, const Expression *definition) {
    for (; definition; definition = definition->second) {
        text_add(printer->out, definition->binder ? definition->binder->name : "");
        print_after(printer, definition->binder ? " = " : "", definition->first, LEVEL_OPEN);
        text_add(printer->out, definition->second ? ", " : "");
    }
}

static void print_access(Text *out, uint32_t index) {
    if (index > 1)
        text_format(out, "fst^%u ∘ ", index);
    text_add(out, index == 1 ? "fst ∘ snd" : "snd");
}

static void print_node(const Printer *printer, const Expression *node) {
    Text *out = printer->out;
    const char *name = combinators[node->kind].name;
    switch (node->kind) {
    case SEQ_THEN:
        print_after(printer, "", node->first, LEVEL_OPEN);
        break;
    case SEQ_SAVE:
        print_after(printer, "dupl_e ∘ ", node->first, LEVEL_OPEN);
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
        text_format(out, "(%s", name);
        print_parameter(printer, node->binder->name, false);
        print_body(printer, node->first);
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
        print_definitions(printer, node->first);
        if (node->kind == SEQ_REC_S)
            print_after(printer, " in ", node->other, LEVEL_OPEN);
        text_add_char(out, ')');
        break;
    default:
        if (node->first)
            print_with_operand(printer, node);
        else
            text_add(out, name);
    }
}

static void print_chain(const Printer *printer, const void *first) {
    for (const Expression *node = first; node; node = node->second) {
        print_node(printer, node);
        text_add(printer->out, node->second ? " ∘ " : "");
    }
}

void expression_print(Text *out, const Expression *expression) {
    static const Notation notation = {level, print_chain};
    print_chain(&(Printer){&notation, out}, expression);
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
