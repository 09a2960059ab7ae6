#include "harness/plan/plan.h"

#include <inttypes.h>
#include <string.h>

#include "core/embed/extension.h"
#include "core/registry.h"
#include "core/support/suggest.h"
#include "core/system/files.h"
#include "core/system/paths.h"

typedef struct {
    Plan *plan;
    const Suite *suite;
    const PlanOptions *options;
    Contenders added; // the peers of --peers, when -v does not choose
} Planning;

CellSlots row_slots(const Row *row) {
    CellSlots slots = {0};
    for (size_t i = 0; i < row->slots.count; i++) {
        CellSlot *slot = row->slots.items[i];
        vector_push(&slots, slot);
        if (slot->twin)
            vector_push(&slots, slot->twin);
    }
    return slots;
}

Request slot_request(const Plan *plan, const Row *row, const CellSlot *slot) {
    return (Request){slot->executable, slot->contender->specification,
                     row->source,      row->dialect,
                     row->size,        &plan->settings,
                     row->task,        .place = row->place};
}

Peer *slot_peer(const Row *row, const CellSlot *slot) {
    Peer *peer = slot->contender->peer;
    bool is_whole = peer && dialect_is_whole_program(row->dialect);
    return is_whole ? peer_for_whole(peer, row->source, row->place) : peer;
}

void slot_close(CellSlot *slot, Status status, const char *message) {
    const Cell *cell = slot->cell;
    slot->cell = NEW(Cell, cell->program, cell->size, cell->variant, status,
                     .message = without_folders(message), .program_hash = cell->program_hash,
                     .variant_hash = cell->variant_hash, .soundness = cell->soundness,
                     .well_typed = cell->well_typed);
}

// "c1" also caps "c1:pre=off", unless that has a cap of its own.
static const SizeCap *find_cap(const SuiteEntry *entry, const char *name) {
    const SizeCap *found = NULL;
    for (size_t i = 0; i < entry->caps.count; i++) {
        const SizeCap *cap = entry->caps.items[i];
        if (string_equal(cap->variant, name))
            return cap;
        if (string_starts_with(name, string_format("%s:", cap->variant)))
            found = cap;
    }
    return found;
}

// Why the contender does not run in this row, or NULL.
static const char *reason_to_skip(const Planning *planning, const SuiteEntry *entry, const Row *row,
                                  const Contender *contender) {
    const SizeCap *cap = find_cap(entry, contender->name);
    if (cap && row->size > cap->size && planning->options->selection.sizes.count == 0)
        return string_format("the suite stops it at size %" PRId64, cap->size);
    if (!contender->peer)
        return NULL;
    bool has_it = dialect_is_whole_program(row->dialect)
                      ? contender->peer->for_whole != NULL
                      : strings_find(&contender->peer->programs, row->program) >= 0;
    if (!row->timed || !has_it)
        return "the peer does not have this program";
    if (row->task != TASK_VALUE)
        return "a peer gives no normal forms";
    if (planning->plan->settings.metric == METRIC_INSTRUCTIONS)
        return "a peer is measured only by time";
    return NULL;
}

// Finding a program's normal form is another program.
static const char *hash_program(const Row *row) {
    const char *text =
        row->task == TASK_VALUE ? row->source : string_format("%s\n%d", row->source, row->task);
    if (row->place.included)
        text = string_format("%s\n%s", text, row->place.included);
    return content_hash(text, strlen(text));
}

static CellSlot *new_slot(const Row *row, Contender *contender, const Executable *executable,
                          const char *reason) {
    Cell *cell =
        NEW(Cell, row->program, row->size, contender->name, STATUS_OK,
            .program_hash = hash_program(row), .variant_hash = contender->hash, .unfinished = true);
    CellSlot *slot = NEW(CellSlot, contender, executable, cell);
    if (reason)
        slot_close(slot, STATUS_SKIPPED, reason);
    return slot;
}

static void add_slots(const Planning *planning, const SuiteEntry *entry, Row *row,
                      const Contenders *contenders) {
    const Roster *roster = &planning->plan->roster;
    for (size_t i = 0; i < contenders->count; i++) {
        Contender *contender = contenders->items[i];
        bool present = false;
        for (size_t j = 0; j < row->slots.count; j++)
            present |= row->slots.items[j]->contender == contender;
        if (present)
            continue;
        const char *reason = reason_to_skip(planning, entry, row, contender);
        CellSlot *slot = new_slot(row, contender, roster->own, reason);
        slot->cell->soundness = contender->soundness;
        slot->cell->well_typed = contender->needs_types;
        if (contender->in_other)
            slot->twin = new_slot(row, contender, roster->other, reason);
        vector_push(&row->slots, slot);
    }
}

