// For evaluators that call a row of the library on all its operands at once, and for generated C.
//
// Where the row has a quick path (core/library/quick.h), row_WORD(operands...) is the whole
// function: that path in place, and else the row's body. Any other row is library_call_N's.
#pragma once

#include "core/library/scheme/quick.h"
#include "core/syntax/term.h"

#define QUICK_ROWS_1(X) LAM_QUICK_1(X) SCHEME_QUICK_1(X)
#define QUICK_ROWS_2(X) LAM_QUICK_2(X) SCHEME_QUICK_2(X)
#define QUICK_ROWS_3(X) LAM_QUICK_3(X) SCHEME_QUICK_3(X)
#define QUICK_ROWS_4(X) LAM_QUICK_4(X) SCHEME_QUICK_4(X)
#define QUICK_ROWS(X) QUICK_ROWS_1(X) QUICK_ROWS_2(X) QUICK_ROWS_3(X) QUICK_ROWS_4(X)

typedef enum {
#define X(word) ROW_##word,
    QUICK_ROWS(X)
#undef X
        ROW_OTHER
} QuickRow;

// A few are declared by their own headers too.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wredundant-decls"
#define X(word) extern const Host library_##word; // NOLINT(readability-redundant-declaration)
QUICK_ROWS(X)
#undef X
#pragma GCC diagnostic pop

QuickRow quick_row_of(const Host *row);

// "row_scm_car", or NULL if the row has no quick path.
const char *row_c_name(const Host *row);

// The row that `term` applies to exactly its operands, or NULL.
const Host *term_row_call(const Term *term);

// Those operands, first to last.
const Term **term_row_operands(const Term *term, const Host *row);

// Where to gather the operands of `row` for its body: in `few`, if they fit.
enum { FEW_OPERANDS = 8 };
INLINE Value *row_room(const Host *row, Value few[FEW_OPERANDS]) {
    return LIKELY(row->arity <= FEW_OPERANDS) ? few : NEW_ARRAY(Value, (size_t)row->arity);
}

// library_call_N for any N: as many Values follow as the row takes.
Value row_call(Value row, ...);

#define DEFINE_ROW(word, count, parameters, padded, ...)                  \
    INLINE Value row_##word parameters {                                  \
        Value value;                                                      \
        if (LIKELY(quick_##word padded))                                  \
            return value;                                                 \
        return library_call_##count((Value)&library_##word, __VA_ARGS__); \
    }
#define X(word) DEFINE_ROW(word, 1, (Value a), (&value, a, 0, 0, 0), a)
QUICK_ROWS_1(X)
#undef X
#define X(word) DEFINE_ROW(word, 2, (Value a, Value b), (&value, a, b, 0, 0), a, b)
QUICK_ROWS_2(X)
#undef X
#define X(word) DEFINE_ROW(word, 3, (Value a, Value b, Value c), (&value, a, b, c, 0), a, b, c)
QUICK_ROWS_3(X)
#undef X
#define X(word) \
    DEFINE_ROW(word, 4, (Value a, Value b, Value c, Value d), (&value, a, b, c, d), a, b, c, d)
QUICK_ROWS_4(X)
#undef X
#undef DEFINE_ROW
