#include "harness/prove/data_laws.h"

#include "core/library/data.h"
#include "core/library/matching.h"

// If `value` was made by a `newN` on this path: its tag at position 0, and then its fields.
static Symbolic *made_of(Symbolic *value, int64_t position) {
    if (value->form != FORM_RESULT || !is_data_maker(value->library) || position < 0 ||
        position >= value->library->arity)
        return NULL;
    for (int64_t later = value->library->arity - 1; later > position; later--)
        value = value->left;
    return value->right;
}

static const Constructor *constructor_known(const Symbolic *tag) {
    return tag && tag->form == FORM_CONSTANT ? constructor_of_tag(tag->constant) : NULL;
}

static Symbolic *boolean(Path *path, bool truth) {
    return path_constant(path, make_boolean(truth));
}

static Symbolic *test_constructor(Path *path, Symbolic *tag, Symbolic *value) {
    Symbolic *maker = made_of(value, 0);
    if (maker == tag || (constructor_known(maker) && constructor_known(tag)))
        return boolean(path, maker == tag);
    return NULL;
}

static Symbolic *test_literal(Path *path, Symbolic *literal, Symbolic *value) {
    if (path_is(path, literal, KIND_INTEGER))
        return boolean(path, path_is(path, value, KIND_INTEGER) &&
                                 path_holds(path, TEST_EQUAL, value, literal));
    static const unsigned single_values[] = {KIND_TRUE, KIND_FALSE, KIND_NIL};
    for (size_t i = 0; i < LENGTH(single_values); i++)
        if (path_is(path, literal, single_values[i]))
            return boolean(path, path_is(path, value, single_values[i]));
    return NULL;
}

static Symbolic *known_result(Path *path, const Host *host, Symbolic *const *operands) {
    if (host == &library_is_cons)
        return boolean(path, path_is(path, operands[0], KIND_PAIR));
    if (host == &library_is_literal)
        return test_literal(path, operands[0], operands[1]);
    if (host == &library_is_a)
        return test_constructor(path, operands[0], operands[1]);
    bool has_index = host == &library_field && operands[0]->form == FORM_CONSTANT &&
                     is_integer(operands[0]->constant) && as_integer(operands[0]->constant) >= 0;
    return has_index ? made_of(operands[1], as_integer(operands[0]->constant) + 1) : NULL;
}

Symbolic *data_law(Path *path, const Host *host, Symbolic *const *operands) {
    Symbolic *result = known_result(path, host, operands);
    bool is_total = host == &library_is_literal || host == &library_sorts_before;
    if (result || !(is_total || host == &library_is_a || is_data_maker(host)))
        return result;
    result = path_result(path, host, operands);
    result->kinds &= is_data_maker(host) ? KIND_OBJECT : KIND_BOOLEAN;
    const Constructor *constructor = constructor_known(operands[0]);
    bool suits =
        constructor && (!is_data_maker(host) || constructor->arity + 1 == (size_t)host->arity);
    return is_total || suits ? result : NULL;
}
