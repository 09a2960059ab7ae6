// A rule's pattern and template are compiled once. Both refer to an array of slots: one for each
// pattern variable, and one for each of its items that an ellipsis of the template runs through.
#include "core/front/scheme/expand/macros.h"

#include <assert.h>

#include "core/library/scheme/pairs.h"

typedef enum {
    PIECE_ANYTHING,   // _
    PIECE_VARIABLE,   // `slot` holds what it stands for
    PIECE_IDENTIFIER, // a literal; in a template, the identifier numbered `slot`
    PIECE_DATUM,
    PIECE_SEQUENCE, // a list or a vector
    PIECE_REPEAT,   // its one item, followed by an ellipsis
} PieceKind;

typedef struct {
    size_t sequence;
    size_t item;
} Traversal;

typedef struct Piece {
    PieceKind kind;
    const Syntax *syntax;
    size_t slot;
    size_t slots_end; // a pattern that repeats has the variables from `slot` up to this
    VECTOR(struct Piece *) items;
    struct Piece *tail;
    bool has_repeat;
    VECTOR(Traversal) traversals; // of a template that repeats
} Piece;

typedef struct {
    const Syntax *written;
    const Piece *pattern;
    const Piece *template;
    size_t slot_count;
    size_t identifier_count;
} MacroRule;

struct Macro {
    Environment environment;
    const Script *script;
    VECTOR(MacroRule) rules;
};

// Compiling

typedef struct {
    Environment environment;
    const Syntax *ellipsis; // NULL for `...`
    Map literals;
    // Of one rule. The maps give one more than a number.
    Map variables;
    Positions depths; // of the slots
    Map identifiers;
    VECTOR(Piece *) repeats; // around the part of the template that is at hand
} Compiler;

static bool is_literal(const Compiler *compiler, const Syntax *identifier) {
    return map_get(&compiler->literals, identifier_key(identifier));
}

static bool is_ellipsis(const Compiler *compiler, const Syntax *syntax) {
    if (!is_identifier(syntax) || is_literal(compiler, syntax))
        return false;
    return compiler->ellipsis ? identifier_key(syntax) == identifier_key(compiler->ellipsis)
                              : is_named(syntax, "...");
}

static bool is_repeated(const Compiler *compiler, const Syntax *sequence, size_t position) {
    return position + 1 < sequence->count && is_ellipsis(compiler, sequence->items[position + 1]);
}

static bool is_sequence(const Syntax *syntax) {
    return syntax->kind == SYNTAX_LIST || syntax->kind == SYNTAX_VECTOR;
}

static size_t new_slot(Compiler *compiler, size_t depth) {
    vector_push(&compiler->depths, depth);
    return compiler->depths.count - 1;
}

static Piece *compile_pattern(Compiler *compiler, const Syntax *syntax, size_t depth) {
    Environment environment = compiler->environment;
    charge(environment, syntax, 16);
    if (is_ellipsis(compiler, syntax))
        reject(environment, syntax,
               "an ellipsis needs a pattern before it, and only one in a list");
    if (is_identifier(syntax)) {
        if (is_literal(compiler, syntax) || is_named(syntax, "_"))
            return NEW(Piece, is_literal(compiler, syntax) ? PIECE_IDENTIFIER : PIECE_ANYTHING,
                       syntax);
        size_t slot = new_slot(compiler, depth);
        if (map_put(&compiler->variables, identifier_key(syntax), (intptr_t)slot + 1))
            reject(environment, syntax, "the pattern has `%s` twice", symbol_name(syntax->value));
        return NEW(Piece, PIECE_VARIABLE, syntax, slot);
    }
    if (!is_sequence(syntax))
        return NEW(Piece, PIECE_DATUM, syntax);
    Piece *sequence = NEW(Piece, PIECE_SEQUENCE, syntax);
    for (size_t i = 0; i < syntax->count; i++) {
        bool repeats = !sequence->has_repeat && is_repeated(compiler, syntax, i);
        size_t first_slot = compiler->depths.count;
        Piece *item = compile_pattern(compiler, syntax->items[i], depth + repeats);
        if (repeats) {
            Piece *repeat = NEW(Piece, PIECE_REPEAT, syntax, first_slot, compiler->depths.count);
            vector_push(&repeat->items, item);
            item = repeat;
            sequence->has_repeat = true;
            i++;
        }
        vector_push(&sequence->items, item);
    }
    sequence->tail = syntax->tail ? compile_pattern(compiler, syntax->tail, depth) : NULL;
    return sequence;
}

