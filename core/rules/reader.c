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

#include "core/front/lam/habits.h"
#include "core/front/lam/parser.h"
#include "core/rules/algorithm.h"
#include "core/rules/assemble.h"
#include "core/rules/combinator.h"
#include "core/rules/condition.h"
#include "core/rules/need.h"
#include "core/support/suggest.h"
#include "core/system/paths.h"

typedef enum {
    SETTING_PRE_EVAL,
    SETTING_CALLS,
    SETTING_STRATEGY,
    SETTING_ORDER,
    SETTING_VARIABLES,
    SETTING_COUNT
} Setting;

// The first mode of each is its default.
static const struct {
    const char *keyword;
    const char *modes;
    const char *expected;
} settings[] = {{"pre-eval", PRE_EVAL_MODES, "off, hand or auto"},
                {"calls", CALLS_MODES, "curried or saturated"},
                {"strategy", "value|need", "value or need"},
                {"order", "outermost|innermost", "outermost or innermost"},
                {"variables", "written|placed", "written or placed"}};

typedef struct {
    const RuleFile *file; // the first of those nearest the top that have the setting, or NULL
    long mode;
    size_t offset;
} SettingChoice;

typedef struct {
    Name rule;
    Place place;
} Removal;

typedef struct {
    RuleSet *set;
    const ShippedSets *shipped;
    Declarations declarations;
    Strings included; // identities
    CombinatorSchemas schemas;
    VECTOR(Removal) removals;
    SettingChoice settings[SETTING_COUNT];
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
    Lexer lexer = {cursor->file->source, cursor->end, .sequences = true,
                   .token.offset = cursor->at};
    lexer_advance(&lexer);
    return lexer;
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

static void expect_end(Lexer *lexer) {
    lexer_expect(lexer, TOKEN_EOF, "of the declaration");
}

// setting = "pre-eval" ("off" | "hand" | "auto") | "calls" ("curried" | "saturated")
//         | "strategy" ("value" | "need") | "order" ("outermost" | "innermost")
//         | "variables" ("written" | "placed")
static void read_setting(Reader *reader, Cursor *cursor, Setting setting) {
    const char *keyword = settings[setting].keyword;
    Word word = take_word(cursor);
    Strings modes = strings_split(settings[setting].modes, '|');
    long mode = strings_find(&modes, word.text);
    if (mode < 0)
        FAIL(cursor, word.offset, "expected %s after `%s`%s", settings[setting].expected, keyword,
             suggest(word.text, &modes));
    if (cursor->file->settings >> setting & 1)
        FAIL(cursor, word.offset, "this file has %s `%s` already",
             setting == SETTING_ORDER ? "an" : "a", keyword);
    Lexer lexer = rest_of(cursor);
    expect_end(&lexer);
    cursor->file->settings |= 1U << setting;
    SettingChoice *choice = &reader->settings[setting];
    if (!choice->file || cursor->file->depth < choice->file->depth)
        *choice = (SettingChoice){cursor->file, mode, word.offset};
}

static void read_pre_eval(Reader *reader, Cursor *cursor) {
    read_setting(reader, cursor, SETTING_PRE_EVAL);
}

static void read_calls(Reader *reader, Cursor *cursor) {
    read_setting(reader, cursor, SETTING_CALLS);
}

static void read_strategy(Reader *reader, Cursor *cursor) {
    read_setting(reader, cursor, SETTING_STRATEGY);
}

static void read_order(Reader *reader, Cursor *cursor) {
    read_setting(reader, cursor, SETTING_ORDER);
}

static void read_variables(Reader *reader, Cursor *cursor) {
    read_setting(reader, cursor, SETTING_VARIABLES);
}

// without = "without" word (","? word)*
static void read_without(Reader *reader, Cursor *cursor) {
    const char *text = cursor->file->source->text;
    do {
        Word name = take_word(cursor);
        if (!name.text[0])
            FAIL(cursor, name.offset, "expected the name of a rule after `without`");
        vector_push(&reader->removals, (Removal){name.text, {cursor->file->source, name.offset}});
        cursor->at += blank_length(text + cursor->at);
        cursor->at += text[cursor->at] == ',';
    } while (take_word(&(Cursor){cursor->file, cursor->at}).text[0]);
    Lexer lexer = rest_of(cursor);
    expect_end(&lexer);
}

static void read_for(Reader *reader, Cursor *cursor) {
    (void)reader;
    Lexer lexer = rest_of(cursor);
    cursor->file->placeholders = schema_read_for(&lexer, cursor->file->placeholders);
    expect_end(&lexer);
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
    Place place = {lexer.source, name.offset};
    const Placeholder *placeholders = cursor->file->placeholders;
    if (is_combinator_name(name.name) && schema_is_mentioned(placeholders, lexer.source, function))
        vector_push(&reader->schemas, (CombinatorSchema){name.name, function, place, placeholders});
    else
        combinator_define(reader->set, name.name, function, place);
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

// rule = ("rule" | "finally") heading expression "=>" expression ("where" conditions)?
static void read_rule(Reader *reader, Cursor *cursor) {
    Lexer lexer;
    Declaration *declaration = read_heading(reader, cursor, &lexer);
    Rule *rule = NEW(Rule, declaration->name, .place = declaration->place);
    declaration->rule = rule;
    declaration->placeholders = cursor->file->placeholders;
    lexer.stop_word = name_of("where");
    rule->pattern = parse_expression(&lexer);
    lexer_expect(&lexer, TOKEN_ARROW, "after the pattern");
    rule->result = parse_expression(&lexer);
    if (lexer_accept_word(&lexer, "where"))
        rule->conditions = conditions_read(&lexer, rule->pattern);
    expect_end(&lexer);
}

static void read_final_rule(Reader *reader, Cursor *cursor) {
    read_rule(reader, cursor);
    reader->declarations.items[reader->declarations.count - 1]->rule->kind = RULE_FINAL;
}

static void read_family(Reader *reader, Cursor *cursor) {
    Lexer lexer;
    Declaration *declaration = read_heading(reader, cursor, &lexer);
    declaration->family = family_read(&lexer, declaration->place);
    expect_end(&lexer);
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
    if (!name.text[0] || strcasestr(name.text, ".rules"))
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
    bool reserved; // it starts a declaration even on an indented line, where others are names
} Keyword;

static const Keyword keywords[] = {{"pre-eval", read_pre_eval, true},
                                   {"combinator", read_combinator, true},
                                   {"rule", read_rule, true},
                                   {"family", read_family, true},
                                   {"include", read_include, true},
                                   {"for", read_for},
                                   {"calls", read_calls},
                                   {"without", read_without},
                                   {"strategy", read_strategy},
                                   {"order", read_order},
                                   {"finally", read_final_rule},
                                   {"variables", read_variables}};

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
        const Keyword *keyword = find_keyword(take_word(&(Cursor){file, line}));
        if (blank_length(source->text + line) <= indentation || (keyword && keyword->reserved))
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
            fail_at(source, word.offset, "expected a declaration (%s)%s%s",
                    strings_join(&known, ", "), suggest(word.text, &known),
                    habit_hint(source, word.offset, SYMPTOM_OTHER_SYNTAX));
        }
        if (!file->includer)
            reader->set->end.offset = word.offset;
        keyword->read(reader, &cursor);
        line = skip_empty_lines(source, cursor.end + 1);
    }
}

