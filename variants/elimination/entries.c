#include "variants/elimination/entries.h"

#include <string.h>

#include "core/rules/combinator.h"
#include "core/rules/tree.h"
#include "core/support/hash.h"

size_t entries_find(const Entries *entries, uint32_t captured) {
    size_t position = 0;
    while (position < entries->captures.count && entries->captures.items[position] != captured)
        position++;
    return position;
}

static void add_use(Entries *entries, const Shape *partial, Rule *rule) {
    if (entries->operands < partial->operands.count)
        entries->operands = partial->operands.count;
    if (entries->rules.count == 0 || entries->rules.items[entries->rules.count - 1] != rule)
        vector_push(&entries->rules, rule);
    for (uint32_t subset = partial->capturable; subset; subset = (subset - 1) & partial->capturable)
        if (entries_find(entries, symbol_captures(subset)) == entries->captures.count)
            vector_push(&entries->captures, subset);
}

static void add_uses(Entries *all, const Shape *shape, Rule *rule) {
    if (!shape)
        return;
    if (shape->combinator)
        add_use(&all[shape->combinator->index], shape, rule);
    for (size_t i = 0; i < shape->operands.count; i++)
        add_uses(all, shape->operands.items[i], rule);
    add_uses(all, shape->left, rule);
    add_uses(all, shape->right, rule);
}

EntriesList entries_of(const RuleSet *set) {
    EntriesList all = {0};
    for (size_t i = 0; i < set->combinators.count; i++) {
        vector_push(&all, (Entries){set->combinators.items[i]});
        vector_push(&all.items[i].captures, 0);
    }
    for (size_t i = 0; i < set->rules.count; i++)
        add_uses(all.items, set->rules.items[i]->right, set->rules.items[i]);
    return all;
}

uint64_t entries_key(const Entries *entries) {
    const char *definition = combinator_string(entries->combinator);
    uint64_t hash = hash_bytes(HASH_START, definition, strlen(definition) + 1);
    hash = hash_bytes(hash, &entries->operands, sizeof entries->operands);
    return hash_bytes(hash, entries->captures.items, entries->captures.count * sizeof(uint32_t));
}
