#include "harness/results/obstacle.h"

#include "harness/results/machines.h"

const char *obstacle_words(ObstacleKind kind) {
    static const char *const all[] = {
#define X(identifier, words) words,
        OBSTACLES(X)
#undef X
    };
    return all[kind];
}

bool records_differ(const char *left, const char *right) {
    return left && right && *left && *right && !string_equal(left, right);
}

static Obstacle changed(ObstacleKind kind, const char *before, const char *after) {
    return (Obstacle){kind, string_format("%s, then %s", before, after)};
}

// A peer that is built from the measured commit has no hash: its version is what is judged.
static bool is_own_peer(Measurement measurement) {
    return measurement.results->revision.commit && !measurement.cell->variant_hash;
}

// The varelim that measured a commit of some other repository, or NULL.
static const char *tool_of(const Results *results) {
    const Build *build = &results->build;
    const char *measured = results->revision.commit;
    if (!measured || (*build->commit && string_starts_with(measured, build->commit)) ||
        string_ends_with(measured, "-dirty"))
        return NULL;
    return commit_is_exact(build->commit) ? build->commit : build->id;
}

static Obstacle in_what_ran(Measurement before, Measurement after) {
    const Cell *old = before.cell;
    const Cell *new = after.cell;
    if (records_differ(old->program_hash, new->program_hash))
        return changed(OBSTACLE_PROGRAM, old->program_hash, new->program_hash);
    if (new->peer_version && records_differ(old->variant_hash, new->variant_hash))
        return changed(OBSTACLE_PROGRAM, old->variant_hash, new->variant_hash);
    if (records_differ(old->peer_version, new->peer_version) &&
        !(is_own_peer(before) && is_own_peer(after)))
        return changed(OBSTACLE_PEER, old->peer_version, new->peer_version);
    if (!new->peer_version && records_differ(tool_of(before.results), tool_of(after.results)))
        return changed(OBSTACLE_TOOL, tool_of(before.results), tool_of(after.results));
    return (Obstacle){OBSTACLE_NONE};
}

Obstacle obstacle_between(Measurement before, Measurement after, Metric metric) {
    Obstacle found = in_what_ran(before, after);
    if (found.kind)
        return found;
    const Machine *first = machine_of(before.results, before.cell);
    const Machine *second = machine_of(after.results, after.cell);
    const char *values = metric == METRIC_TIME ? machine_difference(first, second) : NULL;
    if (values)
        return (Obstacle){OBSTACLE_MACHINE, values};
    const char *old_compiler = before.results->build.compiler;
    const char *new_compiler = after.results->build.compiler;
    if (!string_equal(old_compiler, new_compiler))
        return changed(OBSTACLE_COMPILER, old_compiler, new_compiler);
    if (records_differ(machine_architecture(first), machine_architecture(second)))
        return changed(OBSTACLE_ARCHITECTURE, machine_architecture(first),
                       machine_architecture(second));
    values = metric == METRIC_INSTRUCTIONS ? machine_counting_difference(first, second) : NULL;
    return (Obstacle){values ? OBSTACLE_LIBRARIES : OBSTACLE_NONE, values};
}
