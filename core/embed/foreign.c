#include "core/embed/foreign.h"

#include <stdlib.h>

#include "core/base/weak.h"
#include "core/runtime/object.h"

typedef struct {
    Kind kind;
    Name name;
} ForeignKind;

typedef struct {
    const Kind *kind;
    void *pointer;
} Foreign;

// From malloc. The collector's own finalisers would run in whichever thread allocates next.
typedef struct Finaliser {
    void *object; // weak
    void *pointer;
    void (*finalise)(void *);
    const Varelim *state;
    struct Finaliser *next;
} Finaliser;

static Finaliser *finalisers;
static uint64_t collections_seen;
static bool some_abandoned;
bool foreign_any;

static void print_foreign(Printing *printing, Value value, bool as_operand) {
    (void)as_operand;
    text_format(printing_text(printing), "<%s>", foreign_name(value));
}

const char *foreign_name(Value value) {
    bool is_foreign = is_object(value) && object_kind(value)->print == print_foreign;
    return is_foreign ? ((const ForeignKind *)object_kind(value))->name : NULL;
}

void *foreign_pointer(Value value) {
    return ((const Foreign *)as_object(value))->pointer;
}

static const Kind *kind_named(Name name) {
    static Map kinds;
    if (!map_get(&kinds, name)) {
        Kind kind = {string_format("a <%s>", name), print_foreign, .family = &kinds};
        map_put(&kinds, name, (intptr_t)NEW(ForeignKind, kind, name));
    }
    return (const Kind *)map_get(&kinds, name);
}

Value foreign_new(Varelim *state, const char *name, void *pointer, void (*finalise)(void *)) {
    limits_hold();
    Foreign *foreign = NEW(Foreign, kind_named(name_of(name)), pointer);
    Finaliser *finaliser = finalise ? malloc(sizeof *finaliser) : NULL;
    if (finalise && !finaliser)
        fail(STATUS_MEMORY, "out of memory: the system refuses room for a finaliser");
    if (finaliser) {
        *finaliser = (Finaliser){foreign, pointer, finalise, state, finalisers};
        finalisers = finaliser;
        foreign_any = true;
        weak_watch(&finaliser->object);
        foreign_finalise_lost(); // a script may make many, and never return
    }
    limits_release();
    return make_object(foreign);
}

void foreign_finalise_lost(void) {
    if (collections_seen == heap_usage().collections && !some_abandoned)
        return;
    collections_seen = heap_usage().collections;
    some_abandoned = false;
    for (Finaliser **link = &finalisers; *link;) {
        Finaliser *finaliser = *link;
        if (finaliser->object) {
            link = &finaliser->next;
            continue;
        }
        *link = finaliser->next;
        finaliser->finalise(finaliser->pointer);
        free(finaliser);
    }
    foreign_any = finalisers;
}

void foreign_abandon(void *state) {
    for (Finaliser *finaliser = finalisers; finaliser; finaliser = finaliser->next)
        if (finaliser->state == state) {
            weak_forget(&finaliser->object);
            finaliser->object = NULL;
            some_abandoned = true;
        }
}
