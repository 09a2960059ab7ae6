// The declarations of a rule file, and of the files that it includes.
//
// A declaration starts with its keyword, first on a line, and takes in the lines after it that are
// indented further. Expressions are those of programs. The names of rules and sets are words that
// may hold `-` and `.`, so they are cut from the text and not taken from the lexer.
#include "core/rules/reader.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/rules/assemble.h"
#include "core/rules/combinator.h"
#include "core/support/suggest.h"
#include "core/syntax/parser.h"
#include "core/system/paths.h"

typedef struct {
    RuleSet *set;
    const ShippedSets *shipped;
    Declarations declarations;
    Strings included;      // identities
    size_t pre_eval_depth; // of the file whose `pre-eval` counts so far
} Reader;

// What is left of one declaration's text.
typedef struct {
    RuleFile *file;
    size_t at;
    size_t end;
} Cursor;

typedef struct {
    Name text;
    size_t offset;
} Word;

#define FAIL(cursor, offset, ...) fail_at((cursor)->file->source, offset, __VA_ARGS__)

static Lexer rest_of(const Cursor *cursor) {
    return lexer_start(cursor->file->source, cursor->at, cursor->end, false);
}

// Spaces, tabs, and the no-break spaces of pasted text.
static size_t blank_length(const char *text) {
    size_t length = 0;
    for (;;) {
        length += strspn(text + length, " \t\f\v\r");
        if (!string_starts_with(text + length, "\u00A0"))
            return length;
        length += strlen("\u00A0");
    }
}

static Word take_word(Cursor *cursor) {
    const char *text = cursor->file->source->text;
    size_t start = cursor->at + blank_length(text + cursor->at);
    size_t end = start;
    while (text[end] && !strchr(WORD_ENDS, text[end]) && !blank_length(text + end) &&
           !string_starts_with(text + end, "--"))
        end++;
    cursor->at = end;
    return (Word){name_from_bytes(text + start, end - start), start};
}

static bool accept_word(Lexer *lexer, const char *word) {
    return lexer->token.kind == TOKEN_NAME && string_equal(lexer->token.name, word) &&
           lexer_accept(lexer, TOKEN_NAME);
}

static void expect_end(Lexer *lexer) {
    lexer_expect(lexer, TOKEN_EOF, "of the declaration");
}

// pre-eval = "pre-eval" ("off" | "hand" | "auto")
static void read_pre_eval(Reader *reader, Cursor *cursor) {
    Word word = take_word(cursor);
    Strings modes = strings_split(PRE_EVAL_MODES, '|');
    long mode = strings_find(&modes, word.text);
    if (mode < 0)
        FAIL(cursor, word.offset, "expected off, hand or auto after `pre-eval`%s",
             suggest(word.text, &modes));
    if (cursor->file->has_pre_eval)
        FAIL(cursor, word.offset, "this file has a `pre-eval` already");
    Lexer lexer = rest_of(cursor);
    expect_end(&lexer);
    cursor->file->has_pre_eval = true;
    if (cursor->file->depth < reader->pre_eval_depth) {
        reader->pre_eval_depth = cursor->file->depth;
        reader->set->pre_eval = (PreEval)mode;
    }
}

// function = name* "=" expression
static const Term *read_function(Lexer *lexer) {
    if (lexer->token.kind != TOKEN_NAME) {
        lexer_expect(lexer, TOKEN_DEFINE, "or a parameter");
        return parse_expression(lexer);
    }
    Token parameter = lexer_advance(lexer);
    Term *lambda = term_lambda(parameter.name, read_function(lexer));
    lambda->offset = (uint32_t)parameter.offset;
    return lambda;
}

// combinator = "combinator" name function
static void read_combinator(Reader *reader, Cursor *cursor) {
    Lexer lexer = rest_of(cursor);
    Token name = lexer_expect(&lexer, TOKEN_NAME, "for the combinator");
    const Term *function = read_function(&lexer);
    expect_end(&lexer);
    combinator_define(reader->set, name.name, function, (Place){lexer.source, name.offset});
}

// heading = word ":"
static Declaration *read_heading(Reader *reader, Cursor *cursor, Lexer *lexer) {
    Word name = take_word(cursor);
    if (!name.text[0] || string_starts_with(name.text, "λ"))
        FAIL(cursor, name.offset, "expected a name and a colon, as in `rule b: \\x. x => I`");
    *lexer = rest_of(cursor);
    lexer_expect(lexer, TOKEN_COLON, "after the name");
    Declaration *declaration =
        NEW(Declaration, name.text, {cursor->file->source, name.offset}, cursor->file);
    vector_push(&reader->declarations, declaration);
    return declaration;
}

static bool accept_separator(Lexer *lexer) {
    return lexer_accept(lexer, TOKEN_COMMA) || lexer_accept(lexer, TOKEN_AND);
}

