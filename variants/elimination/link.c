#include "variants/elimination/link.h"

#include "core/system/native.h"
#include "variants/elimination/expr.h"
#include "variants/elimination/probe.h"

typedef struct {
    const void *code;
    const Expr **linked; // for each entry, once it has been used
} Linked;

struct Linker {
    const BackEnd *back_end;
    EntriesList entries;
    Linked *combinators;
};

static Map code_by_key(const NativeTables *tables) {
    Map known = {0};
    for (size_t i = 0; i < tables->count; i++)
        for (const NativeCombinator *native = tables->items[i]; native && native->code; native++)
            map_put(&known, (const void *)native->key, (intptr_t)native->code);
    return known;
}

const Linker *linker_new(const RuleSet *set, const BackEnd *back_end, const NativeTables *tables) {
    size_t count = set->combinators.count;
    Linker *linker = NEW(Linker, back_end, entries_of(set), NEW_ARRAY(Linked, count + 1));
    Map known = code_by_key(tables);
    EntriesList missing = {0};
    for (size_t i = 0; i < count; i++) {
        const Entries *entries = &linker->entries.items[i];
        const void *code = (const void *)map_get(&known, (const void *)entries_key(entries));
        linker->combinators[i].code = code;
        if (!code)
            vector_push(&missing, *entries);
    }
    if (missing.count == 0)
        return linker;
    Text text = {0};
    back_end_generate(&text, back_end, &missing, "const NativeCombinator compiled");
    const NativeCombinator *compiled = native_symbol(text_string(&text), "compiled");
    for (size_t i = 0; i < missing.count; i++)
        linker->combinators[missing.items[i].combinator->index].code = compiled[i].code;
    return linker;
}

static Value counted_value(const BackEnd *back_end, const void *code, const Entries *entries,
                           size_t entry, Site *site) {
    if (back_end->site_value)
        return back_end->site_value(code, entries, entry, site);
    return probe_new(back_end->entry_value(code, entries, entry), entries->combinator->arity, site);
}

static const Expr *link_symbol(const Linker *linker, const Symbol *symbol) {
    const Entries *entries = &linker->entries.items[symbol->index];
    Linked *combinator = &linker->combinators[symbol->index];
    size_t entry = entries_find(entries, symbol->captured);
    if (symbol->site)
        return expr_combinator(
            counted_value(linker->back_end, combinator->code, entries, entry, symbol->site),
            *symbol);
    if (!combinator->linked)
        combinator->linked = NEW_ARRAY(const Expr *, entries->captures.count);
    if (!combinator->linked[entry])
        combinator->linked[entry] = expr_combinator(
            linker->back_end->entry_value(combinator->code, entries, entry), *symbol);
    return combinator->linked[entry];
}

const Expr *linker_link(const Linker *linker, const Expr *tree) {
    if (tree->kind == EXPR_CONSTANT || tree->kind == EXPR_VARIABLE)
        return tree;
    if (tree->kind == EXPR_COMBINATOR)
        return link_symbol(linker, tree->symbol);
    const Expr *application = tree->kind == EXPR_FOLDED ? tree->origin : tree;
    const Expr *function = linker_link(linker, application->function);
    const Expr *argument = linker_link(linker, application->argument);
    return application == tree ? expr_apply(function, argument) : expr_fold(function, argument);
}
