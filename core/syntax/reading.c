#include "core/syntax/reading.h"

const Source *source_holding(const Sources *sources, size_t *offset) {
    for (size_t i = 0; *offset != OFFSET_NOWHERE && i < sources->count; i++) {
        if (*offset <= sources->items[i]->length)
            return sources->items[i];
        *offset -= sources->items[i]->length + 1;
    }
    return NULL;
}

size_t sources_end(const Sources *sources) {
    size_t end = 0;
    for (size_t i = 0; i < sources->count; i++)
        end += sources->items[i]->length + 1;
    return end;
}
