#include "variants/staged/abstract_syntax.h"

#include <assert.h>

typedef struct {
    uint32_t depth; // the length of `ns` inside this binder
    Exp *function;  // NULL for a variable
    size_t arity;
} Binder;

typedef struct {
    VECTOR(Binder *) binders; // outermost first, so a de Bruijn index counts from the end
    const Names *ns;
    uint32_t depth;
} Translation;

static Exp *translate(Translation *state, const Term *term);

static Exp *exp_with(Translation *state, ExpKind kind, const Term *first, const Term *second) {
    return NEW(Exp, .kind = kind, .first = first ? translate(state, first) : NULL,
               .second = second ? translate(state, second) : NULL);
}

static const Binder *binder_of(const Translation *state, const Term *variable) {
    assert(variable->variable.index < state->binders.count && state->binders.items);
    return state->binders.items[state->binders.count - 1 - variable->variable.index];
}

static Exp *translate_name(const Translation *state, const Term *term) {
    const Binder *binder = binder_of(state, term);
    return NEW(Exp, binder->function ? EXP_FUN : EXP_VAR, state->depth - binder->depth,
               term->variable.name, .function = binder->function);
}

// The body of `exp`, a LAMBDA or a LET that binds `name`.
static const Exp *translate_body(Translation *state, Exp *exp, Name name, const Term *body) {
    exp->ns = state->ns = NEW(Names, name, state->ns);
    vector_push(&state->binders, NEW(Binder, ++state->depth));
    const Exp *translated = translate(state, body);
    state->binders.count--;
    state->depth--;
    state->ns = exp->ns->next;
    return translated;
}

static Exp *translate_letrec(Translation *state, const Term *term) {
    size_t outer_count = state->binders.count;
    for (size_t i = 0; i < term->letrec.count; i++) {
        const Binding *binding = &term->letrec.bindings[i];
        Exp *function = NEW(Exp, .kind = EXP_LAMBDA, .name = binding->name);
        Binder *binder = NEW(Binder, state->depth, function);
        for (const Term *each = binding->value; each->kind == TERM_LAMBDA; each = each->lambda.body)
            binder->arity++;
        vector_push(&state->binders, binder);
    }
    Exp *letrec = exp_with(state, EXP_LETREC, NULL, term->letrec.body);
    for (size_t i = term->letrec.count; i-- > 0;) {
        const Term *lambda = term->letrec.bindings[i].value;
        Exp *function = state->binders.items[outer_count + i]->function;
        function->first =
            translate_body(state, function, lambda->lambda.parameter, lambda->lambda.body);
        function->next = letrec->first;
        letrec->first = function;
    }
    state->binders.count = outer_count;
    return letrec;
}

static Exp *translate_operation(Translation *state, const Term *term, const Host *host) {
#define X(identifier, ...) [HOST_##identifier] = EXP_##identifier,
    static const ExpKind kinds[HOST_COUNT] = {FIRST_ORDER_HOSTS(X)};
#undef X
    bool binary = host->arity == 2;
    const Term *left = (binary ? term->apply.function : term)->apply.argument;
    Exp *exp = exp_with(state, kinds[host->id], left, binary ? term->apply.argument : NULL);
    exp->host = host;
    return exp;
}

static Exp *translate_row(Translation *state, const Term *term, const Host *row) {
    const Term **operands = term_row_operands(term, row);
    Exp *exp = row->arity > 2 ? NEW(Exp, EXP_ROW)
                              : exp_with(state, EXP_SHORT_ROW, operands[0],
                                         row->arity == 2 ? operands[1] : NULL);
    exp->host = row;
    for (int i = row->arity; exp->kind == EXP_ROW && i-- > 0;) {
        Exp *operand = translate(state, operands[i]);
        operand->next = exp->first;
        exp->first = operand;
    }
    return exp;
}

// A whole spine at once, so that its head is looked for only once.
static Exp *translate_application(Translation *state, const Term *head) {
    VECTOR(Exp *) arguments = {0}; // last first
    for (; head->kind == TERM_APPLY && !term_first_order_call(head) && !term_row_call(head);
         head = head->apply.function)
        vector_push(&arguments, translate(state, head->apply.argument));
    const Host *host = term_first_order_call(head);
    const Host *row = term_row_call(head);
    Exp *exp = host  ? translate_operation(state, head, host)
               : row ? translate_row(state, head, row)
                     : translate(state, head);
    size_t arity = head->kind == TERM_VARIABLE ? binder_of(state, head)->arity : 0;
    if (arity > 0 && arity <= arguments.count) {
        exp->kind = EXP_CALL;
        arguments.count -= arity;
        for (size_t i = 0; i < arity; i++) {
            Exp *argument = arguments.items[arguments.count + i];
            argument->next = exp->first;
            exp->first = argument;
        }
    }
    while (arguments.count > 0)
        exp = NEW(Exp, EXP_APPLY, .first = exp, .second = arguments.items[--arguments.count]);
    return exp;
}

