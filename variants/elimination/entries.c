#include "variants/elimination/entries.h"

#include <assert.h>
#include <string.h>

#include "core/rules/tree.h"
#include "core/support/hash.h"
#include "variants/elimination/pool.h"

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
    if (shape->combinator) {
        assert(all);
        add_use(&all[shape->combinator->index], shape, rule);
    }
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

static uint64_t hash_name(uint64_t hash, const char *name) {
    return hash_bytes(hash, name, strlen(name) + 1);
}

static uint64_t hash_word(uint64_t hash, uint64_t word) {
    for (int shift = 0; shift < 64; shift += 8)
        hash = hash_bytes(hash, &(unsigned char){(unsigned char)(word >> shift)}, 1);
    return hash;
}

// No address goes into it, as the tool that ships a set is another executable.
static uint64_t hash_term(uint64_t hash, const Term *term) {
    hash = hash_word(hash, term->kind);
    if (term->kind == TERM_CONSTANT)
        hash = hash_name(hash, pool_key(term->constant));
    else if (term->kind == TERM_VARIABLE)
        hash = hash_word(hash, term->variable.index);
    else if (term->kind == TERM_GET || term->kind == TERM_SET)
        hash = hash_name(hash, term->get.reference->name);
    for (size_t i = 0; i < term_child_count(term); i++)
        hash = hash_term(hash, term_child(term, i));
    return hash;
}

// With those that it names, at any depth. `seen` numbers them, since they may name each other.
static uint64_t hash_combinator(uint64_t hash, const Combinator *combinator, Map *seen) {
    if (map_get(seen, combinator))
        return hash_word(hash, (uint64_t)map_get(seen, combinator));
    map_put(seen, combinator, (intptr_t)seen->count + 1);
    hash = hash_term(hash_name(hash, combinator->name), combinator->definition);
    for (size_t i = 0; i < combinator->named.count; i++)
        hash = hash_combinator(hash, combinator->named.items[i], seen);
    return hash;
}

uint64_t entries_key(const Entries *entries) {
    uint64_t hash = hash_combinator(HASH_START, entries->combinator, &(Map){0});
    hash = hash_word(hash, entries->operands);
    return hash_bytes(hash, entries->captures.items, entries->captures.count * sizeof(uint32_t));
}
