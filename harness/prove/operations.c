#include "harness/prove/operations.h"

static Symbolic *failing(Failure *failure, HostId host, const char *complaint) {
    *failure = (Failure){hosts[host].name, complaint};
    return NULL;
}

static Symbolic *boolean(Path *path, bool truth) {
    return path_constant(path, make_boolean(truth));
}

bool operation_requires(Path *path, const char *operation, Symbolic *value, unsigned kinds,
                        Failure *failure) {
    if (path_is(path, value, kinds))
        return true;
    const char *complaint = kinds == KIND_INTEGER    ? "needs an integer"
                            : kinds == KIND_BOOLEAN  ? "needs a boolean"
                            : kinds == KIND_LIST     ? "needs a list"
                            : kinds == KIND_FUNCTION ? "needs a function"
                                                     : "needs an integer, a boolean or a list";
    *failure = (Failure){operation, complaint, value, .is_type_error = true};
    return false;
}

static __int128 exactly(HostId host, __int128 left, __int128 right) {
    return host == HOST_ADD        ? left + right
           : host == HOST_SUBTRACT ? left - right
           : host == HOST_MULTIPLY ? left * right
           : host == HOST_DIVIDE   ? left / right
                                   : left % right;
}

static Symbolic *calculate(Path *path, HostId host, Symbolic *left, Symbolic *right,
                           Failure *failure) {
    if ((host == HOST_DIVIDE || host == HOST_REMAINDER) &&
        path_holds(path, TEST_EQUAL, right, path_constant(path, make_integer(0))))
        return failing(failure, host, "divides by zero");
    if (left->form == FORM_CONSTANT && right->form == FORM_CONSTANT) {
        __int128 result = exactly(host, as_integer(left->constant), as_integer(right->constant));
        if (result < INTEGER_MIN || result > INTEGER_MAX)
            return failing(failure, host, "overflows");
        return path_constant(path, make_integer((int64_t)result));
    }
    Symbolic *result = path_operation(path, host, left, right);
    if (host != HOST_REMAINDER && path_holds(path, TEST_OVERFLOWS, result, NULL))
        return failing(failure, host, "overflows");
    return result;
}

bool operation_compares(Path *path, HostId host, Symbolic *left, Symbolic *right) {
    if (host == HOST_EQUAL || host == HOST_UNEQUAL)
        return path_holds(path, TEST_EQUAL, left, right) == (host == HOST_EQUAL);
    if (host == HOST_LESS || host == HOST_GREATER_EQUAL)
        return path_holds(path, TEST_LESS, left, right) == (host == HOST_LESS);
    return path_holds(path, TEST_LESS, right, left) == (host == HOST_GREATER);
}

typedef enum { DIFFERENT, SAME, INCOMPARABLE } Likeness;

// Nothing is known of two unknown lists or objects but that they compare alike within one turn.
static Likeness unknown_likeness(Path *path, const char *name, Symbolic *left, Symbolic *right,
                                 Failure *failure) {
    if (!path_holds(path, TEST_LISTS_FAIL, left, right))
        return path_holds(path, TEST_LISTS_EQUAL, left, right) ? SAME : DIFFERENT;
    *failure =
        (Failure){name, "cannot compare two items", .lists = {left, right}, .is_type_error = true};
    return INCOMPARABLE;
}

// values_equal.
static Likeness likeness(Path *path, HostId host, Symbolic *left, Symbolic *right,
                         Failure *failure) {
    const char *name = hosts[host].name;
    if (!operation_requires(path, name, left, KIND_ANY & ~KIND_FUNCTION, failure))
        return INCOMPARABLE;
    if (path_is(path, left, KIND_OBJECT) && path_is(path, right, KIND_OBJECT))
        return unknown_likeness(path, name, left, right, failure);
    if (left->kinds == KIND_OBJECT) {
        *failure = (Failure){
            name, "needs an object of the same kind", right, {left}, .is_type_error = true};
        return INCOMPARABLE;
    }
    unsigned kinds = path_is(path, left, KIND_INTEGER)   ? KIND_INTEGER
                     : path_is(path, left, KIND_BOOLEAN) ? KIND_BOOLEAN
                                                         : KIND_LIST;
    if (!operation_requires(path, name, right, kinds, failure))
        return INCOMPARABLE;
    if (kinds == KIND_INTEGER)
        return path_holds(path, TEST_EQUAL, left, right) ? SAME : DIFFERENT;
    bool left_holds = path_is(path, left, KIND_TRUE | KIND_PAIR);
    if (left_holds != path_is(path, right, KIND_TRUE | KIND_PAIR))
        return DIFFERENT;
    if (left->kinds != KIND_PAIR)
        return SAME;
    if (left->form != FORM_PAIR && right->form != FORM_PAIR)
        return unknown_likeness(path, name, left, right, failure);
    Symbolic *head = path_part(path, HOST_HEAD, left);
    Likeness heads = likeness(path, host, head, path_part(path, HOST_HEAD, right), failure);
    if (heads != SAME)
        return heads;
    Symbolic *tail = path_part(path, HOST_TAIL, left);
    return likeness(path, host, tail, path_part(path, HOST_TAIL, right), failure);
}

Symbolic *operation_perform(Path *path, HostId host, Symbolic *const *operands, Failure *failure) {
    const char *name = hosts[host].name;
    Symbolic *first = operands[0];
    switch (host) {
    case HOST_NOT:
        if (!operation_requires(path, name, first, KIND_BOOLEAN, failure))
            return NULL;
        return boolean(path, path_is(path, first, KIND_FALSE));
    case HOST_HEAD:
    case HOST_TAIL:
    case HOST_NULL:
        if (!operation_requires(path, name, first, KIND_LIST, failure))
            return NULL;
        if (host == HOST_NULL)
            return boolean(path, path_is(path, first, KIND_NIL));
        return path_is(path, first, KIND_PAIR) ? path_part(path, host, first)
                                               : failing(failure, host, "meets an empty list");
    case HOST_CONS:
        if (!operation_requires(path, name, operands[1], KIND_LIST, failure))
            return NULL;
        return NEW(Symbolic, FORM_PAIR, KIND_PAIR, .left = first, operands[1]);
    case HOST_EQUAL:
    case HOST_UNEQUAL: {
        Likeness found = likeness(path, host, first, operands[1], failure);
        return found == INCOMPARABLE ? NULL
                                     : boolean(path, (found == SAME) == (host == HOST_EQUAL));
    }
    case HOST_ADD:
    case HOST_SUBTRACT:
    case HOST_MULTIPLY:
    case HOST_DIVIDE:
    case HOST_REMAINDER:
    case HOST_LESS:
    case HOST_LESS_EQUAL:
    case HOST_GREATER:
    case HOST_GREATER_EQUAL:
        if (!operation_requires(path, name, first, KIND_INTEGER, failure) ||
            !operation_requires(path, name, operands[1], KIND_INTEGER, failure))
            return NULL;
        if (intrinsic_class(host) == INTRINSIC_ARITHMETIC)
            return calculate(path, host, first, operands[1], failure);
        return boolean(path, operation_compares(path, host, first, operands[1]));
    case HOST_PRINT:
        HIGHER_ORDER_HOSTS(HOST_CASE)
        CONTROL_HOSTS(HOST_CASE)
    case HOST_COUNT:
        break;
    }
    __builtin_trap();
}