static Exp *translate(Translation *state, const Term *term) {
    Exp *exp;
    switch (term->kind) {
    case TERM_CONSTANT:
        return NEW(Exp, EXP_INT, .constant = term->constant);
    case TERM_VARIABLE:
        return translate_name(state, term);
    case TERM_LAMBDA:
        exp = NEW(Exp, EXP_LAMBDA);
        exp->first = translate_body(state, exp, term->lambda.parameter, term->lambda.body);
        return exp;
    case TERM_LET:
        exp = exp_with(state, EXP_LET, term->let.value, NULL);
        exp->second = translate_body(state, exp, term->let.name, term->let.body);
        return exp;
    case TERM_LETREC:
        return translate_letrec(state, term);
    case TERM_IF:
        exp = exp_with(state, EXP_IF, term->branch.test, term->branch.then);
        exp->third = translate(state, term->branch.otherwise);
        return exp;
    case TERM_SEQUENCE:
        return exp_with(state, EXP_SEQ, term->sequence.first, term->sequence.second);
    case TERM_GET:
    case TERM_SET:
        exp = exp_with(state, term->kind == TERM_GET ? EXP_GET : EXP_SET, term->set.value, NULL);
        exp->reference = term->set.reference;
        return exp;
    default:
        return translate_application(state, term);
    }
}

const Exp *exp_of(const Term *term) {
    Translation state = {0};
    return translate(&state, term);
}

static void print_list(Text *out, const Exp *first, bool named) {
    text_add_char(out, '[');
    for (const Exp *exp = first; exp; exp = exp->next) {
        if (named)
            text_format(out, "(%s, ", exp->name);
        exp_print(out, exp);
        text_add(out, named ? ")" : "");
        text_add(out, exp->next ? ", " : "");
    }
    text_add_char(out, ']');
}

// The constructor of a node that has children, and whatever comes before them.
static void print_opening(Text *out, const Exp *exp) {
    static const char *const constructors[] = {
        [EXP_CALL] = "CALL", [EXP_LAMBDA] = "LAMBDA", [EXP_APPLY] = "APPLY",
        [EXP_IF] = "IF",     [EXP_LET] = "LET",       [EXP_LETREC] = "LETREC",
        [EXP_SET] = "SET",   [EXP_SEQ] = "SEQ",       [EXP_ROW] = "ROW",
    };
    if (exp->kind > EXP_SEQ) {
        text_format(out, "%s(%s, ", exp->second ? "BIN" : "UN", exp->host->name);
        return;
    }
    text_format(out, "%s(", constructors[exp->kind]);
    if (exp->kind == EXP_CALL)
        text_format(out, "%s, ", exp->name);
    else if (exp->kind == EXP_LAMBDA || exp->kind == EXP_LET)
        text_format(out, "%s, ", exp->ns->name);
    else if (exp->kind == EXP_ROW)
        text_format(out, "%s, ", exp->host->name);
    else if (exp->kind == EXP_SET)
        text_format(out, "%s, ", exp->reference->name);
}

void exp_print(Text *out, const Exp *exp) {
    if (exp->kind == EXP_INT) {
        text_add(out, is_integer(exp->constant) ? "INT " : "CONST ");
        constant_print(out, exp->constant);
    } else if (exp->kind == EXP_VAR || exp->kind == EXP_FUN) {
        text_format(out, "%s %s", exp->kind == EXP_VAR ? "VAR" : "FUN", exp->name);
    } else if (exp->kind == EXP_GET) {
        text_format(out, "GET %s", exp->reference->name);
    } else {
        print_opening(out, exp);
        if (exp->kind == EXP_CALL || exp->kind == EXP_ROW || exp->kind == EXP_LETREC)
            print_list(out, exp->first, exp->kind == EXP_LETREC);
        else
            exp_print(out, exp->first);
        const Exp *others[] = {exp->second, exp->kind == EXP_IF ? exp->third : NULL};
        for (size_t i = 0; i < LENGTH(others) && others[i]; i++) {
            text_add(out, ", ");
            exp_print(out, others[i]);
        }
        text_add_char(out, ')');
    }
}

size_t exp_size(const Exp *exp) {
    size_t size = 0;
    for (; exp; exp = exp->next)
        size += 1 + exp_size(exp->first) + exp_size(exp->second) +
                (exp->kind == EXP_IF ? exp_size(exp->third) : 0);
    return size;
}
