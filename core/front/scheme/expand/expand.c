#include "core/front/scheme/expand/expand.h"

#include "core/front/scheme/expand/files.h"
#include "core/library/scheme/writer.h"

const Keyword *expand_head(Environment environment, const Syntax **form) {
    for (;;) {
        const Syntax *list = *form = unlabelled(environment, *form);
        if (list->kind != SYNTAX_LIST || list->count == 0 || !is_identifier(list->items[0]))
            return NULL;
        const Meaning *meaning = meaning_of(environment, list->items[0]);
        if (!meaning || meaning->variable)
            return NULL;
        const Keyword *keyword = meaning->keyword;
        if (keyword && !keyword->usage)
            reject(environment, list, "`%s` has no meaning here", keyword->name);
        if (keyword &&
            (list->tail || list->count <= keyword->least || list->count - 1 > keyword->most))
            reject_usage(environment, keyword, list);
        if (keyword)
            return keyword;
        *form = macro_apply(environment, meaning->macro, list);
    }
}

static Node *expand_each(Environment environment, NodeKind kind, const Syntax *list, size_t start) {
    Node *node = NEW(Node, kind, list->offset);
    for (size_t i = start; i < list->count; i++)
        vector_push(&node->parts, expand(environment, list->items[i]));
    return node;
}

Node *expand_sequence(Environment environment, const Syntax *list, size_t start) {
    if (start == list->count)
        return node_constant(SCHEME_UNSPECIFIED, list->offset);
    return start + 1 == list->count ? expand(environment, list->items[start])
                                    : expand_each(environment, NODE_SEQUENCE, list, start);
}

static Node *expand_plain(Environment environment, const Syntax *form) {
    if (is_identifier(form))
        return node_variable(variable_of(environment, form), form->offset);
    if (form->kind != SYNTAX_LIST)
        return quotation(environment, form);
    if (form->count == 0)
        reject(environment, form, "() is no expression: the empty list is written '()");
    if (form->tail)
        reject(environment, form, "a call has no dot: use `apply`, or quote the list");
    return expand_each(environment, NODE_CALL, form, 0);
}

Node *expand(Environment environment, const Syntax *form) {
    descend(environment, form);
    const Keyword *keyword = expand_head(environment, &form);
    Forms forms = {0};
    Node *node;
    if (!keyword)
        node = expand_plain(environment, form);
    else if (keyword->expand)
        node = keyword->expand(environment, form);
    else if (splices(environment, keyword, form, &forms))
        node = expand_sequence(environment, syntax_list(forms, NULL, form->offset), 0);
    else
        reject(environment, form, "`%s` is no expression, and one is needed here", keyword->name);
    ascend(environment);
    return node;
}

static Node *expand_quote(Environment environment, const Syntax *form) {
    return quotation(environment, form->items[1]);
}

static Node *expand_if(Environment environment, const Syntax *form) {
    Node *node = expand_each(environment, NODE_IF, form, 1);
    if (node->parts.count == 2)
        vector_push(&node->parts, node_constant(SCHEME_UNSPECIFIED, form->offset));
    return node;
}

static Node *expand_assignment(Environment environment, const Syntax *form) {
    if (!is_identifier(form->items[1]))
        reject_usage(environment, keyword_named("set!"), form);
    Node *node = expand_each(environment, NODE_ASSIGN, form, 2);
    node->variable = variable_of(environment, form->items[1]);
    node->variable->is_assigned = true;
    return node;
}

Node *expand_procedure(Environment environment, const Syntax *formals, const Syntax *form,
                       size_t start) {
    LocalScope scope = scope_open(environment);
    bool is_list = formals->kind == SYNTAX_LIST;
    Variables parameters = {0};
    for (size_t i = 0; is_list && i < formals->count; i++)
        vector_push(&parameters, bind_variable(scope.environment, formals->items[i]));
    Node *node = node_lambda(parameters, NULL, form->offset);
    const Syntax *rest = is_list ? formals->tail : formals;
    if (rest)
        vector_push(&node->lambda->parameters, bind_variable(scope.environment, rest));
    node->lambda->formals->has_rest = rest != NULL;
    node->lambda->body = expand_body(scope.environment, form, start);
    scope_close(scope);
    return node;
}

static Node *expand_lambda(Environment environment, const Syntax *form) {
    return expand_procedure(environment, form->items[1], form, 2);
}

static Node *expand_case_lambda(Environment environment, const Syntax *form) {
    Node *node = NEW(Node, NODE_LAMBDA, form->offset);
    Lambda **end = &node->lambda;
    for (size_t i = 1; i < form->count; i++, end = &(*end)->next) {
        const Syntax *clause = form->items[i];
        if (!is_proper(clause) || clause->count < 2)
            reject_usage(environment, keyword_named("case-lambda"), clause);
        *end = expand_procedure(environment, clause->items[0], clause, 1)->lambda;
    }
    return node;
}

