#include "variants/lifting/lifted/lists.h"

#include "core/base/stack.h"

// The least that a call takes: its return address and the head.
enum { FRAME_BYTES = 2 * sizeof(Value) };

Value list_append_slowly(Value last, Value head) {
    Value count = list_next_count(as_pair(last)->tail);
    if (list_is_due(count))
        stack_require((size_t)as_integer(count) * FRAME_BYTES);
    return list_link(last, make_pair(head, count));
}

Value list_traverse(HostId host, Value function, Value start, Value list) {
    if (!is_closure_of(function, function_codes[traversal_arity(host)])) {
        Value waiting = apply(host_value(host), function);
        return apply(host == HOST_FOLD ? apply(waiting, start) : waiting, list);
    }
    NodeCode run = *(const NodeCode *)function_body(function);
    if (host == HOST_FOLD)
        return list_fold(run, function, start, list);
    return host == HOST_MAP ? list_map(run, function, list) : list_filter(run, function, list);
}
