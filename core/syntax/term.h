// Terms: what the parser makes and an evaluator loads. They are never changed once made.
//
// The parser has already removed the sugar: `a + b` is two applications of the constant (+), `&&`
// and `||` are conditionals, `[a, b]` is two conses, and a host function's name is a constant.
#pragma once

#include "core/runtime/host.h"
#include "core/runtime/store.h"
#include "core/support/vector.h"

typedef enum {
    TERM_CONSTANT,
    TERM_VARIABLE,
    TERM_LAMBDA,
    TERM_APPLY,
    TERM_IF,
    TERM_LET,
    TERM_LETREC,
    TERM_GET,
    TERM_SET,
    TERM_SEQUENCE,
    TERM_ESCAPE,
} TermKind;

typedef struct Term Term;
typedef VECTOR(const Term *) Terms;

typedef struct {
    Name name;
    const Term *value; // an abstraction
} Binding;

struct Term {
    TermKind kind : 8;
    bool synthetic;  // an abstraction that purify added to suspend its body; its variable is unused
    uint32_t offset; // in the source, of a parsed term
    union {
        Value constant;
        struct {
            Name name;
            // De Bruijn index, set by purify. A lambda, a let and an escape bind one variable; a
            // let rec binds its names in order, so that the last has index 0.
            size_t index;
        } variable;
        struct {
            Name parameter;
            const Term *body;
        } lambda, escape;
        struct {
            const Term *function;
            const Term *argument;
        } apply;
        struct {
            const Term *test;
            const Term *then;
            const Term *otherwise;
        } branch;
        struct {
            Name name;
            const Term *value;
            const Term *body;
        } let;
        struct {
            size_t count;
            const Binding *bindings;
            const Term *body;
        } letrec;
        struct {
            Reference *reference;
            const Term *value; // NULL in a get
        } get, set;
        struct {
            const Term *first;
            const Term *second;
        } sequence;
    };
};

Term *term_constant(Value constant);
Term *term_host(HostId host);
Term *term_variable(Name name);
Term *term_lambda(Name parameter, const Term *body);
Term *term_apply(const Term *function, const Term *argument);
Term *term_binary(HostId host, const Term *left, const Term *right);
Term *term_if(const Term *test, const Term *then, const Term *otherwise);
Term *term_let(Name name, const Term *value, const Term *body);
Term *term_letrec(size_t count, const Binding *bindings, const Term *body);
Term *term_get(Reference *reference);
Term *term_set(Reference *reference, const Term *value);
Term *term_sequence(const Term *first, const Term *second);
Term *term_escape(Name parameter, const Term *body);

// For a parser: gives a new term its offset.
const Term *term_located(Term *term, size_t offset);

// The direct subterms in the order of the text, for walks that treat most kinds alike.
size_t term_child_count(const Term *term);
const Term *term_child(const Term *term, size_t position);

// The names that `term` binds around its child at `position`, outermost first.
size_t term_binder_count(const Term *term, size_t position);
Name term_binder(const Term *term, size_t binder);

// A copy of `term` whose children are replace(term, position, data), computed in order.
Term *term_map(const Term *term, const Term *(*replace)(const Term *, size_t, void *), void *data);

size_t term_size(const Term *term);                   // in nodes
bool term_equal(const Term *left, const Term *right); // with the same names
bool term_mentions(const Term *term, Name name);      // as a free variable
bool term_binds(const Term *term, Name name);         // anywhere in it

// The intrinsic that `term` applies to exactly `count` operands, or NULL.
const Host *term_host_call(const Term *term, size_t count);

// Source text, on one line, that parses back to an equal term. For that, no binder around a host
// function may have its name.
void term_print(Text *out, const Term *term);
const char *term_string(const Term *term);

// The same with each abstraction on its own and no space after its dot: \x.\y.x
void term_print_curried(Text *out, const Term *term);
