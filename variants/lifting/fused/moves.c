// The families that move values between variables, the store, closures and frames.
#include "variants/lifting/fused/family.h"

#define DEFINE_COPY(family, to, a)    \
    COMBINATOR(family##_##to##_##a) { \
        DELIVER(to, READ(a, 0));      \
    }
#define LIST_2(family, a, b) [SHAPE_##a][SHAPE_##b] = family##_##a##_##b,

EACH_DESTINATION(EACH_SHAPE, DEFINE_COPY, COPY)
static const Combinator copy[DESTINATION_COUNT][SHAPE_COUNT] = {
    EACH_DESTINATION(EACH_SHAPE, LIST_2, COPY)};

#define DEFINE_GET(family, to)                   \
    COMBINATOR(family##_##to) {                  \
        DELIVER(to, store_get(node->reference)); \
    }
#define LIST_1(family, a) [SHAPE_##a] = family##_##a,

EACH_DESTINATION(DEFINE_GET, GET)
static const Combinator get[DESTINATION_COUNT] = {EACH_DESTINATION(LIST_1, GET)};

#define DEFINE_SET(family, a)              \
    COMBINATOR(family##_##a) {             \
        store_set(node->cell, READ(a, 0)); \
        GO(node + 1);                      \
    }

EACH_SHAPE(DEFINE_SET, SET)
static const Combinator set[SHAPE_COUNT] = {EACH_SHAPE(LIST_1, SET)};

#define DEFINE_STORE(family, a, b)   \
    COMBINATOR(family##_##a##_##b) { \
        READ(a, 0) = READ(b, 1);     \
        GO(node + 1);                \
    }

EACH_FIELD_1(EACH_VARIABLE_2, DEFINE_STORE, STORE)
static const Combinator store[SHAPE_COUNT][REGISTER_COUNT] = {
    EACH_FIELD_1(EACH_VARIABLE_2, LIST_2, STORE)};

#define DEFINE_SWAP(family, a, b)    \
    COMBINATOR(family##_##a##_##b) { \
        Value first = (a);           \
        Value second = (b);          \
        (a) = second;                \
        (b) = first;                 \
        GO(node + 1);                \
    }

EACH_VARIABLE_1(EACH_VARIABLE_2, DEFINE_SWAP, SWAP)
static const Combinator swap[REGISTER_COUNT][REGISTER_COUNT] = {
    EACH_VARIABLE_1(EACH_VARIABLE_2, LIST_2, SWAP)};

#define DEFINE_SELECT(family, a, b, c)                 \
    COMBINATOR(family##_##a##_##b##_##c) {             \
        return node[1].run(node + 1, a, b, c, x3, x4); \
    }
#define LIST_3(family, a, b, c) [SHAPE_##a][SHAPE_##b][SHAPE_##c] = family##_##a##_##b##_##c,

EACH_VARIABLE_1(EACH_VARIABLE_2, EACH_VARIABLE_3, DEFINE_SELECT, SELECT)
static const Combinator selections[REGISTER_COUNT][REGISTER_COUNT][REGISTER_COUNT] = {
    EACH_VARIABLE_1(EACH_VARIABLE_2, EACH_VARIABLE_3, LIST_3, SELECT)};

#define DEFINE_SETTLE(family, to, f)                                \
    COMBINATOR(family##_##to##_##f) {                               \
        REQUIRE(is_closure_of((f), node->code), general_operation); \
        DELIVER(to, READ(f, 0));                                    \
    }

EACH_VARIABLE_1(EACH_VARIABLE_2, DEFINE_SETTLE, SETTLE)
static const Combinator settle[REGISTER_COUNT][REGISTER_COUNT] = {
    EACH_VARIABLE_1(EACH_VARIABLE_2, LIST_2, SETTLE)};

// The variables, where a source can index them. Not on the stack: that would cost the tail call
// its jump under AddressSanitizer.
static Value indexed[REGISTER_COUNT];

INLINE Value capture(const Source *source) {
    Value variable = indexed[source->variable];
    return source->kind == OPERAND_FIELD ? *field_at(variable, source->offset) : variable;
}

INLINE size_t closure_bytes(size_t count) {
    return sizeof(FlatClosure) + count * sizeof(Value);
}

INLINE Value close_over(const Node *node, size_t count, VARIABLES) {
    indexed[0] = x0;
    indexed[1] = x1;
    indexed[2] = x2;
    indexed[3] = x3;
    indexed[4] = x4;
    FlatClosure *closure = take_free(closure_bytes(count));
    closure->code = node->code;
    closure->body = node->link;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        closure->captured[i] = capture(&node->sources[i]);
    return (Value)closure;
}

enum { MOST_CAPTURES = 6 };
#define EACH_COUNT(X, ...) \
    X(__VA_ARGS__, 1)      \
    X(__VA_ARGS__, 2) X(__VA_ARGS__, 3) X(__VA_ARGS__, 4) X(__VA_ARGS__, 5) X(__VA_ARGS__, 6)

#define DEFINE_CLOSURE(family, to, count)                            \
    COMBINATOR(family##_##to##_##count) {                            \
        REQUIRE(FREE_LIST(closure_bytes(count)), general_operation); \
        DELIVER(to, close_over(node, count, PASS));                  \
    }
#define LIST_CLOSURE(family, to, count) [SHAPE_##to][count] = family##_##to##_##count,

EACH_DESTINATION(EACH_COUNT, DEFINE_CLOSURE, CLOSURE)
static const Combinator closures[DESTINATION_COUNT][MOST_CAPTURES + 1] = {
    EACH_DESTINATION(EACH_COUNT, LIST_CLOSURE, CLOSURE)};

static Combinator specialise_closure(Node *node) {
    node->code = function_codes[node->arity];
    for (size_t i = 0; i < node->count; i++)
        if (node->sources[i].kind == OPERAND_CONSTANT || node->sources[i].slot)
            return NULL;
    return node->count <= MOST_CAPTURES ? closures[node->destination][node->count] : NULL;
}

Combinator specialise_move(Node *node) {
    const Source *sources = node->sources;
    switch (node->family) {
    case FAMILY_COPY:
        return copy[node->destination][place_source(node, 0, 0)];
    case FAMILY_GET:
        node->reference = sources[0].reference;
        return get[node->destination];
    case FAMILY_SET:
        node->cell = sources[0].reference;
        return set[place_source(node, 1, 0)];
    case FAMILY_STORE:
        return store[place_source(node, 0, 0)][sources[1].variable];
    case FAMILY_SWAP:
        return swap[sources[0].variable][sources[1].variable];
    case FAMILY_SELECT:
        return selections[sources[0].variable][sources[1].variable][sources[2].variable];
    case FAMILY_SETTLE:
        node->code = function_codes[node->arity];
        return settle[node->destination][sources[0].variable];
    case FAMILY_CLOSURE:
        return specialise_closure(node);
    default:
        return NULL;
    }
}