// Whether the list of metavariables goes on, rather than another condition starting.
static bool accept_further_metavariable(Lexer *lexer) {
    Lexer next = *lexer;
    accept_separator(&next);
    Lexer after = next;
    if (!lexer_accept(&after, TOKEN_NAME) || accept_word(&after, "not") ||
        !strchr("ecku", next.token.name[0]))
        return false;
    *lexer = next;
    return true;
}

// condition = name (","? name)* "not" "in" name (","? name)*
static void read_condition(Lexer *lexer, Conditions *conditions) {
    VECTOR(Token) variables = {0};
    do {
        const char *purpose = variables.count ? "or `not in`" : "in a condition `x not in e`";
        vector_push(&variables, lexer_expect(lexer, TOKEN_NAME, purpose));
    } while (accept_separator(lexer) || !accept_word(lexer, "not"));
    lexer_expect(lexer, TOKEN_IN, "after `not`");
    do {
        Token metavariable = lexer_expect(lexer, TOKEN_NAME, "after `not in`");
        for (size_t i = 0; i < variables.count; i++)
            vector_push(conditions, (Condition){variables.items[i], metavariable});
    } while (accept_further_metavariable(lexer));
}

// rule = "rule" heading expression "=>" expression ("where" condition (("," | "and") condition)*)?
static void read_rule(Reader *reader, Cursor *cursor) {
    Lexer lexer;
    Declaration *declaration = read_heading(reader, cursor, &lexer);
    Rule *rule = NEW(Rule, declaration->name, .place = declaration->place);
    declaration->rule = rule;
    lexer.stop_word = name_of("where");
    rule->pattern = parse_expression(&lexer);
    lexer_expect(&lexer, TOKEN_ARROW, "after the pattern");
    rule->result = parse_expression(&lexer);
    if (accept_word(&lexer, "where"))
        do
            read_condition(&lexer, &rule->conditions);
        while (accept_separator(&lexer));
    expect_end(&lexer);
}

// range = WORD integer ("to" integer)?
static Range read_range(Lexer *lexer, const char *word, size_t least) {
    if (!accept_word(lexer, word))
        lexer_fail_expected(lexer, "`variables N, components M`, where N and M may be `1 to 3`");
    Token first = lexer_expect(lexer, TOKEN_INTEGER, string_format("after `%s`", word));
    Token last =
        accept_word(lexer, "to") ? lexer_expect(lexer, TOKEN_INTEGER, "after `to`") : first;
    if (first.magnitude < least)
        fail_at(lexer->source, first.offset, "the number of %s is at least %zu", word, least);
    if (last.magnitude < first.magnitude)
        fail_at(lexer->source, last.offset, "this range is empty");
    return (Range){first.magnitude, last.magnitude};
}

// family = "family" heading range "," range ("," "selective")?
static void read_family(Reader *reader, Cursor *cursor) {
    Lexer lexer;
    Declaration *declaration = read_heading(reader, cursor, &lexer);
    Family *family = &declaration->family;
    family->variables = read_range(&lexer, "variables", 1);
    lexer_accept(&lexer, TOKEN_COMMA);
    family->components = read_range(&lexer, "components", 2);
    family->selective = lexer_accept(&lexer, TOKEN_COMMA);
    if (family->selective && !accept_word(&lexer, "selective"))
        lexer_fail_expected(&lexer, "`selective`");
    expect_end(&lexer);
    if (family->variables.most > MAX_FAMILY_CELLS / family->components.most)
        FAIL(
            cursor, declaration->place.offset,
            "this family has too many members to compile: variables times components is at most %d",
            MAX_FAMILY_CELLS);
}

static void read_file(Reader *reader, RuleFile *file);

// NULL if there is no such file.
static const char *real_path(const char *path) {
    char resolved[PATH_MAX];
    limits_hold();
    bool found = realpath(path, resolved) != NULL;
    limits_release();
    return found ? string_format("%s", resolved) : NULL;
}

static RuleFile *open_beside(Cursor *cursor, size_t quote) {
    const Source *source = cursor->file->source;
    size_t length = strcspn(source->text + quote + 1, "\"\n");
    if (source->text[quote + 1 + length] != '"')
        FAIL(cursor, quote, "this file name has no closing quote");
    cursor->at = quote + length + 2;
    const char *path = string_copy(source->text + quote + 1, length);
    if (path[0] != '/' && strchr(source->name, '/'))
        path = string_format("%s/%s", path_directory(source->name), path);
    const char *identity = real_path(path);
    if (!identity || access(path, R_OK) != 0 || path_exists(string_format("%s/.", path)))
        FAIL(cursor, quote, "cannot include %s: %s", path,
             identity ? "it is not a readable file" : "there is no such file");
    return NEW(RuleFile, source_read(string_equal(path, "-") ? "./-" : path), identity);
}

