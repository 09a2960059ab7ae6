// Terms back to source text, with the fewest parentheses that keep them easy to read.
#include "core/syntax/printer.h"

#include "core/support/map.h"
#include "core/syntax/match.h"
#include "core/syntax/notation.h"
#include "core/syntax/operators.h"

// The printer's state.
typedef struct {
    bool curried; // \x.\y.x rather than \x y. x
    bool whole;   // a program, which writes `@` before an internal function
} Style;

static const Host *operator_of(const Term *term) {
    const Term *function = term->apply.function;
    if (function->kind != TERM_APPLY || function->apply.function->kind != TERM_CONSTANT)
        return NULL;
    const Host *host = any_host_of(function->apply.function->constant);
    return host && operator_precedence(host->name) ? host : NULL;
}

// The constructor whose function `term` is, or NULL.
static const Constructor *constructor_of(const Term *term) {
    if (term->kind != TERM_APPLY || term->apply.function->kind != TERM_CONSTANT ||
        term->apply.argument->kind != TERM_CONSTANT)
        return NULL;
    const Constructor *constructor = constructor_of_tag(term->apply.argument->constant);
    bool made = constructor && constructor->arity > 0 &&
                term->apply.function->constant == (Value)data_maker(constructor->arity);
    return made ? constructor : NULL;
}

static Name constructor_name(const Term *term) {
    return constructor_of(term) ? constructor_of(term)->name : NULL;
}