const Macro *expand_transformer(Environment environment, const Syntax *form) {
    const Meaning *meaning = is_identifier(form) ? meaning_of(environment, form) : NULL;
    if (meaning && meaning->macro)
        return meaning->macro;
    if (expand_head(environment, &form) != keyword_named("syntax-rules"))
        reject(environment, form, "a macro is made by `syntax-rules`, and by nothing else");
    return macro_compile(environment, form);
}

static Node *expand_with_macros(Environment environment, const Syntax *form, const char *name,
                                bool is_recursive) {
    const Syntax *bindings = form->items[1];
    if (!is_proper(bindings))
        reject_usage(environment, keyword_named(name), form);
    LocalScope scope = scope_open(environment);
    for (size_t i = 0; i < bindings->count; i++) {
        const Syntax *binding = bindings->items[i];
        if (!is_proper(binding) || binding->count != 2)
            reject_usage(environment, keyword_named(name), binding);
        Environment home = is_recursive ? scope.environment : environment;
        bind_identifier(scope.environment, binding->items[0],
                        (Meaning){.macro = expand_transformer(home, binding->items[1])});
    }
    Node *body = expand_body(scope.environment, form, 2);
    scope_close(scope);
    return body;
}

static Node *expand_let_syntax(Environment environment, const Syntax *form) {
    return expand_with_macros(environment, form, "let-syntax", false);
}

static Node *expand_letrec_syntax(Environment environment, const Syntax *form) {
    return expand_with_macros(environment, form, "letrec-syntax", true);
}

static Node *expand_syntax_error(Environment environment, const Syntax *form) {
    Text message = {0};
    scheme_write(&message, quotation(environment, form->items[1])->constant, STYLE_DISPLAY);
    for (size_t i = 2; i < form->count && message.length < MESSAGE_BYTES; i++)
        text_format(&message, " %s", syntax_brief(environment, form->items[i]));
    reject(environment, form, "%s", text_string(&message));
}

static Node *expand_application(Environment environment, const Syntax *form) {
    return expand_each(environment, NODE_PRIMITIVE, form, 1);
}

static Node *expand_features(Environment environment, const Syntax *form) {
    (void)environment;
    return node_constant(feature_list(), form->offset);
}

#define ANY SIZE_MAX
#define BINDINGS "((NAME VALUE)...) BODY..."
#define MACROS "((NAME (syntax-rules ...))...) BODY..."

static const Keyword keywords[] = {
    {"quote", expand_quote, 1, 1, "DATUM"},
    {"quasiquote", expand_quasiquote, 1, 1, "TEMPLATE"},
    {"lambda", expand_lambda, 2, ANY, "FORMALS BODY..."},
    {"case-lambda", expand_case_lambda, 1, ANY, "(FORMALS BODY...)..."},
    {"if", expand_if, 2, 3, "TEST THEN [ELSE]"},
    {"set!", expand_assignment, 2, 2, "NAME VALUE"},
    {"and", expand_and, 0, ANY, "TEST..."},
    {"or", expand_or, 0, ANY, "TEST..."},
    {"cond", expand_cond, 0, ANY, "(TEST RESULT...)... [(else RESULT...)]"},
    {"case", expand_case, 1, ANY, "KEY ((DATUM...) RESULT...)... [(else RESULT...)]"},
    {"let", expand_let, 2, ANY, "[NAME] " BINDINGS},
    {"let*", expand_let_star, 2, ANY, BINDINGS},
    {"letrec", expand_letrec, 2, ANY, BINDINGS},
    {"letrec*", expand_letrec, 2, ANY, BINDINGS},
    {"let-syntax", expand_let_syntax, 2, ANY, MACROS},
    {"letrec-syntax", expand_letrec_syntax, 2, ANY, MACROS},
    {"syntax-error", expand_syntax_error, 1, ANY, "MESSAGE FORM..."},
    {"syntax-rules", NULL, 1, ANY, "[ELLIPSIS] (LITERAL...) (PATTERN TEMPLATE)..."},

    {"begin", NULL, 0, ANY, "FORM..."},
    {"include", NULL, 1, ANY, "FILE..."},
    {"include-ci", NULL, 1, ANY, "FILE..."},
    {"cond-expand", NULL, 0, ANY, "(REQUIREMENT FORM...)..."},
    {"define", NULL, 1, ANY, "NAME VALUE) or (define (NAME FORMAL...) BODY..."},
    {"define-syntax", NULL, 2, 2, "NAME (syntax-rules ...)"},
    {"define-record-type", NULL, 3, ANY,
     "NAME (CONSTRUCTOR FIELD...) PREDICATE (FIELD ACCESSOR [MODIFIER])..."},
    {"define-library", NULL, 1, ANY, "NAME DECLARATION..."},
    {"import", NULL, 0, ANY, "LIBRARY..."},

    {"else"},
    {"=>"},
    {"..."},
    {"_"},
    {"unquote"},
    {"unquote-splicing"},

    {"%apply-function", expand_application, 2, 2, "FUNCTION ARGUMENT"},
    {"%features", expand_features, 0, 0, ""},
};

const Keyword *keyword_named(const char *name) {
    for (size_t i = 0; i < LENGTH(keywords); i++)
        if (string_equal(keywords[i].name, name))
            return &keywords[i];
    return NULL;
}
