#include "harness/profile/functions.h"

#include <ctype.h>
#include <string.h>

#include "core/runtime/library.h"

// A definition has its name within so many bytes of its abstraction.
enum { NAME_DISTANCE = 200 };

static Name name_in_application(const Term *function) {
    if (function->kind == TERM_LAMBDA)
        return function->lambda.parameter;
    if (function->kind == TERM_CONSTANT && store_setter_target(function->constant))
        return store_setter_target(function->constant)->name;
    const Host *host = term_host_call(function, 1);
    bool ties = host && host->id == HOST_TIE && function->apply.argument->kind == TERM_VARIABLE;
    return ties ? function->apply.argument->variable.name : NULL;
}

Name function_name_given(const Term *parent, size_t position) {
    switch (parent->kind) {
    case TERM_APPLY:
        return position == 1 ? name_in_application(parent->apply.function) : NULL;
    case TERM_LET:
        return position == 0 ? parent->let.name : NULL;
    case TERM_LETREC:
        return position < parent->letrec.count ? parent->letrec.bindings[position].name : NULL;
    case TERM_SET:
        return parent->set.reference->name;
    default:
        return NULL;
    }
}

bool function_name_passes(const Term *parent, size_t position) {
    const Term *head = parent;
    while (head->kind == TERM_APPLY)
        head = head->apply.function;
    const Host *host = head->kind == TERM_CONSTANT ? any_host_of(head->constant) : NULL;
    return position == 1 && host && host->flags & HOST_INTERNAL;
}

// Lowering turns what is no letter or digit into `_`, and may add `_` before and `'2` after.
static bool lowers_to(const char *word, size_t length, const char *name) {
    name += !isalpha((unsigned char)*word) && *name == '_';
    if (strcspn(name, "'") != length)
        return false;
    for (size_t i = 0; i < length; i++)
        if (tolower((unsigned char)name[i]) !=
            (isalnum((unsigned char)word[i]) ? tolower((unsigned char)word[i]) : '_'))
            return false;
    return true;
}

const char *function_spelling(const Source *source, size_t offset, Name name) {
    static const char delimiters[] = " \t\r\n()[]'\";";
    size_t at = offset > NAME_DISTANCE ? offset - NAME_DISTANCE : 0;
    for (; at < offset + NAME_DISTANCE && at < source->length; at++) {
        size_t length = strcspn(source->text + at, delimiters);
        if (length > 0 && lowers_to(source->text + at, length, name))
            return string_copy(source->text + at, length);
        at += length;
    }
    return NULL;
}
