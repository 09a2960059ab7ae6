// Terms are counted by size and by the number of variables in scope. The same counts then lead from
// a number to its term, so no list of terms is ever held.
#include "harness/check/terms/small_terms.h"

#include <assert.h>

typedef struct {
    TermKind kind;
    int children;
    int binders[3]; // around each child
} Production;

// The calculus has the first two. The first child of a let rec is the body of its function.
static const Production productions[] = {
    {TERM_LAMBDA, 1, {1}}, {TERM_APPLY, 2, {0, 0}},    {TERM_IF, 3, {0, 0, 0}},
    {TERM_LET, 2, {0, 1}}, {TERM_SEQUENCE, 2, {0, 0}}, {TERM_SET, 1, {0}},
    {TERM_ESCAPE, 1, {1}}, {TERM_LETREC, 2, {2, 1}},
};

static const struct {
    size_t constants; // the first of 1, the host function, true and !r
    HostId host;
} alphabets[ALPHABETS] = {{4, HOST_PRINT}, {2, HOST_PRINT}, {3, HOST_NOT}, {2, HOST_ADD}};

static bool has(Alphabet alphabet, const Production *production) {
    if (alphabet == ALPHABET_PURE)
        return production->kind != TERM_SET && production->kind != TERM_ESCAPE;
    return alphabet == ALPHABET_WHOLE || production < productions + 2;
}

static size_t constant_count(Alphabet alphabet) {
    return alphabets[alphabet].constants;
}

static int own_nodes(const Production *production) {
    return production->kind == TERM_LETREC ? 2 : 1;
}

static size_t count_terms(Alphabet alphabet, int size, int scope);

// The ways to share `size` nodes among the children of `production` from `first` on.
static size_t count_children(Alphabet alphabet, const Production *production, int first, int size,
                             int scope) {
    if (first == production->children)
        return size == 0;
    size_t count = 0;
    for (int share = 1; share <= size; share++)
        count += count_terms(alphabet, share, scope + production->binders[first]) *
                 count_children(alphabet, production, first + 1, size - share, scope);
    return count;
}

static size_t count_terms(Alphabet alphabet, int size, int scope) {
    static size_t known[ALPHABETS][SMALL_TERMS_MAX_SIZE + 1][SMALL_TERMS_MAX_SIZE + 1];
    if (size == 1)
        return constant_count(alphabet) + (size_t)scope;
    size_t *count = &known[alphabet][size][scope];
    if (*count == 0)
        for (size_t i = 0; i < LENGTH(productions); i++)
            if (has(alphabet, &productions[i]))
                *count += count_children(alphabet, &productions[i], 0,
                                         size - own_nodes(&productions[i]), scope);
    return *count;
}

static Name name_at(size_t level) {
    static const char letters[SMALL_TERMS_MAX_SIZE + 2] = "xyzwvutsqponmlk";
    return name_from_bytes(&letters[level], 1);
}

static const Term *leaf(size_t number, Alphabet alphabet) {
    if (number >= constant_count(alphabet))
        return term_variable(name_at(number - constant_count(alphabet)));
    if (number == 3)
        return term_get(store_reference(name_of("r")));
    const Value constants[] = {make_integer(1), host_value(alphabets[alphabet].host), VALUE_TRUE};
    return term_constant(constants[number]);
}

static const Term *assemble(TermKind kind, const Term *const *children, int scope) {
    Name name = name_at((size_t)scope);
    switch (kind) {
    case TERM_LAMBDA:
        return term_lambda(name, children[0]);
    case TERM_APPLY:
        return term_apply(children[0], children[1]);
    case TERM_IF:
        return term_if(children[0], children[1], children[2]);
    case TERM_LET:
        return term_let(name, children[0], children[1]);
    case TERM_SEQUENCE:
        return term_sequence(children[0], children[1]);
    case TERM_SET:
        return term_set(store_reference(name_of("r")), children[0]);
    case TERM_ESCAPE:
        return term_escape(name, children[0]);
    default:
        assert(kind == TERM_LETREC);
        const Term *function = term_lambda(name_at((size_t)scope + 1), children[0]);
        return term_letrec(1, NEW(Binding, name, function), children[1]);
    }
}

static const Term *term_numbered(Alphabet alphabet, size_t number, int size, int scope);

static const Term *shape_numbered(Alphabet alphabet, const Production *production, size_t number,
                                  int size, int scope) {
    const Term *children[3] = {0};
    for (int child = 0; child < production->children; child++) {
        int inner = scope + production->binders[child];
        for (int share = 1; !children[child]; share++) {
            size_t own = count_terms(alphabet, share, inner);
            size_t all = own * count_children(alphabet, production, child + 1, size - share, scope);
            if (number >= all) {
                number -= all;
                continue;
            }
            children[child] = term_numbered(alphabet, number % own, share, inner);
            number /= own;
            size -= share;
        }
    }
    return assemble(production->kind, children, scope);
}

static const Term *term_numbered(Alphabet alphabet, size_t number, int size, int scope) {
    if (size == 1)
        return leaf(number, alphabet);
    for (const Production *production = productions;; production++) {
        if (!has(alphabet, production))
            continue;
        size_t count = count_children(alphabet, production, 0, size - own_nodes(production), scope);
        if (number < count)
            return shape_numbered(alphabet, production, number, size - own_nodes(production),
                                  scope);
        number -= count;
    }
}

size_t small_terms_count(Alphabet alphabet, int size) {
    assert(size <= SMALL_TERMS_MAX_SIZE);
    return size < 1 ? 0 : small_terms_count(alphabet, size - 1) + count_terms(alphabet, size, 0);
}

const Term *small_term(Alphabet alphabet, size_t number) {
    int size = 1;
    for (; number >= count_terms(alphabet, size, 0); size++)
        number -= count_terms(alphabet, size, 0);
    return term_numbered(alphabet, number, size, 0);
}
