// What lifted code does to whole lists at run time: fill one from its front, and traverse one.
#pragma once

#include "core/runtime/host.h"
#include "core/runtime/primitives.h"
#include "variants/uncurried/function.h"

// A list that is being filled (filling.c) is known by its last pair. Nothing else can see it yet,
// so the tail of that pair holds an integer: the number of pairs before it. Each of those stands
// for a call that would be waiting on the stack, and every so often they are charged to its limit.
enum { PAIRS_BETWEEN_CHARGES = 4096 };

INLINE Value list_open(Value head) {
    return make_pair(head, make_integer(0));
}

// The tail of the pair that is to follow one with the tail `count`.
INLINE Value list_next_count(Value count) {
    return count + (make_integer(1) - make_integer(0));
}

INLINE bool list_is_due(Value count) {
    return (count & (make_integer(PAIRS_BETWEEN_CHARGES - 1) - 1)) == 0;
}

INLINE Value list_link(Value last, Value rest) {
    as_pair(last)->tail = rest;
    return rest;
}

#define FREE_PAIRS heap_free_lists[sizeof(Pair) / HEAP_GRANULE]

// Links a new pair to `last`, given that there is a free one. The free list is written last, so
// that in a loop the C compiler may keep it in a register.
INLINE Value list_take_pair(Value last, Value head, Value tail) {
    void **object = FREE_PAIRS;
    void *next = *object;
    COUNT_BY(bytes_allocated, sizeof(Pair));
    ((Pair *)object)->head = head;
    // Alone: gcc would pack both into a vector, from which the next turn is slow to read it back.
    ((volatile Pair *)object)->tail = tail;
    list_link(last, (Value)object + TAG_PAIR);
    FREE_PAIRS = next;
    return (Value)object + TAG_PAIR;
}

// list_append where the free list is empty, or a charge is due.
Value list_append_slowly(Value last, Value head) __attribute__((cold));

// `count` is the tail of the new pair. A loop that carries it does not wait to read the last one.
INLINE Value list_append(Value last, Value head, Value count) {
    if (UNLIKELY(!FREE_PAIRS || list_is_due(count)))
        return list_append_slowly(last, head);
    return list_take_pair(last, head, count);
}

// The innermost `cons` is the only one that could have failed.
INLINE Value list_finish(Value last, Value rest) {
    if (UNLIKELY(!is_list(rest)))
        error_type("cons", "a list", rest);
    return list_link(last, rest);
}

// `map`, `filter` and `fold` with all their operands, for a function that takes its arguments at
// once and whose body runs `run`. They do what those of core/runtime/higher_order.h do. But nothing
// here can be resumed twice, so a list is made in order and not reversed.

INLINE Value list_visit(NodeCode run, Value function, Value item) {
    COUNT(applications);
    return run(function_body(function), item, unused(), unused(), unused(), function);
}

INLINE Value list_map(NodeCode run, Value function, Value list) {
    COUNT_BY(applications, 2);
    if (UNLIKELY(!is_list(list)))
        error_type("map", "a list", list);
    if (list == VALUE_NIL)
        return list;
    Value first = make_pair(list_visit(run, function, as_pair(list)->head), VALUE_NIL);
    for (Value last = first; (list = as_pair(list)->tail) != VALUE_NIL;)
        last =
            list_link(last, make_pair(list_visit(run, function, as_pair(list)->head), VALUE_NIL));
    return first;
}

INLINE Value list_filter(NodeCode run, Value function, Value list) {
    COUNT_BY(applications, 2);
    if (UNLIKELY(!is_list(list)))
        error_type("filter", "a list", list);
    Value first = VALUE_NIL;
    for (Value last = VALUE_NIL; list != VALUE_NIL; list = as_pair(list)->tail) {
        Value verdict = list_visit(run, function, as_pair(list)->head);
        if (verdict == VALUE_FALSE)
            continue;
        if (UNLIKELY(verdict != VALUE_TRUE))
            error_type("filter", "a boolean from its test", verdict);
        Value pair = make_pair(as_pair(list)->head, VALUE_NIL);
        last = last == VALUE_NIL ? (first = pair) : list_link(last, pair);
    }
    return first;
}

INLINE Value list_fold(NodeCode run, Value function, Value result, Value list) {
    COUNT_BY(applications, 3);
    if (UNLIKELY(!is_list(list)))
        error_type("fold", "a list", list);
    for (; list != VALUE_NIL; list = as_pair(list)->tail) {
        COUNT_BY(applications, 2);
        result =
            run(function_body(function), result, as_pair(list)->head, unused(), unused(), function);
    }
    return result;
}

// The same for any value as the function. Only `fold` reads `start`.
Value list_traverse(HostId host, Value function, Value start, Value list);

// How many arguments the function of a traversal receives.
INLINE size_t traversal_arity(HostId host) {
    return host == HOST_FOLD ? 2 : 1;
}
