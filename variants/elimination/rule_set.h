// A rule file, read and checked. docs/rules.md describes the language.
//
//     text ─reader.c─▶ declarations ─family.c, rule.c, combinator.c─▶ RuleSet
//     RuleSet ─generate.c─▶ C          RuleSet, term ─rewrite.c─▶ code
#pragma once

#include "core/evaluator.h"
#include "core/support/map.h"
#include "core/syntax/lexer.h"

// Sets of parameters, or of a rule's names, are bits of a uint32_t.
enum { MAX_PARAMETERS = 24, MAX_RULE_NAMES = 24 };

#define PRE_EVAL_MODES "off|hand|auto"
typedef enum { PRE_EVAL_OFF, PRE_EVAL_HAND, PRE_EVAL_AUTO } PreEval;

typedef struct {
    const Source *source;
    size_t offset;
} Place;

typedef struct {
    Name name;
    Place place;
    const Term *definition; // \parameters. body, closed and with its indices
    const Term *body;
    size_t arity;
    size_t operands; // the most arguments, short of `arity`, that a right side gives it
    Vector entries;  // of Entry; the first captures nothing
} Combinator;

// A native function through which a combinator is entered. It takes the operands at the positions
// in `captured` first, which is how the paper's C_c holds c before it has its first operand.
typedef struct {
    const Combinator *combinator;
    uint32_t captured;
    size_t index; // in RuleSet.entries and in the generated table
} Entry;

typedef enum {
    SHAPE_CONSTANT,
    SHAPE_COMBINATOR, // on a right side, with up to arity - 1 operands
    SHAPE_VARIABLE,
    SHAPE_METAVARIABLE,
    SHAPE_LAMBDA,
    SHAPE_APPLY,
} ShapeKind;

// Either side of a rule, purified. Each binder and each metavariable has a slot in a match.
typedef struct Shape {
    ShapeKind kind;
    unsigned slot; // of a variable, a metavariable or an abstraction
    // Of a metavariable in a pattern: the binders around it, split by whether they may be free in
    // it, and whether it also stands further left.
    uint32_t allowed;
    uint32_t excluded;
    bool repeated;
    MetaClass class;
    bool synthetic;           // of an abstraction that only suspends its body
    Name fresh;               // of an abstraction that the right side adds: its variable
    const struct Shape *left; // the body, or the function
    const struct Shape *right;
    Value constant;
    const Combinator *combinator;
    Vector operands;     // of Shape
    uint32_t capturable; // the positions of the operands that pre-eval `hand` looks at
} Shape;

typedef struct {
    Token variable; // not in
    Token metavariable;
} Condition;

typedef struct {
    // As written.
    Name name;
    Name declaration;
    Place place;
    const Term *pattern;
    const Term *result;
    Vector conditions; // of Condition
    // Filled by rule_compile.
    const Shape *left;
    const Shape *right;
    Vector binders; // of Name, in the pattern
    Metavariables metavariables;
} Rule;

typedef struct {
    Place end; // the last declaration of the outermost file
    PreEval pre_eval;
    Vector rules;       // of Rule, in the order tried
    Vector combinators; // of Combinator
    Map combinator_by_name;
    Vector entries; // of Entry
} RuleSet;

// reader.c. All bad input fails with a located message.

typedef struct {
    Strings names;
    const Source *(*read)(const char *name);
    bool checked; // by the build, so that reading one need not look for rules that never fire
} ShippedSets;

const RuleSet *rule_set_read(const Source *source, const ShippedSets *shipped, bool checked);

// The first line of the file if that is a comment, else "".
const char *rule_file_summary(const Source *source);

// combinator.c

// Adds `name = function`, unless the set has it already.
void combinator_define(RuleSet *set, Name name, const Term *function, Place place);
bool is_combinator_name(Name name);

// The entry that captures these operands, or NULL. The first entry serves for leading operands.
const Entry *combinator_entry(const Combinator *combinator, uint32_t captured);
void combinator_provide_entry(RuleSet *set, Combinator *combinator, uint32_t captured);

// "S f g x = f x (g x)"
const char *combinator_string(const Combinator *combinator);

// rule.c

// Checks a rule as written, once the set has all its combinators, and fills in the rest.
void rule_compile(RuleSet *set, Rule *rule);

// "f: \x. e1 e2 => S (\x. e1) (\x. e2)"
const char *rule_string(const Rule *rule);
const RuleOutline *rule_outline(const RuleSet *set, const Rule *rule);

// overlap.c

// The first of rules[start, position) that matches all that rules[position] does, or NULL.
const Rule *rule_hidden_by(const Vector *rules, size_t start, size_t position);

// family.c

typedef struct {
    size_t least;
    size_t most;
} Range;

typedef struct {
    Range variables;
    Range components;
    bool selective; // without the members that pass every variable to every component
} Family;

// A family has 2^(variables * components) members of each size.
enum { MAX_FAMILY_CELLS = 12 };

// Defines the combinators, and returns the Rules, not yet compiled.
Vector family_expand(RuleSet *set, Name name, const Family *family, Place place);

// generate.c

// C for every combinator, and `const EntryClosure ENTRY_TABLE[]` in the order of set->entries.
#define ENTRY_TABLE "combinator_entries"
void generate_combinators(Text *out, const RuleSet *set, bool exported);
void generate_string_literal(Text *out, const char *string);
