#include "core/syntax/effects.h"

const Term *term_effect(const Term *term) {
    if (term->kind == TERM_GET || term->kind == TERM_SET || term->kind == TERM_ESCAPE ||
        (term->kind == TERM_CONSTANT && term->constant == host_value(HOST_PRINT)))
        return term;
    for (size_t i = 0; i < term_child_count(term); i++) {
        const Term *effect = term_effect(term_child(term, i));
        if (effect)
            return effect;
    }
    return NULL;
}

const char *effect_describe(const Term *effect) {
    if (effect->kind == TERM_GET || effect->kind == TERM_SET)
        return string_format("the reference `%s`", effect->get.reference->name);
    return effect->kind == TERM_ESCAPE ? "`escape`" : "`print`";
}
