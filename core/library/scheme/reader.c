#include "core/library/scheme/reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>

#include "core/base/limits.h"
#include "core/library/scheme/numerals.h"

// Syntax

const Syntax *syntax_atom(Value value, uint32_t offset) {
    return NEW(Syntax, is_kind(value, &symbol_kind) ? SYNTAX_IDENTIFIER : SYNTAX_ATOM, offset,
               .value = value);
}

const Syntax *syntax_list(Forms items, const Syntax *tail, uint32_t offset) {
    if (tail && items.count == 0)
        return tail;
    if (tail && tail->kind == SYNTAX_LIST) {
        for (size_t i = 0; i < tail->count; i++)
            vector_push(&items, tail->items[i]);
        tail = tail->tail;
    }
    return NEW(Syntax, SYNTAX_LIST, offset, items.count, .items = items.items, tail);
}

// A pair or a vector is in `*result` before its parts are made, since they may be itself.
static void convert(const Syntax *syntax, Value *result) {
    if (syntax->kind == SYNTAX_LABEL) {
        if (!syntax->label->datum)
            convert(syntax->label->syntax, &syntax->label->datum);
        *result = syntax->label->datum;
    } else if (syntax->kind == SYNTAX_VECTOR) {
        Array *vector = as_vector(make_vector(syntax->count, VALUE_NIL));
        *result = make_object(vector);
        for (size_t i = 0; i < syntax->count; i++)
            convert(syntax->items[i], &vector->items[i]);
    } else if (syntax->kind == SYNTAX_LIST) {
        for (size_t i = 0; i < syntax->count; i++, result = &as_pair(*result)->tail) {
            *result = make_pair(VALUE_NIL, VALUE_NIL);
            convert(syntax->items[i], &as_pair(*result)->head);
        }
        *result = VALUE_NIL;
        if (syntax->tail)
            convert(syntax->tail, result);
    } else {
        *result = syntax->value;
    }
}

Value syntax_datum(const Syntax *syntax) {
    Value datum;
    convert(syntax, &datum);
    return datum;
}

// Characters and tokens

static _Noreturn PRINTF_LIKE(3, 4) void reject(const Reader *reader, size_t at, const char *pattern,
                                               ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&message, pattern, arguments);
    va_end(arguments);
    reader->fail(reader, at, text_string(&message));
    abort();
}

static uint32_t offset_of(const Reader *reader, size_t at) {
    return at > UINT32_MAX - reader->base ? UINT32_MAX : reader->base + (uint32_t)at;
}

static bool take(Reader *reader, const char *text) {
    size_t length = 0;
    for (; text[length]; length++)
        if (port_peek_byte(reader->port, length) != text[length])
            return false;
    reader->port->at += length;
    return true;
}

static void keep_next(Reader *reader, Text *text) {
    enum { REPLACEMENT = 0xFFFD };
    size_t at = reader->port->at;
    uint32_t code = (uint32_t)port_next(reader->port);
    if (code == REPLACEMENT && reader->is_program)
        reject(reader, at, "these bytes are no text: save the file as UTF-8");
    text_add_codes(text, &code, 1);
}

static bool is_space(int32_t code) {
    enum { BYTE_ORDER_MARK = 0xFEFF, END_OF_DOS_FILE = 0x1A };
    if (code < 0x80)
        return code == END_OF_DOS_FILE || isspace(code);
    return code == BYTE_ORDER_MARK || uc_is_property_white_space((ucs4_t)code);
}

static bool is_delimiter(int32_t code) {
    return code == PORT_END || is_space(code) ||
           (code > 0 && code < 0x80 && strchr("()[]\";|", code));
}

static Text rest_of_token(Reader *reader, Text token) {
    while (!is_delimiter(port_peek(reader->port)))
        keep_next(reader, &token);
    return token;
}

// -1 unless it is all hexadecimal digits, and they make a character.
static int64_t scalar_in_hex(const char *digits) {
    if (!*digits || digits[strspn(digits, "0123456789abcdefABCDEF")])
        return -1;
    int64_t code = strtoll(digits, NULL, 16);
    return is_scalar_value(code) ? code : -1;
}

static void skip_blanks(Reader *reader) {
    while (take(reader, " ") || take(reader, "\t"))
        continue;
}

// escape = \ (a | b | t | n | r | " | '|' | \ | x hex+ ; | blank* newline blank*)
static void read_escape(Reader *reader, Text *text) {
    static const char letters[] = "abtnr\"|\\", meanings[] = "\a\b\t\n\r\"|\\";
    size_t at = reader->port->at - 1;
    int next = port_peek_byte(reader->port, 0);
    const char *letter = next > 0 ? strchr(letters, next) : NULL;
    if (letter) {
        port_next(reader->port);
        text_add_char(text, meanings[letter - letters]);
    } else if (take(reader, "x") || take(reader, "X")) {
        Text digits = {0};
        while (isxdigit(port_peek_byte(reader->port, 0)))
            keep_next(reader, &digits);
        int64_t code = scalar_in_hex(text_string(&digits));
        if (code < 0 || !take(reader, ";"))
            reject(reader, at, "`\\x` needs a character's code and a semicolon, as in \\x3bb;");
        text_add_codes(text, &(uint32_t){(uint32_t)code}, 1);
    } else {
        skip_blanks(reader);
        if (!take(reader, "\r\n") && !take(reader, "\n") && !take(reader, "\r"))
            reject(reader, at, "unknown escape: a backslash itself is written \\\\");
        skip_blanks(reader);
    }
}

