// The denotational interpreter of Romanenko, "Higher-order functions as a substitute for partial
// evaluation", Figure 9. The function environment `phi` maps names to cells, and the cells are tied
// to the meanings of the functions. The syntax is still examined, and names are still looked for,
// on each call. abstract_syntax.h has the expressions.
//
//     eval phi ns (INT i) vs           = i
//     eval phi ns (VAR n) vs           = getVal (findPos ns n) vs
//     eval phi ns (BIN(b, e1, e2)) vs  = b (eval phi ns e1 vs, eval phi ns e2 vs)
//     eval phi ns (IF(e0, e1, e2)) vs  = eval phi ns (e1 or e2) vs
//     eval phi ns (CALL(f, es)) vs     = !(lookup phi f) (evalArgs phi ns es vs)
//
// The source's programs are one group of closed functions. Here a LETREC does what its `run` does,
// wherever it stands, and a meaning keeps the values of its free variables:
//
//     eval phi ns (LETREC(fs, e)) vs   = eval phi' ns e vs, where phi' has a new cell for each of
//                                        fs, which is then set to eval phi' ns (its LAMBDA) vs
//     eval phi ns (LAMBDA(x, e)) vs    = fn v => eval phi (x :: ns) e (v :: vs)
#include "variants/staged/abstract_syntax.h"

typedef struct Phi {
    Name name;
    const struct Function *cell;
    struct Phi *next;
} Phi;

typedef struct Function {
    Code code;
    const Exp *lambda;
    Phi *phi;
    const Values *vs;
} Function;

static Value eval(Phi *phi, const Names *ns, const Exp *exp, const Values *vs);

static Value enter(Value self, Value argument) {
    const Function *function = (const Function *)self;
    return eval(function->phi, function->lambda->ns, function->lambda->first,
                values_bind(argument, function->vs));
}

// getVal (findPos ns name) vs, in one pass.
INLINE Value value_named(const Names *ns, Name name, const Values *vs) {
    for (; ns->name != name; ns = ns->next)
        vs = vs->next;
    return vs->value;
}

INLINE const Function *lookup(const Phi *phi, Name name) {
    while (phi->name != name)
        phi = phi->next;
    return phi->cell;
}

static Phi *tie(Phi *outer, const Exp *functions, const Values *vs) {
    Phi *phi = outer;
    Phi **end = &phi;
    for (const Exp *lambda = functions; lambda; lambda = lambda->next) {
        COUNT(beta);
        *end = NEW(Phi, lambda->name, NULL, outer);
        (*end)->cell = NEW(Function, enter, lambda, phi, vs);
        end = &(*end)->next;
    }
    return phi;
}

// eval, without a call for a leaf.
INLINE Value operand(Phi *phi, const Names *ns, const Exp *exp, const Values *vs) {
    if (exp->kind == EXP_VAR)
        return value_named(ns, exp->name, vs);
    return exp->kind == EXP_INT ? exp->constant : eval(phi, ns, exp, vs);
}

static __attribute__((noinline)) Value eval_row(Phi *phi, const Names *ns, const Exp *exp,
                                                const Values *vs) {
    Value few[FEW_OPERANDS];
    Value *operands = row_room(exp->host, few);
    size_t count = 0;
    for (const Exp *each = exp->first; each; each = each->next)
        operands[count++] = operand(phi, ns, each, vs);
    if (exp->second)
        operands[count] = operand(phi, ns, exp->second, vs);
    return exp->host->body(exp->host, operands);
}

static Value eval(Phi *phi, const Names *ns, const Exp *exp, const Values *vs) {
    for (;;) {
        switch (exp->kind) {
        case EXP_INT:
        case EXP_VAR:
            return operand(phi, ns, exp, vs);
        case EXP_FUN:
            return (Value)lookup(phi, exp->name);
        case EXP_CALL: {
            const Function *function = lookup(phi, exp->name);
            const Values *inner = function->vs;
            const Exp *lambda = function->lambda;
            for (const Exp *argument = exp->first;; argument = argument->next) {
                COUNT(applications);
                inner = values_bind(operand(phi, ns, argument, vs), inner);
                if (!argument->next)
                    break;
                lambda = lambda->first;
            }
            phi = function->phi;
            ns = lambda->ns;
            exp = lambda->first;
            vs = inner;
            break;
        }
        case EXP_LAMBDA:
            return (Value)NEW(Function, enter, exp, phi, vs);
        case EXP_APPLY: {
            Value applied = operand(phi, ns, exp->first, vs);
            Value argument = operand(phi, ns, exp->second, vs);
            if (UNLIKELY(!is_closure_of(applied, enter)))
                return apply(applied, argument);
            COUNT(applications);
            const Function *function = (const Function *)applied;
            phi = function->phi;
            ns = function->lambda->ns;
            exp = function->lambda->first;
            vs = values_bind(argument, function->vs);
            break;
        }
        case EXP_IF:
            exp = is_true(eval(phi, ns, exp->first, vs)) ? exp->second : exp->third;
            break;
        case EXP_LET:
            vs = values_bind(operand(phi, ns, exp->first, vs), vs);
            ns = exp->ns;
            exp = exp->second;
            break;
        case EXP_LETREC:
            phi = tie(phi, exp->first, vs);
            exp = exp->second;
            break;
        case EXP_GET:
            return store_get(exp->reference);
        case EXP_SET:
            return store_set(exp->reference, eval(phi, ns, exp->first, vs));
        case EXP_ROW:
        case EXP_SHORT_ROW:
            return eval_row(phi, ns, exp, vs);
        case EXP_SEQ:
            eval(phi, ns, exp->first, vs);
            exp = exp->second;
            break;
#define UNARY(identifier, name, host) \
    case EXP_##identifier:            \
        return primitive_##host(operand(phi, ns, exp->first, vs));
#define BINARY(identifier, name, host)                                    \
    case EXP_##identifier: {                                              \
        Value left = operand(phi, ns, exp->first, vs);                    \
        return primitive_##host(left, operand(phi, ns, exp->second, vs)); \
    }
            UNARY_HOSTS(UNARY)
            BINARY_HOSTS(BINARY)
        default:
            __builtin_unreachable();
        }
    }
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    return (void *)exp_of(term);
}

static Value run(void *code) {
    // No search reaches these: the program is closed.
    static Phi no_functions;
    static const Names no_names;
    static const Values no_values;
    return eval(&no_functions, &no_names, code, &no_values);
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    exp_print(out, code);
}

static size_t size(const void *code) {
    return exp_size(code);
}

static const Evaluator denotational = {
    .name = "denotational",
    .family = "staged",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Romanenko's Figure 9: functions tied through cells, syntax examined on each call",
    .native = EXP_NATIVE,
    .features = FEATURE_COUNTS_BETA,
    .load = load,
    .run = run,
    .print = print,
    .size = size,
};
REGISTER_EVALUATOR(denotational)
