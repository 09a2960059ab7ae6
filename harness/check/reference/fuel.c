#include "harness/check/reference/fuel.h"

#include <limits.h>

#include "core/base/limits.h"
#include "core/library/data.h"
#include "core/library/strings.h"
#include "core/library/vectors.h"
#include "core/support/map.h"

void fuel_spend(long *fuel, size_t steps) {
    *fuel -= (long)steps;
    if (*fuel < 0)
        fail(STATUS_TIMEOUT, "out of fuel");
}

static bool is_limited(long fuel) {
    return fuel < INT_MAX;
}

// `open` has the vectors that `value` is inside, at which the printer stops too.
static void spend_inside(long *fuel, Value value, Map *open) {
    for (; is_pair(value); value = as_pair(value)->tail) {
        fuel_spend(fuel, 1);
        spend_inside(fuel, as_pair(value)->head, open);
    }
    if (is_kind(value, &string_kind))
        fuel_spend(fuel, ((const String *)as_object(value))->length);
    for (size_t i = 0; data_of(value) && i < data_of(value)->constructor->arity; i++) {
        fuel_spend(fuel, 1);
        spend_inside(fuel, data_of(value)->fields[i], open);
    }
    if (!is_kind(value, &vector_kind) || map_put(open, as_object(value), true))
        return;
    const Array *vector = as_object(value);
    fuel_spend(fuel, vector->length);
    for (size_t i = 0; i < vector->length; i++)
        spend_inside(fuel, vector->items[i], open);
    map_put(open, vector, false);
}

void fuel_spend_on_parts(long *fuel, Value value) {
    if (is_limited(*fuel))
        spend_inside(fuel, value, &(Map){0});
}

void fuel_spend_on_call(long *fuel, Value function, Value argument) {
    if (is_limited(*fuel) && function == (Value)&library_vector && is_integer(argument) &&
        as_integer(argument) > 0)
        fuel_spend(fuel, (size_t)as_integer(argument));
    fuel_spend_on_parts(fuel, argument);
}
