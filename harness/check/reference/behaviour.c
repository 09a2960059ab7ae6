#include "harness/check/reference/behaviour.h"

#include "core/support/text.h"
#include "core/support/vector.h"

enum { LINES_SHOWN = 20 };

bool behaviour_equal(const Behaviour *left, const Behaviour *right) {
    return left->status == right->status && string_equal(left->result, right->result) &&
           string_equal(left->output, right->output);
}

bool behaviour_is_type_error(const Behaviour *behaviour) {
    return behaviour->status == STATUS_ERROR &&
           string_starts_with(behaviour->result, "type error:");
}

const char *behaviour_describe(const Behaviour *behaviour) {
    if (!behaviour->output)
        return behaviour->result;
    Strings lines = strings_split(behaviour->output, '\n');
    lines.count--;
    if (lines.count > LINES_SHOWN) {
        lines.count = LINES_SHOWN;
        vector_push(&lines, "more");
    }
    const char *verb = behaviour->status == STATUS_OK        ? "gives "
                       : behaviour->status == STATUS_TIMEOUT ? ""
                                                             : "fails: ";
    return string_format("prints %s and %s%s",
                         lines.count ? strings_join(&lines, " then ") : "nothing", verb,
                         behaviour->result);
}
