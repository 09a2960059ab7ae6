#include "core/front/lam/reading.h"

#include <math.h>
#include <string.h>

#include "core/front/lam/coverage.h"
#include "core/front/lam/dialect.h"
#include "core/front/lam/habits.h"
#include "core/front/lam/lines.h"
#include "core/front/lam/names.h"
#include "core/front/lam/parser.h"
#include "core/runtime/library.h"
#include "core/support/suggest.h"
#include "core/syntax/literal.h"
#include "core/syntax/scope.h"

typedef struct {
    const Source *source;
    bool foreign; // a dialect, which has no host functions
    FreeVariables free_variables;
    Strings constructors; // that the program declares anywhere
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
    if (reading->constructors.count > 0 && name_is_capitalised(name))
        fail_with_notes(reading->source, variable->offset,
                        string_format("unknown constructor `%s`%s", name,
                                      strings_find(&reading->constructors, name) >= 0
                                          ? ": its `data` does not reach here"
                                          : suggest(name, &reading->constructors)),
                        hint);
    const char *offer = reading->free_variables == FREE_OFFERED
                            ? "\nTo compile a term with free variables, give --open"
                            : "";
    fail_with_notes(
        reading->source, variable->offset,
        string_format("unbound variable `%s`%s", name, *hint ? "" : suggest(name, &known)),
        string_format("%s%s", hint, offer));
}

// 0 if it has no meaning of its own.
static Value predefined(Name name) {
    if (string_equal(name, "inf") || string_equal(name, "nan"))
        return literal_float(name[0] == 'i' ? INFINITY : NAN);
    return (Value)library_find_public(name);
}

// `-inf`, in which the parser has seen the negation of an integer.
static bool is_negative_infinity(const Term *term) {
    return term_host_call(term, 2) == &hosts[HOST_SUBTRACT] &&
           term->apply.function->apply.function->offset == term->offset &&
           term->apply.argument->offset == term->offset + 1 &&
           term->apply.argument->kind == TERM_CONSTANT &&
           term->apply.argument->constant == literal_float(INFINITY);
}

static void become(const Term *term, Value constant) {
    *(Term *)term = (Term){.kind = TERM_CONSTANT, .offset = term->offset, .constant = constant};
}

// In our own syntax, turns each free variable into the constant of its name. The term is the
// parser's own, so this changes it in place.
static void resolve(ProgramReading *reading, const Term *term) {
    if (term->kind == TERM_VARIABLE && scope_index(&reading->scope, term->variable.name) < 0) {
        Value constant = reading->foreign ? 0 : predefined(term->variable.name);
        if (constant)
            become(term, constant);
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
    if (is_negative_infinity(term))
        become(term, literal_float(-INFINITY));
}

static void read_whole(Reading *request, Lexer lexer, const Term *(*parse)(Lexer *)) {
    size_t line = source_position(request->source, lexer.token.offset).line;
    const Term *term = parse(&lexer);
    lexer_expect(&lexer, TOKEN_EOF, "of the program");
    resolve(&(ProgramReading){request->source, lexer.plain_names, request->free_variables,
                              lexer.names ? lexer.names->constructors : (Strings){0}},
            term);
    vector_push(&request->terms, (NumberedTerm){term, line});
}

static Lexer start_foreign(const Source *source) {
    return lexer_start(source, 0, source->length, true);
}

typedef struct {
    Reading *reading;
    unsigned plain_words;
} Trial;

static void read_program(void *data) {
    const Trial *trial = data;
    ProgramNames *names = NEW(ProgramNames, trial->plain_words);
    read_whole(trial->reading, lexer_start_program(trial->reading->source, names),
               parse_expression);
    warn_of_matches(trial->reading, &names->matches);
}

// The parser cannot know that a later `and` will bind one of the words, or that it is a free
// variable. So a text that fails is tried again with each set of them as plain names.
void lam_read(Reading *reading) {
    Outcome outcome = attempt(read_program, &(Trial){reading, 0});
    if (outcome.status == STATUS_OK)
        return;
    unsigned written = 0;
    for (Word word = 0; word < WORD_COUNT; word++)
        written |= strstr(reading->source->text, word_spellings[word]) ? 1U << word : 0;
    for (unsigned words = 1; words <= written && outcome.status == STATUS_INPUT; words++)
        if (!(words & ~written) &&
            attempt(read_program, &(Trial){reading, words}).status == STATUS_OK)
            return;
    fail_with(&outcome);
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