// The number of its items, or 0 if it is no tuple.
static size_t tuple_size(const Term *term) {
    size_t count = 0;
    for (; count < MOST_FIELDS && term->kind == TERM_APPLY &&
           term->apply.function->kind == TERM_APPLY;
         count++)
        term = term->apply.function;
    const Constructor *constructor = constructor_of(term);
    return constructor && !constructor->name && constructor->arity == count ? count : 0;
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

static int level(const void *node) {
    const Term *term = node;
    switch (term->kind) {
    case TERM_CONSTANT:
        return constant_level(term->constant);
    case TERM_VARIABLE:
    case TERM_GET:
    case TERM_SEQUENCE:
        return LEVEL_ATOM;
    case TERM_APPLY:
        if (term_is_match(term) || constructor_name(term) || tuple_size(term))
            return LEVEL_ATOM;
        if (operator_of(term))
            return operator_precedence(operator_of(term)->name);
        return is_nil(end_of_conses(term)) ? LEVEL_ATOM : LEVEL_APPLICATION;
    default:
        return LEVEL_OPEN;
    }
}

// A whole chain at once, so that its end is looked for only once.
static void print_conses(const Printer *printer, const Term *term) {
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

static void print_items(const Printer *printer, const Term *tuple, size_t count) {
    if (count > 1)
        print_items(printer, tuple->apply.function, count - 1);
    print_after(printer, count > 1 ? ", " : "(", tuple->apply.argument, LEVEL_OPEN);
}

static void print_match(const Printer *printer, const Term *term) {
    print_after(printer, "match ", match_subject(term), LEVEL_OPEN);
    Arms arms = match_arms(term);
    for (size_t i = 0; i < arms.count; i++) {
        text_add(printer->out, i == 0 ? " with " : " | ");
        pattern_print(printer->out, arms.items[i].pattern,
                      &(const Name *){arms.items[i].names.items});
        print_after(printer, " -> ", arms.items[i].body, LEVEL_OPEN);
    }
    text_add(printer->out, " end");
}

static void print_application(const Printer *printer, const Term *term) {
    const Host *host = operator_of(term);
    if (term_is_match(term)) {
        print_match(printer, term);
    } else if (constructor_name(term)) {
        text_add(printer->out, constructor_name(term));
    } else if (tuple_size(term)) {
        print_items(printer, term, tuple_size(term));
        text_add_char(printer->out, ')');
    } else if (host) {
        int precedence = operator_precedence(host->name);
        print_after(printer, "", term->apply.function->apply.argument, precedence);
        text_format(printer->out, " %s ", host->name);
        print_after(printer, "", term->apply.argument, precedence + 1);
    } else if (is_cons(term)) {
        print_conses(printer, term);
    } else {
        print_after(printer, "", term->apply.function, LEVEL_APPLICATION);
        print_after(printer, " ", term->apply.argument, LEVEL_ATOM);
    }
}

// The parameters of nested abstractions, then `separator` and the body.
static void print_function(const Printer *printer, const Term *term, const char *separator) {
    for (; term->kind == TERM_LAMBDA; term = term->lambda.body)
        print_parameter(printer, term->lambda.parameter, false);
    print_after(printer, separator, term, LEVEL_OPEN);
}

static void print_letrec(const Printer *printer, const Term *term) {
    for (size_t i = 0; i < term->letrec.count; i++) {
        text_format(printer->out, "%s %s", i == 0 ? "let rec" : " and",
                    term->letrec.bindings[i].name);
        print_function(printer, term->letrec.bindings[i].value, " = ");
    }
    print_after(printer, " in ", term->letrec.body, LEVEL_OPEN);
}

static void print_sequence(const Printer *printer, const Term *term) {
    text_add(printer->out, "begin ");
    for (; term->kind == TERM_SEQUENCE; term = term->sequence.second) {
        print_after(printer, "", term->sequence.first, LEVEL_OPEN);
        text_add(printer->out, "; ");
    }
    print_after(printer, "", term, LEVEL_OPEN);
    text_add(printer->out, " end");
}

static void print_bare(const Printer *printer, const void *node) {
    const Term *term = node;
    const Style *style = printer->state;
    switch (term->kind) {
    case TERM_CONSTANT:
        if (style->whole && library_function_of(term->constant) &&
            library_function_of(term->constant)->flags & HOST_INTERNAL)
            text_add_char(printer->out, '@');
        constant_print(printer->out, term->constant);
        break;
    case TERM_VARIABLE:
        text_add(printer->out, term->variable.name);
        break;
    case TERM_LAMBDA:
        print_parameter(printer, term->lambda.parameter, true);
        if (style->curried)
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

static void print(Text *out, const Term *term, Style style) {
    static const Notation notation = {level, print_bare};
    print_bare(&(Printer){&notation, out, .state = &style}, term);
}

void term_print(Text *out, const Term *term) {
    print(out, term, (Style){0});
}

void term_print_curried(Text *out, const Term *term) {
    print(out, term, (Style){.curried = true});
}

const char *term_string(const Term *term) {
    Text text = {0};
    term_print(&text, term);
    return text_string(&text);
}

static void declare_type_of(Text *out, Map *declared, Value constant) {
    const Data *data = data_of(constant);
    const Constructor *found = data ? data->constructor : constructor_of_tag(constant);
    if (!found || !found->name || map_put(declared, found->type, true))
        return;
    text_format(out, "data %s", found->type->name);
    for (size_t i = 0; i < found->type->constructors.count; i++) {
        const Constructor *constructor = found->type->constructors.items[i];
        text_format(out, "%s %s", i == 0 ? " =" : " |", constructor->name);
        for (size_t field = 0; field < constructor->arity; field++)
            text_add(out, " _");
    }
    text_add(out, " in ");
}

static void declare_types_of_pattern(Text *out, Map *declared, const Pattern *pattern) {
    if (pattern->kind == PATTERN_HEAD)
        declare_type_of(out, declared, pattern->head);
    for (size_t i = 0; i < pattern->parts.count; i++)
        declare_types_of_pattern(out, declared, pattern->parts.items[i]);
}

static void declare_types(Text *out, Map *declared, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        declare_type_of(out, declared, term->constant);
    Arms arms = term_is_match(term) ? match_arms(term) : (Arms){0};
    for (size_t i = 0; i < arms.count; i++)
        declare_types_of_pattern(out, declared, arms.items[i].pattern);
    for (size_t i = 0; i < term_child_count(term); i++)
        declare_types(out, declared, term_child(term, i));
}

const char *program_string(const Term *term) {
    Text text = {0};
    declare_types(&text, &(Map){0}, term);
    print(&text, term, (Style){.whole = true});
    return text_string(&text);
}