// A variable of depth n belongs to the n innermost ellipses around it.
static Piece *compile_identifier(Compiler *compiler, const Syntax *syntax) {
    const void *key = identifier_key(syntax);
    size_t slot = (size_t)map_get(&compiler->variables, key);
    if (slot-- == 0) {
        if (!map_get(&compiler->identifiers, key))
            map_put(&compiler->identifiers, key, (intptr_t)compiler->identifiers.count + 1);
        return NEW(Piece, PIECE_IDENTIFIER, syntax,
                   (size_t)map_get(&compiler->identifiers, key) - 1);
    }
    assert(compiler->depths.items);
    size_t depth = compiler->depths.items[slot];
    if (depth > compiler->repeats.count)
        reject(compiler->environment, syntax, "`%s` needs as many ellipses as in the pattern",
               symbol_name(syntax->value));
    charge(compiler->environment, syntax, depth);
    for (; depth > 0; depth--) {
        Traversal traversal = {slot, new_slot(compiler, 0)};
        vector_push(&compiler->repeats.items[compiler->repeats.count - depth]->traversals,
                    traversal);
        slot = traversal.item;
    }
    return NEW(Piece, PIECE_VARIABLE, syntax, slot);
}

static Piece *compile_template(Compiler *compiler, const Syntax *syntax, bool is_escaped);

static Piece *compile_repeats(Compiler *compiler, const Syntax *syntax, size_t ellipses) {
    if (ellipses == 0)
        return compile_template(compiler, syntax, false);
    Piece *repeat = NEW(Piece, PIECE_REPEAT, syntax);
    vector_push(&compiler->repeats, repeat);
    vector_push(&repeat->items, compile_repeats(compiler, syntax, ellipses - 1));
    compiler->repeats.count--;
    if (repeat->traversals.count == 0)
        reject(compiler->environment, syntax,
               "an ellipsis follows this, but nothing in it repeats");
    return repeat;
}

static Piece *compile_template(Compiler *compiler, const Syntax *syntax, bool is_escaped) {
    charge(compiler->environment, syntax, 16);
    if (!is_escaped && is_ellipsis(compiler, syntax))
        reject(compiler->environment, syntax, "an ellipsis needs a template before it");
    if (is_identifier(syntax))
        return compile_identifier(compiler, syntax);
    if (!is_sequence(syntax))
        return NEW(Piece, PIECE_DATUM, syntax);
    if (!is_escaped && is_proper(syntax) && syntax->count == 2 &&
        is_ellipsis(compiler, syntax->items[0]))
        return compile_template(compiler, syntax->items[1], true);
    Piece *sequence = NEW(Piece, PIECE_SEQUENCE, syntax);
    for (size_t i = 0, ellipses; i < syntax->count; i += 1 + ellipses) {
        for (ellipses = 0; !is_escaped && is_repeated(compiler, syntax, i + ellipses);)
            ellipses++;
        vector_push(&sequence->items, is_escaped
                                          ? compile_template(compiler, syntax->items[i], true)
                                          : compile_repeats(compiler, syntax->items[i], ellipses));
    }
    sequence->tail = syntax->tail ? compile_template(compiler, syntax->tail, is_escaped) : NULL;
    return sequence;
}

static MacroRule compile_rule(Compiler compiler, const Syntax *rule) {
    if (!is_proper(rule) || rule->count != 2 || rule->items[0]->kind != SYNTAX_LIST ||
        rule->items[0]->count == 0)
        reject(compiler.environment, rule, "a rule is written ((_ PATTERN...) TEMPLATE)");
    const Piece *pattern = compile_pattern(&compiler, syntax_rest(rule->items[0], 1), 0);
    const Piece *template = compile_template(&compiler, rule->items[1], false);
    return (MacroRule){rule->items[0], pattern, template, compiler.depths.count,
                       compiler.identifiers.count};
}