static Text read_quoted(Reader *reader, size_t start, const char *quote) {
    Text text = {0};
    while (!take(reader, quote))
        if (port_peek(reader->port) == PORT_END)
            reject(reader, start, "this `%s` is never closed", quote);
        else if (take(reader, "\\"))
            read_escape(reader, &text);
        else
            keep_next(reader, &text);
    return text;
}

static Value read_character(Reader *reader, size_t start) {
    if (port_peek(reader->port) == PORT_END)
        reject(reader, start, "`#\\` needs a character");
    uint32_t first = (uint32_t)port_peek(reader->port);
    Text name = {0};
    keep_next(reader, &name);
    if (is_delimiter((int32_t)first) || is_delimiter(port_peek(reader->port)))
        return make_character(first);
    name = rest_of_token(reader, name);
    int64_t code = first == 'x' || first == 'X' ? scalar_in_hex(text_string(&name) + 1)
                                                : character_named(text_string(&name));
    if (code < 0)
        reject(reader, start, "no character is named `%s`", text_string(&name));
    return make_character((uint32_t)code);
}

// A boolean, a number or a symbol.
static Value read_word(Reader *reader, size_t start) {
    Text token = rest_of_token(reader, (Text){0});
    const char *word = text_string(&token);
    Numeral numeral = numeral_parse(word, token.length, 10);
    if (numeral.left_out)
        reject(reader, start, "`%.40s` needs %s, which this Scheme leaves out", word,
               numeral.left_out);
    if (numeral.number != VALUE_FALSE)
        return numeral.number;
    if (strcasecmp(word, "#t") == 0 || strcasecmp(word, "#true") == 0)
        return VALUE_TRUE;
    if (strcasecmp(word, "#f") == 0 || strcasecmp(word, "#false") == 0)
        return VALUE_FALSE;
    if (word[0] == '#')
        reject(reader, start, "`%.40s` is no syntax of R7RS", word);
    if (string_equal(word, "."))
        reject(reader, start, "a dot belongs before the last item of a list");
    if (reader->port->folds_case)
        token = text_folded(&token);
    return symbol_from_bytes(text_string(&token), token.length);
}

// Data

static const Syntax *read_datum(Reader *reader, size_t after, const char *what);

static void skip_line(Reader *reader) {
    for (int32_t code = 0; code != '\n' && code != '\r' && code != PORT_END;)
        code = port_next(reader->port);
}

static void skip_block_comment(Reader *reader, size_t start) {
    for (size_t depth = 1; depth > 0;)
        if (take(reader, "|#"))
            depth--;
        else if (take(reader, "#|"))
            depth++;
        else if (port_next(reader->port) == PORT_END)
            reject(reader, start, "this `#|` is never closed");
}

static void read_directive(Reader *reader, size_t start) {
    if (take(reader, "/") || take(reader, " ")) { // a script's first line
        skip_line(reader);
        return;
    }
    Text token = rest_of_token(reader, (Text){0});
    const char *name = text_string(&token);
    if (strcasecmp(name, "fold-case") == 0 || strcasecmp(name, "no-fold-case") == 0)
        reader->port->folds_case = tolower(name[0]) == 'f';
    else if (!string_equal(name, "r7rs"))
        reject(reader, start, "`#!%.40s` is no directive of R7RS", name);
}

// Gives the first character of what follows.
static int32_t skip_atmosphere(Reader *reader) {
    for (;;) {
        int32_t code = port_peek(reader->port);
        size_t start = reader->port->at;
        if (is_space(code))
            port_next(reader->port);
        else if (code == ';')
            skip_line(reader);
        else if (take(reader, "#|"))
            skip_block_comment(reader, start);
        else if (take(reader, "#;"))
            read_datum(reader, start, "#;");
        else if (take(reader, "#!"))
            read_directive(reader, start);
        else
            return code;
    }
}

// list = datum* [. datum] closer
static const Syntax *read_list(Reader *reader, size_t start, const char *opener) {
    int32_t closer = opener[0] == '[' ? ']' : ')';
    Forms items = {0};
    const Syntax *tail = NULL;
    for (int32_t code; (code = skip_atmosphere(reader)) != closer;) {
        size_t at = reader->port->at;
        int second = code == '.' ? port_peek_byte(reader->port, 1) : 0;
        if (code == PORT_END)
            reject(reader, start, "this `%s` is never closed", opener);
        if (code == ')' || code == ']')
            reject(reader, at, "`%c` cannot close `%s`", code, opener);
        if (tail)
            reject(reader, at, "only one item may follow a dot");
        if (second < 0x80 && is_delimiter(second) && items.count > 0 && opener[0] != '#') {
            port_next(reader->port);
            tail = read_datum(reader, at, ".");
        } else {
            vector_push(&items, read_datum(reader, start, opener));
        }
    }
    port_next(reader->port);
    return syntax_list(items, tail, offset_of(reader, start));
}

