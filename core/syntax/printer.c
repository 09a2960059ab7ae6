// Terms back to source text, with the fewest parentheses that keep them easy to read.
#include "core/syntax/operators.h"
#include "core/syntax/term.h"

// How tightly a form holds together. Binary operators lie between the first two.
enum { LEVEL_OPEN = 0, LEVEL_APPLICATION = 7, LEVEL_ATOM = 8 };

typedef struct {
    Text *out;
    bool curried; // \x.\y.x rather than \x y. x
} Printer;

static void print(Printer *printer, const Term *term, int needed);

static const Host *operator_of(const Term *term) {
    const Host *host = term_host_call(term, 2);
    return host && host_is_operator(host) ? host : NULL;
}

static bool is_cons(const Term *term) {
    return term_host_call(term, 2) == &hosts[HOST_CONS];
}

static const Term *end_of_conses(const Term *term) {
    while (is_cons(term))
        term = term->apply.argument;
    return term;
}

static bool is_nil(const Term *term) {
    return term->kind == TERM_CONSTANT && term->constant == VALUE_NIL;
}

static int level(const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return is_integer(term->constant) && as_integer(term->constant) < 0 ? LEVEL_OPEN
                                                                            : LEVEL_ATOM;
    case TERM_VARIABLE:
    case TERM_GET:
    case TERM_SEQUENCE:
        return LEVEL_ATOM;
    case TERM_APPLY:
        if (operator_of(term))
            return operator_precedence(operator_of(term)->name);
        return is_nil(end_of_conses(term)) ? LEVEL_ATOM : LEVEL_APPLICATION;
    default:
        return LEVEL_OPEN;
    }
}

static void print_after(Printer *printer, const char *before, const Term *term, int needed) {
    text_add(printer->out, before);
    print(printer, term, needed);
}

// A whole chain at once, so that its end is looked for only once.
static void print_conses(Printer *printer, const Term *term) {
    bool literal = is_nil(end_of_conses(term));
    size_t count = 0;
    for (; is_cons(term); term = term->apply.argument) {
        const char *before = literal ? (count ? ", " : "[") : (count ? " (cons " : "cons ");
        print_after(printer, before, term->apply.function->apply.argument,
                    literal ? LEVEL_OPEN : LEVEL_ATOM);
        count++;
    }
    if (literal) {
        text_add_char(printer->out, ']');
        return;
    }
    print_after(printer, " ", term, LEVEL_ATOM);
    while (--count > 0)
        text_add_char(printer->out, ')');
}

static void print_application(Printer *printer, const Term *term) {
    const Host *host = operator_of(term);
    if (host) {
        int precedence = operator_precedence(host->name);
        print(printer, term->apply.function->apply.argument, precedence);
        text_format(printer->out, " %s ", host->name);
        print(printer, term->apply.argument, precedence + 1);
    } else if (is_cons(term)) {
        print_conses(printer, term);
    } else {
        print(printer, term->apply.function, LEVEL_APPLICATION);
        print_after(printer, " ", term->apply.argument, LEVEL_ATOM);
    }
}

// The parameters of nested abstractions, then `separator` and the body.
static void print_function(Printer *printer, const Term *term, const char *separator) {
    for (; term->kind == TERM_LAMBDA; term = term->lambda.body)
        text_format(printer->out, " %s", term->lambda.parameter);
    print_after(printer, separator, term, LEVEL_OPEN);
}

static void print_letrec(Printer *printer, const Term *term) {
    for (size_t i = 0; i < term->letrec.count; i++) {
        text_format(printer->out, "%s %s", i == 0 ? "let rec" : " and",
                    term->letrec.bindings[i].name);
        print_function(printer, term->letrec.bindings[i].value, " = ");
    }
    print_after(printer, " in ", term->letrec.body, LEVEL_OPEN);
}

static void print_sequence(Printer *printer, const Term *term) {
    text_add(printer->out, "begin ");
    for (; term->kind == TERM_SEQUENCE; term = term->sequence.second) {
        print(printer, term->sequence.first, LEVEL_OPEN);
        text_add(printer->out, "; ");
    }
    print(printer, term, LEVEL_OPEN);
    text_add(printer->out, " end");
}

static void print_bare(Printer *printer, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
        constant_print(printer->out, term->constant);
        break;
    case TERM_VARIABLE:
        text_add(printer->out, term->variable.name);
        break;
    case TERM_LAMBDA:
        text_format(printer->out, "\\%s", term->lambda.parameter);
        if (printer->curried)
            print_after(printer, ".", term->lambda.body, LEVEL_OPEN);
        else
            print_function(printer, term->lambda.body, ". ");
        break;
    case TERM_APPLY:
        print_application(printer, term);
        break;
    case TERM_IF:
        print_after(printer, "if ", term->branch.test, LEVEL_OPEN);
        print_after(printer, " then ", term->branch.then, LEVEL_OPEN);
        print_after(printer, " else ", term->branch.otherwise, LEVEL_OPEN);
        break;
    case TERM_LET:
        text_format(printer->out, "let %s", term->let.name);
        print_function(printer, term->let.value, " = ");
        print_after(printer, " in ", term->let.body, LEVEL_OPEN);
        break;
    case TERM_LETREC:
        print_letrec(printer, term);
        break;
    case TERM_GET:
        text_format(printer->out, "!%s", term->get.reference->name);
        break;
    case TERM_SET:
        text_add(printer->out, term->set.reference->name);
        print_after(printer, " := ", term->set.value, LEVEL_OPEN);
        break;
    case TERM_SEQUENCE:
        print_sequence(printer, term);
        break;
    case TERM_ESCAPE:
        text_format(printer->out, "escape %s", term->escape.parameter);
        print_after(printer, " in ", term->escape.body, LEVEL_OPEN);
        break;
    }
}

static void print(Printer *printer, const Term *term, int needed) {
    bool wrapped = level(term) < needed;
    if (wrapped)
        text_add_char(printer->out, '(');
    print_bare(printer, term);
    if (wrapped)
        text_add_char(printer->out, ')');
}

void term_print(Text *out, const Term *term) {
    print(&(Printer){out}, term, LEVEL_OPEN);
}

void term_print_curried(Text *out, const Term *term) {
    print(&(Printer){out, .curried = true}, term, LEVEL_OPEN);
}

const char *term_string(const Term *term) {
    Text text = {0};
    term_print(&text, term);
    return text_string(&text);
}
