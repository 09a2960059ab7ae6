#include "core/library/frames.h"

Array *frame_with_room(Value size, size_t count) {
    if (!is_integer(size) || as_integer(size) < (int64_t)count)
        error_type("frame", "a size that holds its items", size);
    return as_object(make_vector((size_t)as_integer(size), VALUE_NIL));
}

#define MAKER(count, types)                                                                    \
    HOST_FUNCTION(frame##count, "frame" #count, (count) + 1, "int -> " types " -> vector z",   \
                  HOST_INTERNAL | HOST_STATEFUL, "A new frame, from its size and its start") { \
        Array *frame = frame_with_room(operands[0], count);                                    \
        for (size_t i = 0; i < (count); i++)                                                   \
            frame->items[i] = operands[1 + i];                                                 \
        return make_object(frame);                                                             \
    }

MAKER(2, "a -> b")
MAKER(3, "a -> b -> c")
MAKER(4, "a -> b -> c -> d")
MAKER(5, "a -> b -> c -> d -> e")
MAKER(6, "a -> b -> c -> d -> e -> f")

const Host *frame_maker(size_t count) {
    static const Host *const makers[] = {&library_frame2, &library_frame3, &library_frame4,
                                         &library_frame5, &library_frame6};
    return makers[count - 2];
}

bool is_frame_row(const Host *row) {
    bool is_maker = row->arity > 2 && row->arity <= 1 + WIDEST_FRAME &&
                    row == frame_maker((size_t)row->arity - 1);
    return is_maker || row == &library_frame_fill;
}

HOST_FUNCTION(frame_fill, "frame_fill", 3, "vector a -> int -> a -> vector a",
              HOST_INTERNAL | HOST_EFFECT, "Puts an item in a frame, and yields the frame") {
    return in_place_frame_fill(operands[0], operands[1], operands[2]);
}
