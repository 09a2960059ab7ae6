#include "core/rules/assemble.h"

#include <string.h>

#include "core/rules/naming.h"
#include "core/rules/overlap.h"
#include "core/rules/rule.h"
#include "core/system/paths.h"

// The stem of the file's name, with `_` for whatever a rule's name cannot hold.
static const char *prefix_of(const RuleFile *file) {
    const char *stem = path_stem(file->source->name);
    Text prefix = {0};
    for (const char *at = source_from_string("", stem)->text; *at; at++) {
        bool no_break_space = string_starts_with(at, "\u00A0");
        bool ends = no_break_space || (unsigned char)*at <= ' ' || strchr(WORD_ENDS, *at) ||
                    string_starts_with(at, "--");
        if (ends || (prefix.length == 0 && string_starts_with(at, "λ")))
            text_add_char(&prefix, '_');
        if (!ends)
            text_add_char(&prefix, *at);
        at += no_break_space;
    }
    return text_string(&prefix);
}

// The same text under other placeholders may have other members.
static bool same_rule(const Declaration *one, const Declaration *other) {
    return one->rule && other->rule && !one->placeholders && !other->placeholders &&
           string_equal(rule_declaration(one->rule), rule_declaration(other->rule));
}

// A name that two files use stays with the one nearer the top. The other gets its file's stem in
// front, or is dropped if it is the same rule.
static Map settle_names(const Declarations *declarations) {
    Map owners = {0};
    for (size_t i = 0; i < declarations->count; i++) {
        Declaration *later = declarations->items[i];
        Declaration *owner = (Declaration *)map_get(&owners, later->name);
        if (owner && owner->file == later->file)
            fail_at(later->place.source, later->place.offset, "the name `%s` is taken on line %zu",
                    later->name, source_position(owner->place.source, owner->place.offset).line);
        if (owner && same_rule(owner, later)) {
            later->name = NULL;
            continue;
        }
        Declaration *loser = owner && later->file->depth < owner->file->depth ? owner : later;
        map_put(&owners, later->name, (intptr_t)(owner && loser == later ? owner : later));
        while (owner && map_get(&owners, loser->name))
            loser->name = name_of(string_format("%s.%s", prefix_of(loser->file), loser->name));
        map_put(&owners, loser->name, (intptr_t)loser);
    }
    return owners;
}

// An including file may hide the rules of an included one: that is how it replaces them.
static void require_a_live_rule(const RuleSet *set, const Declarations *declarations,
                                const Declaration *declaration) {
    const Declaration *first = declarations->items[declaration->file->first_declaration];
    const Rule *hider = NULL;
    for (size_t i = declaration->first_rule; i < declaration->end_rule; i++) {
        hider = rule_hidden_by(&set->rules, first->first_rule, i);
        if (!hider)
            return;
    }
    if (hider)
        fail_at(declaration->place.source, declaration->place.offset,
                "`%s` can never fire: the rule `%s` (%s:%zu) comes first and matches all that it "
                "does",
                declaration->name, hider->name, hider->place.source->name,
                source_position(hider->place.source, hider->place.offset).line);
}

static void require_innermost_match(const RuleSet *set, const Declaration *declaration) {
    for (size_t i = declaration->first_rule; i < declaration->end_rule; i++)
        if (!rule_needs_outermost_order(set->rules.items[i]))
            return;
    if (declaration->first_rule < declaration->end_rule)
        fail_at(declaration->place.source, declaration->place.offset,
                "`%s` can never fire: with `order innermost` no abstraction is left inside the one "
                "that is matched%s",
                declaration->name, set->by_need ? "" : ", and by value `if` and `begin` hold some");
}

static Rules members_of(RuleSet *set, const Declaration *declaration,
                        const CombinatorSchemas *schemas) {
    if (!declaration->rule)
        return family_expand(set, declaration->name, &declaration->family, declaration->place);
    declaration->rule->name = declaration->name;
    return schema_expand(set, declaration->rule, declaration->placeholders, schemas);
}

// A member whose name a declaration or another member has taken gets a prime.
static void add_members(RuleSet *set, Declaration *declaration, Rules members, Map *owners) {
    declaration->first_rule = set->rules.count;
    for (size_t i = 0; i < members.count; i++) {
        Rule *rule = members.items[i];
        rule->kind = declaration->rule ? declaration->rule->kind : RULE_ABSTRACTION;
        while (rule->name != rule->declaration && map_put(owners, rule->name, true))
            rule->name = name_of(string_format("%s'", rule->name));
        vector_push(&set->rules, rule);
    }
    declaration->end_rule = set->rules.count;
}

void rule_set_assemble(RuleSet *set, const Declarations *declarations,
                       const CombinatorSchemas *schemas) {
    Map owners = settle_names(declarations);
    for (size_t i = 0; i < declarations->count; i++) {
        Declaration *declaration = declarations->items[i];
        Rules members = declaration->name ? members_of(set, declaration, schemas) : (Rules){0};
        add_members(set, declaration, members, &owners);
    }
    naming_settle(set);
    for (size_t i = 0; i < set->rules.count; i++)
        rule_compile(set, set->rules.items[i]);
    for (size_t i = 0; i < declarations->count; i++) {
        const Declaration *declaration = declarations->items[i];
        if (!declaration->file->checked)
            require_a_live_rule(set, declarations, declaration);
        if (declaration->file->innermost)
            require_innermost_match(set, declaration);
    }
}
