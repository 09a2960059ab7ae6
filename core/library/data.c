#include "core/library/data.h"

#include "core/base/limits.h"
#include "core/library/vectors.h"
#include "core/support/map.h"

static void print_data(Printing *printing, Value value, bool as_operand) {
    const Data *data = as_object(value);
    const Constructor *constructor = data->constructor;
    Text *out = printing_text(printing);
    bool wrapped = !constructor->name || (as_operand && constructor->arity > 0);
    text_add(out, wrapped ? "(" : "");
    text_add(out, constructor->name ?: "");
    for (size_t i = 0; i < constructor->arity; i++) {
        text_add(out, constructor->name ? " " : i > 0 ? ", " : "");
        print_part(printing, data->fields[i], constructor->name != NULL);
    }
    text_add(out, wrapped ? ")" : "");
}

static bool data_equal(Comparing *comparing, Value left_value, Value right_value) {
    const Data *left = as_object(left_value);
    const Data *right = as_object(right_value);
    for (size_t i = 0; i < left->constructor->arity; i++)
        if (!parts_equal(comparing, left->fields[i], right->fields[i]))
            return false;
    return true;
}

const Data *data_of(Value value) {
    return is_data(value) ? as_object(value) : NULL;
}

// Constructors

const char data_family = 0;

static void print_tag(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    const Constructor *constructor = ((const Tag *)as_object(value))->constructor;
    if (constructor->name)
        text_format(printing_text(printing), "@%s", constructor->name);
    else
        text_format(printing_text(printing), "@%zu", constructor->arity);
}

const Kind tag_kind = {"a constructor's tag", print_tag};

const Constructor *constructor_of_tag(Value value) {
    return is_kind(value, &tag_kind) ? ((const Tag *)as_object(value))->constructor : NULL;
}

const Constructor *constructor_declare(DataType *type, Name name, size_t arity) {
    static size_t declared;
    Kind kind = {name ? name_of(string_format("a value of `%s`", type->name)) : "a tuple",
                 print_data, data_equal, &data_family};
    Constructor *constructor = NEW(Constructor, kind, type, name, arity, ++declared);
    constructor->tag = make_object(NEW(Tag, &tag_kind, constructor));
    if (arity == 0)
        constructor->only = make_object(NEW(Data, constructor));
    vector_push(&type->constructors, constructor);
    return constructor;
}

const Constructor *constructor_of_tuples(size_t size) {
    static Map tuples;
    Name key = name_of(string_format("@%zu", size));
    if (!map_get(&tuples, key))
        map_put(&tuples, key, (intptr_t)constructor_declare(NEW_ARRAY(DataType, 1), NULL, size));
    return (const Constructor *)map_get(&tuples, key);
}

// Functions

INLINE const Constructor *require_tag(const Host *host, Value value) {
    return ((const Tag *)require_kind(host->name, &tag_kind, value))->constructor;
}

INLINE Value make_data(const Host *host, const Value *operands, size_t arity) {
    const Constructor *constructor = require_tag(host, operands[0]);
    if (UNLIKELY(constructor->arity != arity))
        fail(STATUS_ERROR, "type error: `%s` is given %s, which has %zu fields", host->name,
             value_string(operands[0]), constructor->arity);
    Data *data = heap_alloc(sizeof *data + arity * sizeof(Value));
    data->constructor = constructor;
    for (size_t i = 0; i < arity; i++)
        data->fields[i] = operands[i + 1];
    return make_object(data);
}

#define MAKER(arity, fields)                                                                    \
    HOST_FUNCTION(new##arity, "new" #arity, (arity) + 1, "tag -> " fields " -> data",           \
                  HOST_INTERNAL, "The value of a constructor of " #arity ", from its fields") { \
        return make_data(host, operands, arity);                                                \
    }

MAKER(1, "a")
MAKER(2, "a -> b")
MAKER(3, "a -> b -> c")
MAKER(4, "a -> b -> c -> d")
MAKER(5, "a -> b -> c -> d -> e")
MAKER(6, "a -> b -> c -> d -> e -> f")
MAKER(7, "a -> b -> c -> d -> e -> f -> g")
MAKER(8, "a -> b -> c -> d -> e -> f -> g -> h")

static Value make_wide_data(const Host *host, const Value *operands) {
    return make_data(host, operands, (size_t)host->arity - 1);
}

// The row of a wider constructor is made when a program first has one.
const Host *data_maker(size_t arity) {
    Name name = name_of(string_format("new%zu", arity));
    if (!library_find(name)) {
        Text signature = {0};
        for (size_t i = 0; i <= arity; i++)
            text_add(&signature, i == 0 ? "tag -> " : "a -> ");
        text_add(&signature, "data");
        library_bind(name,
                     NEW(Host, library_call, HOST_COUNT, (int)arity + 1, name,
                         text_string(&signature), HOST_INTERNAL,
                         "The value of a constructor, from its fields", name, make_wide_data));
    }
    return library_find(name);
}

bool is_data_maker(const Host *host) {
    return string_starts_with(host->name, "new") && host->arity > 1 &&
           host == data_maker((size_t)host->arity - 1);
}

HOST_FUNCTION(is_a, "is_a", 2, "tag -> data -> bool", HOST_INTERNAL,
              "Whether the constructor made the value") {
    return make_boolean(is_kind(operands[1], &require_tag(host, operands[0])->kind));
}

HOST_FUNCTION(field, "field", 2, "int -> data -> a", HOST_INTERNAL,
              "The field at an index, from 0") {
    const Data *data = data_of(operands[1]);
    if (UNLIKELY(!data))
        error_type(host->name, "data or a tuple", operands[1]);
    return data->fields[require_index(host->name, operands[0], data->constructor->arity)];
}
