#include "harness/prove/conversion_words.h"

#include <string.h>

#include "harness/render/width.h"

enum { MOST_TRACED_GOALS = 60, MOST_MOVES_SHOWN = 8, LEAST_WIDTH = 30, MOST_WIDTH = 60 };

static const char *reduced_string(const Form *form, const Spine *spine) {
    return form_string(spine->head ? form_of_spine(spine) : form);
}

// "given x y, in argument 2 of f, ", from the two sides down to `goal`.
static const char *way_to(const Goal *goal) {
    if (!goal->parent)
        return "";
    if (goal->depth > MOST_MOVES_SHOWN)
        return string_format("%zu steps inside, ", goal->depth);
    const char *before = way_to(goal->parent);
    if (!goal->variable)
        return string_format("%sin argument %zu of %s, ", before, goal->position + 1,
                             form_string(goal->parent->left_spine.head));
    if (!goal->parent->variable)
        return string_format("%sgiven %s, ", before, goal->variable->name);
    return string_format("%.*s %s, ", (int)(strlen(before) - strlen(", ")), before,
                         goal->variable->name);
}

static const char *side_words(const Form *form, const Spine *spine) {
    return string_format(spine->head ? "comes to `%s`" : "is `%s`", reduced_string(form, spine));
}

const char *words_of_failed_goal(const Conversion *conversion) {
    const Goal *goal = conversion->goals.items[conversion->goals.count - 1];
    const char *remark = conversion->kind == CONVERSION_EXPANDS
                             ? ": η may drop an abstraction, but to add one makes a function of "
                               "what may be a number"
                         : conversion->kind == CONVERSION_UNDECIDED
                             ? ": the reduction goes on, and may never end"
                             : "";
    return string_format("%sthe left side %s; the right side %s%s", way_to(goal),
                         side_words(goal->left, &goal->left_spine),
                         side_words(goal->right, &goal->right_spine), remark);
}

const char *words_of_eta(const Conversion *conversion) {
    const Goal *const *goal = conversion->goals.items;
    while (!(*goal)->uses_eta)
        goal++;
    return string_format("it holds up to η, by which a function becomes `%s`: a program can tell "
                         "only if it evaluates that function and does not apply it",
                         reduced_string((*goal)->right, &(*goal)->right_spine));
}

static const char *move_words(const Goal *goal) {
    if (!goal->variable)
        return string_format("argument %zu of %s", goal->position + 1,
                             form_string(goal->parent->left_spine.head));
    return string_format("both are applied to %s%s", goal->variable->name,
                         goal->parent->uses_eta ? ", which is η" : "");
}

void words_trace_conversion(Text *out, const Conversion *conversion) {
    size_t count = conversion->goals.count;
    size_t shown = count < MOST_TRACED_GOALS ? count : MOST_TRACED_GOALS;
    size_t width = LEAST_WIDTH;
    for (size_t i = 0; i < shown; i++) {
        const Goal *goal = conversion->goals.items[i];
        size_t own = text_width(reduced_string(goal->left, &goal->left_spine));
        width = own > width && own <= MOST_WIDTH ? own : width;
    }
    for (size_t i = 0; i < shown; i++) {
        const Goal *goal = conversion->goals.items[i];
        const char *left = reduced_string(goal->left, &goal->left_spine);
        if (goal->parent)
            text_format(out, "        %s\n", move_words(goal));
        text_format(out, "      %s | %s\n", text_padded(left, width),
                    reduced_string(goal->right, &goal->right_spine));
        if (goal->recurs)
            text_add(out, "        which is where they were before\n");
    }
    if (shown < count)
        text_format(out, "      and %zu more steps\n", count - shown);
    if (conversion->kind > CONVERTS_BY_ETA)
        text_format(out, "      mismatch: %s\n", words_of_failed_goal(conversion));
}
