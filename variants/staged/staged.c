// The interpreter with separated binding times of Romanenko, "Higher-order functions as a
// substitute for partial evaluation", Figure 11. `eval` examines the syntax once, at load time, and
// gives a graph of host closures that wait for the values `vs`.
//
//     eval phi ns (INT i)          = fn vs => i
//     eval phi ns (VAR n)          = getVal' (findPos ns n)
//     eval phi ns (BIN(b, e1, e2)) = let c1, c2 = .. in fn vs => b (c1 vs, c2 vs)
//     eval phi ns (IF(e0, e1, e2)) = let c0, c1, c2 = .. in fn vs => if c0 vs then c1 vs else c2 vs
//     eval phi ns (CALL(f, es))    = let r = lookup phi f; c = evalArgs phi ns es
//                                    in fn vs => (!r) (c vs)
//     eval phi ns (LAMBDA(x, e))   = let c = eval phi (x :: ns) e in fn vs => fn v => c (v :: vs)
//
// The cells `r` are tied at load time too. The free variables of a let rec's function are a tail of
// the `vs` of each of its callers, so a call binds its arguments in front of that tail.
//
// Whether an operand is a variable or a constant is static, so that choice is also made before `fn
// vs` (section 4.4): add_vk is the closure for a variable plus a constant, and `e` is any operand.
#include "core/support/map.h"
#include "variants/staged/abstract_syntax.h"

typedef struct Meaning Meaning;
typedef Value (*Run)(const Meaning *self, const Values *vs);

typedef struct {
    const Meaning *function; // the leading abstractions
    const Meaning *body;     // under all of them
} StagedCell;

// A host closure, with its free variables.
struct Meaning {
    Run run;
    const Meaning *first;
    const Meaning *second;
    const Meaning *third;
    const Meaning *next; // argument of a call, or function of a let rec
    size_t position;
    union {
        Value constant;
        Reference *reference;
        StagedCell *cell;
    };
    const struct Shape *kind; // these two only serve to print it
    const Exp *exp;
};

typedef struct Shape {
    Run run;
    const char *name;
} Shape;

typedef struct {
    Code code;
    const Meaning *body;
    const Values *vs;
} Function;

INLINE const Values *drop(size_t count, const Values *vs) {
    for (; count > 0; count--)
        vs = vs->next;
    return vs;
}

// The value of an operand of each shape: any expression, a variable, a constant.
INLINE Value get_e(const Meaning *meaning, const Values *vs) {
    return meaning->run(meaning, vs);
}

INLINE Value get_v(const Meaning *meaning, const Values *vs) {
    return drop(meaning->position, vs)->value;
}

INLINE Value get_k(const Meaning *meaning, const Values *vs) {
    (void)vs;
    return meaning->constant;
}

static Value run_const(const Meaning *self, const Values *vs) {
    return get_k(self, vs);
}

static Value run_var(const Meaning *self, const Values *vs) {
    return get_v(self, vs);
}

static Value enter(Value self, Value argument) {
    const Function *function = (const Function *)self;
    return get_e(function->body, values_bind(argument, function->vs));
}

static Value run_lambda(const Meaning *self, const Values *vs) {
    return (Value)NEW(Function, enter, self->first, vs);
}

static Value run_fun(const Meaning *self, const Values *vs) {
    return run_lambda(self->cell->function, drop(self->position, vs));
}

static Value run_call(const Meaning *self, const Values *vs) {
    const Values *inner = drop(self->position, vs);
    for (const Meaning *each = self->first; each; each = each->next) {
        COUNT(applications);
        inner = values_bind(each->run == run_var ? get_v(each, vs) : get_e(each, vs), inner);
    }
    return get_e(self->cell->body, inner);
}

static Value run_if(const Meaning *self, const Values *vs) {
    if (is_true(get_e(self->first, vs)))
        return get_e(self->second, vs);
    return get_e(self->third, vs);
}

static Value run_let(const Meaning *self, const Values *vs) {
    return get_e(self->second, values_bind(get_e(self->first, vs), vs));
}

static Value run_letrec(const Meaning *self, const Values *vs) {
    for (const Meaning *function = self->first; function; function = function->next)
        COUNT(beta);
    return get_e(self->second, vs);
}

static Value run_get(const Meaning *self, const Values *vs) {
    (void)vs;
    return store_get(self->reference);
}

static Value run_set(const Meaning *self, const Values *vs) {
    return store_set(self->reference, get_e(self->first, vs));
}

static Value run_seq(const Meaning *self, const Values *vs) {
    get_e(self->first, vs);
    return get_e(self->second, vs);
}

// Application is staged as a binary operation.
INLINE Value primitive_apply(Value function, Value argument) {
    if (UNLIKELY(!is_closure_of(function, enter)))
        return apply(function, argument);
    COUNT(applications);
    const Function *own = (const Function *)function;
    return get_e(own->body, values_bind(argument, own->vs));
}

