#include "core/front/scheme/expand/environment.h"

#include "core/library/scheme/writer.h"

// Errors and limits

static _Noreturn void stop(const Expander *expander, Status status, size_t offset,
                           const char *message) {
    const Source *source = source_holding(&expander->sources, &offset);
    Outcome outcome =
        outcome_of(status, source ? source_point_at(source, offset, message) : message);
    outcome.located = source != NULL;
    fail_with(&outcome);
}

void reject(Environment environment, const Syntax *where, const char *pattern, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&message, pattern, arguments);
    va_end(arguments);
    stop(environment.library->expander, STATUS_INPUT, where->offset, text_string(&message));
}

void reject_usage(Environment environment, const Keyword *keyword, const Syntax *where) {
    reject(environment, where, "`%s` is written (%s %s)", keyword->name, keyword->name,
           keyword->usage);
}

void charge(Environment environment, const Syntax *where, size_t steps) {
    Expander *expander = environment.library->expander;
    if (steps > expander->work)
        stop(expander, STATUS_TOO_LARGE, where->offset,
             "the expansion passes its limit of steps: a macro here may expand for ever");
    expander->work -= steps;
}

void descend(Environment environment, const Syntax *form) {
    Expander *expander = environment.library->expander;
    charge(environment, form, 8);
    if (++expander->levels > EXPANDER_MOST_LEVELS)
        stop(expander, STATUS_DEPTH, form->offset,
             string_format("nesting too deep: the limit is %d levels, and a macro here may expand "
                           "for ever",
                           EXPANDER_MOST_LEVELS));
}

void ascend(Environment environment) {
    environment.library->expander->levels--;
}

// Syntax

bool is_named(const Syntax *syntax, const char *name) {
    return is_identifier(syntax) && string_equal(symbol_name(syntax->value), name);
}

const Syntax *syntax_rest(const Syntax *list, size_t start) {
    Forms rest = {0};
    for (size_t i = start; i < list->count; i++)
        vector_push(&rest, list->items[i]);
    return syntax_list(rest, list->tail, list->offset);
}

const Syntax *unlabelled(Environment environment, const Syntax *syntax) {
    for (; syntax->kind == SYNTAX_LABEL; syntax = syntax->label->syntax)
        charge(environment, syntax, 1);
    return syntax;
}

// Macros share what they repeat, so a datum may be far larger than the work that has made it.
static bool charge_and_find_labels(Environment environment, const Syntax *syntax) {
    charge(environment, syntax, 1);
    bool found = syntax->kind == SYNTAX_LABEL;
    for (size_t i = 0; i < syntax->count; i++)
        found |= charge_and_find_labels(environment, syntax->items[i]);
    if (syntax->kind == SYNTAX_LIST && syntax->tail)
        found |= charge_and_find_labels(environment, syntax->tail);
    return found;
}

Node *quotation(Environment environment, const Syntax *syntax) {
    bool has_labels = charge_and_find_labels(environment, syntax);
    Node *node = node_constant(syntax_datum(syntax), syntax->offset);
    node->has_labels = has_labels;
    return node;
}

const char *syntax_brief(Environment environment, const Syntax *syntax) {
    return scheme_brief(quotation(environment, syntax)->constant);
}

typedef struct {
    Reader reader;
    const Source *source;
} SourceReader;

static void fail_in_source(const Reader *reader, size_t offset, const char *message) {
    fail_at(((const SourceReader *)reader)->source, offset, "%s", message);
}

Forms read_forms(Expander *expander, const Source *source, bool folds_case) {
    size_t base = sources_end(&expander->sources);
    if (base + source->length > (size_t)4 * SOURCE_MAX_MEGABYTES << 20)
        fail(STATUS_TOO_LARGE, "%s is too large: with all that it includes, the limit is %d MB",
             expander->sources.items[0]->name, 4 * SOURCE_MAX_MEGABYTES);
    vector_push(&expander->sources, source);
    expander->work += EXPANDER_WORK_PER_BYTE * source->length;
    Port *port = port_on_bytes(source->text, 0, source->length);
    port->folds_case = folds_case;
    SourceReader reading = {{port, fail_in_source, true, (uint32_t)base}, source};
    Forms forms = {0};
    for (const Syntax *form; (form = reader_next(&reading.reader));)
        vector_push(&forms, form);
    return forms;
}

// Bindings

typedef struct Local {
    Meaning meaning;
    size_t depth;
    const struct Local *hidden;
} Local;

LocalScope scope_open(Environment outer) {
    return (LocalScope){{outer.library, outer.depth + 1}, outer.library->expander->bound.count};
}

void scope_close(LocalScope scope) {
    Expander *expander = scope.environment.library->expander;
    while (expander->bound.count > scope.bound_before) {
        const void *key = expander->bound.items[--expander->bound.count];
        const Local *local = (const Local *)map_get(&expander->locals, key);
        map_put(&expander->locals, key, (intptr_t)local->hidden);
    }
}

static const Meaning *bind_at_top(Library *library, const void *key, Meaning meaning) {
    const Meaning *kept = NEW(Meaning, meaning.variable, meaning.keyword, meaning.macro);
    map_put(&library->own, key, (intptr_t)kept);
    return kept;
}

