#include "harness/check/terms/type.h"

#include <string.h>

// What follows the type that starts at `type`.
static const char *skip(const char *type) {
    for (int missing = 1; missing > 0; type++)
        missing += *type == '>' ? 1 : *type == 'L' ? 0 : -1;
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
    return types[random_below(random, LENGTH(types))];
}

Type type_of_host(HostId host) {
    static const Type signatures[HOST_COUNT] = {
        [HOST_NOT] = ">bb",           [HOST_HEAD] = ">LAA",
        [HOST_TAIL] = ">LALA",        [HOST_NULL] = ">LAb",
        [HOST_PRINT] = ">AA",         [HOST_ADD] = ">i>ii",
        [HOST_SUBTRACT] = ">i>ii",    [HOST_MULTIPLY] = ">i>ii",
        [HOST_DIVIDE] = ">i>ii",      [HOST_REMAINDER] = ">i>ii",
        [HOST_EQUAL] = ">A>Ab",       [HOST_UNEQUAL] = ">A>Ab",
        [HOST_LESS] = ">i>ib",        [HOST_LESS_EQUAL] = ">i>ib",
        [HOST_GREATER] = ">i>ib",     [HOST_GREATER_EQUAL] = ">i>ib",
        [HOST_CONS] = ">A>LALA",      [HOST_COMPOSE] = ">>BC>>AB>AC",
        [HOST_MAP] = ">>AB>LALB",     [HOST_FILTER] = ">>Ab>LALA",
        [HOST_FOLD] = ">>A>BA>A>LBA",
    };
    return signatures[host];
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