#define OPERATIONS(X) BINARY_HOSTS(X) X(APPLY, "", apply)

// In the order of shape_of.
#define UNARY_SHAPES(X, host) X(host, e) X(host, v)
#define BINARY_SHAPES(X, host) \
    X(host, e, e) X(host, e, v) X(host, e, k) X(host, v, e) X(host, v, v) X(host, v, k)

#define DEFINE_UNARY_BY(function, host, shape)                                 \
    static Value run_##host##_##shape(const Meaning *self, const Values *vs) { \
        return function(get_##shape(self->first, vs));                         \
    }
#define DEFINE_BINARY_BY(function, host, left, right)                                \
    static Value run_##host##_##left##right(const Meaning *self, const Values *vs) { \
        Value first = get_##left(self->first, vs);                                   \
        return function(first, get_##right(self->second, vs));                       \
    }
#define DEFINE_UNARY(host, shape) DEFINE_UNARY_BY(primitive_##host, host, shape)
#define DEFINE_BINARY(host, left, right) DEFINE_BINARY_BY(primitive_##host, host, left, right)
#define UNARY(identifier, name, host) UNARY_SHAPES(DEFINE_UNARY, host)
#define BINARY(identifier, name, host) BINARY_SHAPES(DEFINE_BINARY, host)
UNARY_HOSTS(UNARY)
OPERATIONS(BINARY)

#define KIND(name) \
    { run_##name, #name }
#define UNARY_KIND(host, shape) KIND(host##_##shape),
#define BINARY_KIND(host, left, right) KIND(host##_##left##right),
#define UNARY_ROW(identifier, name, host) [EXP_##identifier] = {UNARY_SHAPES(UNARY_KIND, host)},
#define BINARY_ROW(identifier, name, host) [EXP_##identifier] = {BINARY_SHAPES(BINARY_KIND, host)},

// By the kind of an expression, and the shape of its operands.
static const Shape kinds[][6] = {
    [EXP_INT] = {KIND(const)},     [EXP_VAR] = {KIND(var)},
    [EXP_FUN] = {KIND(fun)},       [EXP_CALL] = {KIND(call)},
    [EXP_LAMBDA] = {KIND(lambda)}, [EXP_IF] = {KIND(if)},
    [EXP_LET] = {KIND(let)},       [EXP_LETREC] = {KIND(letrec)},
    [EXP_GET] = {KIND(get)},       [EXP_SET] = {KIND(set)},
    [EXP_SEQ] = {KIND(seq)},       UNARY_HOSTS(UNARY_ROW) OPERATIONS(BINARY_ROW)};

// A row of the library is called whole, and its quick path is in place. Its first operand is often
// a constant, so it has two more shapes.

INLINE Value get_any(const Meaning *meaning, const Values *vs) {
    if (meaning->run == run_var)
        return get_v(meaning, vs);
    return meaning->run == run_const ? get_k(meaning, vs) : get_e(meaning, vs);
}

static Value run_row(const Meaning *self, const Values *vs) {
    const Host *row = self->exp->host;
    Value few[FEW_OPERANDS];
    Value *operands = row_room(row, few);
    size_t count = 0;
    for (const Meaning *each = self->first; each; each = each->next)
        operands[count++] = get_any(each, vs);
    if (self->second)
        operands[count] = get_any(self->second, vs);
    return row->body(row, operands);
}

#define ROW_SHAPES(X, word) BINARY_SHAPES(X, word) X(word, k, e) X(word, k, v)
#define DEFINE_UNARY_ROW(word, shape) DEFINE_UNARY_BY(row_##word, word, shape)
#define DEFINE_BINARY_ROW(word, left, right) DEFINE_BINARY_BY(row_##word, word, left, right)
#define DEFINE_LONG_ROW(word, ...)                                   \
    static Value run_##word(const Meaning *self, const Values *vs) { \
        const Meaning *third = self->first->next->next;              \
        Value a = get_any(self->first, vs);                          \
        Value b = get_any(self->first->next, vs);                    \
        Value c = get_any(third, vs);                                \
        return row_##word(__VA_ARGS__);                              \
    }
#define ONE(word) UNARY_SHAPES(DEFINE_UNARY_ROW, word)
#define TWO(word) ROW_SHAPES(DEFINE_BINARY_ROW, word)
#define THREE(word) DEFINE_LONG_ROW(word, a, b, c)
#define FOUR(word) DEFINE_LONG_ROW(word, a, b, c, get_any(third->next, vs))
QUICK_ROWS_1(ONE)
QUICK_ROWS_2(TWO)
QUICK_ROWS_3(THREE)
QUICK_ROWS_4(FOUR)

