#include "core/library/scheme/writer.h"

#include <string.h>
#include <unictype.h>

#include "core/library/scheme/numerals.h"
#include "core/library/scheme/values.h"
#include "core/support/map.h"

enum { BRIEF_BYTES = 160, SMALL_TREE = 4096 };

// What the search for labels knows of a pair or vector. Once written, a label N is FIRST_LABEL + N.
enum { UNSEEN, OPEN, CLOSED, NEEDS_LABEL, FIRST_LABEL };

typedef struct {
    Text *out;
    Style style;
    size_t end; // the length of `out` at which to stop
    Map marks;
    intptr_t label_count;
} Writer;

static bool is_small_tree(Value value, long *budget) {
    for (; is_pair(value); value = cdr(value))
        if (--*budget < 0 || !is_small_tree(car(value), budget))
            return false;
    for (size_t i = 0; is_vector(value) && i < as_vector(value)->length; i++)
        if (--*budget < 0 || !is_small_tree(as_vector(value)->items[i], budget))
            return false;
    return true;
}

static intptr_t mark_of(const Writer *writer, Value value) {
    return map_get(&writer->marks, (const void *)value);
}

static void find_labels(Writer *writer, Value value) {
    size_t opened = 0;
    for (Value at = value; is_pair(at) || is_vector(at); at = cdr(at)) {
        intptr_t mark = mark_of(writer, at);
        if (mark == OPEN || (mark == CLOSED && writer->style == STYLE_SHARED))
            map_put(&writer->marks, (const void *)at, NEEDS_LABEL);
        if (mark != UNSEEN)
            break;
        map_put(&writer->marks, (const void *)at, OPEN);
        opened++;
        if (is_vector(at)) {
            for (size_t i = 0; i < as_vector(at)->length; i++)
                find_labels(writer, as_vector(at)->items[i]);
            break;
        }
        find_labels(writer, car(at));
    }
    for (; opened > 0; opened--, value = is_pair(value) ? cdr(value) : VALUE_NIL)
        if (mark_of(writer, value) == OPEN)
            map_put(&writer->marks, (const void *)value, CLOSED);
}

static void write_quoted(Writer *writer, const SchemeString *string, char quote) {
    static const char controls[] = "\a\b\t\n\r", letters[] = "abtnr";
    Text *out = writer->out;
    text_add_char(out, quote);
    for (size_t i = 0; i < string->length && out->length < writer->end; i++) {
        uint32_t code = string->codes[i];
        const char *control = code > 0 && code < ' ' ? strchr(controls, (int)code) : NULL;
        if (code == (uint32_t)quote || code == '\\')
            text_format(out, "\\%c", (char)code);
        else if (control)
            text_format(out, "\\%c", letters[control - controls]);
        else if (!uc_is_print(code))
            text_format(out, "\\x%x;", code);
        else
            text_add_codes(out, &code, 1);
    }
    text_add_char(out, quote);
}

static bool reads_as_itself(const Symbol *symbol, const SchemeString *string) {
    Numeral numeral = numeral_parse(symbol->name, symbol->length, 10);
    if (symbol->length == 0 || symbol->name[0] == '#' || string_equal(symbol->name, ".") ||
        numeral.number != VALUE_FALSE || numeral.left_out)
        return false;
    for (size_t i = 0; i < string->length; i++) {
        uint32_t code = string->codes[i];
        if (!uc_is_graph(code) || uc_is_property_white_space(code) ||
            (code < 0x80 && strchr("()[]\"';`,|\\", (int)code)))
            return false;
    }
    return true;
}

static void write_symbol(Writer *writer, const Symbol *symbol) {
    if (writer->style != STYLE_DISPLAY) {
        const SchemeString *name = as_object(scheme_string_from_utf8(symbol->name, symbol->length));
        if (!reads_as_itself(symbol, name)) {
            write_quoted(writer, name, '|');
            return;
        }
    }
    text_add_bytes(writer->out, symbol->name, symbol->length);
}

static void write_character(Writer *writer, uint32_t code) {
    bool is_bare = writer->style == STYLE_DISPLAY;
    text_add(writer->out, is_bare ? "" : "#\\");
    if (!is_bare && character_name(code))
        text_add(writer->out, character_name(code));
    else if (!is_bare && (!uc_is_graph(code) || uc_is_property_white_space(code)))
        text_format(writer->out, "x%x", code);
    else
        text_add_codes(writer->out, &code, 1);
}

static void write_bytevector(Writer *writer, const Bytevector *bytevector) {
    text_add(writer->out, "#u8(");
    for (size_t i = 0; i < bytevector->length && writer->out->length < writer->end; i++)
        text_format(writer->out, i > 0 ? " %d" : "%d", bytevector->bytes[i]);
    text_add_char(writer->out, ')');
}

