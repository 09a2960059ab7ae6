// Both are read off the decision tree. A part of the subject is taken to have the type of the
// patterns that look at it, so a switch with every constructor of a type misses nothing.
#include "core/front/lam/coverage.h"

#include <stdlib.h>

#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/support/map.h"
#include "core/syntax/match.h"

enum { MOST_WARNINGS = 20 };

// Of the type of `like`, the head with this number, or VALUE_UNSET if it has too few.
static Value sibling(Value like, size_t number) {
    if (constructor_of_tag(like)) {
        __auto_type all = &constructor_of_tag(like)->type->constructors;
        return number < all->count ? all->items[number]->tag : VALUE_UNSET;
    }
    if (is_integer(like))
        return make_integer((int64_t)number);
    if (is_float(like))
        return make_float((double)number);
    if (is_object(like)) {
        Text text = {0};
        text_add(&text, number > 0 ? string_format("%zu", number) : "");
        return make_string(&text);
    }
    if (number > 1)
        return VALUE_UNSET;
    return is_boolean(like) ? make_boolean(number) : number ? head_of_cons() : VALUE_NIL;
}

// A head for which a switch has no branch, or VALUE_UNSET.
static Value missing_head(const Decision *node) {
    for (size_t i = 0, passed; i < node->branches.count; i += passed) {
        Value head;
        for (passed = 0; (head = sibling(node->branches.items[i].head, passed)) != VALUE_UNSET;
             passed++)
            if (!decision_branch(node, head))
                return head;
    }
    return VALUE_UNSET;
}

typedef struct {
    const DecisionTree *tree;
    bool *reached;         // by the number of a node
    Map heads;             // from an occurrence to its head, on the way that is being followed
    const Pattern *missed; // the first value found that no arm takes
} Survey;

static const Pattern *example_at(const Survey *survey, const Occurrence *at) {
    Value head = at ? (Value)map_get(&survey->heads, at) : 0;
    Pattern *pattern = NEW(Pattern, head ? PATTERN_HEAD : PATTERN_WILDCARD, .head = head);
    for (size_t i = 0; head && i < head_arity(head); i++)
        vector_push(&pattern->parts, example_at(survey, occurrence_part(at, head, i)));
    return pattern;
}

static const Decision *follow(Survey *survey, const Decision *node, Value head) {
    map_put(&survey->heads, node->tested, (intptr_t)head);
    return decision_branch(node, head) ? decision_branch(node, head)->next : node->otherwise;
}

static void explore(Survey *survey, const Decision *node) {
    if (survey->reached[node->number])
        return;
    survey->reached[node->number] = true;
    if (node->kind == DECISION_FAIL)
        survey->missed = example_at(survey, survey->tree->subject);
    if (node->kind != DECISION_SWITCH)
        return;
    Value missing = missing_head(node);
    if (missing != VALUE_UNSET)
        explore(survey, follow(survey, node, missing));
    for (size_t i = 0; i < node->branches.count; i++)
        explore(survey, follow(survey, node, node->branches.items[i].head));
    map_put(&survey->heads, node->tested, 0);
}

static void assume(Survey *survey, const Pattern *pattern, const Occurrence *at) {
    if (pattern->kind != PATTERN_HEAD)
        return;
    map_put(&survey->heads, at, (intptr_t)pattern->head);
    for (size_t i = 0; i < pattern->parts.count; i++)
        assume(survey, pattern->parts.items[i], occurrence_part(at, pattern->head, i));
}

// The arm that takes one of the values of `pattern`, whose heads it leaves in the survey.
static size_t arm_instead_of(Survey *survey, const Pattern *pattern) {
    survey->heads = (Map){0};
    assume(survey, pattern, survey->tree->subject);
    const Decision *node = decision_root(survey->tree);
    while (node->kind == DECISION_SWITCH)
        node = follow(survey, node,
                      (Value)map_get(&survey->heads, node->tested) ?: node->branches.items[0].head);
    return node->arm;
}

static const char *pattern_string(const Pattern *pattern) {
    Text text = {0};
    pattern_print(&text, pattern, NULL);
    return text_string(&text);
}

static void warn(Reading *reading, size_t offset, const char *message) {
    vector_push(&reading->warnings, source_point_at(reading->source, offset, message));
}

static void warn_unreached(Reading *reading, Survey *survey, const Arms *arms, size_t number) {
    const Pattern *pattern = arms->items[number].pattern;
    const Pattern *earlier = arms->items[arm_instead_of(survey, pattern)].pattern;
    Position position = source_position(reading->source, earlier->offset);
    warn(reading, pattern->offset,
         string_format("this arm cannot be reached: `%s`, for example, goes to the arm at %zu:%zu",
                       pattern_string(example_at(survey, survey->tree->subject)), position.line,
                       position.column));
}

// A name or `_` after every constructor is of use, since it takes the values of other types.
static void warn_of_match(Reading *reading, const Term *match, size_t *count) {
    const DecisionTree *tree = match_tree(match);
    if (tree->is_split) // some of its paths contradict themselves
        return;
    Survey survey = {tree, NEW_ARRAY(bool, tree->nodes.count)};
    explore(&survey, decision_root(tree));
    if (survey.missed && ++*count <= MOST_WARNINGS)
        warn(reading, match->offset,
             string_format("not every value has an arm: no pattern fits `%s`, for example",
                           pattern_string(survey.missed)));
    Arms arms = match_arms(match);
    bool *useful = NEW_ARRAY(bool, arms.count);
    for (size_t i = 0; i < tree->nodes.count; i++) {
        const Decision *node = tree->nodes.items[i];
        if (node->kind == DECISION_ARM)
            useful[node->arm] =
                survey.reached[i] || arms.items[node->arm].pattern->kind != PATTERN_HEAD;
    }
    for (size_t i = 0; i < arms.count; i++)
        if (!useful[i] && ++*count <= MOST_WARNINGS)
            warn_unreached(reading, &survey, &arms, i);
}

static int by_offset(const void *left, const void *right) {
    return (*(const Term *const *)left)->offset < (*(const Term *const *)right)->offset ? -1 : 1;
}

void warn_of_matches(Reading *reading, const Terms *matches) {
    if (matches->count > 1)
        qsort(matches->items, matches->count, sizeof(const Term *), by_offset);
    size_t count = 0;
    for (size_t i = 0; i < matches->count; i++)
        warn_of_match(reading, matches->items[i], &count);
    if (count > MOST_WARNINGS)
        vector_push(&reading->warnings,
                    string_format("%s: and %zu more about patterns", reading->source->name,
                                  count - MOST_WARNINGS));
}