// A set by need may include one by value for its rules alone.
static long mode_by_value(const Reader *reader, Setting setting) {
    const SettingChoice *choice = &reader->settings[setting];
    const SettingChoice *strategy = &reader->settings[SETTING_STRATEGY];
    if (strategy->mode && choice->mode && choice->file->depth <= strategy->file->depth)
        fail_at(choice->file->source, choice->offset,
                "`%s` is for sets by value, and this one has `strategy need` (%s:%zu)",
                settings[setting].keyword, strategy->file->source->name,
                source_position(strategy->file->source, strategy->offset).line);
    return strategy->mode ? 0 : choice->mode;
}

static void apply_settings(Reader *reader, const RuleFile *top) {
    RuleSet *set = reader->set;
    const SettingChoice *order = &reader->settings[SETTING_ORDER];
    set->pre_eval = (PreEval)mode_by_value(reader, SETTING_PRE_EVAL);
    set->calls = (Calls)mode_by_value(reader, SETTING_CALLS);
    set->placed = mode_by_value(reader, SETTING_VARIABLES);
    set->by_need = reader->settings[SETTING_STRATEGY].mode;
    set->innermost = order->mode;
    for (size_t i = 0; order->mode && i < reader->declarations.count; i++) {
        RuleFile *file = (RuleFile *)reader->declarations.items[i]->file;
        file->innermost = file == top || file == order->file;
    }
    if (set->by_need)
        read_file(reader, NEW(RuleFile, source_from_string("<strategy need>", NEED_COMBINATORS),
                              .includer = top));
}

const RuleSet *rule_set_read(const Source *source, const ShippedSets *shipped, bool checked) {
    Reader reader = {NEW(RuleSet, .end = {source}), shipped};
    const char *identity = real_path(source->name);
    RuleFile *top = NEW(RuleFile, source, identity ? identity : source->name, .checked = checked);
    read_file(&reader, top);
    apply_settings(&reader, top);
    rule_set_assemble(reader.set, &reader.declarations, &reader.schemas);
    for (size_t i = 0; i < reader.removals.count; i++) {
        Removal removal = reader.removals.items[i];
        const char *lack = rule_set_lacks(reader.set, removal.rule);
        if (lack)
            fail_at(removal.place.source, removal.place.offset, "this set %s", lack);
        vector_push(&reader.set->removed, removal.rule);
    }
    return reader.set;
}

const char *rule_file_summary(const Source *source) {
    if (!string_starts_with(source->text, "--"))
        return "";
    const char *start = source->text + strspn(source->text, "- ");
    return string_copy(start, strcspn(start, "\n"));
}
