// Data: the values of `data` declarations, and tuples. Each constructor is a Kind, so its test
// compares one word. Code names a constructor by its tag, a constant that is written `@Node`.
#pragma once

#include "core/runtime/library.h"
#include "core/support/name.h"

enum { MOST_FIELDS = 1000 };

typedef struct Constructor Constructor;

typedef struct {
    Name name; // NULL in the type of a tuple, which has one constructor
    VECTOR(const Constructor *) constructors;
} DataType;

struct Constructor {
    Kind kind;
    const DataType *type;
    Name name; // NULL in a tuple
    size_t arity;
    size_t serial; // later constructors have larger ones
    Value tag;
    Value only; // its one value, if it has no fields
};

typedef struct {
    const Constructor *constructor;
    Value fields[];
} Data;

typedef struct {
    const Kind *kind;
    const Constructor *constructor;
} Tag;

extern const Kind tag_kind;
extern const char data_family; // of every constructor's Kind

INLINE bool is_data(Value value) {
    return is_object(value) && object_kind(value)->family == &data_family;
}

// Adds a constructor to `type`.
const Constructor *constructor_declare(DataType *type, Name name, size_t arity);

// There is one for each size.
const Constructor *constructor_of_tuples(size_t size);

// The constructor whose tag `value` is, or NULL.
const Constructor *constructor_of_tag(Value value);

// `value` as data, or NULL.
const Data *data_of(Value value);

// The row `newN`, which takes a tag and N fields, for N from 1 to MOST_FIELDS.
const Host *data_maker(size_t arity);
bool is_data_maker(const Host *host);

// `is_a TAG v` and `field INDEX v`.
extern const Host library_is_a, library_field;
