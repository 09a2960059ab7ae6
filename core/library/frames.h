// Frames: the vectors in which `variables placed` keeps what has no register. `frame2 size a b` is
// a new one that starts with a and b, `frame_fill s i v` sets an item and gives s, and `vector_get`
// reads.
#pragma once

#include "core/library/vectors.h"

enum { WIDEST_FRAME = 6 };

extern const Host library_vector_get, library_frame_fill;

// The row `frameN`, for N from 2 to WIDEST_FRAME.
const Host *frame_maker(size_t count);

bool is_frame_row(const Host *row);

// The same rows, for generated C to do in place, as in_place_frame2(size, a, b) and so on.

// With room for `count` items at least. Any further are `[]`.
Array *frame_with_room(Value size, size_t count);

INLINE Value frame_of(size_t count, Value size, Value a, Value b, Value c, Value d, Value e,
                      Value f) {
    Array *frame;
    if (size == make_integer((int64_t)count)) {
        frame = heap_alloc(sizeof *frame + count * sizeof(Value));
        *frame = (Array){&vector_kind, count};
    } else {
        frame = frame_with_room(size, count);
    }
    const Value items[WIDEST_FRAME] = {a, b, c, d, e, f};
#pragma GCC unroll 6
    for (size_t i = 0; i < count; i++)
        frame->items[i] = items[i];
    return make_object(frame);
}

#define in_place_frame2(...) frame_of(2, __VA_ARGS__, 0, 0, 0, 0)
#define in_place_frame3(...) frame_of(3, __VA_ARGS__, 0, 0, 0)
#define in_place_frame4(...) frame_of(4, __VA_ARGS__, 0, 0)
#define in_place_frame5(...) frame_of(5, __VA_ARGS__, 0)
#define in_place_frame6(...) frame_of(6, __VA_ARGS__)

INLINE Value in_place_frame_fill(Value frame, Value index, Value item) {
    Array *vector = require_vector("frame_fill", frame);
    vector->items[require_index("frame_fill", index, vector->length)] = item;
    return frame;
}
