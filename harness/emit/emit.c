#include "harness/emit/emit.h"

#include <ctype.h>
#include <string.h>

#include "core/front/program.h"
#include "core/rules/rewrite.h"
#include "core/system/paths.h"
#include "harness/emit/combinator.h"
#include "harness/emit/words.h"

enum {
    SMALL_SET = 100,
    // The table of combinators and the list of the code's lines are each one method of the JVM.
    MOST_COMBINATORS = 5000,
    MOST_LINES = 3000,
    SHORTEST_LINE = 72,
};

static void add_word(Emission *emission, const char *word, const char *name) {
    text_format(&emission->code, "%s%s%s%s", emission->code.length ? " " : "", word,
                name ? ":" : "", name ? name : "");
}

static bool name_is_taken(const Emission *emission, const char *name) {
    for (size_t i = 0; i < emission->symbols.count; i++)
        if (string_equal(emission->symbols.items[i].name, name))
            return true;
    return false;
}

// cS for S, as in the paper. No name of the fixed parts is a `c` and a capital or an underscore.
static const char *new_name(const Emission *emission, Name own) {
    enum { LONGEST = 60 };
    Text name = {0};
    text_add(&name, isupper((unsigned char)own[0]) ? "c" : "c_");
    for (const char *at = own; *at && name.length < LONGEST; at++)
        text_add(&name, isalnum((unsigned char)*at) ? string_copy(at, 1) : "_");
    while (name_is_taken(emission, text_string(&name)))
        text_format(&name, "_%zu", emission->symbols.count);
    return text_string(&name);
}

static const char *symbol_name(Emission *emission, Symbol symbol) {
    for (size_t i = 0; i < emission->symbols.count; i++) {
        const NamedSymbol *known = &emission->symbols.items[i];
        if (known->symbol.index == symbol.index && known->symbol.captured == symbol.captured)
            return known->name;
    }
    if (emission->symbols.count == MOST_COMBINATORS)
        fail(STATUS_TOO_LARGE, "code too large: another host takes at most %d combinators",
             MOST_COMBINATORS);
    NamedSymbol named = {new_name(emission, symbol.name), symbol};
    vector_push(&emission->symbols, named);
    return named.name;
}

static void add_tree(Emission *emission, const Expr *tree) {
    if (tree->kind == EXPR_CONSTANT) {
        add_word(emission, constant_word(emission->language, tree->value), NULL);
    } else if (tree->kind == EXPR_COMBINATOR) {
        add_word(emission, symbol_name(emission, *tree->symbol), NULL);
    } else {
        const Expr *application = tree->kind == EXPR_FOLDED ? tree->origin : tree;
        add_tree(emission, application->function);
        add_tree(emission, application->argument);
        add_word(emission, application == tree ? "@" : "@@", NULL);
    }
}

static void add_term(Emission *emission, const Term *term) {
    for (size_t i = 0; i < term_child_count(term); i++)
        add_term(emission, term_child(term, i));
    if (term->kind == TERM_CONSTANT)
        add_word(emission, constant_word(emission->language, term->constant), NULL);
    else if (term->kind == TERM_VARIABLE)
        add_word(emission, "var", term->variable.name);
    else if (term->kind == TERM_LAMBDA)
        add_word(emission, "abs", term->lambda.parameter);
    else if (term->kind == TERM_GET || term->kind == TERM_SET)
        add_word(emission, term->kind == TERM_GET ? "get" : "set", term->get.reference->name);
    else
        add_word(emission, term->kind == TERM_IF ? "if" : "@", NULL);
}

// Returns its tree, if the variant makes one.
static const Expr *add_program(Emission *emission, const Term *term, FILE *trace) {
    if (!emission->algorithm) {
        add_term(emission, term);
        return NULL;
    }
    Algorithm *as_written = NEW_ARRAY(Algorithm, 1); // no other language has cells and frames
    *as_written = *emission->algorithm;
    as_written->placed = false;
    const Expr *tree = rewriter_translate(rewriter_new(as_written), term, trace);
    add_tree(emission, tree);
    return tree;
}