// What has no external representation.
static void write_opaque(Text *out, Value value) {
    const Kind *kind = is_object(value) ? object_kind(value) : &procedure_kind;
    const void *object = as_object(value);
    const char *name = NULL;
    if (is_kind(value, &procedure_kind))
        name = ((const Procedure *)object)->formals->name;
    else if (kind == &formals_kind)
        name = ((const Formals *)object)->name;
    else if (kind == &record_kind)
        name = ((const Record *)object)->type->name;
    else if (kind == &record_type_kind)
        name = ((const RecordType *)object)->name;
    else if (kind == &record_field_kind)
        name = ((const RecordField *)object)->name;
    const char *noun = strchr(kind->name, ' ') ? strchr(kind->name, ' ') + 1 : kind->name;
    if (kind == &marker_kind)
        noun = value == SCHEME_EOF ? "eof" : value == SCHEME_UNSPECIFIED ? "unspecified" : noun;
    text_format(out, "#<%s%s%s>", noun, name ? " " : "", name ? name : "");
}

static void write_atom(Writer *writer, Value value) {
    const SchemeString *string = is_kind(value, &scheme_string_kind) ? as_object(value) : NULL;
    if (is_integer(value) || is_float(value))
        numeral_print(writer->out, value, 10);
    else if (is_boolean(value) || value == VALUE_NIL)
        text_add(writer->out, value == VALUE_NIL ? "()" : value == VALUE_TRUE ? "#t" : "#f");
    else if (is_kind(value, &symbol_kind))
        write_symbol(writer, as_object(value));
    else if (is_kind(value, &character_kind))
        write_character(writer, character_code(value));
    else if (string && writer->style == STYLE_DISPLAY)
        text_add_codes(writer->out, string->codes, string->length);
    else if (string)
        write_quoted(writer, string, '"');
    else if (is_kind(value, &bytevector_kind))
        write_bytevector(writer, as_object(value));
    else
        write_opaque(writer->out, value);
}

static void write_value(Writer *writer, Value value);

static void write_list(Writer *writer, Value list) {
    const char *before = "(";
    do {
        text_add(writer->out, before);
        write_value(writer, car(list));
        before = " ";
        list = cdr(list);
    } while (is_pair(list) && mark_of(writer, list) < NEEDS_LABEL &&
             writer->out->length < writer->end);
    if (list != VALUE_NIL) {
        text_add(writer->out, " . ");
        write_value(writer, list);
    }
    text_add_char(writer->out, ')');
}

static void write_value(Writer *writer, Value value) {
    Text *out = writer->out;
    intptr_t mark = mark_of(writer, value);
    if (out->length >= writer->end)
        return;
    if (mark >= FIRST_LABEL) {
        text_format(out, "#%td#", mark - FIRST_LABEL);
        return;
    }
    if (mark == NEEDS_LABEL) {
        text_format(out, "#%td=", writer->label_count);
        map_put(&writer->marks, (const void *)value, FIRST_LABEL + writer->label_count++);
    }
    if (is_pair(value)) {
        write_list(writer, value);
    } else if (is_vector(value)) {
        text_add(out, "#(");
        for (size_t i = 0; i < as_vector(value)->length && out->length < writer->end; i++) {
            text_add(out, i > 0 ? " " : "");
            write_value(writer, as_vector(value)->items[i]);
        }
        text_add_char(out, ')');
    } else {
        write_atom(writer, value);
    }
}

void scheme_write(Text *out, Value value, Style style) {
    Writer writer = {out, style, style == STYLE_BRIEF ? out->length + BRIEF_BYTES : SIZE_MAX};
    if (style == STYLE_SHARED ||
        (style != STYLE_SIMPLE && !is_small_tree(value, &(long){SMALL_TREE})))
        find_labels(&writer, value);
    write_value(&writer, value);
    if (out->length > writer.end) {
        for (out->length = writer.end; (out->bytes[out->length] & 0xC0) == 0x80;)
            out->length--;
        text_add(out, "...");
    }
}

const char *scheme_brief(Value value) {
    Text text = {0};
    scheme_write(&text, value, STYLE_BRIEF);
    return text_string(&text);
}

// In code, a symbol has a quote, which tells it from a variable.
static void print_constant(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    text_add(printing_text(printing), is_kind(value, &symbol_kind) ? "'" : "");
    scheme_write(printing_text(printing), value, STYLE_WRITE);
}

const Kind symbol_kind = {"a symbol", print_constant};
const Kind character_kind = {"a character", print_constant};
const Kind scheme_string_kind = {"a string", print_constant};
const Kind bytevector_kind = {"a bytevector", print_constant};
const Kind formals_kind = {"the formals", print_constant};
const Kind procedure_kind = {"a procedure", print_constant};
const Kind record_type_kind = {"a record-type", print_constant};
const Kind record_kind = {"a record", print_constant};
const Kind record_field_kind = {"a field", print_constant};
const Kind box_kind = {"a box", print_constant};
const Kind values_kind = {"several values", print_constant};
const Kind error_object_kind = {"an error-object", print_constant};
const Kind port_kind = {"a port", print_constant};
const Kind marker_kind = {"an unassigned", print_constant};

const Object scheme_unspecified = {&marker_kind};
const Object scheme_eof = {&marker_kind};
const Object scheme_unassigned = {&marker_kind};