void bind_identifier(Environment environment, const Syntax *identifier, Meaning meaning) {
    if (!is_identifier(identifier))
        reject(environment, identifier, "a name is needed here, not %s",
               syntax_brief(environment, identifier));
    Expander *expander = environment.library->expander;
    const void *key = identifier_key(identifier);
    if (environment.depth == 0) {
        bind_at_top(environment.library, key, meaning);
        return;
    }
    const Local *hidden = (const Local *)map_get(&expander->locals, key);
    if (hidden && hidden->depth == environment.depth)
        reject(environment, identifier, "`%s` is bound twice here", symbol_name(identifier->value));
    charge(environment, identifier, 8);
    map_put(&expander->locals, key, (intptr_t)NEW(Local, meaning, environment.depth, hidden));
    vector_push(&expander->bound, key);
}

Variable *bind_variable(Environment environment, const Syntax *identifier) {
    Variable *variable = NEW(Variable, .symbol = identifier->value, .definitions = 1);
    bind_identifier(environment, identifier, (Meaning){variable});
    return variable;
}

// Even a variable that a library imports has one of the library's own, since a definition further
// down may take its place.
static const Meaning *declare(Library *library, const void *key, Value symbol, Variable *imported) {
    Expander *expander = library->expander;
    Variable *variable = NEW(Variable, symbol, library, imported, .is_global = true,
                             .is_open = expander->takes_scripts && library == expander->program);
    return bind_at_top(library, key, (Meaning){variable});
}

// A program that imports sees these all the same.
static bool opens_a_program(const char *name) {
    return string_equal(name, "import") || string_equal(name, "define-library") ||
           string_equal(name, "cond-expand");
}

static const Meaning *imported_meaning(Library *library, Value symbol) {
    Expander *expander = library->expander;
    const Export *export = (const Export *)map_get(&library->imports, (const void *)symbol);
    if (export)
        return library_meaning(export->library, export->symbol);
    const char *name = symbol_name(symbol);
    bool is_seen = library->sees_everything ? name[0] != '%'
                                            : library == expander->program && opens_a_program(name);
    const Meaning *guest = expander->find_guest(expander, symbol);
    return guest ? guest : is_seen ? library_meaning(expander->prelude, symbol) : NULL;
}

const Meaning *library_meaning(Library *library, Value symbol) {
    const Meaning *meaning = (const Meaning *)map_get(&library->own, (const void *)symbol);
    if (meaning)
        return meaning;
    if (library == library->expander->prelude) {
        meaning = library->expander->find_standard(library->expander, symbol);
        return meaning ? bind_at_top(library, (const void *)symbol, *meaning) : NULL;
    }
    meaning = imported_meaning(library, symbol);
    return meaning && meaning->variable
               ? declare(library, (const void *)symbol, symbol, meaning->variable)
               : meaning;
}

// `*environment` becomes that in which the search has ended.
static const Meaning *search(Environment *environment, const Syntax *identifier) {
    const Expander *expander = environment->library->expander;
    for (const Syntax *at = identifier;; at = at->alias->original) {
        const void *key = identifier_key(at);
        const Local *local =
            environment->depth > 0 ? (const Local *)map_get(&expander->locals, key) : NULL;
        for (; local; local = local->hidden) {
            if (local->depth <= environment->depth)
                return &local->meaning;
            charge(*environment, identifier, 1);
        }
        if (!at->alias)
            return library_meaning(environment->library, at->value);
        const Meaning *meaning = (const Meaning *)map_get(&environment->library->own, key);
        if (meaning)
            return meaning;
        charge(*environment, identifier, 1);
        *environment = at->alias->environment;
    }
}

const Meaning *meaning_of(Environment environment, const Syntax *identifier) {
    return search(&environment, identifier);
}

Variable *variable_of(Environment environment, const Syntax *identifier) {
    const Meaning *meaning = search(&environment, identifier);
    if (!meaning)
        meaning =
            declare(environment.library, (const void *)identifier->value, identifier->value, NULL);
    if (!meaning->variable)
        reject(environment, identifier, "`%s` is syntax, and has no value",
               symbol_name(identifier->value));
    return meaning->variable;
}

Variable *global_variable(Environment environment, const Syntax *identifier) {
    Library *library = environment.library;
    const void *key = identifier_key(identifier);
    const Meaning *meaning = identifier->alias ? (const Meaning *)map_get(&library->own, key)
                                               : library_meaning(library, identifier->value);
    if (!meaning || !meaning->variable)
        meaning = declare(library, key, identifier->value, NULL);
    return meaning->variable;
}

// The symbol itself, if nothing defines it.
static const void *binding_of(Environment environment, const Syntax *identifier) {
    const Meaning *meaning = meaning_of(environment, identifier);
    if (meaning && !meaning->variable)
        return meaning->keyword ? (const void *)meaning->keyword : (const void *)meaning->macro;
    const Variable *variable = meaning ? meaning->variable : NULL;
    while (variable && variable->definitions == 0)
        variable = variable->imported;
    return variable ? (const void *)variable : (const void *)identifier->value;
}

bool mean_the_same(Environment first, const Syntax *left, Environment second, const Syntax *right) {
    return binding_of(first, left) == binding_of(second, right);
}

bool is_keyword(Environment environment, const Syntax *syntax, const char *name) {
    if (!is_identifier(syntax))
        return false;
    const Meaning *meaning = meaning_of(environment, syntax);
    return meaning && meaning->keyword && string_equal(meaning->keyword->name, name);
}

const Syntax *standard_identifier(Environment environment, const char *name, uint32_t offset) {
    const Syntax *original = syntax_atom(symbol_of(name), offset);
    const Alias *alias = NEW(Alias, original, {environment.library->expander->prelude});
    return NEW(Syntax, SYNTAX_IDENTIFIER, offset, .value = original->value, alias);
}

Variable *standard_variable(Expander *expander, const char *name) {
    return library_meaning(expander->prelude, symbol_of(name))->variable;
}
