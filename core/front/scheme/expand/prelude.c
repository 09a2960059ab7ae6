#include "core/front/scheme/expand/prelude.h"

#include <string.h>

#include "core/front/scheme/expand/expand.h"
#include "core/front/scheme/expand/texts.h"
#include "core/library/scheme/primitive.h"

// A row, or else where the definition starts in the text.
typedef struct {
    const Host *row;
    size_t start;
} Origin;

// A definition starts a line with `(define NAME`, `(define (NAME` or `(define-syntax NAME`.
static const Origin *origin_of(Value symbol) {
    static Map origins;
    if (origins.count == 0) {
        Map found = {0};
        Hosts rows = library_rows();
        for (size_t i = 0; i < rows.count; i++)
            if (string_starts_with(rows.items[i]->name, PRIMITIVE_PREFIX))
                map_put(&found, (const void *)symbol_of(rows.items[i]->summary),
                        (intptr_t)NEW(Origin, rows.items[i]));
        const char *text = built_in_text(TEXT_DEFINITIONS);
        for (const char *at = text; (at = strstr(at, "\n(define"));) {
            const char *name = strchr(++at, ' ') + 1;
            name += *name == '(';
            map_put(&found, (const void *)symbol_from_bytes(name, strcspn(name, " )\n")),
                    (intptr_t)NEW(Origin, .start = (size_t)(at - text)));
        }
        origins = found;
    }
    return (const Origin *)map_get(&origins, (const void *)symbol);
}

static const Syntax *definition_at(size_t start) {
    Reader reader = text_reader(TEXT_DEFINITIONS, start);
    return reader_next(&reader);
}

static Variable *new_standard(Expander *expander, Value symbol) {
    return NEW(Variable, symbol, expander->prelude, .definitions = 1, .is_standard = true,
               .is_global = true);
}

static const Meaning *find_standard(Expander *expander, Value symbol) {
    const Origin *origin = origin_of(symbol);
    if (!origin) {
        const Keyword *keyword = keyword_named(symbol_name(symbol));
        return keyword ? NEW(Meaning, .keyword = keyword) : NULL;
    }
    if (origin->row ||
        !string_starts_with(built_in_text(TEXT_DEFINITIONS) + origin->start, "(define-syntax"))
        return NEW(Meaning, new_standard(expander, symbol));
    return NEW(Meaning, .macro = macro_compile((Environment){expander->prelude},
                                               definition_at(origin->start)->items[2]));
}

// (lambda (a b) (ROW a b)), which the analysis inlines where it is called.
static Node *procedure_of_row(const Host *row) {
    Node *call = NEW(Node, NODE_PRIMITIVE, OFFSET_NOWHERE, .row = row);
    Variables parameters = {0};
    if (row->flags & HOST_NO_OPERAND)
        vector_push(&call->parts, node_constant(VALUE_NIL, OFFSET_NOWHERE));
    while (call->parts.count < (size_t)row->arity) {
        Variable *parameter = NEW(Variable, symbol_of("x"), .definitions = 1);
        vector_push(&parameters, parameter);
        vector_push(&call->parts, node_variable(parameter, OFFSET_NOWHERE));
    }
    return node_lambda(parameters, call, OFFSET_NOWHERE);
}

// A function that the embedding program or --load has added.
static const Meaning *find_guest(Expander *expander, Value symbol) {
    const Host *row = library_find(symbol_name(symbol));
    if (!row || !(row->flags & HOST_GUEST))
        return NULL;
    Variable *variable = new_standard(expander, symbol);
    variable_define(variable, procedure_of_row(row));
    return NEW(Meaning, variable);
}

Expander *expander_new(void) {
    Expander *expander = NEW(Expander, .find_standard = find_standard, .find_guest = find_guest);
    expander->prelude = NEW(Library, expander);
    expander->program = NEW(Library, expander, .sees_everything = true);
    return expander;
}

void prelude_expand(Expander *expander, Variable *variable) {
    if (variable->value)
        return;
    const Origin *origin = origin_of(variable->symbol);
    if (origin->row) {
        variable_define(variable, procedure_of_row(origin->row));
        return;
    }
    Environment environment = {expander->prelude};
    const Syntax *value = NULL;
    definition_parts(environment, definition_at(origin->start), &value);
    variable_define(variable, expand(environment, value));
}