// A new row goes among those of its program, by size.
static Row *find_or_add_row(Plan *plan, const Selected *selected, int64_t size) {
    const SuiteEntry *entry = &selected->entry;
    size_t place = plan->rows.count;
    for (size_t i = 0; i < plan->rows.count; i++) {
        Row *row = plan->rows.items[i];
        if (!string_equal(row->program, entry->name))
            continue;
        if (row->size == size)
            return row;
        place = row->size < size ? i + 1 : i;
        if (row->size > size)
            break;
    }
    Row *row = NEW(Row, entry->name, size,
                   entry->generate ? entry->generate(size) : selected->source, entry->dialect,
                   entry->timed, selected->task, selected->normal_form, .place = selected->place);
    vector_push(&plan->rows, row);
    for (size_t i = plan->rows.count - 1; i > place; i--)
        plan->rows.items[i] = plan->rows.items[i - 1];
    plan->rows.items[place] = row;
    return row;
}

// The baseline without each rule that fires on this program, and with each switch off. A rule that
// never fires leaves the same code when it goes.
static Contenders ablations(Plan *plan, const Row *row) {
    const Contender *base = plan->baseline;
    Request request = slot_request(plan, row, row->slots.items[0]);
    Strings fired = sampler_load(&request).rules;
    Contenders contenders = {0};
    Strings idle = {0};
    for (size_t i = 0; i < fired.count; i++) {
        const char *modifier = string_format("without=%s", fired.items[i]);
        vector_push(&contenders, roster_ablation(&plan->roster, base, modifier));
    }
    for (size_t i = 0; i < base->switches.count; i++) {
        const char *modifier = string_format("%s=off", base->switches.items[i]);
        vector_push(&contenders, roster_ablation(&plan->roster, base, modifier));
    }
    for (size_t i = 0; i < plan->idle_rules.count; i++)
        if (strings_find(&fired, plan->idle_rules.items[i]) < 0)
            vector_push(&idle, plan->idle_rules.items[i]);
    plan->idle_rules = idle;
    return contenders;
}

static void add_rows(const Planning *planning, const Selected *selected,
                     const Contenders *variants) {
    Plan *plan = planning->plan;
    const SuiteEntry *entry = &selected->entry;
    Contenders baseline = {0};
    vector_push(&baseline, plan->baseline);
    for (size_t i = 0; i < entry->sizes.count; i++) {
        Row *row = find_or_add_row(plan, selected, entry->sizes.items[i]);
        if (!row->answer.text)
            row->answer = answer_in_entry(entry, row->size);
        add_slots(planning, entry, row, &baseline);
        Contenders contenders = plan->ablates ? ablations(plan, row) : *variants;
        add_slots(planning, entry, row, &contenders);
        add_slots(planning, entry, row, &planning->added);
    }
}

// A misspelt cap would silently cap nothing.
static void check_caps(const Plan *plan, const SuiteEntry *entry) {
    Strings names = registry_modes();
    for (size_t i = 0; i < plan->roster.peers.count; i++)
        vector_push(&names, plan->roster.peers.items[i]->name);
    for (size_t i = 0; i < plan->roster.contenders.count; i++) {
        const char *name = plan->roster.contenders.items[i]->name;
        vector_push(&names, name);
        vector_push(&names, string_copy(name, strcspn(name, ":")));
    }
    for (size_t i = 0; i < entry->caps.count; i++) {
        const char *name = entry->caps.items[i]->variant;
        if (strings_find(&names, name) < 0)
            fail(STATUS_INPUT, "`max_size` of `%s` names `%s`, which is no variant of the suite%s",
                 entry->name, name, suggest(name, &names));
    }
}

static void open_peers(Planning *planning) {
    Roster *roster = &planning->plan->roster;
    const PlanOptions *options = planning->options;
    const char *shipped = path_shipped("programs/peers/peers.json");
    if (path_exists(shipped))
        roster_add_peers(roster, shipped);
    if (planning->suite->peers)
        roster_add_peers(roster, file_beside(planning->suite->folder, planning->suite->peers));
    Strings added = {0};
    for (size_t i = 0; i < options->peer_files.count; i++) {
        Strings names = roster_add_peers(roster, options->peer_files.items[i]);
        for (size_t j = 0; j < names.count; j++)
            vector_push(&added, names.items[j]);
    }
    if (options->variants.count == 0 && !options->ablate)
        planning->added = roster_get_all(roster, &added, ".");
}

