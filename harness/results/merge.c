#include "harness/results/merge.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "harness/render/escape.h"
#include "harness/results/machines.h"

enum { MOST_SHARDS_NAMED = 20 };

static bool same(const char *left, const char *right) {
    return string_equal(left ? left : "", right ? right : "");
}

static const char *shown(const char *value) {
    return value && *value ? escape_terminal(value) : "none";
}

static void require_same(const MergePart *first, const MergePart *second, const char *what,
                         const char *left, const char *right) {
    if (!same(left, right))
        fail(STATUS_INPUT, "cannot merge %s and %s: they differ in %s (%s, then %s)", first->path,
             second->path, what, shown(left), shown(right));
}

static void check_agreement(const MergePart *first, const MergePart *second, Strings *cautions) {
    const Results *left = first->results;
    const Results *right = second->results;
#define REQUIRE_SAME(what, member) require_same(first, second, what, left->member, right->member)
    require_same(first, second, "the metric", metric_name(left->metric),
                 metric_name(right->metric));
    REQUIRE_SAME("the baseline", baseline);
    REQUIRE_SAME("the variant ablated", ablated);
    require_same(first, second, "the files of --load", strings_join(&left->loaded, ", "),
                 strings_join(&right->loaded, ", "));
    REQUIRE_SAME("the build's version", build.version);
    REQUIRE_SAME("the build's commit", build.commit);
    REQUIRE_SAME("the build's compiler", build.compiler);
    REQUIRE_SAME("the build's flags", build.flags);
    REQUIRE_SAME("the build's heap policy", build.heap_policy);
    // Two machines can make different files of one commit.
    if (!commit_is_exact(left->build.commit))
        REQUIRE_SAME("the build's executable", build.id);
    else if (!same(left->build.id, right->build.id))
        vector_push(cautions, "the parts were measured with different executables of one commit");
    if (left->shards || right->shards)
        REQUIRE_SAME("the suite or options of the run", suite_hash);
#undef REQUIRE_SAME
    if (!left->against != !right->against)
        fail(STATUS_INPUT, "cannot merge %s and %s: only one was measured with --against",
             first->path, second->path);
}

// Sorted by shard, with the parts that are no shards first.
static void check_shards(const MergeParts *parts, Results *merged, Strings *cautions) {
    const MergePart *last = parts->items[parts->count - 1];
    int64_t shards = last->results->shards;
    int64_t previous = 0;
    Strings absent = {0};
    for (size_t i = 0; i <= parts->count; i++) {
        const MergePart *part = i < parts->count ? parts->items[i] : NULL;
        int64_t shard = part ? part->results->shard : shards + 1;
        if (shard == 0)
            continue;
        if (part)
            require_same(part, last, "the number of shards",
                         string_format("%" PRId64, part->results->shards),
                         string_format("%" PRId64, shards));
        if (part && shard == previous)
            fail(STATUS_INPUT, "cannot merge %s and %s: both are shard %" PRId64 "/%" PRId64,
                 parts->items[i - 1]->path, part->path, shard, shards);
        while (++previous < shard && absent.count <= MOST_SHARDS_NAMED)
            vector_push(&absent, absent.count < MOST_SHARDS_NAMED
                                     ? string_format("%" PRId64 "/%" PRId64, previous, shards)
                                     : "...");
        previous = shard;
    }
    if (absent.count > 0) {
        merged->complete = false;
        vector_push(cautions,
                    string_format("the results are incomplete: missing shard%s %s",
                                  absent.count > 1 ? "s" : "", strings_join(&absent, ", ")));
    }
}

typedef struct {
    const MergePart *part;
    const char *hash;
} Sighting;

// Requires that all parts mean the same contents by `name`.
static void check_hash(Map *seen, const MergePart *part, const char *kind, const char *name,
                       const char *hash) {
    if (!hash)
        return;
    const char *what = name_of(string_format("the %s `%s`", kind, shown(name)));
    const Sighting *earlier =
        (const Sighting *)map_put(seen, what, (intptr_t)NEW(Sighting, part, hash));
    if (earlier && earlier->part != part)
        require_same(earlier->part, part, what, earlier->hash, hash);
}

static void check_cells(const MergeParts *parts) {
    Map owners = {0};
    Map hashes = {0};
    for (size_t i = 0; i < parts->count; i++) {
        const MergePart *part = parts->items[i];
        for (size_t j = 0; j < part->results->cells.count; j++) {
            const Cell *cell = part->results->cells.items[j];
            Name row = name_of(string_format("`%s` at size %" PRId64, cell->program, cell->size));
            const MergePart *owner = (const MergePart *)map_put(&owners, row, (intptr_t)part);
            if (owner && owner != part)
                fail(STATUS_INPUT, "cannot merge %s and %s: conflict, both hold %s", owner->path,
                     part->path, shown(row));
            check_hash(&hashes, part, "program", cell->program, cell->program_hash);
            // A peer has a source of its own for each program.
            if (cell->status == STATUS_OK && !cell->peer_version)
                check_hash(&hashes, part, "variant", cell->variant, cell->variant_hash);
        }
    }
}

