// The classical evaluator without names (Balabonski, "Implementing the λ-calculus", section 1):
//
//     eval(c, e)   = c                  eval(λ.t, e) = <λ.t, e>
//     eval(n, e)   = e[n]               eval(t u, e) = eval(s, v·e')
//                                           if eval(t, e) = <λ.s, e'> and eval(u, e) = v
//
// It is tuned as far as a walk over a tree with linked environments goes: a first-order host
// function with all its operands is one node and builds no partial application, a leaf is read
// without a call, and let, let rec and sequences make no closure. Functions stay curried.
#include "core/evaluator.h"
#include "variants/first_order.h"
#include "variants/rows.h"

typedef enum {
    NAMELESS_CONSTANT,
    NAMELESS_INDEX,
    NAMELESS_LAMBDA,
    NAMELESS_APPLY,
    NAMELESS_IF,
    NAMELESS_LET,
    NAMELESS_LETREC, // `index` functions, listed from `first` through each one's `second`
    NAMELESS_GET,
    NAMELESS_SET,
    NAMELESS_SEQUENCE,
    NAMELESS_ROW, // its operands are `first`, and those of the node `second`
#define X(identifier, name, function) NAMELESS_##identifier,
    FIRST_ORDER_HOSTS(X)
#undef X
} NamelessKind;

typedef struct Nameless {
    NamelessKind kind;
    uint32_t index;
    union {
        Value constant;
        Reference *reference;
        const Host *row;
        const struct Nameless *third;
    };
    const struct Nameless *first;
    const struct Nameless *second;
} Nameless;

typedef struct Environment {
    Value value;
    struct Environment *next;
} Environment;

typedef struct {
    Code code;
    const Nameless *body;
    Environment *environment;
} Function;

static Value eval(const Nameless *node, Environment *environment);

INLINE Environment *bind(Value value, Environment *environment) {
    COUNT(beta);
    return NEW(Environment, value, environment);
}

static Value enter(Value self, Value argument) {
    const Function *function = (const Function *)self;
    return eval(function->body, bind(argument, function->environment));
}

INLINE Value look_up(const Nameless *node, const Environment *environment) {
    for (uint32_t index = node->index; index > 0; index--) {
        ASSUME(environment);
        environment = environment->next;
    }
    ASSUME(environment);
    return environment->value;
}

INLINE Value operand(const Nameless *node, Environment *environment) {
    if (node->kind == NAMELESS_INDEX)
        return look_up(node, environment);
    return node->kind == NAMELESS_CONSTANT ? node->constant : eval(node, environment);
}

static Environment *bind_recursive(const Nameless *letrec, Environment *environment) {
    for (uint32_t i = 0; i < letrec->index; i++)
        environment = bind(VALUE_UNSET, environment);
    Environment *cell = environment;
    for (const Nameless *lambda = letrec->first; lambda; lambda = lambda->second) {
        ASSUME(cell);
        cell->value = (Value)NEW(Function, enter, lambda->first, environment);
        cell = cell->next;
    }
    return environment;
}

static __attribute__((noinline)) Value eval_row(const Nameless *node, Environment *environment) {
    const Host *row = node->row;
    Value few[FEW_OPERANDS];
    Value *operands = row_room(row, few);
    for (size_t i = 0; node; node = node->second)
        operands[i++] = operand(node->first, environment);
    return row->body(row, operands);
}

static Value eval(const Nameless *node, Environment *environment) {
    for (;;) {
        switch (node->kind) {
        case NAMELESS_CONSTANT:
            return node->constant;
        case NAMELESS_INDEX:
            return look_up(node, environment);
        case NAMELESS_LAMBDA:
            return (Value)NEW(Function, enter, node->first, environment);
        case NAMELESS_APPLY: {
            Value function = operand(node->first, environment);
            Value argument = operand(node->second, environment);
            if (UNLIKELY(!is_closure_of(function, enter)))
                return apply(function, argument);
            COUNT(applications);
            environment = bind(argument, ((const Function *)function)->environment);
            node = ((const Function *)function)->body;
            break;
        }
        case NAMELESS_IF:
            node = is_true(eval(node->first, environment)) ? node->second : node->third;
            break;
        case NAMELESS_LET:
            environment = bind(operand(node->first, environment), environment);
            node = node->second;
            break;
        case NAMELESS_LETREC:
            environment = bind_recursive(node, environment);
            node = node->second;
            break;
        case NAMELESS_GET:
            return store_get(node->reference);
        case NAMELESS_SET:
            return store_set(node->reference, eval(node->first, environment));
        case NAMELESS_ROW:
            return eval_row(node, environment);
        case NAMELESS_SEQUENCE:
            eval(node->first, environment);
            node = node->second;
            break;
#define X(identifier, name, function) \
    case NAMELESS_##identifier:       \
        return primitive_##function(operand(node->first, environment));
            UNARY_HOSTS(X)
#undef X
#define X(identifier, name, function)                                          \
    case NAMELESS_##identifier: {                                              \
        Value left = operand(node->first, environment);                        \
        return primitive_##function(left, operand(node->second, environment)); \
    }
            BINARY_HOSTS(X)
#undef X
        default:
            __builtin_unreachable();
        }
    }
}

