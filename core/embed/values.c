// The part of varelim.h on values and handles.
#include <inttypes.h>
#include <string.h>
#include <unistr.h>

#include "core/embed/entry.h"
#include "core/embed/foreign.h"
#include "core/library/data.h"
#include "core/library/scheme/values.h"
#include "core/library/scheme/writer.h"
#include "core/library/strings.h"

VarelimKind varelim_kind(Varelim *state, VarelimValue value) {
    (void)state;
    if (!is_object(value))
        return !value              ? VARELIM_NONE
               : is_integer(value) ? VARELIM_INTEGER
               : is_boolean(value) ? VARELIM_BOOLEAN
               : is_list(value)    ? VARELIM_LIST
                                   : VARELIM_FUNCTION;
    static const struct {
        const Kind *kind;
        VarelimKind public;
    } kinds[] = {{&float_kind, VARELIM_FLOAT},          {&string_kind, VARELIM_STRING},
                 {&scheme_string_kind, VARELIM_STRING}, {&vector_kind, VARELIM_VECTOR},
                 {&procedure_kind, VARELIM_FUNCTION},   {&symbol_kind, VARELIM_SYMBOL},
                 {&character_kind, VARELIM_CHARACTER}};
    for (size_t i = 0; i < LENGTH(kinds); i++)
        if (object_kind(value) == kinds[i].kind)
            return kinds[i].public;
    if (data_of(value))
        return data_of(value)->constructor->name ? VARELIM_DATA : VARELIM_TUPLE;
    return foreign_name(value) ? VARELIM_FOREIGN : VARELIM_OTHER;
}

// What goes into an attempt and comes out of it.
typedef struct {
    Varelim *state;
    VarelimKind kind;
    Value value;
    const void *items; // or bytes
    size_t count;
    double number;
    const char *name;
    void (*finalise)(void *);
} Conversion;

// Making

static Value string_from(const Conversion *wanted) {
    if (u8_check(wanted->items, wanted->count))
        entry_fail(wanted->state, "bad string", "the text from C is not UTF-8");
    if (wanted->kind == VARELIM_SYMBOL)
        return symbol_from_bytes(wanted->items, wanted->count);
    if (wanted->state->speaks_scheme)
        return scheme_string_from_utf8(wanted->items, wanted->count);
    return make_string(&(Text){(char *)wanted->items, wanted->count});
}

static Value sequence_from(const Conversion *wanted) {
    const Value *items = wanted->items;
    size_t count = wanted->count;
    for (size_t i = 0; i < count; i++)
        if (!items[i])
            entry_fail(wanted->state, "error", "an item from C is 0, which is no value");
    if (wanted->kind == VARELIM_LIST)
        return list_of(count, items);
    if (wanted->kind == VARELIM_VECTOR) {
        Value vector = make_vector(count, VALUE_NIL);
        for (size_t i = 0; i < count; i++)
            ((Array *)as_object(vector))->items[i] = items[i];
        return vector;
    }
    if (count < 2 || count > MOST_FIELDS)
        entry_fail(wanted->state, "error",
                   string_format("a tuple has 2 to %d items, not %zu", MOST_FIELDS, count));
    Data *tuple = heap_alloc(sizeof *tuple + count * sizeof *items);
    tuple->constructor = constructor_of_tuples(count);
    for (size_t i = 0; i < count; i++)
        tuple->fields[i] = items[i];
    return make_object(tuple);
}

static void make_value(void *data) {
    Conversion *wanted = data;
    VarelimKind kind = wanted->kind;
    if (!wanted->state ||
        (kind == VARELIM_FOREIGN ? !wanted->name : !wanted->items && wanted->count))
        fail(STATUS_INPUT, "a value cannot be made from NULL");
    if (kind == VARELIM_FLOAT)
        wanted->value = make_float(wanted->number);
    else if (kind == VARELIM_CHARACTER)
        wanted->value = make_character((uint32_t)wanted->number);
    else if (kind == VARELIM_FOREIGN)
        wanted->value =
            foreign_new(wanted->state, wanted->name, (void *)wanted->items, wanted->finalise);
    else if (kind == VARELIM_STRING || kind == VARELIM_SYMBOL)
        wanted->value = string_from(wanted);
    else
        wanted->value = sequence_from(wanted);
}

