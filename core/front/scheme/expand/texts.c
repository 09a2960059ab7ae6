#include "core/front/scheme/expand/texts.h"

#include "core/syntax/reading.h"

// scheme.mk makes these.
static const char definitions[] = {
#include <scheme_definitions.inc>
};
static const char libraries[] = {
#include <scheme_libraries.inc>
};

const char *built_in_text(BuiltInText which) {
    return which == TEXT_DEFINITIONS ? definitions : libraries;
}

static void fail_in_prelude(const Reader *reader, size_t offset, const char *message) {
    fail(STATUS_INPUT, "in the prelude, %s: %.60s", message, reader->port->bytes + offset);
}

Reader text_reader(BuiltInText which, size_t start) {
    size_t size = which == TEXT_DEFINITIONS ? sizeof definitions : sizeof libraries;
    return (Reader){port_on_bytes(built_in_text(which), start, size - 1), fail_in_prelude,
                    .base = OFFSET_NOWHERE};
}
