#include "harness/check/terms/type.h"

#include <ctype.h>
#include <string.h>

#include "core/support/map.h"
#include "core/support/name.h"

// What follows the type that starts at `type`.
static const char *skip(const char *type) {
    for (int missing = 1; missing > 0; type++)
        missing += *type == '>' || *type == 'P' ? 1 : *type == 'L' || *type == 'V' ? 0 : -1;
    return type;
}

Type type_function(Type parameter, Type result) {
    Text type = {0};
    text_add_char(&type, '>');
    text_add(&type, parameter);
    text_add(&type, result);
    return text_string(&type);
}

Type type_parameter(Type function) {
    return string_copy(function + 1, (size_t)(type_result(function) - function - 1));
}

Type type_result(Type function) {
    return skip(function + 1);
}

Type type_random(Random *random) {
    static const Type types[] = {"i",  "i",  "i",   "i",   "i",     "i",     "b",    "b",
                                 "Li", "Li", ">ii", ">ii", ">i>ii", ">>iii", "L>ii", ">ib"};
    size_t drawn = random_below(random, LENGTH(types) + 4);
    Strings objects = drawn < LENGTH(types) ? (Strings){0} : type_objects();
    return objects.count ? objects.items[random_below(random, objects.count)]
                         : types[drawn % LENGTH(types)];
}

static Strings object_names;

static char letter_of(const char *word) {
    if (!word[1])
        return (char)('A' + (unsigned)(word[0] - 'a') % 3);
    if (string_equal(word, "int") || string_equal(word, "bool"))
        return word[0];
    if (strings_find(&object_names, word) < 0)
        vector_push(&object_names, word);
    return (char)(0x80 | strings_find(&object_names, word));
}

static bool take(const char **at, const char *token) {
    *at += strspn(*at, " ");
    bool found = string_starts_with(*at, token);
    *at += found ? strlen(token) : 0;
    return found;
}

static Type read_type(const char **at);

// atom = "[" type "]" | "(" type ")" | word. NULL if none starts here.
static Type read_atom(const char **at) {
    bool is_list = take(at, "[");
    if (is_list || take(at, "(")) {
        Type inner = read_type(at);
        take(at, is_list ? "]" : ")");
        return is_list ? string_format("L%s", inner) : inner;
    }
    const char *start = *at;
    while (isalnum((unsigned char)**at) || **at == '_')
        ++*at;
    if (*at == start)
        return NULL;
    return string_format("%c", letter_of(string_copy(start, (size_t)(*at - start))));
}

// type = atom+ ("->" type)?. The parameters of a named type play no part, except in `vector a`.
static Type read_type(const char **at) {
    bool is_vector = take(at, "vector ");
    Type type = read_atom(at) ?: "A";
    if (is_vector)
        type = string_format("V%s", type);
    while (read_atom(at))
        continue;
    return take(at, "->") ? type_function(type, read_type(at)) : type;
}

Type type_named(const char *written) {
    static Map known;
    Name key = name_of(written);
    if (!map_get(&known, key))
        map_put(&known, key, (intptr_t)read_type(&written));
    return (Type)map_get(&known, key);
}

Type type_of_host(const Host *host) {
    return host->flags & HOST_INTERNAL && !host->body ? NULL : type_named(host->signature);
}

Hosts type_library(void) {
    static Hosts library;
    if (library.count > 0)
        return library;
    Hosts rows = library_rows();
    for (size_t i = 0; i < rows.count; i++)
        if (rows.items[i]->body && !(rows.items[i]->flags & HOST_INTERNAL))
            vector_push(&library, rows.items[i]);
    return library;
}

Strings type_objects(void) {
    static Strings types;
    if (types.count > 0)
        return types;
    vector_push(&types, type_named("data"));
    vector_push(&types, "Vi");
    vector_push(&types, "Pib");
    Hosts library = type_library();
    for (size_t i = 0; i < library.count; i++)
        for (Type part = type_of_host(library.items[i]); *part; part++)
            if (*part & 0x80)
                strings_add_once(&types, string_copy(part, 1));
    return types;
}

static bool is_unknown(char letter) {
    return letter >= 'A' && letter <= 'C';
}

static bool match(Type signature, Type wanted, Type *chosen) {
    for (; *signature; signature++) {
        if (!is_unknown(*signature)) {
            if (*signature != *wanted++)
                return false;
            continue;
        }
        Type part = string_copy(wanted, (size_t)(skip(wanted) - wanted));
        Type *earlier = &chosen[*signature - 'A'];
        if (*earlier && !string_equal(*earlier, part))
            return false;
        *earlier = part;
        wanted += strlen(part);
    }
    return true;
}

Type type_instance(Type signature, int count, Type wanted, Random *random) {
    Type result = signature;
    for (; count > 0; count--) {
        if (*result != '>')
            return NULL;
        result = type_result(result);
    }
    Type chosen[3] = {0};
    if (!match(result, wanted, chosen))
        return NULL;
    Text instance = {0};
    for (; *signature; signature++) {
        if (!is_unknown(*signature)) {
            text_add_char(&instance, *signature);
            continue;
        }
        Type *type = &chosen[*signature - 'A'];
        if (!*type)
            *type = type_random(random);
        text_add(&instance, *type);
    }
    return text_string(&instance);
}
