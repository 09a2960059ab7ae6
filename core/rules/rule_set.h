// A rule file, read and checked: what the rewriter, every back end and the harness work from.
// docs/rules.md describes the language.
//
//     text ─reader.c─▶ declarations ─assemble.c, family.c, rule.c, combinator.c─▶ RuleSet
//     RuleSet, modifiers ─algorithm.c─▶ Algorithm          Algorithm, term ─rewrite.c─▶ tree.h
#pragma once

#include "core/rules/outline.h"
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
    size_t index; // in RuleSet.combinators
} Combinator;

typedef VECTOR(const Combinator *) Combinators;

typedef enum {
    SHAPE_CONSTANT,
    SHAPE_COMBINATOR, // on a right side, with up to arity - 1 operands
    SHAPE_VARIABLE,
    SHAPE_METAVARIABLE,
    SHAPE_LAMBDA,
    SHAPE_APPLY,
} ShapeKind;

typedef struct Shape Shape;
typedef VECTOR(const Shape *) Shapes;

// Either side of a rule, purified. Each binder and each metavariable has a slot in a match, and a
// binder of the right side has that of the pattern's binder of its name, if there is one. So a
// metavariable's free variables are bound by the nearest abstraction with their slot.
struct Shape {
    ShapeKind kind;
    unsigned slot; // of a variable, a metavariable, or an abstraction that is not synthetic
    // Of a metavariable in a pattern: the binders around it, split by whether they may be free in
    // it, and whether it also stands further left.
    uint32_t allowed;
    uint32_t excluded;
    bool repeated;
    MetaClass class;
    bool synthetic;    // of an abstraction that only suspends its body
    Name fresh;        // of an abstraction that the right side adds: its variable
    const Shape *left; // the body, or the function
    const Shape *right;
    Value constant;
    const Combinator *combinator;
    Shapes operands;
    uint32_t capturable; // the positions of the operands that pre-eval `hand` looks at
};

typedef struct {
    Token variable; // not in
    Token metavariable;
} Condition;

typedef VECTOR(Condition) Conditions;

typedef struct {
    // As written.
    Name name;
    Name declaration; // the family that it came from, or else its name
    Place place;
    const Term *pattern;
    const Term *result;
    Conditions conditions;
    // Filled by rule_compile.
    const Shape *left;
    const Shape *right;
    Strings slot_names;
    uint32_t binders; // the slots of the pattern's binders
    Metavariables metavariables;
} Rule;

typedef VECTOR(Rule *) Rules;

typedef struct {
    Place end; // the last declaration of the outermost file
    PreEval pre_eval;
    Rules rules; // in the order tried
    Combinators combinators;
    Map combinator_by_name;
    Strings shipped_includes; // the shipped sets that it includes, at any depth
} RuleSet;
