#include "core/library/scheme/values.h"

#include <stdlib.h>
#include <string.h>
#include <unicase.h>
#include <unistr.h>

#include "core/base/limits.h"
#include "core/runtime/store.h"
#include "core/support/hash.h"

SchemeRun *scheme_run(void) {
    static Reference *reference;
    if (UNLIKELY(!reference))
        reference = store_reference(name_of("scheme run"));
    if (UNLIKELY(reference->value == VALUE_UNSET)) {
        SchemeRun *run = NEW(SchemeRun, .pending = VALUE_NIL, .adapters = VALUE_NIL);
        reference->value = make_object(NEW(Box, &box_kind, (Value)run));
    }
    return (SchemeRun *)((const Box *)as_object(reference->value))->contents;
}

int64_t proper_length(Value list) {
    int64_t length = 0;
    for (Value passed = VALUE_NIL; is_pair(list); list = cdr(list), length++) {
        if (list == passed)
            return -1;
        if ((length & (length - 1)) == 0) // Brent's search for a cycle
            passed = list;
    }
    return list == VALUE_NIL ? length : -1;
}

Value list_of(size_t count, const Value *items) {
    Value list = VALUE_NIL;
    while (count > 0)
        list = make_pair(items[--count], list);
    return list;
}

// Unlike Names, symbols are on the heap, so that a program which makes them for ever meets its
// limit.
typedef struct {
    Symbol **entries;
    size_t count;
    size_t capacity;
} SymbolTable;

static SymbolTable symbols;

static Symbol **find_symbol(const SymbolTable *table, const char *bytes, size_t length) {
    for (size_t at = hash_bytes(HASH_START, bytes, length);; at++) {
        Symbol **entry = &table->entries[at & (table->capacity - 1)];
        if (!*entry || ((*entry)->length == length && memcmp((*entry)->name, bytes, length) == 0))
            return entry;
    }
}

static void grow_symbols(void) {
    SymbolTable grown = {NULL, symbols.count, symbols.capacity ? 2 * symbols.capacity : 2048};
    grown.entries = NEW_ARRAY(Symbol *, grown.capacity);
    for (size_t i = 0; i < symbols.capacity; i++) {
        Symbol *symbol = symbols.entries[i];
        if (symbol)
            *find_symbol(&grown, symbol->name, symbol->length) = symbol;
    }
    limits_hold();
    symbols = grown;
    limits_release();
}

Value symbol_from_bytes(const char *bytes, size_t length) {
    if (2 * symbols.count >= symbols.capacity)
        grow_symbols();
    Symbol **entry = find_symbol(&symbols, bytes, length);
    if (!*entry) {
        Symbol *symbol = heap_alloc_bytes(sizeof *symbol + length + 1);
        *symbol = (Symbol){&symbol_kind, length};
        memcpy(symbol->name, bytes, length);
        symbol->name[length] = '\0';
        symbols.count++;
        *entry = symbol;
    }
    return make_object(*entry);
}

Value symbol_of(const char *name) {
    return symbol_from_bytes(name, strlen(name));
}

enum { CODE_LIMIT = 0x110000, PLANE = 1 << 16, PAGE = 256 };

bool is_scalar_value(int64_t code) {
    return code >= 0 && code < CODE_LIMIT && (code < 0xD800 || code > 0xDFFF);
}

// Pages of characters are made as they are needed, and stay.
Value make_character(uint32_t code) {
    static Character **planes[CODE_LIMIT / PLANE];
    if (UNLIKELY(!planes[code / PLANE]))
        planes[code / PLANE] = NEW_ARRAY(Character *, PLANE / PAGE);
    Character **page = &planes[code / PLANE][code % PLANE / PAGE];
    if (UNLIKELY(!*page)) {
        Character *made = heap_alloc_bytes(PAGE * sizeof *made);
        for (uint32_t i = 0; i < PAGE; i++)
            made[i] = (Character){&character_kind, code - code % PAGE + i};
        *page = made;
    }
    return make_object(&(*page)[code % PAGE]);
}

static const struct {
    const char *name;
    uint32_t code;
} character_names[] = {
    {"alarm", 7},     {"backspace", 8}, {"delete", 127}, {"escape", 27}, {"newline", 10},
    {"null", 0},      {"return", 13},   {"space", 32},   {"tab", 9},     {"nul", 0},
    {"linefeed", 10}, {"altmode", 27},  {"rubout", 127},
};

const char *character_name(uint32_t code) {
    for (size_t i = 0; i < LENGTH(character_names); i++)
        if (character_names[i].code == code)
            return character_names[i].name;
    return NULL;
}

int64_t character_named(const char *name) {
    for (size_t i = 0; i < LENGTH(character_names); i++)
        if (strcasecmp(character_names[i].name, name) == 0)
            return character_names[i].code;
    return -1;
}

SchemeString *scheme_string_new(size_t length) {
    SchemeString *string = heap_alloc_bytes(sizeof *string + length * sizeof *string->codes);
    *string = (SchemeString){&scheme_string_kind, length};
    return string;
}

Bytevector *bytevector_new(size_t length) {
    Bytevector *bytevector = heap_alloc_bytes(sizeof *bytevector + length);
    *bytevector = (Bytevector){&bytevector_kind, length};
    return bytevector;
}

Value scheme_string_from_utf8(const char *bytes, size_t length) {
    SchemeString *string = scheme_string_new(length);
    string->length = 0;
    for (size_t at = 0; at < length; string->length++)
        at += (size_t)u8_mbtouc(&string->codes[string->length], (const uint8_t *)bytes + at,
                                length - at);
    return make_object(string);
}

Value scheme_string_of(const char *string) {
    return scheme_string_from_utf8(string, strlen(string));
}

Value bytevector_of(const void *bytes, size_t length) {
    Bytevector *bytevector = bytevector_new(length);
    if (length > 0)
        memcpy(bytevector->bytes, bytes, length);
    return make_object(bytevector);
}

void text_add_codes(Text *out, const uint32_t *codes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint8_t encoded[4];
        text_add_bytes(out, (const char *)encoded, (size_t)u8_uctomb(encoded, codes[i], 4));
    }
}

Text scheme_string_utf8(Value string) {
    const SchemeString *object = as_object(string);
    Text text = {0};
    text_add_codes(&text, object->codes, object->length);
    return text;
}

Text text_folded(const Text *text) {
    size_t length = 3 * text->length + 1; // the most that folding makes of it
    uint8_t *room = heap_alloc_bytes(length);
    limits_hold();
    u8_casefold((const uint8_t *)text_string(text), text->length, NULL, NULL, room, &length);
    limits_release();
    Text folded = {0};
    text_add_bytes(&folded, (const char *)room, length);
    return folded;
}