const Macro *macro_compile(Environment environment, const Syntax *specification) {
    Compiler compiler = {environment};
    size_t at = 1;
    if (at < specification->count && is_identifier(specification->items[at]))
        compiler.ellipsis = specification->items[at++];
    if (specification->tail || at == specification->count || !is_proper(specification->items[at]))
        reject(environment, specification,
               "`syntax-rules` needs a list of literals, and then rules");
    const Syntax *literals = specification->items[at++];
    for (size_t i = 0; i < literals->count; i++) {
        if (!is_identifier(literals->items[i]))
            reject(environment, literals->items[i], "a literal of `syntax-rules` is a name");
        map_put(&compiler.literals, identifier_key(literals->items[i]), true);
    }
    Macro *macro = NEW(Macro, environment, environment.library->expander->script);
    for (; at < specification->count; at++)
        vector_push(&macro->rules, compile_rule(compiler, specification->items[at]));
    return macro;
}

// Matching

// A form, or under an ellipsis a sequence of matches.
typedef struct Match {
    union {
        const Syntax *syntax;
        const struct Match *items;
    };
    size_t count;
} Match;

typedef struct {
    Environment environment;
    const Macro *macro;
    const Syntax *form;
    Match *slots;
    const Alias **aliases;
} Use;

static bool matches(const Use *use, const Piece *pattern, const Syntax *syntax);

static bool matches_repeat(const Use *use, const Piece *repeat, const Syntax *const *items,
                           size_t count) {
    size_t variables = repeat->slots_end - repeat->slot;
    charge(use->environment, use->form, variables * count);
    Match **sequences = NEW_ARRAY(Match *, variables + 1);
    for (size_t i = 0; i < variables; i++)
        sequences[i] = NEW_ARRAY(Match, count + 1);
    for (size_t item = 0; item < count; item++) {
        if (!matches(use, repeat->items.items[0], items[item]))
            return false;
        for (size_t i = 0; i < variables; i++)
            sequences[i][item] = use->slots[repeat->slot + i];
    }
    for (size_t i = 0; i < variables; i++)
        use->slots[repeat->slot + i] = (Match){.items = sequences[i], count};
    return true;
}

// The items of `syntax` from `at` on, and its tail.
static bool matches_items(const Use *use, const Piece *pattern, const Syntax *syntax, size_t at) {
    size_t fixed = pattern->items.count - pattern->has_repeat, given = syntax->count - at;
    if (given < fixed ||
        (!pattern->tail && (syntax->tail || (!pattern->has_repeat && given > fixed))))
        return false;
    for (size_t i = 0; i < pattern->items.count; i++) {
        const Piece *item = pattern->items.items[i];
        if (item->kind == PIECE_REPEAT
                ? !matches_repeat(use, item, given ? syntax->items + at : NULL, given - fixed)
                : !matches(use, item, syntax->items[at]))
            return false;
        at += item->kind == PIECE_REPEAT ? given - fixed : 1;
    }
    if (!pattern->tail)
        return true;
    charge(use->environment, use->form, (syntax->count - at) / 2);
    return matches(use, pattern->tail, syntax_rest(syntax, at));
}

static bool matches(const Use *use, const Piece *pattern, const Syntax *syntax) {
    if (pattern->kind == PIECE_VARIABLE)
        use->slots[pattern->slot] = (Match){.syntax = syntax};
    if (pattern->kind == PIECE_VARIABLE || pattern->kind == PIECE_ANYTHING)
        return true;
    charge(use->environment, use->form, 1);
    syntax = unlabelled(use->environment, syntax);
    if (pattern->kind == PIECE_IDENTIFIER)
        return is_identifier(syntax) &&
               mean_the_same(use->environment, syntax, use->macro->environment, pattern->syntax);
    if (pattern->kind == PIECE_DATUM)
        return syntax->kind == SYNTAX_ATOM &&
               scheme_equal(syntax->value, syntax_datum(pattern->syntax));
    if (syntax->kind == pattern->syntax->kind)
        return matches_items(use, pattern, syntax, 0);
    // (a ... . b) takes what is no list as one with only a tail.
    return pattern->tail && pattern->has_repeat && pattern->items.count == 1 &&
           matches_repeat(use, pattern->items.items[0], NULL, 0) &&
           matches(use, pattern->tail, syntax);
}

