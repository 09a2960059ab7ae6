#include "core/front/program.h"
#include "core/library/scheme/pairs.h"
#include "core/library/scheme/reader.h"
#include "core/library/scheme/world.h"
#include "core/library/scheme/writer.h"
#include "core/syntax/scope.h"
#include "tests/fuzz/fuzz.h"

static void reject_input(const Reader *reader, size_t offset, const char *message) {
    (void)reader;
    fail(STATUS_INPUT, "%zu: %s", offset, message);
}

static void reject_written(const Reader *reader, size_t offset, const char *message) {
    fail(STATUS_WRONG, "at %zu of %s: %s", offset, reader->port->bytes, message);
}

// What the reader accepts must be written as text that reads as an equal datum.
static void read_and_write(void *data) {
    const Source *source = data;
    Reader reader = {port_on_bytes(source->text, 0, source->length), reject_input};
    for (const Syntax *syntax; (syntax = reader_next(&reader));) {
        Value datum = syntax_datum(syntax);
        Text text = {0};
        scheme_write(&text, datum, STYLE_SHARED);
        Reader again = {port_on_bytes(text_string(&text), 0, text.length), reject_written};
        const Syntax *copy = reader_next(&again);
        if (!copy || !scheme_equal(datum, syntax_datum(copy)))
            fail(STATUS_WRONG, "it is written as another datum: %s", text_string(&text));
    }
}

static void expand_and_lower(void *source) {
    Strings free_names = scope_free_names(program_parse(source, DIALECT_SCHEME));
    if (free_names.count > 0)
        fail(STATUS_WRONG, "the term has the free variable `%s`", free_names.items[0]);
}

void fuzz_source(const Source *source) {
    scheme_world.is_closed = scheme_world.denies_exit = true;
    Outcome outcome = attempt(read_and_write, (void *)source);
    if (outcome.status == STATUS_OK)
        outcome = attempt(expand_and_lower, (void *)source);
    bool is_nesting_limit = outcome.status == STATUS_DEPTH && outcome.located;
    if (outcome.status != STATUS_OK && !is_nesting_limit)
        fail_with(&outcome);
}
