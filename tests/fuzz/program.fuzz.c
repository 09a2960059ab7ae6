#include "core/front/program.h"
#include "core/syntax/printer.h"
#include "core/syntax/purify.h"
#include "tests/fuzz/fuzz.h"

typedef struct {
    const Source *source;
    Dialect dialect;
    const Term *term;
} Parse;

static void parse(void *data) {
    Parse *job = data;
    job->term = program_parse(job->source, job->dialect);
}

// In every dialect but Scheme, which has a target of its own. What ours accepts must also print as
// text that it accepts.
void fuzz_source(const Source *source) {
    for (Dialect dialect = 0; dialect < DIALECT_COUNT; dialect++) {
        if (dialect == DIALECT_SCHEME)
            continue;
        Parse first = {source, dialect};
        Outcome outcome = attempt(parse, &first);
        if (outcome.status == STATUS_INPUT)
            continue;
        if (outcome.status != STATUS_OK)
            fail_with(&outcome);
        purify(first.term, NATIVE_NONE);
        Parse again = {source_from_string("printed", program_string(first.term)), dialect};
        // Declarations are printed first, where they may hide each other.
        if (dialect != DIALECT_VARELIM || string_starts_with(again.source->text, "data "))
            continue;
        if (attempt(parse, &again).status != STATUS_OK ||
            term_size(first.term) != term_size(again.term) ||
            !string_equal(program_string(again.term), again.source->text))
            fail(STATUS_WRONG, "it prints as another program: %s", again.source->text);
    }
}
