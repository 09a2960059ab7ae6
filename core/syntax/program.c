#include "core/syntax/program.h"

#include <string.h>

#include "core/support/suggest.h"
#include "core/syntax/parser.h"
#include "core/syntax/scope.h"

typedef struct {
    const Source *source;
    Dialect dialect;
    Scope scope;
    const Term *program;
} ProgramReading;

static _Noreturn void fail_unbound(ProgramReading *reading, const Term *variable) {
    Strings known = {0};
    for (size_t i = reading->scope.names.count; i-- > 0;)
        vector_push(&known, reading->scope.names.items[i]);
    for (size_t i = 0; i < HOST_COUNT; i++)
        if (host_named(hosts[i].name) && !host_is_operator(&hosts[i]))
            vector_push(&known, hosts[i].name);
    Name name = variable->variable.name;
    fail_at(reading->source, variable->offset, "unbound variable `%s`%s", name,
            suggest(name, &known));
}

// Turns each free variable into the host function of its name. The term is the parser's own, so
// this changes it in place.
static void resolve(ProgramReading *reading, const Term *term) {
    if (term->kind == TERM_VARIABLE && scope_index(&reading->scope, term->variable.name) < 0) {
        const Host *host = host_named(term->variable.name);
        if (!host)
            fail_unbound(reading, term);
        *(Term *)term =
            (Term){.kind = TERM_CONSTANT, .offset = term->offset, .constant = (Value)host};
    }
    for (size_t i = 0; i < term_child_count(term); i++) {
        scope_enter_child(&reading->scope, term, i);
        resolve(reading, term_child(term, i));
        scope_leave_child(&reading->scope, term, i);
    }
}

static void read_program(void *data) {
    ProgramReading *reading = data;
    bool foreign = reading->dialect != DIALECT_VARELIM;
    Lexer lexer = lexer_start(reading->source, 0, reading->source->length, foreign);
    reading->program = foreign ? dialect_parse(&lexer, reading->dialect) : parse_expression(&lexer);
    lexer_expect(&lexer, TOKEN_EOF, "of the program");
    resolve(reading, reading->program);
}

const Term *program_parse(const Source *source, Dialect dialect) {
    ProgramReading reading = {.source = source, .dialect = dialect};
    Outcome outcome = attempt(read_program, &reading);
    if (outcome.status == STATUS_OK)
        return reading.program;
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

const Term *program_from_string(const char *text) {
    return program_parse(source_from_string("<expression>", text), DIALECT_VARELIM);
}
