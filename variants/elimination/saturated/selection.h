// Selections: functions that pass some of their arguments, in order, to another.
//
// They serve twice. A combinator such as `K c x = c` or `DROP f x y = f x` is one. And an operand
// that a body calls with n variables is wrapped in one, unless it waits for just those. A selection
// of a selection is a single one, and one that would make a partial application holds only what it
// selects: so a closure captures no variable that its code has dropped.
#pragma once

#include "variants/uncurried/function.h"

// \x1 ... xn. target xi xj ..., where `selected` has a bit for each variable, the first lowest.
Value selection_new(size_t arity, Value target, unsigned selected);

// \x1 ... xn. xi
Value projection_new(size_t arity, size_t position);

// A FlatClosure whose body, entered with `count` arguments, applies `function` to them. Its own
// arity may be less, so it is for CALL alone. If `as_position` and that would be a projection, it
// is the position instead, as an integer.
Value selection_for_call(Value function, size_t count, bool as_position);

// There is a body for each action and each choice among the first six arguments, and for a jump
// among the first eight. The last row serves any other choice.
enum { SELECTION_ACTIONS = 4, ANY_SELECTION = 1 << 8 };
extern const NodeCode selection_bodies[ANY_SELECTION + 1][SELECTION_ACTIONS];

// Or a projection, which is a selection for the identity function.
INLINE bool is_selection(Value flat_closure) {
    return (size_t)function_body(flat_closure) - (size_t)&selection_bodies <
           sizeof selection_bodies;
}