// Transcribing

// What the prelude or an earlier script has written is placed at the use.
static uint32_t offset_for(const Use *use, const Piece *template) {
    bool is_elsewhere = template->syntax->offset == OFFSET_NOWHERE ||
                        use->macro->script != use->environment.library->expander->script;
    return is_elsewhere ? use->form->offset : template->syntax->offset;
}

static const Syntax *transcribe(const Use *use, const Piece *template);

static void transcribe_into(const Use *use, const Piece *template, Forms *out) {
    if (template->kind != PIECE_REPEAT) {
        vector_push(out, transcribe(use, template));
        return;
    }
    const Traversal *traversals = template->traversals.items;
    size_t count = use->slots[traversals[0].sequence].count;
    for (size_t i = 0; i < template->traversals.count; i++)
        if (use->slots[traversals[i].sequence].count != count)
            reject(use->environment, use->form, "`%s` repeats together lists that differ in length",
                   symbol_name(use->form->items[0]->value));
    charge(use->environment, use->form, 1 + count * template->traversals.count);
    for (size_t item = 0; item < count; item++) {
        for (size_t i = 0; i < template->traversals.count; i++)
            use->slots[traversals[i].item] = use->slots[traversals[i].sequence].items[item];
        transcribe_into(use, template->items.items[0], out);
    }
}

static const Syntax *transcribe(const Use *use, const Piece *template) {
    if (template->kind == PIECE_VARIABLE)
        return use->slots[template->slot].syntax;
    charge(use->environment, use->form, 4 + template->items.count);
    Syntax *made = NEW_ARRAY(Syntax, 1);
    *made = *template->syntax;
    made->offset = offset_for(use, template);
    if (template->kind == PIECE_IDENTIFIER) {
        if (!use->aliases[template->slot])
            use->aliases[template->slot] = NEW(Alias, template->syntax, use->macro->environment);
        made->alias = use->aliases[template->slot];
    }
    if (template->kind != PIECE_SEQUENCE)
        return made;
    Forms items = {0};
    for (size_t i = 0; i < template->items.count; i++)
        transcribe_into(use, template->items.items[i], &items);
    if (template->tail) {
        const Syntax *tail = transcribe(use, template->tail);
        charge(use->environment, use->form, tail->count / 2);
        return syntax_list(items, tail, made->offset);
    }
    made->count = items.count;
    made->items = items.items;
    return made;
}

const Syntax *macro_apply(Environment environment, const Macro *macro, const Syntax *form) {
    enum { MOST_PATTERNS_SHOWN = 4 };
    for (size_t i = 0; i < macro->rules.count; i++) {
        const MacroRule *rule = &macro->rules.items[i];
        charge(environment, form, 8 + rule->slot_count);
        Use use = {environment, macro, form, NEW_ARRAY(Match, rule->slot_count + 1)};
        if (rule->pattern->kind == PIECE_SEQUENCE && rule->pattern->syntax->kind == SYNTAX_LIST
                ? matches_items(&use, rule->pattern, form, 1)
                : matches(&use, rule->pattern, syntax_rest(form, 1))) {
            use.aliases = NEW_ARRAY(const Alias *, rule->identifier_count + 1);
            return transcribe(&use, rule->template);
        }
    }
    Strings patterns = {0};
    for (size_t i = 0; i < macro->rules.count && macro->rules.count <= MOST_PATTERNS_SHOWN; i++)
        vector_push(&patterns, syntax_brief(environment, macro->rules.items[i].written));
    reject(environment, form, "no rule of `%s` matches this%s%s",
           symbol_name(form->items[0]->value), patterns.count ? ": it takes " : "",
           strings_join(&patterns, " or "));
}
