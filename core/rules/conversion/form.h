// Either side of a rule as a λ-term with unknowns, and its reduction in normal order.
//
// A bound variable is an index, and is given an unknown before its body is looked at. So whatever
// is substituted has no loose index, and nothing is ever renamed or shifted.
//
// A metavariable is an unknown applied to the binders that may be free in it: `\x. e` is `\x. E x`.
// Any instance is then a substitution of `\x. ...` for E, up to β.
#pragma once

#include "core/rules/rule_set.h"

typedef enum {
    FORM_OF_CONSTANT, // `if` and `begin` are the hosts IF and SEQ, with operands that are not
                      // suspended
    FORM_OF_COMBINATOR,
    FORM_OF_UNKNOWN,
    FORM_OF_INDEX,
    FORM_OF_LAMBDA,
    FORM_OF_APPLY,
} FormKind;

typedef struct Form Form;
typedef VECTOR(const Form *) Forms;

struct Form {
    FormKind kind;
    size_t loose;     // one more than its greatest index that no abstraction in it binds
    const Form *left; // the body, or the function
    const Form *right;
    Value constant;
    const Combinator *combinator;
    Name name;      // of an unknown or a parameter
    size_t number;  // an index; or of an unknown its slot, or MAX_RULE_NAMES and up for a new one
    size_t binders; // of a metavariable: how many of its arguments are those binders
};

// A weak head normal form: an abstraction with no arguments, or a constant or an unknown with any.
typedef struct {
    const Form *head; // NULL if the fuel ended first
    Forms arguments;
} Spine;

const Form *form_of_shape(const Rule *rule, const Shape *shape);
const Form *form_unknown(Name name, size_t number);
const Form *form_apply(const Form *function, const Form *argument);
const Form *form_of_spine(const Spine *spine);

// Both spend fuel on each node that they visit. With none left, no two forms are equal.
Spine form_reduce(const Form *form, long *fuel);
bool form_equal(const Form *left, const Form *right, long *fuel);

// Cut short with "..." if it is long. A metavariable shows its binders as e[x, y].
const char *form_string(const Form *form);
