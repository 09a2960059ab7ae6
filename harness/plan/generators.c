#include "harness/plan/generators.h"

#include <inttypes.h>

#include "core/base/limits.h"
#include "core/support/text.h"

enum { LOOP_BINDINGS = 1000000 }; // that a loop makes in all its turns, and so its largest size

// \x1 ... xn. xn ... x1: the family on which bracket abstraction is classically measured.
static const char *nested_lambdas(int64_t size) {
    enum { DEEPEST = 1000000 };
    if (size < 1 || size > DEEPEST)
        fail(STATUS_INPUT, "nested-lambdas needs a size from 1 to %d, not %" PRId64, DEEPEST, size);
    Text text = {0};
    text_add(&text, "\\");
    for (int64_t i = 1; i <= size; i++)
        text_format(&text, "x%" PRId64 "%s", i, i < size ? " " : ".");
    for (int64_t i = size; i >= 1; i--)
        text_format(&text, " x%" PRId64, i);
    return text_string(&text);
}

static int64_t turns_of(int64_t size) {
    if (size < 2 || size > LOOP_BINDINGS)
        fail(STATUS_INPUT, "a loop needs a size from 2 to %d, not %" PRId64, LOOP_BINDINGS, size);
    return LOOP_BINDINGS / size;
}

// Each local is made from the one before it, and all are in use until the end of the turn.
static const char *loop_locals(int64_t size) {
    int64_t turns = turns_of(size);
    Text text = {0};
    text_add(&text, "let rec loop i v0 = if i == 0 then v0 else\n");
    for (int64_t i = 1; i <= size; i++)
        text_format(&text, "let v%" PRId64 " = v%" PRId64 " + i in\n", i, i - 1);
    text_add(&text, "loop (i - 1) ((v1");
    for (int64_t i = 2; i <= size; i++)
        text_format(&text, " + v%" PRId64, i);
    text_format(&text, ") %% 1000003) in \\size. loop %" PRId64 " 0", turns);
    return text_string(&text);
}

// Besides its counter, each parameter becomes one more than the next, and the last the first.
static const char *loop_parameters(int64_t size) {
    int64_t turns = turns_of(size);
    Text text = {0};
    text_add(&text, "let rec loop i");
    for (int64_t i = 1; i < size; i++)
        text_format(&text, " v%" PRId64, i);
    text_add(&text, " = if i == 0 then v1 else loop (i - 1)");
    for (int64_t i = 1; i < size; i++)
        text_format(&text, " (v%" PRId64 " + 1)", i % (size - 1) + 1);
    text_format(&text, "\nin \\size. loop %" PRId64, turns);
    for (int64_t i = 1; i < size; i++)
        text_format(&text, " %" PRId64, i);
    return text_string(&text);
}

const char *(*const generators[])(int64_t size) = {nested_lambdas, loop_locals, loop_parameters};
