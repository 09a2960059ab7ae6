// A rule file, read and checked: what the rewriter, every back end and the harness work from.
// docs/rules.md describes the language.
//
//     text ─reader.c─▶ declarations ─assemble.c, family.c, schema.c, rule.c, combinator.c─▶ RuleSet
//     RuleSet, modifiers ─algorithm.c─▶ Algorithm          Algorithm, term ─rewrite.c─▶ tree.h
#pragma once

#include "core/front/lam/lexer.h"
#include "core/rules/outline.h"
#include "core/support/map.h"
#include "core/syntax/purify.h"

// Sets of parameters, or of a rule's names, are bits of a uint32_t.
enum { MAX_PARAMETERS = 24, MAX_RULE_NAMES = 24 };

#define PRE_EVAL_MODES "off|hand|auto"
typedef enum { PRE_EVAL_OFF, PRE_EVAL_HAND, PRE_EVAL_AUTO } PreEval;

// How combinators are called. It changes no code and no behaviour.
#define CALLS_MODES "curried|saturated"
typedef enum { CALLS_CURRIED, CALLS_SATURATED, CALLS_COUNT } Calls;

// What the rewriter of a set by need lowers itself: see need.h.
enum { NATIVE_BY_NEED = NATIVE_IF | NATIVE_LETREC | NATIVE_SEQUENCE };

typedef struct {
    const Source *source;
    size_t offset;
} Place;

typedef struct {
    size_t least;
    size_t most;
} Range;

typedef struct Combinator Combinator;
typedef VECTOR(const Combinator *) Combinators;

struct Combinator {
    Name name;
    Place place;
    const Term *written; // \parameters. body
    // The same with its indices. The body has constants, variables, applications, `if`,
    // `let`, `begin` and named references. A parameter that is written as a reference has become
    // its getter, its setter, or both in that order, so `!r` is `r []` and `r := e` is an
    // application.
    const Term *definition;
    const Term *body;
    uint32_t getters; // the positions of those parameters
    uint32_t setters;
    uint32_t pairs; // of the getters that their setter follows
    size_t arity;
    size_t index; // in RuleSet.combinators
    // By need, a variable whose index passes those in scope by n is the combinator named.items[n].
    // By value the definition is closed.
    Combinators named;
};

typedef enum {
    SHAPE_CONSTANT,
    SHAPE_COMBINATOR, // on a right side, with up to arity - 1 operands
    SHAPE_GETTER,     // the constant that reads whichever reference its slot has matched
    SHAPE_SETTER,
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
    unsigned slot; // of all but constants, combinators, applications and synthetic abstractions
    // Of a metavariable in a pattern: the binders around it, split by whether they may be free in
    // it, and whether it also stands further left, as a reference may too.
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

typedef enum {
    CONDITION_NOT_IN,        // variable not in subject
    CONDITION_IN,            // variable in subject
    CONDITION_CLOSED,        // subject closed: no variable at all is free in it
    CONDITION_COMPARISON,    // subject < bound, or the like: it holds only of an integer
    CONDITION_ANY_REFERENCE, // any subject: `!subject` and `subject := e` match every reference
    CONDITION_FIRST,         // subject first: if it is an abstraction, it is eliminated first
} ConditionKind;

typedef struct {
    ConditionKind kind;
    Token subject;
    Token variable;
    HostId comparison;
    int64_t bound;
    // Filled by rule_compile.
    unsigned subject_slot;
    unsigned variable_slot;
} Condition;

typedef VECTOR(Condition) Conditions;

typedef enum { SLOT_BINDER, SLOT_METAVARIABLE, SLOT_REFERENCE } SlotKind;

// A name of a rule. Two reference slots may match one reference, which the rule may also name.
typedef struct {
    Name name;
    SlotKind kind;
    Metavariable *metavariable;
    uint32_t allowed; // the binders that may be free in a metavariable, wherever it stands
} RuleSlot;

typedef enum {
    RULE_ABSTRACTION,    // its pattern is one
    RULE_SIMPLIFICATION, // of an application with no abstraction in it, as that is made
    RULE_FINAL,          // the same, in a last pass over the finished code
    RULE_KINDS
} RuleKind;

typedef struct {
    // As written, or as a member of a family or a schema would be.
    Name name;
    Name declaration; // the family or the schema that it came from, or else its name
    Place place;
    const Term *pattern;
    const Term *result;
    Conditions conditions;
    RuleKind kind; // rule_compile tells the first two apart
    // Filled by rule_compile.
    const Shape *left;
    const Shape *right;
    VECTOR(RuleSlot) slots; // those of the pattern first
    bool guarded; // it has a condition that its Shapes do not show: `in`, `closed` or a comparison
    Metavariables metavariables;
} Rule;

typedef VECTOR(Rule *) Rules;

typedef struct {
    Place end; // the last declaration of the outermost file
    PreEval pre_eval;
    Calls calls;
    bool by_need;    // then there is no pre-evaluation, and calls are curried
    bool innermost;  // an abstraction is matched only once those inside it are gone
    bool placed;     // see placement.h
    Rules rules;     // in the order tried
    Strings removed; // the rules that a `without` names
    Combinators combinators;
    Map combinator_by_name;
    Strings shipped_includes; // the shipped sets that it includes, at any depth
} RuleSet;
