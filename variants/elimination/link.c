#include "variants/elimination/link.h"

#include "core/system/native.h"
#include "variants/elimination/expr.h"
#include "variants/elimination/probe.h"

enum { MOST_COUNTED_AHEAD = 100 }; // combinators

typedef struct {
    const void *code;
    const Expr **linked; // for each entry, once it has been used
} Linked;

struct Linker {
    const BackEnd *back_end;
    EntriesList entries;
    Linked *combinators;
    bool compiles_on_demand;
};

static Map code_by_key(const NativeTables *tables) {
    Map known = {0};
    for (size_t i = 0; i < tables->count; i++)
        for (const NativeCombinator *native = tables->items[i]; native && native->code; native++)
            map_put(&known, (const void *)native->key, (intptr_t)native->code);
    return known;
}

static void compile(const Linker *linker, const EntriesList *missing) {
    if (missing->count == 0)
        return;
    Text text = {0};
    back_end_generate(&text, linker->back_end, missing, "const NativeCombinator compiled");
    const NativeCombinator *compiled = native_symbol(text_string(&text), "compiled");
    for (size_t i = 0; i < missing->count; i++)
        linker->combinators[missing->items[i].combinator->index].code = compiled[i].code;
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
    linker->compiles_on_demand = counts_enabled && missing.count > MOST_COUNTED_AHEAD;
    if (!linker->compiles_on_demand)
        compile(linker, &missing);
    return linker;
}

static void mark_used(const Expr *tree, bool *used) {
    if (tree->kind == EXPR_COMBINATOR)
        used[tree->symbol->index] = true;
    const Expr *application = tree->kind == EXPR_FOLDED ? tree->origin : tree;
    if (application->kind != EXPR_APPLY)
        return;
    mark_used(application->function, used);
    mark_used(application->argument, used);
}

static void compile_for(const Linker *linker, const Expr *tree) {
    bool *used = NEW_ARRAY(bool, linker->entries.count);
    mark_used(tree, used);
    EntriesList missing = {0};
    for (size_t i = 0; i < linker->entries.count; i++)
        if (used[i] && !linker->combinators[i].code)
            vector_push(&missing, linker->entries.items[i]);
    compile(linker, &missing);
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

static const Expr *link_row(const Linker *linker, const Expr *row) {
    Expr *linked = (Expr *)expr_constant(linker->back_end->row_value((const Host *)row->value));
    linked->symbol = NEW(Symbol, expr_string(row, SIZE_MAX));
    return linked;
}

static const Expr *link_tree(const Linker *linker, const Expr *tree) {
    if (tree->kind == EXPR_CONSTANT && linker->back_end->row_value &&
        library_function_of(tree->value))
        return link_row(linker, tree);
    if (tree->kind == EXPR_CONSTANT || tree->kind == EXPR_VARIABLE)
        return tree;
    if (tree->kind == EXPR_COMBINATOR)
        return link_symbol(linker, tree->symbol);
    const Expr *application = tree->kind == EXPR_FOLDED ? tree->origin : tree;
    const Expr *function = link_tree(linker, application->function);
    const Expr *argument = link_tree(linker, application->argument);
    return application == tree ? expr_apply(function, argument) : expr_fold(function, argument);
}

const Expr *linker_link(const Linker *linker, const Expr *tree) {
    if (linker->compiles_on_demand)
        compile_for(linker, tree);
    return link_tree(linker, tree);
}
