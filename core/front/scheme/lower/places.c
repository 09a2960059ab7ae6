#include "core/front/scheme/lower/places.h"

#include <ctype.h>

static Name stem_of(Value symbol, const char *suffix) {
    enum { LONGEST = 60 };
    const char *name = symbol_name(symbol);
    Text stem = {0};
    if (!isalpha((unsigned char)*name))
        text_add_char(&stem, '_');
    for (; *name && stem.length < LONGEST; name++)
        text_add_char(&stem, isalnum((unsigned char)*name) ? *name : '_');
    text_add(&stem, suffix);
    return name_of(text_string(&stem));
}

static Name unique_name(Map *counts_so_far, Name stem) {
    intptr_t count = map_get(counts_so_far, stem) + 1;
    map_put(counts_so_far, stem, count);
    return count == 1 ? stem : name_of(string_format("%s'%td", stem, count));
}

Name local_name(PlaceNames *names, Name stem) {
    vector_push(&names->stems, stem);
    return unique_name(&names->locals, stem);
}

void leave_scope(PlaceNames *names, size_t stem_count) {
    while (names->stems.count > stem_count) {
        Name stem = names->stems.items[--names->stems.count];
        map_put(&names->locals, stem, map_get(&names->locals, stem) - 1);
    }
}

Place new_place(PlaceNames *names, const Variable *variable, const char *suffix) {
    Name stem = stem_of(variable->symbol, suffix);
    if (!variable->is_global)
        return (Place){.name = local_name(names, stem)};
    return (Place){store_reference(unique_name(&names->globals, stem))};
}

const Term *read_place(Place place, uint32_t offset) {
    return term_located(place.reference ? term_get(place.reference) : term_variable(place.name),
                        offset);
}

void fill_place(Block *block, Place place, const Term *value) {
    if (place.reference)
        block_do(block, term_located(term_set(place.reference, value), value->offset));
    else
        vector_push(block, (Step){place.name, value});
}
