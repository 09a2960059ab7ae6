#include "harness/prove/path.h"

#include "core/runtime/object.h"

bool path_fork(Path *path) {
    if (path->asked == path->answers->count)
        vector_push(path->answers, false);
    return path->answers->items[path->asked++];
}

bool answers_advance(Answers *answers) {
    while (answers->count > 0 && answers->items[answers->count - 1])
        answers->count--;
    if (answers->count > 0)
        answers->items[answers->count - 1] = true;
    return answers->count > 0;
}

static Symbolic *share(Path *path, Symbolic wanted) {
    for (size_t i = 0; wanted.form != FORM_UNKNOWN && i < path->shared.count; i++) {
        Symbolic *known = path->shared.items[i];
        if (known->form == wanted.form && known->constant == wanted.constant &&
            known->host == wanted.host && known->left == wanted.left &&
            known->right == wanted.right && known->library == wanted.library)
            return known;
    }
    Symbolic *made = NEW_ARRAY(Symbolic, 1);
    *made = wanted;
    made->number = path->shared.count;
    vector_push(&path->shared, made);
    return made;
}

Symbolic *path_constant(Path *path, Value constant) {
    unsigned kind = is_integer(constant)     ? KIND_INTEGER
                    : is_object(constant)    ? KIND_OBJECT
                    : constant == VALUE_NIL  ? KIND_NIL
                    : constant == VALUE_TRUE ? KIND_TRUE
                                             : KIND_FALSE;
    return share(path, (Symbolic){FORM_CONSTANT, kind, .constant = constant});
}

Symbolic *path_unknown(Path *path, Name name) {
    return share(path, (Symbolic){FORM_UNKNOWN, KIND_ANY, .name = name});
}

Symbolic *path_operation(Path *path, HostId host, Symbolic *left, Symbolic *right) {
    unsigned kinds = host == HOST_HEAD ? KIND_ANY : host == HOST_TAIL ? KIND_LIST : KIND_INTEGER;
    return share(path, (Symbolic){FORM_OPERATION, kinds, host, left, right});
}

Symbolic *path_result(Path *path, const Host *library, Symbolic *const *operands) {
    Symbolic *result = NULL;
    for (int i = 0; i < library->arity; i++)
        result = share(path, (Symbolic){FORM_RESULT, KIND_ANY, HOST_COUNT, result, operands[i],
                                        .library = library});
    return result;
}

Symbolic *path_part(Path *path, HostId part, Symbolic *pair) {
    if (pair->form == FORM_PAIR)
        return part == HOST_HEAD ? pair->left : pair->right;
    return path_operation(path, part, pair, NULL);
}

bool path_is(Path *path, Symbolic *value, unsigned kinds) {
    if (value->kinds & kinds && value->kinds & ~kinds)
        value->kinds &= path_fork(path) ? ~kinds : kinds;
    return value->kinds & kinds;
}

bool path_holds(Path *path, TestKind test, Symbolic *left, Symbolic *right) {
    bool compares = test == TEST_LESS || test == TEST_EQUAL;
    if (compares && left == right)
        return test == TEST_EQUAL;
    if (compares && left->form == FORM_CONSTANT && right->form == FORM_CONSTANT)
        return test == TEST_LESS && as_integer(left->constant) < as_integer(right->constant);
    size_t turn = test == TEST_LISTS_FAIL || test == TEST_LISTS_EQUAL ? path->turn : 0;
    for (size_t i = 0; i < path->facts.count; i++) {
        const Fact *fact = &path->facts.items[i];
        if (fact->test == test && fact->left == left && fact->right == right && fact->turn == turn)
            return fact->holds;
    }
    bool holds = path_fork(path);
    vector_push(&path->facts, (Fact){test, left, right, holds, turn});
    return holds;
}

Location *path_location(Path *path, Mention mention) {
    for (size_t i = 0; i < path->locations.count; i++) {
        Location *known = path->locations.items[i];
        for (size_t j = 0; j < known->mentions.count; j++)
            if (known->mentions.items[j].name == mention.name &&
                known->mentions.items[j].any == mention.any)
                return known;
    }
    Location *location = NULL;
    for (size_t i = 0; i < path->locations.count && !location; i++)
        if ((mention.any || !path->locations.items[i]->named) && path_fork(path))
            location = path->locations.items[i];
    if (!location) {
        location = NEW_ARRAY(Location, 1);
        vector_push(&path->locations, location);
    }
    vector_push(&location->mentions, mention);
    location->named |= !mention.any;
    return location;
}

Symbolic *path_read(Path *path, Location *location, Side side) {
    if (location->written[side])
        return location->written[side];
    size_t seen = location->contents.count;
    if (seen > 0 && location->contents.items[seen - 1].turn == path->turn)
        return location->contents.items[seen - 1].value;
    location->was_set = location->was_set || !path_fork(path);
    Symbolic *value = location->was_set ? path_unknown(path, NULL) : NULL;
    vector_push(&location->contents, (Content){path->turn, value});
    return value;
}

void path_yield(Path *path) {
    for (size_t i = 0; i < path->locations.count; i++) {
        Location *location = path->locations.items[i];
        location->was_set |= location->written[SIDE_LEFT] != NULL;
        location->written[SIDE_LEFT] = location->written[SIDE_RIGHT] = NULL;
    }
    path->turn++;
}
