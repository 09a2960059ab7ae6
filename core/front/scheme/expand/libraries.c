// import and define-library.
#include "core/front/scheme/expand/expand.h"
#include "core/front/scheme/expand/files.h"

typedef struct {
    Value name;
    const Export *export;
} Offer;

typedef struct Interface {
    VECTOR(Offer) offers;
    bool is_standard;
} Interface;

typedef struct {
    Library *library;
    Forms exports;
    Forms body;
} Declarations;

static void take_declarations(Declarations *declarations, const Syntax *const *items,
                              size_t count) {
    Environment environment = {declarations->library};
    for (size_t i = 0; i < count; i++) {
        const Syntax *form = items[i];
        const Syntax *head = is_proper(form) && form->count > 0 ? form->items[0] : NULL;
        const char *name = head && is_identifier(head) ? symbol_name(head->value) : "";
        Forms forms = {0};
        descend(environment, form);
        if (string_equal(name, "export")) {
            for (size_t j = 1; j < form->count; j++)
                vector_push(&declarations->exports, form->items[j]);
        } else if (string_equal(name, "import")) {
            import_libraries(declarations->library, form);
        } else if (string_equal(name, "cond-expand") ||
                   string_equal(name, "include-library-declarations")) {
            forms = name[0] == 'c' ? chosen_forms(environment, form)
                                   : included_forms(environment, form, false);
            take_declarations(declarations, forms.items, forms.count);
        } else if (keyword_named(name) && splices(environment, keyword_named(name), form, &forms)) {
            for (size_t j = 0; j < forms.count; j++)
                vector_push(&declarations->body, forms.items[j]);
        } else {
            reject(environment, form,
                   "a library declares by `export`, `import`, `begin`, `include` or `cond-expand`");
        }
        ascend(environment);
    }
}

static bool is_defined(Library *library, Value symbol) {
    const Meaning *meaning = library_meaning(library, symbol);
    return meaning && (!meaning->variable || meaning->variable->definitions > 0 ||
                       meaning->variable->imported);
}

static Offer offer_of(Library *library, const Syntax *export) {
    Environment environment = {library};
    bool renames = is_proper(export) && export->count == 3 && is_named(export->items[0], "rename");
    const Syntax *inner = renames ? export->items[1] : export;
    const Syntax *outer = renames ? export->items[2] : export;
    if (!is_identifier(inner) || !is_identifier(outer))
        reject(environment, export, "an export is a name, or (rename NAME NAME)");
    if (library != library->expander->prelude && !is_defined(library, inner->value))
        reject(environment, inner, "the library exports `%s`, but does not define it",
               symbol_name(inner->value));
    return (Offer){outer->value, NEW(Export, library, inner->value)};
}

static const Interface *expand_library(Expander *expander, const LibraryEntry *entry) {
    Declarations declarations = {entry->is_standard ? expander->prelude : NEW(Library, expander)};
    take_declarations(&declarations, entry->definition->items + 2, entry->definition->count - 2);
    expand_top_level(declarations.library, declarations.body);
    Interface *interface = NEW(Interface, .is_standard = entry->is_standard);
    for (size_t i = 0; i < declarations.exports.count; i++)
        vector_push(&interface->offers,
                    offer_of(declarations.library, declarations.exports.items[i]));
    return interface;
}

static Interface whole_library(Environment environment, const Syntax *name) {
    Expander *expander = environment.library->expander;
    LibraryEntry *entry = library_entry(environment, name);
    if (!entry)
        reject(environment, name, "there is no library %s", syntax_brief(environment, name));
    if (entry->begun_in && entry->begun_in != expander->script && !entry->begun_in->is_read)
        entry->interface = NULL; // its body has never run
    if (!entry->interface) {
        if (entry->begun_in == expander->script)
            reject(environment, name, "the library %s imports itself",
                   syntax_brief(environment, name));
        entry->begun_in = expander->script;
        entry->interface = expand_library(expander, entry);
    }
    return *entry->interface;
}

// From each name that `set` lists to its new name, or to itself.
static Map listed_names(Environment environment, const Syntax *set, const Interface *inner) {
    Map offered = {0}, listed = {0};
    for (size_t i = 0; i < inner->offers.count; i++)
        map_put(&offered, (const void *)inner->offers.items[i].name, true);
    bool renames = is_named(set->items[0], "rename");
    for (size_t i = 2; i < set->count; i++) {
        const Syntax *item = set->items[i];
        bool is_couple = renames && is_proper(item) && item->count == 2;
        const Syntax *old = is_couple ? item->items[0] : item,
                     *new = is_couple ? item->items[1] : item;
        if (renames != is_couple || !is_identifier(old) || !is_identifier(new))
            reject(environment, item, "%s is needed here", renames ? "(NAME NEW-NAME)" : "a name");
        if (!map_get(&offered, (const void *)old->value))
            reject(environment, old, "%s has no `%s`", syntax_brief(environment, set->items[1]),
                   symbol_name(old->value));
        map_put(&listed, (const void *)old->value, (intptr_t) new->value);
    }
    return listed;
}

static Interface import_set(Environment environment, const Syntax *set) {
    if (!is_proper(set) || set->count < 2 || set->items[1]->kind != SYNTAX_LIST)
        return whole_library(environment, set);
    const Syntax *head = set->items[0];
    bool is_prefix = is_named(head, "prefix") && set->count == 3 && is_identifier(set->items[2]);
    bool is_only = is_named(head, "only"), is_except = is_named(head, "except");
    if (!is_prefix && !is_only && !is_except && !is_named(head, "rename"))
        reject(environment, set,
               "an import is a library, (only SET NAME...), (except SET NAME...), "
               "(prefix SET PREFIX) or (rename SET (NAME NEW-NAME)...)");
    descend(environment, set);
    Interface inner = import_set(environment, set->items[1]);
    ascend(environment);
    Map listed = is_prefix ? (Map){0} : listed_names(environment, set, &inner);
    Interface result = {.is_standard = inner.is_standard};
    for (size_t i = 0; i < inner.offers.count; i++) {
        Offer offer = inner.offers.items[i];
        Value listed_as = (Value)map_get(&listed, (const void *)offer.name);
        if (is_prefix)
            listed_as = symbol_of(
                string_format("%s%s", symbol_name(set->items[2]->value), symbol_name(offer.name)));
        charge(environment, set,
               8 + (listed_as ? ((const Symbol *)as_object(listed_as))->length : 0));
        if (listed_as ? !is_except : !is_only)
            vector_push(&result.offers, (Offer){listed_as ? listed_as : offer.name, offer.export});
    }
    return result;
}

void import_libraries(Library *importer, const Syntax *form) {
    for (size_t i = 1; i < form->count; i++) {
        Interface interface = import_set((Environment){importer}, form->items[i]);
        charge((Environment){importer}, form, interface.offers.count);
        if (interface.is_standard && !importer->expander->takes_scripts)
            importer->sees_everything = false;
        for (size_t j = 0; j < interface.offers.count; j++) {
            const Offer *offer = &interface.offers.items[j];
            const void *key = (const void *)offer->name;
            if (map_put(&importer->imports, key, (intptr_t)offer->export) !=
                (intptr_t)offer->export)
                map_put(&importer->own, key, 0);
        }
    }
}