static Value made(Conversion *wanted) {
    return entry_do(wanted->state, make_value, wanted) ? wanted->value : 0;
}

static __attribute__((noinline)) Value refuse_number(Varelim *state, int64_t number,
                                                     const char *why) {
    char message[100];
    snprintf(message, sizeof message, "%" PRId64 ", from C, %s", number, why);
    entry_fail(state, "overflow", message);
    return 0;
}

VarelimValue varelim_integer(Varelim *state, int64_t integer) {
    if (UNLIKELY(integer < INTEGER_MIN || integer > INTEGER_MAX))
        return refuse_number(state, integer, "does not fit in 63 bits");
    return make_integer(integer);
}

VarelimValue varelim_boolean(Varelim *state, int truth) {
    (void)state;
    return make_boolean(truth);
}

VarelimValue varelim_float(Varelim *state, double number) {
    return made(&(Conversion){state, VARELIM_FLOAT, .number = number});
}

VarelimValue varelim_sized_string(Varelim *state, const char *bytes, size_t length) {
    return made(&(Conversion){state, VARELIM_STRING, .items = length ? bytes : "", length});
}

VarelimValue varelim_string(Varelim *state, const char *text) {
    return varelim_sized_string(state, text, text ? strlen(text) : 1);
}

VarelimValue varelim_symbol(Varelim *state, const char *name) {
    return made(&(Conversion){state, VARELIM_SYMBOL, .items = name, name ? strlen(name) : 1});
}

VarelimValue varelim_character(Varelim *state, uint32_t code_point) {
    if (!is_code_point(code_point))
        return refuse_number(state, code_point, "is no character");
    return made(&(Conversion){state, VARELIM_CHARACTER, .number = code_point});
}

VarelimValue varelim_list(Varelim *state, size_t count, const VarelimValue *items) {
    return made(&(Conversion){state, VARELIM_LIST, .items = items, count});
}

VarelimValue varelim_vector(Varelim *state, size_t count, const VarelimValue *items) {
    return made(&(Conversion){state, VARELIM_VECTOR, .items = items, count});
}

VarelimValue varelim_tuple(Varelim *state, size_t count, const VarelimValue *items) {
    return made(&(Conversion){state, VARELIM_TUPLE, .items = items, count});
}

VarelimValue varelim_foreign(Varelim *state, const char *name, void *pointer,
                             void (*finalise)(void *pointer)) {
    return made(&(Conversion){state, VARELIM_FOREIGN, .items = pointer, .name = name, finalise});
}

// Reading

// Fails with a type error: `name` is what was needed.
static void refuse_value(void *data) {
    const Conversion *given = data;
    Value value = given->value;
    const char *found = !value               ? "0, which is no value"
                        : is_object(value)   ? object_kind(value)->name
                        : is_pair(value)     ? "a list"
                        : is_function(value) ? "a function"
                                             : value_string(value);
    const char *needed =
        given->kind == VARELIM_FOREIGN ? string_format("a <%s>", given->name) : given->name;
    const char *host = entry_host_name(NULL);
    entry_fail(given->state, "type error",
               string_format("%s needs %s, not %s",
                             host ? string_format("`%s`", host) : "the program", needed, found));
}

static __attribute__((noinline)) int refused(Varelim *state, Value value, const char *needed) {
    entry_do(state, refuse_value, &(Conversion){state, .value = value, .name = needed});
    return 0;
}

int64_t varelim_to_integer(Varelim *state, VarelimValue value) {
    return LIKELY(is_integer(value)) ? as_integer(value) : refused(state, value, "an integer");
}

int varelim_to_boolean(Varelim *state, VarelimValue value) {
    return is_boolean(value) ? value == VALUE_TRUE : refused(state, value, "a boolean");
}

double varelim_to_float(Varelim *state, VarelimValue value) {
    return is_float(value) ? as_float(value) : refused(state, value, "a float");
}