typedef struct {
    Cell *cell;
    intptr_t program_rank;
    size_t position; // in its part
} Placed;

static int compare_placed(const void *left_item, const void *right_item) {
    const Placed *left = left_item;
    const Placed *right = right_item;
    if (left->program_rank != right->program_rank)
        return left->program_rank < right->program_rank ? -1 : 1;
    if (left->cell->size != right->cell->size)
        return left->cell->size < right->cell->size ? -1 : 1;
    return (left->position > right->position) - (left->position < right->position);
}

// Shards are dealt their rows in turn, so taking rows in turn meets the programs in their order.
static Map rank_programs(const MergeParts *parts) {
    Cells *rows = NEW_ARRAY(Cells, parts->count);
    size_t most = 0;
    for (size_t i = 0; i < parts->count; i++) {
        rows[i] = results_rows(parts->items[i]->results);
        most = rows[i].count > most ? rows[i].count : most;
    }
    Map ranks = {0};
    for (size_t turn = 0; turn < most; turn++) {
        for (size_t i = 0; i < parts->count; i++) {
            if (turn >= rows[i].count)
                continue;
            Name program = name_of(rows[i].items[turn]->program);
            if (!map_get(&ranks, program))
                map_put(&ranks, program, (intptr_t)ranks.count + 1);
        }
    }
    return ranks;
}

static Cells gather_cells(const MergeParts *parts, const Machine *common) {
    Map ranks = rank_programs(parts);
    VECTOR(Placed) placed = {0};
    for (size_t i = 0; i < parts->count; i++) {
        const Results *results = parts->items[i]->results;
        for (size_t j = 0; j < results->cells.count; j++) {
            Cell *cell = NEW(Cell, 0);
            *cell = *results->cells.items[j];
            const Machine *machine = machine_of(results, cell);
            cell->machine = machine_difference(common, machine) ? machine : NULL;
            vector_push(&placed, (Placed){cell, map_get(&ranks, name_of(cell->program)), j});
        }
    }
    if (placed.count > 0)
        qsort(placed.items, placed.count, sizeof(Placed), compare_placed);
    Cells cells = {0};
    for (size_t i = 0; i < placed.count; i++)
        vector_push(&cells, placed.items[i].cell);
    return cells;
}

static void add_unseen(Strings *strings, const Strings *more) {
    for (size_t i = 0; i < more->count; i++)
        strings_add_once(strings, more->items[i]);
}

// Keeps what is true of all parts.
static void absorb(Results *merged, const MergePart *part, Strings *cautions) {
    const Results *results = part->results;
    if (!results->complete) {
        merged->complete = false;
        vector_push(cautions, results->shards
                                  ? string_format("the results are incomplete: shard %" PRId64
                                                  "/%" PRId64 " is unfinished",
                                                  results->shard, results->shards)
                                  : "the results are incomplete: a part is unfinished");
    }
    if (!same(merged->suite, results->suite))
        merged->suite = NULL;
    if (!same(merged->suite_hash, results->suite_hash))
        merged->suite_hash = NULL;
    if (merged->seed != results->seed)
        merged->seed = 0;
    if (results->date && (!merged->date || strcmp(results->date, merged->date) < 0))
        merged->date = results->date;
    merged->well_typed |= results->well_typed;
    merged->loaded = results->loaded;
    add_unseen(&merged->warnings, &results->warnings);
}

static bool has_lower_shard(const MergePart *left, const MergePart *right) {
    return left->results->shard < right->results->shard;
}

static MergeParts sorted_by_shard(const MergeParts *parts) {
    MergeParts sorted = {0};
    for (size_t i = 0; i < parts->count; i++)
        vector_insert_sorted(&sorted, parts->items[i], has_lower_shard);
    return sorted;
}

static MergeParts other_builds(const MergeParts *parts) {
    MergeParts others = {0};
    for (size_t i = 0; i < parts->count; i++) {
        const MergePart *part = parts->items[i];
        vector_push(&others, NEW(MergePart, string_format("the other build in %s", part->path),
                                 part->results->against));
    }
    return others;
}

Results *merge_results(const MergeParts *parts, Strings *cautions) {
    assert(parts->count > 0);
    MergeParts sorted = sorted_by_shard(parts);
    const MergePart *first = sorted.items[0];
    Results *merged = results_new();
    *merged = *first->results;
    merged->shard = merged->shards = 0;
    merged->warnings = (Strings){0};
    Strings found = {0};
    for (size_t i = 0; i < sorted.count; i++) {
        check_agreement(first, sorted.items[i], &found);
        absorb(merged, sorted.items[i], &found);
    }
    check_shards(&sorted, merged, &found);
    check_cells(&sorted);
    merged->cells = gather_cells(&sorted, &merged->machine);
    add_unseen(&merged->warnings, &found);
    add_unseen(cautions, &found);
    if (merged->against) {
        MergeParts others = other_builds(&sorted);
        merged->against = merge_results(&others, cautions);
    }
    return merged;
}
