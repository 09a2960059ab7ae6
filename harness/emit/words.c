#include "harness/emit/words.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/library/data.h"
#include "core/library/floats.h"
#include "core/library/strings.h"
#include "core/runtime/store.h"
#include "core/support/map.h"

// As in an address on the web, so that a word has no space, colon or NUL.
static void add_escaped(Text *out, const char *bytes, size_t length) {
    for (const char *at = bytes; at < bytes + length; at++) {
        if (*at > ' ' && *at <= '~' && !strchr("%+:", *at))
            text_add_char(out, *at);
        else
            text_add_bytes(out,
                           (char[]){'%', "0123456789ABCDEF"[(unsigned char)*at >> 4],
                                    "0123456789ABCDEF"[*at & 15]},
                           3);
    }
}

static const char *string_word(const String *string) {
    Text bytes = {0};
    for (size_t i = 0; i < string->length; i++)
        text_add_code_point(&bytes, string->points[i]);
    Text word = {0};
    text_add(&word, "string:");
    add_escaped(&word, text_string(&bytes), bytes.length);
    return text_string(&word);
}

static const char *constructor_word(const char *kind, const Constructor *constructor) {
    Text word = {0};
    text_format(&word, "%s:%zu:%zu:", kind, constructor->serial, constructor->arity);
    if (constructor->name)
        add_escaped(&word, constructor->name, strlen(constructor->name));
    text_add_char(&word, ':');
    add_escaped(&word, constructor->kind.name, strlen(constructor->kind.name));
    return text_string(&word);
}

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names for the ends of the library.
extern const Host *const __start_varelim_library[], *const __stop_varelim_library[];

// A user's function may have taken the name of one of ours.
static bool is_ours(const Host *host) {
    for (const Host *const *row = __start_varelim_library; row < __stop_varelim_library; row++)
        if (*row == host)
            return true;
    return false;
}

// The host's source is the only list of what it has.
static bool has_function(const Language *language, const Host *host) {
    static Map sources;
    if (!map_get(&sources, language))
        map_put(&sources, language, (intptr_t)language_fixed_part(language, language->library));
    return strstr((const char *)map_get(&sources, language),
                  string_format("%s \"%s\" ->", language->library_case, host->name));
}

static const char *function_word(const Language *language, const Host *host) {
    int fields = host->arity - 1;
    if (host->flags & HOST_INTERNAL && string_equal(host->name, string_format("new%d", fields)))
        return string_format("new:%d", fields);
    return is_ours(host) && has_function(language, host) ? string_format("fn:%s", host->name)
                                                         : NULL;
}

static const char *object_word(Value object) {
    if (is_float(object))
        return string_format("float:%s", value_string(object));
    if (is_kind(object, &string_kind))
        return string_word(as_object(object));
    if (constructor_of_tag(object))
        return constructor_word("tag", constructor_of_tag(object));
    const Data *data = data_of(object);
    return data && data->constructor->arity == 0 ? constructor_word("only", data->constructor)
                                                 : NULL;
}

static const char *word_if_any(const Language *language, Value constant) {
    if (host_of(constant))
        return host_of(constant)->name;
    if (library_function_of(constant))
        return function_word(language, library_function_of(constant));
    if (store_getter_target(constant))
        return string_format("GET:%s", store_getter_target(constant)->name);
    if (store_setter_target(constant))
        return string_format("SET:%s", store_setter_target(constant)->name);
    if (is_object(constant))
        return object_word(constant);
    return is_function(constant) || is_pair(constant) ? NULL : value_string(constant);
}

static const char *refusal_of(const Language *language, Value constant) {
    if (library_function_of(constant))
        return string_format("the host %s lacks the function `%s`: leave out `:host=`",
                             language->name, library_function_of(constant)->name);
    return string_format("the host %s cannot take %s as a constant: leave out `:host=`",
                         language->name,
                         is_object(constant) ? object_kind(constant)->name
                         : is_pair(constant) ? "a pair"
                                             : "a function of C");
}

const char *constant_word(const Language *language, Value constant) {
    const char *word = word_if_any(language, constant);
    if (!word)
        fail(STATUS_INPUT, "%s", refusal_of(language, constant));
    return word;
}

const char *constants_refusal(const Language *language, const Term *term) {
    if (term->kind == TERM_CONSTANT && !word_if_any(language, term->constant))
        return refusal_of(language, term->constant);
    const char *refusal = NULL;
    for (size_t i = 0; i < term_child_count(term) && !refusal; i++)
        refusal = constants_refusal(language, term_child(term, i));
    return refusal;
}
