// Schemas: one line that stands for many rules, or for the combinators that they name.
//
//     for xs… in 1 to 2
//     for x in xs…
//     for op in + -
//     combinator OPK k xs… = op x k
//     rule opk: \xs…. op x k => OPK k
//
// has a member for each choice of the names that it mentions, such as
//
//     combinator OPK_2_add_x1 k x1 x2 = x1 + k
//     rule opk.2_add_x1: \x1 x2. x1 + k => OPK_2_add_x1 k
//
// Members are ordinary rules and combinators, so nothing after the reader knows of schemas.
#pragma once

#include "core/rules/rule_set.h"

typedef enum {
    PLACEHOLDER_SEQUENCE, // `xs…`: some number of variables
    PLACEHOLDER_PICK,     // one variable of a sequence
    PLACEHOLDER_HOST,     // one of a list of host functions
} PlaceholderKind;

enum { MAX_SEQUENCE = 16 };

// What a `for` declares. Those in force form a list, latest first.
typedef struct Placeholder {
    PlaceholderKind kind;
    Name name;
    Range lengths;
    Name sequence;
    VECTOR(const Host *) hosts;
    Strings variables; // of a sequence, or of that of a pick: for `xs…` they are x1, x2 and so on
    const struct Placeholder *earlier;
} Placeholder;

// A combinator whose definition mentions placeholders. Rules define the members that they name.
typedef struct {
    Name name;
    const Term *function;
    Place place;
    const Placeholder *in_force;
} CombinatorSchema;

typedef VECTOR(CombinatorSchema) CombinatorSchemas;

// The rest of a `for` declaration. Returns the placeholders in force after it.
const Placeholder *schema_read_for(Lexer *lexer, const Placeholder *in_force);

// Whether `term` mentions a placeholder. Fails on a sequence that no `for` declares.
bool schema_is_mentioned(const Placeholder *in_force, const Source *source, const Term *term);

// The members, not yet compiled, after defining their combinators. A rule that mentions no
// placeholder is its own only member.
Rules schema_expand(RuleSet *set, Rule *rule, const Placeholder *in_force,
                    const CombinatorSchemas *combinators);
