#include "core/front/scheme/lower/order.h"

#include <stdlib.h>

#include "core/base/macros.h"

void order_open(OpenBodies *open, Node *node, Placing placing) {
    Body *body = node->body = NEW(Body, NEW_ARRAY(Part *, node->parts.count));
    body->hoists = placing == HOIST_CLOSED && open->count < LENGTH(open->items);
    if (body->hoists)
        open->items[open->count++] = body;
    for (size_t i = 0; i < node->parts.count; i++) {
        body->parts[i] = NEW(Part, body, i);
        Variable *variable = i < node->variables.count ? node->variables.items[i] : NULL;
        if (variable) {
            variable->part = body->parts[i];
            variable->is_global = placing == PLACE_GLOBALLY;
        }
    }
}

void order_note_use(const OpenBodies *open, Variable *variable) {
    if (variable->part) {
        const Body *body = variable->part->body;
        vector_push(&body->parts[body->current]->needs, variable->part->position);
    }
    for (size_t i = variable->level; !variable->is_global && i < open->count; i++)
        vector_push(&open->items[i]->parts[open->items[i]->current]->outer, variable);
}

// Tarjan's algorithm.
typedef struct {
    Part **parts;
    size_t visits;
    Positions stack;
    Components components;
} Search;

static int compare_positions(const void *left, const void *right) {
    return *(const size_t *)left < *(const size_t *)right ? -1 : 1;
}

static void visit(Search *search, Part *part) {
    part->visit = part->lowest = ++search->visits;
    size_t height = search->stack.count;
    vector_push(&search->stack, part->position);
    Component component = {0};
    for (size_t i = 0; i < part->needs.count; i++) {
        Part *needed = search->parts[part->needs.items[i]];
        if (!needed->visit)
            visit(search, needed);
        if (!needed->component) {
            component.is_recursive = true;
            part->lowest = needed->lowest < part->lowest ? needed->lowest : part->lowest;
        }
    }
    if (part->lowest < part->visit)
        return;
    for (size_t i = height; i < search->stack.count; i++) {
        search->parts[search->stack.items[i]]->component = search->components.count + 1;
        vector_push(&component.positions, search->stack.items[i]);
    }
    search->stack.count = height;
    if (component.positions.count > 1)
        qsort(component.positions.items, component.positions.count, sizeof(size_t),
              compare_positions);
    vector_push(&search->components, component);
}

Components order_components(const Node *body, const bool *is_procedure) {
    Search search = {body->body->parts};
    size_t previous = SIZE_MAX;
    for (size_t i = 0; i < body->variables.count; i++) {
        if (is_procedure[i])
            continue;
        if (previous != SIZE_MAX)
            vector_push(&search.parts[i]->needs, previous);
        previous = i;
    }
    for (size_t i = 0; i < body->variables.count; i++)
        if (!search.parts[i]->visit)
            visit(&search, search.parts[i]);
    return search.components;
}

bool order_is_closed(const Node *body, const Component *component) {
    Part *const *parts = body->body->parts;
    for (size_t i = 0; i < component->positions.count; i++) {
        const Part *part = parts[component->positions.items[i]];
        for (size_t j = 0; j < part->outer.count; j++)
            if (!part->outer.items[j]->is_global)
                return false;
        for (size_t j = 0; j < part->needs.count; j++) {
            const Variable *needed = body->variables.items[part->needs.items[j]];
            if (needed && !needed->is_global &&
                parts[part->needs.items[j]]->component != part->component)
                return false;
        }
    }
    return body->body->hoists;
}
