// Scheme's values. Integers, booleans, the empty list and pairs are the runtime's own, though a
// pair may change and need not end a list. Floats and vectors are those of .lam. The rest is here.
#pragma once

#include "core/library/floats.h"
#include "core/library/vectors.h"
#include "core/runtime/object.h"

// There is one object for each symbol and each character, so `eq?` compares words.
typedef struct {
    const Kind *kind;
    size_t length;
    char name[]; // UTF-8, with a NUL after it and perhaps in it
} Symbol;

typedef struct {
    const Kind *kind;
    uint32_t code;
} Character;

typedef struct {
    const Kind *kind;
    size_t length;
    uint32_t codes[];
} SchemeString;

typedef struct {
    const Kind *kind;
    size_t length;
    uint8_t bytes[];
} Bytevector;

// What all the procedures of one lambda expression share.
typedef struct {
    const Kind *kind;
    const char *name; // or NULL
    size_t required;
    bool has_rest;
} Formals;

// `function` is curried. It takes the required arguments and then, if there is a rest parameter,
// a list. With no parameter at all it takes a dummy.
typedef struct Procedure {
    const Kind *kind;
    Value function;
    const Formals *formals;
    const struct Procedure *next; // the next clause of a case-lambda
} Procedure;

typedef struct {
    const Kind *kind;
    const char *name;
    size_t field_count;
} RecordType;

typedef struct {
    const Kind *kind;
    const RecordType *type;
    Value fields[];
} Record;

// What a program's use of one field needs to know.
typedef struct {
    const Kind *kind;
    const char *name; // of the accessor or modifier
    size_t position;
} RecordField;

// A variable that is assigned, or a list of values other than one.
typedef struct {
    const Kind *kind;
    Value contents;
} Box;

typedef struct {
    const Kind *kind;
    const char *category; // "type error", "file error"...; "error" for the program's own
    Value message;
    Value irritants;
} ErrorObject;

// writer.c defines these, since a kind is mostly how it prints.
extern const Kind symbol_kind, character_kind, scheme_string_kind, bytevector_kind, formals_kind,
    procedure_kind, record_type_kind, record_kind, record_field_kind, box_kind, values_kind,
    error_object_kind, port_kind, marker_kind;
extern const Object scheme_unspecified, scheme_eof, scheme_unassigned;

#define SCHEME_UNSPECIFIED make_object(&scheme_unspecified)
#define SCHEME_EOF make_object(&scheme_eof)
#define SCHEME_UNASSIGNED make_object(&scheme_unassigned) // in a variable, before its definition

// What primitives keep during a run. It is in the store, and so is emptied or set aside with it.
typedef struct {
    Value handler;  // the function of the prelude's `raise`; 0 until a handler is installed
    Value pending;  // see procedures.c
    Value adapters; // pairs of a count and a function
    Value mark;     // see core/front/scheme/lower/escapes.h; 0 if there is none
    Value ports[3]; // the current ones: for input, output and errors
} SchemeRun;

SchemeRun *scheme_run(void);

// Pairs

INLINE Value car(Value pair) {
    return as_pair(pair)->head;
}

INLINE Value cdr(Value pair) {
    return as_pair(pair)->tail;
}

// Negative if `list` is improper or circular.
int64_t proper_length(Value list);

Value list_of(size_t count, const Value *items);
#define LIST(...) list_of(sizeof((Value[]){__VA_ARGS__}) / sizeof(Value), (Value[]){__VA_ARGS__})

// Symbols and characters

Value symbol_from_bytes(const char *bytes, size_t length);
Value symbol_of(const char *name);

INLINE const char *symbol_name(Value symbol) {
    return ((const Symbol *)as_object(symbol))->name;
}

bool is_scalar_value(int64_t code);
Value make_character(uint32_t code);

INLINE uint32_t character_code(Value character) {
    return ((const Character *)as_object(character))->code;
}

// For `#\space` and its like. NULL, or -1, if there is none.
const char *character_name(uint32_t code);
int64_t character_named(const char *name);

// Strings, vectors and bytevectors. The caller fills a new one.

INLINE bool is_vector(Value value) {
    return is_kind(value, &vector_kind);
}

INLINE Array *as_vector(Value vector) {
    return as_object(vector);
}

SchemeString *scheme_string_new(size_t length);
Bytevector *bytevector_new(size_t length);

Value scheme_string_from_utf8(const char *bytes, size_t length);
Value scheme_string_of(const char *string);
Value bytevector_of(const void *bytes, size_t length);

void text_add_codes(Text *out, const uint32_t *codes, size_t count);
Text scheme_string_utf8(Value string);

// UTF-8 as `string-foldcase` leaves it.
Text text_folded(const Text *text);