uint32_t varelim_to_character(Varelim *state, VarelimValue value) {
    return is_kind(value, &character_kind) ? character_code(value)
                                           : (uint32_t)refused(state, value, "a character");
}

void *varelim_to_foreign(Varelim *state, VarelimValue value, const char *name) {
    if (foreign_name(value) && (!name || string_equal(foreign_name(value), name)))
        return foreign_pointer(value);
    entry_do(state, refuse_value,
             &(Conversion){state, VARELIM_FOREIGN, value, .name = name ?: "foreign"});
    return NULL;
}

static void read_text(void *data) {
    Conversion *given = data;
    Value value = given->value;
    Text text = {0};
    text_add(&text, "");
    if (given->kind == VARELIM_OTHER && value && given->state && given->state->speaks_scheme)
        scheme_write(&text, value, STYLE_WRITE);
    else if (given->kind == VARELIM_OTHER && value)
        value_print(&text, value);
    else if (is_kind(value, &string_kind))
        text_add_codes(&text, ((const String *)as_object(value))->points,
                       ((const String *)as_object(value))->length);
    else if (is_kind(value, &scheme_string_kind) || is_kind(value, &symbol_kind))
        scheme_write(&text, value, STYLE_DISPLAY);
    else if (varelim_kind(given->state, value) == VARELIM_DATA)
        text_add(&text, data_of(value)->constructor->name);
    else
        refuse_value(given);
    given->items = string_copy(text_string(&text), text.length);
    given->count = text.length;
}

static void read_items(void *data) {
    Conversion *given = data;
    Value value = given->value;
    const Value *items = NULL;
    if (is_kind(value, &vector_kind)) {
        items = ((const Array *)as_object(value))->items;
        given->count = ((const Array *)as_object(value))->length;
    } else if (data_of(value)) {
        items = data_of(value)->fields;
        given->count = data_of(value)->constructor->arity;
    } else if (proper_length(value) >= 0) {
        given->count = (size_t)proper_length(value);
    } else {
        refuse_value(given);
    }
    Value *copy = NEW_ARRAY(Value, given->count + 1);
    for (size_t i = 0; i < given->count; i++) {
        copy[i] = items ? items[i] : car(value);
        value = items ? value : cdr(value);
    }
    given->items = copy;
}

static const void *read_with(void (*read)(void *), Conversion *given, size_t *count) {
    bool ended = entry_do(given->state, read, given);
    if (count)
        *count = ended ? given->count : 0;
    return ended ? given->items : NULL;
}

const char *varelim_to_sized_string(Varelim *state, VarelimValue value, size_t *length) {
    return read_with(read_text, &(Conversion){state, .value = value, .name = "a string"}, length);
}

const char *varelim_to_string(Varelim *state, VarelimValue value) {
    return varelim_to_sized_string(state, value, NULL);
}

const char *varelim_show(Varelim *state, VarelimValue value) {
    return read_with(read_text, &(Conversion){state, VARELIM_OTHER, value, .name = "a value"},
                     NULL);
}

const VarelimValue *varelim_to_items(Varelim *state, VarelimValue value, size_t *count) {
    const char *needed = "a proper list, a vector, a tuple or data";
    return read_with(read_items, &(Conversion){state, .value = value, .name = needed}, count);
}

// Handles

static void keep(void *data) {
    Conversion *given = data;
    if (!given->state)
        fail(STATUS_INPUT, "the state is NULL");
    given->items = state_keep(given->state, given->value);
}

VarelimHandle *varelim_keep(Varelim *state, VarelimValue value) {
    return (VarelimHandle *)read_with(keep, &(Conversion){state, .value = value}, NULL);
}

VarelimValue varelim_kept(const VarelimHandle *handle) {
    return handle ? handle->value : 0;
}

// If the thread is refused, the value stays until its state is closed.
void varelim_release(VarelimHandle *handle) {
    if (handle && entry_lock(NULL)) {
        handle_unlink(handle);
        entry_unlock();
    }
}