// The node of a first-order host function.
static const NamelessKind host_nodes[HOST_COUNT] = {
#define X(identifier, name, function) [HOST_##identifier] = NAMELESS_##identifier,
    FIRST_ORDER_HOSTS(X)
#undef X
};

static Nameless *translate(const Term *term);

static Nameless *node_of(NamelessKind kind, const Term *first, const Term *second) {
    return NEW(Nameless, .kind = kind, .first = first ? translate(first) : NULL,
               .second = second ? translate(second) : NULL);
}

static Nameless *translate_row(const Term *term, const Host *row) {
    Nameless *node = NULL;
    for (; term->kind == TERM_APPLY; term = term->apply.function)
        node = NEW(Nameless, NAMELESS_ROW, .row = row, .first = translate(term->apply.argument),
                   .second = node);
    return node;
}

static Nameless *translate_application(const Term *term) {
    if (term_row_call(term))
        return translate_row(term, term_row_call(term));
    const Host *host = term_first_order_call(term);
    if (host && host->arity == 1)
        return node_of(host_nodes[host->id], term->apply.argument, NULL);
    if (host)
        return node_of(host_nodes[host->id], term->apply.function->apply.argument,
                       term->apply.argument);
    return node_of(NAMELESS_APPLY, term->apply.function, term->apply.argument);
}

static Nameless *translate_letrec(const Term *term) {
    Nameless *letrec = node_of(NAMELESS_LETREC, NULL, term->letrec.body);
    letrec->index = (uint32_t)term->letrec.count;
    for (size_t i = 0; i < term->letrec.count; i++) {
        Nameless *lambda = translate(term->letrec.bindings[i].value);
        lambda->second = letrec->first;
        letrec->first = lambda;
    }
    return letrec;
}

static Nameless *translate(const Term *term) {
    Nameless *node;
    switch (term->kind) {
    case TERM_CONSTANT:
        return NEW(Nameless, .kind = NAMELESS_CONSTANT, .constant = term->constant);
    case TERM_VARIABLE:
        return NEW(Nameless, .kind = NAMELESS_INDEX, .index = (uint32_t)term->variable.index);
    case TERM_LAMBDA:
        return node_of(NAMELESS_LAMBDA, term->lambda.body, NULL);
    case TERM_IF:
        node = node_of(NAMELESS_IF, term->branch.test, term->branch.then);
        node->third = translate(term->branch.otherwise);
        return node;
    case TERM_LET:
        return node_of(NAMELESS_LET, term->let.value, term->let.body);
    case TERM_LETREC:
        return translate_letrec(term);
    case TERM_GET:
    case TERM_SET:
        node = node_of(term->kind == TERM_GET ? NAMELESS_GET : NAMELESS_SET, term->set.value, NULL);
        node->reference = term->set.reference;
        return node;
    case TERM_SEQUENCE:
        return node_of(NAMELESS_SEQUENCE, term->sequence.first, term->sequence.second);
    default:
        return translate_application(term);
    }
}

typedef struct {
    const Term *term;
    const Nameless *root;
} Program;

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    return NEW(Program, term, translate(term));
}

static Value run(void *code) {
    return eval(((const Program *)code)->root, NULL);
}

// The term with `_` for each binder and #n for each variable.
static const Term *nameless(const Term *term);

static const Term *nameless_child(const Term *parent, size_t position, void *unused) {
    (void)unused;
    return nameless(term_child(parent, position));
}

static const Term *nameless(const Term *term) {
    Term *copy = term_map(term, nameless_child, NULL);
    if (term->kind == TERM_VARIABLE)
        copy->variable.name = name_of(string_format("#%zu", term->variable.index));
    if (term->kind == TERM_LAMBDA)
        copy->lambda.parameter = name_of("_");
    if (term->kind == TERM_LET)
        copy->let.name = name_of("_");
    for (size_t i = 0; term->kind == TERM_LETREC && i < term->letrec.count; i++)
        ((Binding *)copy->letrec.bindings)[i].name = name_of("_");
    return copy;
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    term_print(out, nameless(((const Program *)code)->term));
}

static size_t size(const void *code) {
    return term_size(((const Program *)code)->term);
}

static const Evaluator debruijn = {
    .name = "debruijn",
    .family = "classical",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "the tuned baseline: de Bruijn indices, primitives applied in one step",
    .native = NATIVE_ALL & ~NATIVE_ESCAPE,
    .features = FEATURE_COUNTS_BETA,
    .load = load,
    .run = run,
    .print = print,
    .size = size,
};
REGISTER_EVALUATOR(debruijn)