// None is a program of the paper's, and the one that is measured is left out.
static void add_earlier_programs(Emission *emission) {
    static const struct {
        const char *name;
        int size;
    } programs[] = {{"binomial-cps", 7}, {"church", 40}, {"mergesort", 1},
                    {"pipeline", 120},   {"sieve", 100}, {"tak", 5}};
    Text own = emission->code;
    for (size_t i = 0; i < LENGTH(programs); i++) {
        const char *path = path_shipped(string_format("programs/%s.lam", programs[i].name));
        const Term *term = program_parse(source_read(path), DIALECT_VARELIM);
        emission->code = (Text){0};
        add_program(emission, purify(term, emission->variant->evaluator->native), NULL);
        const char *code = text_string(&emission->code);
        if (!string_equal(code, text_string(&own)))
            vector_push(&emission->earlier, string_format("%d %s", programs[i].size, code));
    }
    emission->code = own;
}

Emission *emission_new(const Language *language, const Variant *variant, const Term *term,
                       bool shared) {
    const Algorithm *algorithm = variant_algorithm(variant);
    Emission *emission = NEW(Emission, language, variant, algorithm, term);
    bool is_used = string_equal(variant_modifier(variant, "jvm", ""), "used");
    Combinators all = algorithm ? algorithm->set->combinators : (Combinators){0};
    for (size_t i = 0; shared && all.count <= SMALL_SET && i < all.count; i++)
        symbol_name(emission, (Symbol){all.items[i]->name, .index = i});
    if (term)
        emission->tree = add_program(emission, term, variant->trace);
    if (is_used && shared)
        add_earlier_programs(emission);
    return emission;
}

static const char *how_names_compare(const Emission *emission) {
    const char *compare = variant_modifier(emission->variant, "compare", NULL);
    bool interned = string_equal(variant_modifier(emission->variant, "names", ""), "interned");
    if (compare && (!string_equal(compare, "polymorphic") || interned ||
                    emission->language != &language_ocaml))
        fail(STATUS_INPUT, "the modifier `compare` is only :compare=polymorphic, in OCaml and with "
                           "names as strings");
    return compare ? "Polymorphic" : interned ? "Interned" : "Strings";
}

static const char *interpreter_with(const Emission *emission, const char *driver) {
    const Language *language = emission->language;
    Text combinators = {0};
    Strings names = {0};
    for (size_t i = 0; i < emission->symbols.count; i++) {
        const NamedSymbol *named = &emission->symbols.items[i];
        HostCombinator combinator = combinator_in(
            language, emission->algorithm->set->combinators.items[named->symbol.index],
            named->symbol.captured, named->name);
        language->write_combinator(&combinators, &combinator);
        vector_push(&names, named->name);
    }
    language->write_table(&combinators, &names);
    return language_fill(language, emission->algorithm ? language->elimination : language->classic,
                         (const Filling[]){{"combinators", text_string(&combinators)},
                                           {"names", how_names_compare(emission)},
                                           {"driver", driver},
                                           {0}});
}

// A line ends after a space if it has one, and never before one, which OCaml would skip.
static const char *code_literal(const Emission *emission) {
    size_t width = SHORTEST_LINE + emission->code.length / MOST_LINES;
    Strings lines = {0};
    for (const char *rest = text_string(&emission->code); *rest;) {
        size_t length = strnlen(rest, width);
        while (length < width + SHORTEST_LINE && rest[length] && rest[length - 1] != ' ')
            length++;
        length += rest[length] == ' ';
        vector_push(&lines, language_escape(emission->language, string_copy(rest, length)));
        rest += length;
    }
    return string_format("\"%s\"", strings_join(&lines, emission->language->line_joint));
}

const char *emission_program(const Emission *emission) {
    const Filling fillings[] = {
        {"program", code_literal(emission)},
        {"stack_kilobytes", string_format("%zu", limits.stack_bytes >> 10)},
        {"heap_bytes", string_format("%zu", limits.heap_bytes)},
        {0},
    };
    const Language *language = emission->language;
    return interpreter_with(emission, language_fill(language, language->main_driver, fillings));
}

const char *emission_sampler(const Emission *emission) {
    const Language *language = emission->language;
    return interpreter_with(emission, language_fixed_part(language, language->sample_driver));
}
