#include "variants/rows.h"

#include <stdarg.h>

QuickRow quick_row_of(const Host *row) {
#define X(word) &library_##word,
    static const Host *const rows[] = {QUICK_ROWS(X)};
#undef X
    QuickRow found = 0;
    while (found < ROW_OTHER && rows[found] != row)
        found++;
    return found;
}

const char *row_c_name(const Host *row) {
    return quick_row_of(row) == ROW_OTHER ? NULL : string_format("row_%s", row->word);
}

const Host *term_row_call(const Term *term) {
    int count = 0;
    for (; term->kind == TERM_APPLY && count <= MOST_FIELDS; term = term->apply.function)
        count++;
    const Host *row = term->kind == TERM_CONSTANT ? library_function_of(term->constant) : NULL;
    return row && row->arity == count ? row : NULL;
}

const Term **term_row_operands(const Term *term, const Host *row) {
    const Term **operands = NEW_ARRAY(const Term *, (size_t)row->arity);
    for (int i = row->arity; i-- > 0; term = term->apply.function)
        operands[i] = term->apply.argument;
    return operands;
}

Value row_call(Value row, ...) {
    const Host *host = (const Host *)row;
    Value few[FEW_OPERANDS];
    Value *operands = row_room(host, few);
    va_list arguments;
    va_start(arguments, row);
    for (int i = 0; i < host->arity; i++)
        operands[i] = va_arg(arguments, Value);
    va_end(arguments);
    return host->body(host, operands);
}
