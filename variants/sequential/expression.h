// The intermediate languages of Douence and Fradet, "Décrire et comparer les implantations de
// langages fonctionnels", in one type. Λs makes the order of evaluation explicit, Λe the
// environments and Λk the calls and returns:
//
//     Λ --control_compile--> Λs --abstraction_compile--> Λe --transfers_compile--> Λk
//
// A node is a combinator, with its operand in `first`, followed by `∘ second` if it has a second.
// Λs and Λe keep the bracketing of ∘ in THEN and SAVE, because the next step matches on it. Λk is a
// plain chain.
#pragma once

#include "core/support/vector.h"
#include "core/syntax/term.h"

// Identifier, printed name, and the number of combinators that the node itself stands for.
#define COMBINATORS(X)                                                               \
    X(THEN, "", 0) /* first ∘ second */                                            \
    X(MARK, "push_s ε", 1)                                                           \
    X(DEFINITION, "", 0) /* a function of a let rec; `second` is the next one */     \
    X(PRIMITIVE, "", 1)  /* a first-order host function, on the results before it */ \
    X(FETCH, "fetch", 1)                                                             \
    X(ASSIGN, "assign", 1)                                                           \
    X(COND, "cond", 1)     /* λ_s b. if b then first else other */                  \
    X(REGRAB, "regrab", 1) /* λ_s x. grab_s x */                                    \
    /* Λs */                                                                        \
    X(VARIABLE, "", 1)                                                               \
    X(CONSTANT, "", 1)                                                               \
    X(LAMBDA, "λ_s", 1)                                                              \
    X(PUSH, "push_s", 1)                                                             \
    X(GRAB_S, "grab_s", 1)                                                           \
    X(APP, "app", 1)                                                                 \
    X(APP_L, "app_L", 1)                                                             \
    X(REC_S, "rec_s", 1) /* the definitions `first`, in `other` */                   \
    /* Λe */                                                                        \
    X(SAVE, "", 2)          /* dupl_e ∘ first ∘ swap_se ∘ second */            \
    X(CLOSURE, "push_s", 2) /* push_s first ∘ mkclos */                            \
    X(ACCESS, "snd", 1)     /* fst^index ∘ snd */                                  \
    X(GET, "get", 1)                                                                 \
    X(QUOTE, "quote", 1) /* λ_e e. push_s constant */                               \
    X(SWAP_SE, "swap_se", 1)                                                         \
    X(BIND, "bind", 1)                                                               \
    X(POP, "pop_se", 1)                                                              \
    X(APPCLOS, "appclos", 1)                                                         \
    X(APPCLOS_L, "appclos_L", 1)                                                     \
    X(GRAB_E, "grab_e", 1)                                                           \
    X(REC_E, "rec_e", 1)                                                             \
    /* Λk */                                                                        \
    X(DUPL_E, "dupl_e", 1)                                                           \
    X(PUSH_K, "push_k", 1)                                                           \
    X(SWAP_KE, "swap_ke", 1)                                                         \
    X(GRAB_K, "grab_k", 1)                                                           \
    X(RTS, "rts_s", 1)

typedef enum {
#define X(identifier, name, size) SEQ_##identifier,
    COMBINATORS(X)
#undef X
} SequentialKind;

// Variables point to their binder, so a law can move code without capturing any.
typedef struct {
    Name name;
    bool used;
    uint32_t source_level; // the binders around this one
    // The abstraction's own.
    uint32_t level;        // the position in the current ρ, from its start
    uint32_t closure_nest; // the closures around the walk that have this variable, or its binder
} Binder;

typedef VECTOR(Binder *) Binders;

// The operand of `Copy ρ̄`, which Ac puts before a closure and again at the start of its code.
typedef struct {
    Binders variables; // ρ̄, outermost first
    uint32_t *slots;   // where each is in the enclosing environment
    uint32_t room;     // the greatest length that `bind` gives the opened environment
} Copy;

typedef struct Expression {
    SequentialKind kind : 8;
    bool synthetic; // a LAMBDA or POP that only discards the first half of a sequence
    bool reversed;  // a PRIMITIVE whose right operand is computed first
    uint32_t index; // of ACCESS and GET
    struct Expression *first;
    struct Expression *second;
    union {
        Value constant;           // CONSTANT, QUOTE
        const Host *host;         // PRIMITIVE
        Reference *reference;     // FETCH, ASSIGN
        Binder *binder;           // VARIABLE, LAMBDA, and DEFINITION in Λs
        struct Expression *other; // COND, REC_S
        Copy *copy;               // of a node that may build a closure; NULL under As
        size_t slot;              // GET, BIND, REC_E: a position in ρ, from its start
    };
} Expression;

static inline Expression *expression_new(SequentialKind kind, Expression *first,
                                         Expression *second) {
    return NEW(Expression, .kind = kind, .first = first, .second = second);
}

static inline bool expression_is(const Expression *expression, SequentialKind kind) {
    return expression && expression->kind == kind;
}

// In the paper's notation, on one line.
void expression_print(Text *out, const Expression *expression);

// One for each combinator, binder, variable and constant, and none for ∘. `push_s ε` is one, fst^i
// is i, and a Copy of m variables is the 2 + 3m combinators of its definition.
size_t expression_size(const Expression *expression);

typedef enum { CONTROL_VA_L, CONTROL_VA, CONTROL_VM } Control;
typedef enum { ABSTRACTION_AS, ABSTRACTION_AC } Abstraction;

// The three steps. With `laws` each simplifies what it builds.
Expression *control_compile(const Term *term, Control control, bool laws);
// Fails if the copies name more than `limit` variables. `*room` is that of the first environment.
Expression *abstraction_compile(Expression *code, Abstraction abstraction, bool laws, size_t limit,
                                uint32_t *room);
// Reuses the nodes of `code`.
Expression *transfers_compile(Expression *code, bool laws);
