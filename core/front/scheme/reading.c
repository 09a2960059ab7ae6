#include "core/front/scheme/reading.h"

#include <ctype.h>
#include <string.h>

#include "core/front/scheme/expand/expand.h"
#include "core/front/scheme/expand/prelude.h"
#include "core/front/scheme/lower/analysis.h"
#include "core/front/scheme/lower/top_level.h"
#include "core/library/scheme/primitive.h"

struct SchemeSession {
    Expander *expander;
    Lowering lowering;
};

static SchemeSession *session_new(bool takes_scripts) {
    Expander *expander = expander_new();
    expander->takes_scripts = takes_scripts;
    return NEW(SchemeSession, expander, {expander});
}

SchemeSession *scheme_session_new(void) {
    return session_new(true);
}

void scheme_session_recover(SchemeSession *session) {
    session->lowering.recovers = true;
}

const Term *scheme_read_script(SchemeSession *session, const Source *source) {
    Expander *expander = session->expander;
    expander->script = NEW_ARRAY(Script, 1);
    expander->forms = (TopForms){0};
    expander->sources = (Sources){0};
    expander->locals = (Map){0};
    expander->bound.count = expander->levels = 0;
    expander->work = EXPANDER_WORK;
    expand_top_level(expander->program, read_forms(expander, source, false));
    analyse_program(expander);
    const Term *term = lower_forms(&session->lowering);
    expander->script->is_read = true;
    return term;
}

void scheme_read(Reading *reading) {
    SchemeSession *session = session_new(false);
    const Term *term = scheme_read_script(session, reading->source);
    vector_push(&reading->terms, (NumberedTerm){term, 1, session->expander->sources});
}

// The word after the parenthesis that `form` starts with, or 0.
static Value head_of(const char *form) {
    size_t length = *form == '(' || *form == '[' ? strcspn(form + 1, " \t\n()[]\";") : 0;
    return length > 0 ? symbol_from_bytes(form + 1, length) : 0;
}

static const Meaning *standard_meaning(Value name) {
    Expander *expander = expander_new();
    expander->work = EXPANDER_WORK;
    return library_meaning(expander->prelude, name);
}

bool scheme_resembles(const Source *source) {
    const char *start = source->text + strspn(source->text, " \t\n");
    Value head = head_of(start);
    bool is_ours_too =
        head && (!isalpha((unsigned char)*symbol_name(head)) || host_named(symbol_name(head)) ||
                 head == symbol_of("if") || head == symbol_of("let") || head == symbol_of("begin"));
    return *start == ';' || (head && !is_ours_too && standard_meaning(head));
}

bool term_is_scheme(const Term *term) {
    const Host *row = term->kind == TERM_CONSTANT ? library_function_of(term->constant) : NULL;
    for (size_t i = 0; i < term_child_count(term); i++)
        if (term_is_scheme(term_child(term, i)))
            return true;
    return row && row->flags & HOST_INTERNAL && string_starts_with(row->name, PRIMITIVE_PREFIX);
}

const char *scheme_describe_call(const Source *source, size_t offset) {
    Value head = head_of(source->text + offset);
    if (!head)
        return "a call";
    const Meaning *meaning = standard_meaning(head);
    return string_format(meaning && !meaning->variable ? "this `%s`" : "a call of `%s`",
                         symbol_name(head));
}
