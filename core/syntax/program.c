#include "core/syntax/program.h"

#include <string.h>

#include "core/support/suggest.h"
#include "core/syntax/habits.h"
#include "core/syntax/parser.h"
#include "core/syntax/scope.h"

typedef struct {
    const Source *source;
    Dialect dialect;
    FreeVariables free_variables;
    Scope scope;
    Terms defining; // the `let`s whose definitions are around the term being resolved
    NumberedTerms terms;
    const char *warning; // or NULL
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
    if (reading->dialect != DIALECT_VARELIM)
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
    for (size_t i = 0; i < HOST_COUNT && reading->dialect == DIALECT_VARELIM; i++)
        if (host_named(hosts[i].name) && !host_is_operator(&hosts[i]))
            vector_push(&known, hosts[i].name);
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
        const Host *host =
            reading->dialect == DIALECT_VARELIM ? host_named(term->variable.name) : NULL;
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

static void read_program(void *data) {
    ProgramReading *reading = data;
    const Source *source = reading->source;
    if (reading->dialect == DIALECT_LAMBDA_N_WAYS)
        reading->terms =
            lines_parse(source, reading->free_variables == FREE_ALLOWED, &reading->warning);
    if (reading->terms.count > 0)
        return;
    bool foreign = reading->dialect != DIALECT_VARELIM;
    Lexer lexer =
        foreign ? lexer_start(source, 0, source->length, true) : lexer_start_program(source);
    size_t line = source_position(source, lexer.token.offset).line;
    const Term *term = foreign ? dialect_parse(&lexer, reading->dialect) : parse_expression(&lexer);
    lexer_expect(&lexer, TOKEN_EOF, "of the program");
    resolve(reading, term);
    vector_push(&reading->terms, (NumberedTerm){term, line});
}

NumberedTerms program_parse_terms(const Source *source, Dialect dialect,
                                  FreeVariables free_variables) {
    ProgramReading reading = {source, dialect, free_variables};
    Outcome outcome = attempt(read_program, &reading);
    if (outcome.status == STATUS_OK) {
        Text warning = {0};
        if (reading.warning) {
            text_format(&warning, "warning: %s\n", reading.warning);
            text_write(&warning, stderr);
        }
        return reading.terms;
    }
    for (Dialect other = 0; outcome.status == STATUS_INPUT && other < DIALECT_COUNT; other++) {
        ProgramReading trial = {.source = source, .dialect = other};
        if (other != dialect && attempt(read_program, &trial).status == STATUS_OK) {
            size_t length = strlen(outcome.message);
            snprintf(outcome.message + length, sizeof outcome.message - length,
                     "\nThis text is valid in another dialect: try --dialect %s",
                     dialect_name(other));
            break;
        }
    }
    fail_with(&outcome);
}

const Term *program_of_terms(const Terms *terms) {
    if (terms->count == 1)
        return terms->items[0];
    const Term *list = term_constant(VALUE_NIL);
    for (size_t i = terms->count; i-- > 0;)
        list = term_binary(HOST_CONS, terms->items[i], list);
    return list;
}

const Term *program_parse(const Source *source, Dialect dialect) {
    NumberedTerms numbered = program_parse_terms(source, dialect, FREE_REFUSED);
    Terms terms = {0};
    for (size_t i = 0; i < numbered.count; i++)
        vector_push(&terms, numbered.items[i].term);
    return program_of_terms(&terms);
}

const Term *program_from_string(const char *text) {
    return program_parse(source_from_string("<expression>", text), DIALECT_VARELIM);
}
