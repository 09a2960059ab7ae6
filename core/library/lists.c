// Lists, beyond `cons`, `head`, `tail` and `null`.
#include "core/runtime/library.h"

static Value require_list(const Host *host, Value list) {
    if (!is_list(list))
        error_type(host->name, "a list", list);
    return list;
}

HOST_FUNCTION(length, "length", 1, "[a] -> int", HOST_PURE, "The number of items") {
    int64_t count = 0;
    for (Value list = require_list(host, operands[0]); is_pair(list); list = as_pair(list)->tail)
        count++;
    return make_integer(count);
}

HOST_FUNCTION(append, "append", 2, "[a] -> [a] -> [a]", HOST_PURE,
              "The items of the first list, then those of the second") {
    Value list = require_list(host, operands[0]);
    Value rest = require_list(host, operands[1]);
    Value whole = rest;
    for (Value *end = &whole; is_pair(list); list = as_pair(list)->tail) {
        *end = make_pair(as_pair(list)->head, rest);
        end = &as_pair(*end)->tail;
    }
    return whole;
}

HOST_FUNCTION(reverse, "reverse", 1, "[a] -> [a]", HOST_PURE, "The items, last first") {
    Value reversed = VALUE_NIL;
    for (Value list = require_list(host, operands[0]); is_pair(list); list = as_pair(list)->tail)
        reversed = make_pair(as_pair(list)->head, reversed);
    return reversed;
}
