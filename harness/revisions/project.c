#include "harness/revisions/project.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "core/registry.h"
#include "core/system/files.h"
#include "core/system/paths.h"

// With the links among its folders resolved. A link at its end is a file of the repository.
static const char *absolute(const char *path) {
    char resolved[PATH_MAX];
    const char *folder = path_directory(path);
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    if (realpath(folder, resolved))
        return string_format("%s/%s", resolved, name);
    return string_equal(folder, path) ? path : string_format("%s/%s", absolute(folder), name);
}

const char *project_path(const Project *project, const char *path) {
    const char *top = string_format("%s/", project->repository->top);
    const char *whole = absolute(path);
    return string_starts_with(whole, top) ? string_format("%s", whole + strlen(top)) : NULL;
}

Peer *peer_in(const Source *file, const char *name) {
    Peers peers = peers_from_source(file);
    for (size_t i = 0; i < peers.count; i++)
        if (string_equal(peers.items[i]->name, name))
            return peers.items[i];
    return NULL;
}

const Source *project_peer_file(const Project *project, const char *name) {
    for (size_t i = project->peer_files.count; i-- > 0;)
        if (peer_in(project->peer_files.items[i], name))
            return project->peer_files.items[i];
    return NULL;
}

const char *modifiers_of(const char *specification) {
    const char *end = specification + strlen(specification);
    for (const char *colon;
         (colon = memrchr(specification, ':', (size_t)(end - specification))) &&
         variant_is_file(string_copy(specification, (size_t)(colon - specification)));)
        end = colon;
    return end;
}

const char *project_rule_file(const Project *project, const Contender *contender) {
    const char *whole = contender->specification;
    if (contender->peer || !variant_is_file(whole))
        return NULL;
    return project_path(project, string_copy(whole, (size_t)(modifiers_of(whole) - whole)));
}

bool project_owns(const Project *project, const Contender *contender) {
    if (contender->peer)
        return project_peer_file(project, contender->name) != NULL;
    return project->executable || project_rule_file(project, contender);
}

Strings project_subjects(const Project *project) {
    Strings names = {0};
    const Contenders *all = &project->plan->roster.contenders;
    for (size_t i = 0; i < all->count; i++)
        if (project_owns(project, all->items[i]))
            vector_push(&names, all->items[i]->name);
    return names;
}