static void choose_baseline(const Planning *planning) {
    Plan *plan = planning->plan;
    const PlanOptions *options = planning->options;
    const char *requested = options->ablate ? options->ablate : options->baseline;
    const Contender *baseline = plan->baseline =
        requested ? roster_get(&plan->roster, requested, ".")
                  : roster_get(&plan->roster, planning->suite->baseline, planning->suite->folder);
    if (plan->ablates && baseline->rules.count + baseline->switches.count == 0)
        fail(STATUS_INPUT, "`%s` has no rule to take out and nothing to switch off",
             baseline->name);
    plan->idle_rules = plan->ablates ? baseline->rules : (Strings){0};
}

static void plan_rows(Planning *planning) {
    Roster *roster = &planning->plan->roster;
    const Suite *suite = planning->suite;
    const PlanOptions *options = planning->options;
    bool by_suite = options->variants.count == 0 && !options->ablate;
    SelectedPrograms chosen = selection_apply(&options->selection, suite);
    Contenders requested = roster_get_all(roster, &options->variants, ".");
    VECTOR(Contenders) variants = {0}; // one for each program
    for (size_t i = 0; i < chosen.count; i++) {
        const Strings *own = &chosen.items[i]->entry.variants;
        Contenders list =
            by_suite ? roster_get_all(roster, own->count ? own : &suite->variants, suite->folder)
                     : requested;
        vector_push(&variants, list);
    }
    choose_baseline(planning); // last, because it may be the name of a file opened above
    for (size_t i = 0; i < chosen.count; i++) {
        const Selected *selected = chosen.items[i];
        if (by_suite)
            check_caps(planning->plan, &selected->entry);
        add_rows(planning, selected, &variants.items[i]);
    }
}

static const char *or_empty(const char *string) {
    return string ? string : "";
}

static const char *hash_plan(const Plan *plan) {
    const Settings *settings = &plan->settings;
    Text text = {0};
    text_format(&text, "%s %" PRId64 " %" PRId64 " %" PRId64 " %a %a %a %a %s %s\n",
                metric_name(settings->metric), settings->seed, settings->rounds,
                settings->max_rounds, settings->budget, settings->precision, settings->timeout,
                settings->count_within, or_empty(settings->stack), or_empty(settings->heap));
    text_add(&text, plan->roster.well_typed ? "well-typed\n" : "");
    Strings loaded = extensions_loaded();
    text_add(&text, strings_join(&loaded, "\n"));
    for (size_t i = 0; i < plan->rows.count; i++) {
        const Row *row = plan->rows.items[i];
        text_format(&text, "%s %" PRId64 " %s %d %s\n", row->program, row->size,
                    dialect_name(row->dialect), row->timed, or_empty(row->answer.text));
        CellSlots slots = row_slots(row);
        for (size_t j = 0; j < slots.count; j++) {
            const CellSlot *slot = slots.items[j];
            const Peer *peer = slot->contender->peer;
            text_format(&text, " %s %s %s %s %s\n", slot->cell->variant, slot->cell->program_hash,
                        or_empty(slot->cell->variant_hash), status_name(slot->cell->status),
                        peer ? strings_join(&peer->command, " ") : "");
        }
    }
    return content_hash(text.bytes, text.length);
}

// Rows are dealt in turn, which is how `merge` finds their order again.
static void keep_shard(Plan *plan) {
    size_t shards = (size_t)plan->shards;
    Rows kept = {0};
    for (size_t i = 0; i < plan->rows.count; i++)
        if (i % shards + 1 == (size_t)plan->shard)
            vector_push(&kept, plan->rows.items[i]);
    plan->rows = kept;
}

Plan *plan_make(const Suite *suite, const PlanOptions *options) {
    Plan *plan =
        NEW(Plan, suite->name, suite->settings, .ablates = options->ablate != NULL,
            .shard = options->shard, .shards = options->shards, .machine = options->machine);
    plan->roster.own = executable_open(path_executable());
    if (options->against)
        plan->roster.other = executable_open(options->against);
    plan->roster.well_typed = options->well_typed;
    Planning planning = {plan, suite, options};
    open_peers(&planning);
    plan_rows(&planning);
    plan->hash = hash_plan(plan);
    if (plan->shards > 0)
        keep_shard(plan);
    return plan;
}
