#include "core/front/scheme/expand/files.h"

#include <string.h>
#include <unistd.h>

#include "core/front/scheme/expand/texts.h"
#include "core/library/scheme/world.h"
#include "core/library/scheme/writer.h"

enum { MOST_FILES = 2000 };

static const char *path_beside(const Source *source, const char *name) {
    const char *slash = source && name[0] != '/' ? strrchr(source->name, '/') : NULL;
    return slash ? string_format("%.*s/%s", (int)(slash - source->name), source->name, name) : name;
}

typedef struct {
    const char *path;
    const Source *source;
} Opening;

static void open_source(void *data) {
    Opening *opening = data;
    opening->source = source_read(string_equal(opening->path, "-") ? "./-" : opening->path);
}

static Forms forms_of_file(Environment environment, const Syntax *where, const char *path,
                           bool folds_case) {
    Expander *expander = environment.library->expander;
    if (scheme_world.is_closed)
        reject(environment, where, "files are not allowed here");
    if (expander->sources.count > MOST_FILES)
        reject(environment, where, "more than %d files are included: one may include itself",
               MOST_FILES);
    Opening opening = {path};
    Outcome outcome = attempt(open_source, &opening);
    if (outcome.status == STATUS_INPUT)
        reject(environment, where, "%s", outcome.message);
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
    return read_forms(expander, opening.source, folds_case);
}

Forms included_forms(Environment environment, const Syntax *form, bool folds_case) {
    Forms forms = {0};
    for (size_t i = 1; i < form->count; i++) {
        const Syntax *name = form->items[i];
        if (name->kind != SYNTAX_ATOM || !is_kind(name->value, &scheme_string_kind))
            reject(environment, name, "the name of a file is a string");
        const Source *includer =
            source_holding(&environment.library->expander->sources, &(size_t){name->offset});
        Text text = scheme_string_utf8(name->value);
        Forms included =
            forms_of_file(environment, name, path_beside(includer, text_string(&text)), folds_case);
        for (size_t j = 0; j < included.count; j++)
            vector_push(&forms, included.items[j]);
    }
    return forms;
}

// Features

static const char *const features[] = {"r7rs", "ieee-float", "full-unicode", "varelim"};

Value feature_list(void) {
    Value list = VALUE_NIL;
    for (size_t i = LENGTH(features); i-- > 0;)
        list = make_pair(symbol_of(features[i]), list);
    return list;
}

static bool holds(Environment environment, const Syntax *requirement) {
    charge(environment, requirement, 1);
    for (size_t i = 0; i < LENGTH(features); i++)
        if (is_named(requirement, features[i]))
            return true;
    if (is_identifier(requirement))
        return is_named(requirement, "else");
    const Syntax *head =
        is_proper(requirement) && requirement->count ? requirement->items[0] : requirement;
    if (is_named(head, "not") && requirement->count == 2)
        return !holds(environment, requirement->items[1]);
    if (is_named(head, "library") && requirement->count == 2) {
        const LibraryEntry *entry = library_entry(environment, requirement->items[1]);
        // A library that is left out says so by a third declaration.
        return entry && !(entry->is_standard && entry->definition->count > 3);
    }
    if (!is_named(head, "and") && !is_named(head, "or"))
        reject(environment, requirement,
               "a requirement is a feature, (library NAME), or `and`, `or` or `not` of others");
    bool decisive = is_named(head, "or");
    for (size_t i = 1; i < requirement->count; i++)
        if (holds(environment, requirement->items[i]) == decisive)
            return decisive;
    return !decisive;
}

Forms chosen_forms(Environment environment, const Syntax *form) {
    Forms forms = {0};
    for (size_t i = 1; i < form->count; i++) {
        const Syntax *clause = form->items[i];
        if (!is_proper(clause) || clause->count == 0)
            reject(environment, clause, "a clause is written (REQUIREMENT FORM...)");
        if (!holds(environment, clause->items[0]))
            continue;
        for (size_t j = 1; j < clause->count; j++)
            vector_push(&forms, clause->items[j]);
        break;
    }
    return forms;
}

// Libraries

// "a/b" for (a b).
static const char *library_path(Environment environment, const Syntax *name) {
    Text path = {0};
    bool is_valid = is_proper(name) && name->count > 0;
    for (size_t i = 0; is_valid && i < name->count; i++) {
        const Syntax *part = name->items[i];
        is_valid = is_identifier(part) || (part->kind == SYNTAX_ATOM && is_integer(part->value));
        text_add(&path, i > 0 ? "/" : "");
        if (is_valid)
            scheme_write(&path, part->value, STYLE_DISPLAY);
    }
    if (!is_valid)
        reject(environment, name, "the name of a library is a list, as in (scheme base)");
    return text_string(&path);
}

static LibraryEntry *declared(const Expander *expander, const char *path) {
    return (LibraryEntry *)map_get(&expander->libraries, (const void *)symbol_of(path));
}

static LibraryEntry *add_entry(Environment environment, const Syntax *definition) {
    LibraryEntry *entry = NEW(LibraryEntry, definition);
    map_put(&environment.library->expander->libraries,
            (const void *)symbol_of(library_path(environment, definition->items[1])),
            (intptr_t)entry);
    return entry;
}

static const Forms *standard_libraries(Expander *expander) {
    Forms *definitions = &expander->standard_libraries;
    if (definitions->count == 0) {
        Reader reader = text_reader(TEXT_LIBRARIES, 0);
        for (const Syntax *definition; (definition = reader_next(&reader));) {
            vector_push(definitions, definition);
            add_entry((Environment){expander->prelude}, definition)->is_standard = true;
        }
    }
    return definitions;
}

LibraryEntry *library_declare(Environment environment, const Syntax *definition) {
    standard_libraries(environment.library->expander);
    return add_entry(environment, definition);
}

LibraryEntry *library_entry(Environment environment, const Syntax *name) {
    Expander *expander = environment.library->expander;
    standard_libraries(expander);
    const char *path = library_path(environment, name);
    const char *file = path_beside(expander->sources.items[0], string_format("%s.sld", path));
    if (declared(expander, path) || scheme_world.is_closed || access(file, F_OK) != 0)
        return declared(expander, path);
    Forms forms = forms_of_file(environment, name, file, false);
    for (size_t i = 0; i < forms.count; i++) {
        const Syntax *form = forms.items[i];
        if (!is_proper(form) || form->count < 2 || !is_named(form->items[0], "define-library"))
            reject(environment, form, "a library's file holds only `define-library`");
        add_entry(environment, form);
    }
    return declared(expander, path);
}

Value library_exporting(Expander *expander, Value symbol) {
    const Forms *definitions = standard_libraries(expander);
    for (size_t i = 0; i < definitions->count; i++) {
        const Syntax *exports = definitions->items[i]->items[2];
        for (size_t j = 1; j < exports->count; j++)
            if (exports->items[j]->value == symbol)
                return syntax_datum(definitions->items[i]->items[1]);
    }
    return VALUE_FALSE;
}