static Value read_bytevector(Reader *reader, size_t start) {
    const Syntax *list = read_list(reader, start, "#u8(");
    Bytevector *bytevector = bytevector_new(list->count);
    for (size_t i = 0; i < list->count; i++) {
        const Syntax *item = list->items[i];
        if (item->kind != SYNTAX_ATOM || !is_integer(item->value) ||
            (uint64_t)as_integer(item->value) > UINT8_MAX)
            reject(reader, item->offset - reader->base,
                   "a bytevector holds integers from 0 to 255");
        bytevector->bytes[i] = (uint8_t)as_integer(item->value);
    }
    return make_object(bytevector);
}

// label = # digit+ (= datum | #)
static const Syntax *read_label(Reader *reader, size_t start) {
    Text digits = {0};
    while (isdigit(port_peek_byte(reader->port, 0)))
        keep_next(reader, &digits);
    const void *key = (const void *)symbol_of(text_string(&digits));
    Label *label = (Label *)map_get(&reader->labels, key);
    if (take(reader, "=")) {
        label = NEW_ARRAY(Label, 1);
        map_put(&reader->labels, key, (intptr_t)label);
        const Syntax *labelled = read_datum(reader, start, "=");
        while (labelled->kind == SYNTAX_LABEL && labelled->label->syntax)
            labelled = labelled->label->syntax;
        if (labelled->kind == SYNTAX_LABEL && labelled->label == label)
            reject(reader, start, "this label stands for nothing but itself");
        label->syntax = labelled;
    } else if (!take(reader, "#") || !label) {
        reject(reader, start, "no datum has the label `#%.40s=`", text_string(&digits));
    }
    return NEW(Syntax, SYNTAX_LABEL, offset_of(reader, start), .label = label);
}

static const Syntax *read_bare(Reader *reader) {
    static const char *const abbreviations[][2] = {
        {"'", "quote"}, {"`", "quasiquote"}, {",@", "unquote-splicing"}, {",", "unquote"}};
    size_t start = reader->port->at;
    uint32_t offset = offset_of(reader, start);
    if (take(reader, "("))
        return read_list(reader, start, "(");
    if (take(reader, "["))
        return read_list(reader, start, "[");
    if (take(reader, "#(")) {
        const Syntax *list = read_list(reader, start, "#(");
        return NEW(Syntax, SYNTAX_VECTOR, offset, list->count, .items = list->items);
    }
    for (size_t i = 0; i < LENGTH(abbreviations); i++)
        if (take(reader, abbreviations[i][0])) {
            Forms items = {0};
            vector_push(&items, syntax_atom(symbol_of(abbreviations[i][1]), offset));
            vector_push(&items, read_datum(reader, start, abbreviations[i][0]));
            return syntax_list(items, NULL, offset);
        }
    if (take(reader, "#u8(") || take(reader, "#U8("))
        return syntax_atom(read_bytevector(reader, start), offset);
    if (take(reader, "#\\"))
        return syntax_atom(read_character(reader, start), offset);
    if (take(reader, "\"")) {
        Text text = read_quoted(reader, start, "\"");
        return syntax_atom(scheme_string_from_utf8(text.bytes, text.length), offset);
    }
    if (take(reader, "|")) {
        Text text = read_quoted(reader, start, "|");
        return syntax_atom(symbol_from_bytes(text_string(&text), text.length), offset);
    }
    if (port_peek(reader->port) == '#' && isdigit(port_peek_byte(reader->port, 1))) {
        port_next(reader->port);
        return read_label(reader, start);
    }
    return syntax_atom(read_word(reader, start), offset);
}

// `what`, which is at `after`, needs a datum.
static const Syntax *read_datum(Reader *reader, size_t after, const char *what) {
    if (++reader->depth > READER_MOST_LEVELS)
        fail(STATUS_DEPTH, "nesting too deep: the limit is %d levels", READER_MOST_LEVELS);
    int32_t code = skip_atmosphere(reader);
    if (code == PORT_END || code == ')' || code == ']')
        reject(reader, after, "nothing follows this `%s`", what);
    const Syntax *datum = read_bare(reader);
    reader->depth--;
    return datum;
}

const Syntax *reader_next(Reader *reader) {
    reader->labels = (Map){0};
    int32_t code = skip_atmosphere(reader);
    size_t start = reader->port->at;
    if (code == ')' || code == ']') {
        port_next(reader->port);
        reject(reader, start, "this `%c` closes nothing", code);
    }
    return code == PORT_END ? NULL : read_datum(reader, start, "");
}
