#include "core/syntax/effects.h"

#include "core/runtime/library.h"

const Term *term_effect(const Term *term) {
    const Host *host = term->kind == TERM_CONSTANT ? any_host_of(term->constant) : NULL;
    if (term->kind == TERM_GET || term->kind == TERM_SET || term->kind == TERM_ESCAPE ||
        (host && host->flags & HOST_EFFECT))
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
    if (effect->kind == TERM_ESCAPE)
        return "`escape`";
    return string_format("`%s`", ((const Host *)effect->constant)->name);
}
