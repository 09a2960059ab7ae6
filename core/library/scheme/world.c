#include "core/library/scheme/world.h"

#include <string.h>
#include <time.h>
#include <unistd.h>

#include "core/library/scheme/primitive.h"

enum { MOST_NOTED_BYTES = 32 << 20, BYTES_OF_A_NOTE = 256 };

SchemeWorld scheme_world;

static struct {
    VECTOR(Value) answers;
    size_t bytes;
    size_t replayed;
} notes;

void world_begin(void) {
    if (!scheme_world.replays)
        notes = (__typeof__(notes)){0};
    notes.replayed = 0;
}

Value world_ask(Value (*act)(const void *subject), const void *subject) {
    if (scheme_world.replays) {
        if (notes.replayed == notes.answers.count)
            fail(STATUS_MEMORY, "out of memory: the run has read too much to be repeated");
        return notes.answers.items[notes.replayed++];
    }
    Value answer = act(subject);
    notes.bytes += BYTES_OF_A_NOTE;
    if (is_kind(answer, &bytevector_kind))
        notes.bytes += ((const Bytevector *)as_object(answer))->length;
    if (notes.bytes <= MOST_NOTED_BYTES)
        vector_push(&notes.answers, answer);
    return answer;
}

void world_require_open(const char *operation, const char *category) {
    if (scheme_world.is_closed)
        raise_error(category, VALUE_NIL, "`%s` is not allowed here", operation);
}

static Value read_clock(const void *clock) {
    struct timespec now;
    clock_gettime(*(const clockid_t *)clock, &now);
    return make_integer(now.tv_sec * 1000000 + now.tv_nsec / 1000);
}

// In microseconds: since 1970 if the operand is true, and otherwise on a clock that is never set.
PRIMITIVE(clock, "%clock", 1, HOST_EFFECT) {
    return world_ask(read_clock,
                     &(clockid_t){operands[0] == VALUE_TRUE ? CLOCK_REALTIME : CLOCK_MONOTONIC});
}

PRIMITIVE(command_line, "%command-line", 1, HOST_STATEFUL) {
    const Strings *words = &scheme_world.command_line;
    Value list = words->count > 0 ? VALUE_NIL : LIST(scheme_string_of(""));
    for (size_t i = words->count; i-- > 0;)
        list = make_pair(scheme_string_of(words->items[i]), list);
    return list;
}

// Pairs of a name and a value.
PRIMITIVE(environment, "%environment", 1, HOST_STATEFUL) {
    Value list = VALUE_NIL;
    for (char **entry = environ; !scheme_world.is_closed && *entry; entry++) {
        size_t length = strcspn(*entry, "=");
        Value value = scheme_string_of(*entry + length + ((*entry)[length] == '='));
        list = make_pair(make_pair(scheme_string_from_utf8(*entry, length), value), list);
    }
    return list;
}

PRIMITIVE(exit_code, "%exit-code", 1, HOST_STATEFUL) {
    if (scheme_world.denies_exit)
        raise_error("error", VALUE_NIL, "`exit` is not allowed here");
    if (is_integer(operands[0]))
        return make_integer(as_integer(operands[0]) & UINT8_MAX);
    return make_integer(operands[0] == VALUE_FALSE);
}