#define UNARY_KINDS(word) [ROW_##word] = {UNARY_SHAPES(UNARY_KIND, word)},
#define BINARY_KINDS(word) [ROW_##word] = {ROW_SHAPES(BINARY_KIND, word)},
#define LONG_KINDS(word) [ROW_##word] = {KIND(word)},
static const Shape row_kinds[][8] = {[ROW_OTHER] = {KIND(row)},
                                     QUICK_ROWS_1(UNARY_KINDS) QUICK_ROWS_2(BINARY_KINDS)
                                         QUICK_ROWS_3(LONG_KINDS) QUICK_ROWS_4(LONG_KINDS)};

static size_t shape_of(const Exp *exp) {
    size_t left = exp->first->kind == EXP_VAR;
    if (!exp->second)
        return left;
    return 3 * left + (exp->second->kind == EXP_INT ? 2 : exp->second->kind == EXP_VAR);
}

static const Shape *kind_of(const Exp *exp) {
    bool is_row = exp->kind == EXP_ROW || exp->kind == EXP_SHORT_ROW;
    const Shape *shapes = is_row ? row_kinds[quick_row_of(exp->host)] : kinds[exp->kind];
    if (!shapes[1].run)
        return shapes;
    if (is_row && exp->second && exp->first->kind == EXP_INT)
        return &shapes[6 + (exp->second->kind == EXP_VAR)];
    return &shapes[shape_of(exp)];
}

// `phi` maps each function of a let rec to its cell.
static StagedCell *lookup(Map *phi, const Exp *function) {
    if (!map_get(phi, function))
        map_put(phi, function, (intptr_t)NEW_ARRAY(StagedCell, 1));
    return (StagedCell *)map_get(phi, function);
}

static void tie(Map *phi, const Meaning *letrec) {
    for (const Meaning *function = letrec->first; function; function = function->next) {
        StagedCell *cell = lookup(phi, function->exp);
        cell->function = cell->body = function;
        while (cell->body->exp->kind == EXP_LAMBDA)
            cell->body = cell->body->first;
    }
}

// The meaning of `exp`, if there is one, and of those that follow it in a list.
static const Meaning *eval(Map *phi, const Exp *exp) {
    if (!exp)
        return NULL;
    const Shape *kind = kind_of(exp);
    Meaning *meaning = NEW(Meaning, kind->run, .position = exp->position, .kind = kind, .exp = exp);
    meaning->first = eval(phi, exp->first);
    meaning->second = eval(phi, exp->second);
    meaning->next = eval(phi, exp->next);
    if (exp->kind == EXP_IF)
        meaning->third = eval(phi, exp->third);
    else if (exp->kind == EXP_INT)
        meaning->constant = exp->constant;
    else if (exp->kind == EXP_GET || exp->kind == EXP_SET)
        meaning->reference = exp->reference;
    else if (exp->kind == EXP_FUN || exp->kind == EXP_CALL)
        meaning->cell = lookup(phi, exp->function);
    else if (exp->kind == EXP_LETREC)
        tie(phi, meaning);
    return meaning;
}

static void *load(const Term *term, const Variant *variant) {
    (void)variant;
    Map phi = {0};
    return (void *)eval(&phi, exp_of(term));
}

static Value run(void *code) {
    return get_e(code, NULL);
}

// Each closure as the name of its code and what it holds; #n is getVal' n, and f a cell.
static void print_meaning(Text *out, const Meaning *meaning) {
    const Exp *exp = meaning->exp;
    if (exp->kind == EXP_INT) {
        constant_print(out, meaning->constant);
        return;
    }
    if (exp->kind == EXP_VAR) {
        text_format(out, "#%zu", meaning->position);
        return;
    }
    if (exp->kind == EXP_LAMBDA && exp->name)
        text_format(out, "%s = ", exp->name);
    text_format(out, "%s(", meaning->kind->name);
    const char *separator = ", ";
    if (exp->kind == EXP_FUN || exp->kind == EXP_CALL)
        text_add(out, exp->name);
    else if (exp->kind == EXP_GET || exp->kind == EXP_SET)
        text_add(out, meaning->reference->name);
    else if (meaning->run == run_row)
        text_add(out, exp->host->name);
    else
        separator = "";
    const Meaning *lists[] = {meaning->first, meaning->second, meaning->third};
    for (size_t i = 0; i < LENGTH(lists); i++)
        for (const Meaning *child = lists[i]; child; child = child->next) {
            text_add(out, separator);
            print_meaning(out, child);
            separator = ", ";
        }
    text_add_char(out, ')');
}

static void print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    print_meaning(out, code);
}

static size_t size(const void *code) {
    return exp_size(((const Meaning *)code)->exp);
}

static const Evaluator staged = {
    .name = "staged",
    .family = "staged",
    .strategy = STRATEGY_VALUE_LTR,
    .summary = "Romanenko's Figure 11: syntax examined once, giving a graph of host closures",
    .native = EXP_NATIVE,
    .features = FEATURE_COUNTS_BETA,
    .load = load,
    .run = run,
    .print = print,
    .size = size,
};
REGISTER_EVALUATOR(staged)
