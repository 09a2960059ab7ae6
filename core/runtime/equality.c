// `==` by structure. Two objects that can change are taken to be equal while they are compared, and
// from then on, so that a comparison ends on cycles (Hopcroft and Karp's union-find).
#include "core/runtime/object.h"
#include "core/runtime/primitives.h"
#include "core/support/map.h"

struct Comparing {
    const char *operation;
    Map leaders; // from an object that has been met to one of its class, or itself
};

static const void *leader_of(Comparing *comparing, const void *object) {
    for (;;) {
        const void *next = (const void *)map_get(&comparing->leaders, object);
        if (!next || next == object)
            return object;
        intptr_t further = map_get(&comparing->leaders, next);
        map_put(&comparing->leaders, object, further);
        object = (const void *)further;
    }
}

// Whether the two are of one class already. From now on they are.
static bool join(Comparing *comparing, Value left, Value right) {
    const void *first = leader_of(comparing, as_object(left));
    const void *second = leader_of(comparing, as_object(right));
    bool met = map_put(&comparing->leaders, second, (intptr_t)second);
    map_put(&comparing->leaders, first, (intptr_t)second);
    return met && first == second;
}

static bool objects_equal(Comparing *comparing, Value left, Value right) {
    const Kind *kind = object_kind(left);
    if (!is_kind(right, kind)) {
        if (!is_object(right) || !kind->family || kind->family != object_kind(right)->family)
            error_type(comparing->operation, kind->name, right);
        return false;
    }
    if (!kind->equal)
        return left == right;
    return (kind->changes && join(comparing, left, right)) || kind->equal(comparing, left, right);
}

bool parts_equal(Comparing *comparing, Value left, Value right) {
    for (; is_pair(left) && is_pair(right); left = as_pair(left)->tail) {
        if (!parts_equal(comparing, as_pair(left)->head, as_pair(right)->head))
            return false;
        right = as_pair(right)->tail;
    }
    if (is_object(left))
        return objects_equal(comparing, left, right);
    const char *operation = comparing->operation;
    if (is_function(left))
        error_type(operation, "an integer, a boolean or a list", left);
    if (is_integer(left) && !is_integer(right))
        error_type(operation, "an integer", right);
    if (is_boolean(left) && !is_boolean(right))
        error_type(operation, "a boolean", right);
    if (is_list(left) && !is_list(right))
        error_type(operation, "a list", right);
    return left == right;
}

bool values_equal(const char *operation, Value left, Value right) {
    return parts_equal(&(Comparing){operation}, left, right);
}
