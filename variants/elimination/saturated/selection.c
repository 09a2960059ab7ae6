#include "variants/elimination/saturated/selection.h"

#include "core/runtime/apply.h"
#include "variants/uncurried/partial.h"

// What a selection captures. The last two are those of the partial application that it makes.
enum { TARGET, SELECTED, PARTIAL_CODE, PARTIAL_BODY };

// What a selection does, by whether its target waits for as many arguments as it selects, for
// more, or for fewer or none; or is the identity function, and gets one.
typedef enum { ACTION_JUMP, ACTION_CAPTURE, ACTION_APPLY, ACTION_PROJECT } Action;

INLINE const Value *captured_by(Value closure) {
    return ((const FlatClosure *)closure)->captured;
}

INLINE Value take_next(unsigned *selected, VARIABLES) {
    (void)x4;
    if (*selected == 0)
        return unused();
    size_t position = (size_t)__builtin_ctz(*selected);
    *selected &= *selected - 1;
    return function_argument(position, x0, x1, x2, x3);
}

INLINE size_t count_of(unsigned selected) {
    size_t count = 0;
#pragma GCC unroll 6
    for (; selected; selected &= selected - 1)
        count++;
    return count;
}

INLINE Value capture(unsigned selected, VARIABLES) {
    const Value *own = captured_by(x4);
    size_t count = count_of(selected);
    FlatClosure *partial =
        function_new((Code)own[PARTIAL_CODE], (const Node *)own[PARTIAL_BODY], 1 + count);
    partial->captured[0] = own[TARGET];
#pragma GCC unroll 6
    for (size_t i = 0; i < count; i++)
        partial->captured[1 + i] = take_next(&selected, PASS);
    return (Value)partial;
}

INLINE Value act(Action action, unsigned selected, VARIABLES) {
    Value target = captured_by(x4)[TARGET];
    if (selected == 0)
        return target;
    if (action == ACTION_CAPTURE)
        return capture(selected, PASS);
    size_t count = action == ACTION_APPLY ? count_of(selected) : 0;
    Value first = take_next(&selected, PASS);
    if (action == ACTION_PROJECT)
        return first;
    Value second = take_next(&selected, PASS);
    Value third = take_next(&selected, PASS);
    Value fourth = take_next(&selected, PASS);
#pragma GCC unroll 4
    for (size_t i = 0; selected; i++) // each moves down, if at all
        function_extras[i].value = take_next(&selected, PASS);
    if (action == ACTION_JUMP)
        return jump(function_body(target), first, second, third, fourth, target);
    if (count == 1)
        return apply(target, first);
    return function_apply_each(count, first, second, third, fourth, target);
}

