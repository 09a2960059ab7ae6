#include "harness/render/escape.h"

#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "core/support/text.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, FIRST_BEYOND_ASCII = 0x80 };

typedef struct {
    ucs4_t previous; // 0 at the start
    ucs4_t code;
    ucs4_t next; // the byte that follows, 0 at the end
} Character;

typedef void Writer(Text *out, Character character);

static void add_code(Text *out, ucs4_t code) {
    uint8_t bytes[4];
    int length = u8_uctomb(bytes, code, sizeof bytes);
    text_add_bytes(out, (const char *)bytes, (size_t)length);
}

static bool among(ucs4_t code, const char *ascii) {
    return code != 0 && code < FIRST_BEYOND_ASCII && strchr(ascii, (int)code);
}

static const char *rewrite(const char *text, Writer *write) {
    Text out = {0};
    const uint8_t *at = (const uint8_t *)text;
    const uint8_t *end = at + strlen(text);
    ucs4_t previous = 0;
    while (at < end) {
        ucs4_t code;
        at += u8_mbtouc(&code, at, (size_t)(end - at));
        if (among(code, "\t\n\r"))
            code = ' ';
        else if (uc_is_cntrl(code) || uc_is_property_bidi_control(code))
            code = REPLACEMENT_CHARACTER;
        write(&out, (Character){previous, code, *at});
        previous = code;
    }
    return text_string(&out);
}

static void write_plain(Text *out, Character character) {
    add_code(out, character.code);
}

const char *escape_terminal(const char *text) {
    return rewrite(text, write_plain);
}

static void write_markdown(Text *out, Character character) {
    bool opens_list = !character.previous && among(character.code, "+-") && character.next == ' ';
    if (opens_list || among(character.code, "\\`*_[]<>|&~$#@"))
        text_add_char(out, '\\');
    add_code(out, character.code);
}

const char *escape_markdown(const char *text) {
    return rewrite(text, write_markdown);
}

static const struct {
    ucs4_t code;
    const char *command;
} latex_commands[] = {
    {'\\', "\\textbackslash{}"},
    {'^', "\\textasciicircum{}"},
    {'~', "\\textasciitilde{}"},
    {'<', "\\textless{}"},
    {'>', "\\textgreater{}"},
    {'|', "\\textbar{}"},
    {'"', "\\UseTextSymbol{T1}{\\textquotedbl}"},
    {'\'', "\\textquotesingle{}"},
    {'`', "\\textasciigrave{}"},
    {U'–', "\\textendash{}"},
    {U'—', "\\textemdash{}"},
    {U'’', "'"},
    {U'…', "\\ldots{}"},
    {U'†', "\\dag{}"},
    {U'−', "\\ensuremath{-}"},
    {U'≈', "\\ensuremath{\\approx}"},
    {U'λ', "\\ensuremath{\\lambda}"},
    {U'ω', "\\ensuremath{\\omega}"},
    {U'′', "\\ensuremath{'}"},
};

// Latin-1 and Latin Extended-A, but for the letters that T1 lacks.
static bool t1_has(ucs4_t code) {
    return code < U'ſ' && !u32_strchr(U"ĦħĸĿŀŉŦŧ", code);
}

static void write_latex(Text *out, Character character) {
    ucs4_t code = character.code;
    for (size_t i = 0; i < LENGTH(latex_commands); i++) {
        if (latex_commands[i].code == code) {
            text_add(out, latex_commands[i].command);
            return;
        }
    }
    bool forms_ligature = among(code, "-,") && character.next == code;
    bool continues_line_break = !character.previous && among(code, "[*");
    if (among(code, "#$%&_{}")) {
        text_format(out, "\\%c", (char)code);
    } else if (forms_ligature || continues_line_break) {
        text_format(out, "{%c}\\kern0pt{}", (char)code);
    } else if (u32_strchr(U"«»ÐðÞþĄąĐđĘęĮįŊŋŲų", code)) { // which LaTeX's default encoding lacks
        text_add(out, "{\\ifdefined\\Umathchar\\else\\fontencoding{T1}\\selectfont\\fi ");
        add_code(out, code);
        text_add(out, "}");
    } else if (t1_has(code)) {
        add_code(out, code);
    } else {
        text_add(out, "\\ifdefined\\Umathchar ");
        add_code(out, code);
        text_format(out, "\\else{[U+%04X]}\\fi{}", code);
    }
}

const char *escape_latex(const char *text) {
    return rewrite(text, write_latex);
}

static void write_html(Text *out, Character character) {
    if (among(character.code, "&<>\"'"))
        text_format(out, "&#%u;", character.code);
    else
        add_code(out, character.code);
}

const char *escape_html(const char *text) {
    return rewrite(text, write_html);
}

static void write_csv(Text *out, Character character) {
    if (character.code == '"')
        text_add_char(out, '"');
    add_code(out, character.code);
}

static bool is_formula(const char *field) {
    const char *start = field + strspn(field, " ");
    if (among((unsigned char)*start, "+-")) {
        char *end;
        strtod(start, &end);
        return *end != '\0' || !among((unsigned char)start[1], "0123456789");
    }
    return among((unsigned char)*start, "=@");
}

const char *escape_csv(const char *text) {
    const char *field = rewrite(text, write_csv);
    if (is_formula(field))
        return string_format("\"'%s\"", field);
    return strpbrk(field, ",;\" ") ? string_format("\"%s\"", field) : field;
}

// Gnuplot runs backquotes even between double quotes, but not a backquote written in octal. It
// reads up to four digits after \0, so a digit that follows an escape is in octal too.
static void write_gnuplot(Text *out, Character character) {
    bool follows_escape = out->length >= 4 && out->bytes[out->length - 4] == '\\';
    if (among(character.code, "\\\"'`@#") || (follows_escape && uc_is_digit(character.code)))
        text_format(out, "\\%03o", character.code);
    else
        add_code(out, character.code);
}

const char *escape_gnuplot(const char *text) {
    return string_format("\"%s\"", rewrite(text, write_gnuplot));
}
