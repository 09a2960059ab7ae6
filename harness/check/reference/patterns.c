#include "harness/check/reference/patterns.h"

static bool all_fit(const Patterns *patterns, const Value *values, Bound *bound) {
    for (size_t i = 0; i < patterns->count; i++)
        if (!pattern_fits(patterns->items[i], values[i], bound))
            return false;
    return true;
}

bool pattern_fits(const Pattern *pattern, Value value, Bound *bound) {
    if (pattern->kind == PATTERN_VARIABLE)
        vector_push(bound, value);
    if (pattern->kind != PATTERN_HEAD)
        return true;
    Value head = pattern->head;
    if (is_pair(head))
        return is_pair(value) &&
               pattern_fits(pattern->parts.items[0], as_pair(value)->head, bound) &&
               pattern_fits(pattern->parts.items[1], as_pair(value)->tail, bound);
    if (constructor_of_tag(head))
        return data_of(value) && data_of(value)->constructor == constructor_of_tag(head) &&
               all_fit(&pattern->parts, data_of(value)->fields, bound);
    if (is_object(head))
        return is_kind(value, object_kind(head)) && values_equal("match", head, value);
    return head == value;
}