// In octal.
// clang-format off
#define EIGHT_CHOICES(X, n) X(n##0) X(n##1) X(n##2) X(n##3) X(n##4) X(n##5) X(n##6) X(n##7)
#define ROWS(X, n) \
    EIGHT_CHOICES(X, n##0) EIGHT_CHOICES(X, n##1) EIGHT_CHOICES(X, n##2) EIGHT_CHOICES(X, n##3) \
    EIGHT_CHOICES(X, n##4) EIGHT_CHOICES(X, n##5) EIGHT_CHOICES(X, n##6) EIGHT_CHOICES(X, n##7)
#define CHOICES(X) ROWS(X, 00)
#define WIDE_CHOICES(X) ROWS(X, 01) ROWS(X, 02) ROWS(X, 03)
// clang-format on

#define DEFINE(name, action, selected)               \
    static Value name(const Node *node, VARIABLES) { \
        (void)node;                                  \
        return act(action, selected, PASS);          \
    }
#define X(selected)                                      \
    DEFINE(jump_##selected, ACTION_JUMP, selected)       \
    DEFINE(capture_##selected, ACTION_CAPTURE, selected) \
    DEFINE(apply_##selected, ACTION_APPLY, selected)     \
    DEFINE(project_##selected, ACTION_PROJECT, selected)
CHOICES(X)
#undef X
#define X(selected) DEFINE(jump_##selected, ACTION_JUMP, selected)
WIDE_CHOICES(X)
#undef X
#define any (unsigned)as_integer(captured_by(x4)[SELECTED])
DEFINE(jump_any, ACTION_JUMP, any)
DEFINE(capture_any, ACTION_CAPTURE, any)
DEFINE(apply_any, ACTION_APPLY, any)
DEFINE(project_any, ACTION_PROJECT, any)
#undef any

#define X(selected) {jump_##selected, capture_##selected, apply_##selected, project_##selected},
#define WIDE(selected) {jump_##selected, capture_any, apply_any, project_any},
const NodeCode selection_bodies[][SELECTION_ACTIONS] = {CHOICES(X) WIDE_CHOICES(WIDE) X(any)};
#undef WIDE
#undef X

static Value give_argument(Value self, Value argument) {
    (void)self;
    return argument;
}

static const Closure identity = {give_argument};

typedef struct {
    Value target;
    unsigned selected;
    size_t count; // of those selected
    size_t arity; // of the target
} Selection;

// Of `outer`, the bits whose rank is in `inner`.
static unsigned compose(unsigned outer, unsigned inner) {
    unsigned kept = 0;
    for (; outer; outer &= outer - 1, inner >>= 1)
        kept |= inner & 1 ? outer & -outer : 0;
    return kept;
}

// A selection that gets all its arguments has no effect, so it can be passed over. What follows
// them goes to its target.
static Selection simplified(Value target, unsigned selected) {
    for (;;) {
        size_t count = count_of(selected);
        size_t arity = count ? function_arity(target) : 0;
        if (arity == 0 || arity > count || !is_selection(target))
            return (Selection){target, selected, count, arity};
        unsigned inner = (unsigned)as_integer(captured_by(target)[SELECTED]);
        selected = compose(selected, inner | ~0U << arity);
        target = captured_by(target)[TARGET];
    }
}

INLINE Action action_of(Selection selection) {
    if (selection.target == (Value)&identity && selection.count == 1)
        return ACTION_PROJECT;
    if (selection.arity == selection.count)
        return ACTION_JUMP;
    return selection.arity > selection.count ? ACTION_CAPTURE : ACTION_APPLY;
}

INLINE Value make(size_t arity, Selection selection) {
    Action action = action_of(selection);
    unsigned row = selection.selected < ANY_SELECTION ? selection.selected : ANY_SELECTION;
    const Node *body = (const Node *)&selection_bodies[row][action];
    FlatClosure *closure = function_new(function_codes[arity], body,
                                        1 + (action == ACTION_CAPTURE ? PARTIAL_BODY : SELECTED));
    closure->captured[TARGET] = selection.target;
    closure->captured[SELECTED] = make_integer(selection.selected);
    if (action == ACTION_CAPTURE) {
        closure->captured[PARTIAL_CODE] = (Value)function_codes[selection.arity - selection.count];
        closure->captured[PARTIAL_BODY] = (Value)partial_body(selection.count, selection.arity);
    }
    return (Value)closure;
}

Value selection_new(size_t arity, Value target, unsigned selected) {
    if (selected == 0)
        return make(arity, (Selection){target});
    return make(arity, simplified(target, selected));
}

Value projection_new(size_t arity, size_t position) {
    return make(arity, (Selection){(Value)&identity, 1U << position, 1});
}

Value selection_for_call(Value function, size_t count, bool as_position) {
    if (is_closure_of(function, function_codes[count]) &&
        (!is_selection(function) || captured_by(function)[SELECTED] == make_integer(0)))
        return function;
    Selection selection = simplified(function, (1U << count) - 1);
    if (as_position && action_of(selection) == ACTION_PROJECT &&
        selection.selected < 1U << HEAP_GRANULE / 2)
        return make_integer(__builtin_ctz(selection.selected));
    bool leading = selection.selected == (1U << selection.count) - 1;
    if (leading && selection.count > 0 && selection.arity == selection.count)
        return selection.target;
    return make(count, selection);
}