static RuleFile *open_shipped(const Reader *reader, const Cursor *cursor, Word name) {
    const ShippedSets *shipped = reader->shipped;
    if (strings_find(&shipped->names, name.text) >= 0)
        return NEW(RuleFile, shipped->read(name.text), name.text, .checked = shipped->checked);
    const char *nearest = suggest(name.text, &shipped->names);
    if (!name.text[0] || string_ends_with(name.text, ".rules"))
        FAIL(cursor, name.offset,
             "expected the name of a shipped set, or a file name in straight double quotes");
    FAIL(cursor, name.offset, "no shipped set is named `%s`%s", name.text,
         *nearest ? nearest : string_format("; they are %s", strings_join(&shipped->names, ", ")));
}

static const char *include_chain(const RuleFile *file, const char *identity) {
    if (string_equal(file->identity, identity))
        return file->source->name;
    return string_format("%s includes %s", include_chain(file->includer, identity),
                         file->source->name);
}

// include = "include" (word | '"' path '"')
static void read_include(Reader *reader, Cursor *cursor) {
    Word name = take_word(cursor);
    bool quoted = cursor->file->source->text[name.offset] == '"';
    RuleFile *file = quoted ? open_beside(cursor, name.offset) : open_shipped(reader, cursor, name);
    Lexer lexer = rest_of(cursor);
    expect_end(&lexer);
    for (const RuleFile *outer = cursor->file; outer; outer = outer->includer)
        if (string_equal(outer->identity, file->identity))
            FAIL(cursor, name.offset, "include cycle: %s includes %s",
                 include_chain(cursor->file, file->identity), outer->source->name);
    if (strings_find(&reader->included, file->identity) >= 0)
        return;
    vector_push(&reader->included, file->identity);
    if (!quoted)
        vector_push(&reader->set->shipped_includes, name.text);
    file->includer = cursor->file;
    file->depth = cursor->file->depth + 1;
    read_file(reader, file);
}

typedef struct {
    const char *word;
    void (*read)(Reader *reader, Cursor *cursor);
} Keyword;

static const Keyword keywords[] = {{"pre-eval", read_pre_eval},
                                   {"combinator", read_combinator},
                                   {"rule", read_rule},
                                   {"family", read_family},
                                   {"include", read_include}};

static const Keyword *find_keyword(Word word) {
    for (size_t i = 0; i < LENGTH(keywords); i++)
        if (string_equal(keywords[i].word, word.text))
            return &keywords[i];
    return NULL;
}

static size_t end_of_line(const Source *source, size_t at) {
    return at + strcspn(source->text + at, "\n");
}

// The start of the first line from `line` on that is more than blanks and a comment.
static size_t skip_empty_lines(const Source *source, size_t line) {
    for (; line < source->length; line = end_of_line(source, line) + 1) {
        const char *first = source->text + line + blank_length(source->text + line);
        if (*first && *first != '\n' && *first != '\x1A' && !string_starts_with(first, "--"))
            return line;
    }
    return source->length;
}

static size_t end_of_declaration(RuleFile *file, size_t line) {
    const Source *source = file->source;
    size_t indentation = blank_length(source->text + line);
    for (size_t end = end_of_line(source, line);; end = end_of_line(source, line)) {
        line = skip_empty_lines(source, end + 1);
        if (blank_length(source->text + line) <= indentation ||
            find_keyword(take_word(&(Cursor){file, line})))
            return end;
    }
}

static void read_file(Reader *reader, RuleFile *file) {
    const Source *source = file->source;
    file->first_declaration = reader->declarations.count;
    for (size_t line = skip_empty_lines(source, 0); line < source->length;) {
        Cursor cursor = {file, line, end_of_declaration(file, line)};
        Word word = take_word(&cursor);
        const Keyword *keyword = find_keyword(word);
        if (!keyword) {
            Strings known = {0};
            for (size_t i = 0; i < LENGTH(keywords); i++)
                vector_push(&known, keywords[i].word);
            fail_at(source, word.offset, "expected a declaration (%s)%s",
                    strings_join(&known, ", "), suggest(word.text, &known));
        }
        if (!file->includer)
            reader->set->end.offset = word.offset;
        keyword->read(reader, &cursor);
        line = skip_empty_lines(source, cursor.end + 1);
    }
}

const RuleSet *rule_set_read(const Source *source, const ShippedSets *shipped, bool checked) {
    Reader reader = {NEW(RuleSet, .end = {source}), shipped, .pre_eval_depth = SIZE_MAX};
    const char *identity = real_path(source->name);
    read_file(&reader,
              NEW(RuleFile, source, identity ? identity : source->name, .checked = checked));
    rule_set_assemble(reader.set, &reader.declarations);
    return reader.set;
}

const char *rule_file_summary(const Source *source) {
    if (!string_starts_with(source->text, "--"))
        return "";
    const char *start = source->text + strspn(source->text, "- ");
    return string_copy(start, strcspn(start, "\n"));
}
