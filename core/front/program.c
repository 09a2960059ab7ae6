#include "core/front/program.h"

#include <string.h>

#include "core/front/lam/reading.h"
#include "core/front/scheme/reading.h"
#include "core/support/suggest.h"

#define NAME(identifier, name, ...) name,
#define ROW(identifier, name, ...) {__VA_ARGS__},
static const char *const names[] = {DIALECTS(NAME)};
static const struct {
    FrontEnd *read;
    const char *endings;
    bool is_whole_program;
} dialects[] = {DIALECTS(ROW)};

const char *dialect_name(Dialect dialect) {
    return names[dialect];
}

Dialect dialect_named(const char *name) {
    if (!name)
        return DIALECT_VARELIM;
    Strings known = {(const char **)names, DIALECT_COUNT, DIALECT_COUNT};
    long found = strings_find(&known, name);
    if (found < 0)
        fail(STATUS_INPUT, "unknown dialect `%s` (the dialects are %s)%s", name,
             strings_join(&known, ", "), suggest(name, &known));
    return (Dialect)found;
}

Dialect dialect_of_path(const char *path) {
    const char *ending = strrchr(path, '.');
    for (Dialect dialect = 0; ending && dialect < DIALECT_COUNT; dialect++) {
        Strings endings = strings_split(dialects[dialect].endings, ' ');
        for (size_t i = 0; i < endings.count; i++)
            if (strcasecmp(ending, endings.items[i]) == 0)
                return dialect;
    }
    return DIALECT_VARELIM;
}

bool dialect_is_whole_program(Dialect dialect) {
    return dialects[dialect].is_whole_program;
}

typedef struct {
    Dialect dialect;
    Reading reading;
} Request;

static void read_program(void *data) {
    Request *request = data;
    dialects[request->dialect].read(&request->reading);
}

// Nearly any text is Scheme, where an unbound name is an error only when it is reached.
static bool is_valid_in(Dialect dialect, const Source *source) {
    if (dialect == DIALECT_SCHEME)
        return scheme_resembles(source);
    return attempt(read_program, &(Request){dialect, {source}}).status == STATUS_OK;
}

NumberedTerms program_parse_terms(const Source *source, Dialect dialect,
                                  FreeVariables free_variables) {
    Request request = {dialect, {source, free_variables}};
    Outcome outcome = attempt(read_program, &request);
    if (outcome.status == STATUS_OK) {
        Text warnings = {0};
        for (size_t i = 0; i < request.reading.warnings.count; i++)
            text_format(&warnings, "warning: %s\n", request.reading.warnings.items[i]);
        if (warnings.length > 0)
            text_write(&warnings, stderr);
        return request.reading.terms;
    }
    bool may_be_other = outcome.status == STATUS_INPUT && !dialect_is_whole_program(dialect);
    for (Dialect other = 0; may_be_other && other < DIALECT_COUNT; other++) {
        if (other != dialect && is_valid_in(other, source)) {
            size_t length = strlen(outcome.message);
            snprintf(outcome.message + length, sizeof outcome.message - length,
                     "\nThis text %s another dialect: try --dialect %s",
                     other == DIALECT_SCHEME ? "looks like" : "is valid in", dialect_name(other));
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
