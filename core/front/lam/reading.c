#include "core/front/lam/reading.h"

#include <string.h>

#include "core/front/lam/dialect.h"
#include "core/front/lam/habits.h"
#include "core/front/lam/lines.h"
#include "core/front/lam/parser.h"
#include "core/runtime/library.h"
#include "core/support/suggest.h"
#include "core/syntax/scope.h"

typedef struct {
    const Source *source;
    bool foreign; // a dialect, which has no host functions
    FreeVariables free_variables;
    Scope scope;
    Terms defining; // the `let`s whose definitions are around the term being resolved
} ProgramReading;

static bool is_defined_later(const ProgramReading *reading, Name name) {
    for (size_t i = 0; i < reading->defining.count; i++)
        for (const Term *let = reading->defining.items[i]; let->kind == TERM_LET;
             let = let->let.body)
            if (let->let.name == name)
                return true;
    return false;
}

// Whether `name` is a letter of a short parameter, as in \ab.a, or has only letters that are names,
// as in \a.\b.ab.
static bool runs_letters_together(const ProgramReading *reading, Name name) {
    enum { LONGEST = 4, INNERMOST = 16 };
    const Strings *bound = &reading->scope.names;
    for (size_t i = 0; !name[1] && i < bound->count && i < INNERMOST; i++) {
        const char *binder = bound->items[bound->count - 1 - i];
        const char *text = reading->source->text;
        if (strlen(binder) <= LONGEST && strchr(binder, name[0]) &&
            (strstr(text, string_format("\\%s", binder)) ||
             strstr(text, string_format("λ%s", binder))))
            return true;
    }
    for (; *name; name++)
        if (*name & 0x80 || scope_index(&reading->scope, name_from_bytes(name, 1)) < 0)
            return false;
    return true;
}

static const char *hint_for_unbound(const ProgramReading *reading, const Term *variable) {
    Name name = variable->variable.name;
    if (reading->foreign)
        return "";
    return habit_hint(reading->source, variable->offset,
                      SYMPTOM_UNBOUND |
                          (is_defined_later(reading, name) ? SYMPTOM_DEFINED_LATER : 0) |
                          (runs_letters_together(reading, name) ? SYMPTOM_IN_PARAMETER : 0));
}

static _Noreturn void fail_unbound(const ProgramReading *reading, const Term *variable) {
    Strings known = {0};
    for (size_t i = reading->scope.names.count; i-- > 0;)
        vector_push(&known, reading->scope.names.items[i]);
    Hosts rows = reading->foreign ? (Hosts){0} : library_rows();
    for (size_t i = 0; i < rows.count; i++)
        if (!(rows.items[i]->flags & HOST_INTERNAL) && !host_is_operator(rows.items[i]))
            vector_push(&known, rows.items[i]->name);
    Name name = variable->variable.name;
    const char *hint = hint_for_unbound(reading, variable);
    const char *offer = reading->free_variables == FREE_OFFERED
                            ? "\nTo compile a term with free variables, give --open"
                            : "";
    fail_with_notes(
        reading->source, variable->offset,
        string_format("unbound variable `%s`%s", name, *hint ? "" : suggest(name, &known)),
        string_format("%s%s", hint, offer));
}

// In our own syntax, turns each free variable into the host function of its name. The term is the
// parser's own, so this changes it in place.
static void resolve(ProgramReading *reading, const Term *term) {
    if (term->kind == TERM_VARIABLE && scope_index(&reading->scope, term->variable.name) < 0) {
        const Host *host = !reading->foreign ? library_find_public(term->variable.name) : NULL;
        if (host)
            *(Term *)term =
                (Term){.kind = TERM_CONSTANT, .offset = term->offset, .constant = (Value)host};
        else if (reading->free_variables != FREE_ALLOWED)
            fail_unbound(reading, term);
    }
    for (size_t i = 0; i < term_child_count(term); i++) {
        bool is_definition = term->kind == TERM_LET && i == 0;
        if (is_definition)
            vector_push(&reading->defining, term);
        scope_enter_child(&reading->scope, term, i);
        resolve(reading, term_child(term, i));
        scope_leave_child(&reading->scope, term, i);
        reading->defining.count -= is_definition;
    }
}

static void read_whole(Reading *request, Lexer lexer, const Term *(*parse)(Lexer *)) {
    size_t line = source_position(request->source, lexer.token.offset).line;
    const Term *term = parse(&lexer);
    lexer_expect(&lexer, TOKEN_EOF, "of the program");
    resolve(&(ProgramReading){request->source, lexer.plain_names, request->free_variables}, term);
    vector_push(&request->terms, (NumberedTerm){term, line});
}

static Lexer start_foreign(const Source *source) {
    return lexer_start(source, 0, source->length, true);
}

void lam_read(Reading *reading) {
    read_whole(reading, lexer_start_program(reading->source), parse_expression);
}

void lam_read_n_ways(Reading *reading) {
    const char *warning = NULL;
    reading->terms =
        lines_parse(reading->source, reading->free_variables == FREE_ALLOWED, &warning);
    if (warning)
        vector_push(&reading->warnings, warning);
    if (reading->terms.count == 0)
        read_whole(reading, start_foreign(reading->source), dialect_parse_n_ways);
}

void lam_read_ait(Reading *reading) {
    read_whole(reading, start_foreign(reading->source), dialect_parse_ait);
}
