#include "harness/measure/instructions.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
#include "core/system/files.h"
#include "core/system/workers.h"
#include "harness/measure/progress.h"

enum { MOST_WORKERS = 4 };

typedef struct {
    Reply reply;
    int64_t instructions;
} Counted;

static Map known;

static Name key_of(const CellSlot *slot) {
    const Cell *cell = slot->cell;
    return name_of(string_format("%s %s %s %" PRId64 " %s", slot->executable->build.id,
                                 cell->variant_hash ? cell->variant_hash : "", cell->program_hash,
                                 cell->size, cell->variant));
}

Reply instructions_count(const Plan *plan, const Row *row, const CellSlot *slot,
                         int64_t *instructions) {
    Counted *counted = (Counted *)map_get(&known, key_of(slot));
    if (!counted) {
        Request request = slot_request(plan, row, slot);
        counted = NEW(Counted, 0);
        counted->reply = sampler_count_instructions(&request, &counted->instructions);
    }
    if (plan->explains && counted->reply.status == STATUS_OK)
        map_put(&known, key_of(slot), (intptr_t)counted);
    *instructions = counted->instructions;
    return counted->reply;
}

typedef struct {
    const Plan *plan;
    const Row *row;
    CellSlots slots;
    const char *folder;
    size_t position; // a worker's
} Batch;

static const char *path_of(const Batch *batch, size_t position) {
    return string_format("%s/counted-%zu", batch->folder, position);
}

static void count_to_file(void *data) {
    const Batch *batch = data;
    int64_t instructions;
    Reply reply = instructions_count(batch->plan, batch->row, batch->slots.items[batch->position],
                                     &instructions);
    if (reply.status == STATUS_OK)
        file_replace(path_of(batch, batch->position),
                     string_format("%" PRId64 " %s", instructions, reply_print(&reply)));
}

// A count that fails here is taken again by the parent, which reports it.
static void work(void *data, size_t position) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    ((Batch *)data)->position = position;
    attempt(count_to_file, data);
}

void instructions_count_ahead(const Plan *plan, const Row *row) {
    if (!plan->explains || !row->timed || plan->settings.metric != METRIC_INSTRUCTIONS)
        return;
    Batch batch = {plan, row, .folder = process_scratch_folder()};
    CellSlots all = row_slots(row);
    Map chosen = {0};
    for (size_t i = 0; i < all.count; i++) {
        CellSlot *slot = all.items[i];
        if (slot->cell->unfinished && !slot->contender->peer && !map_get(&known, key_of(slot)) &&
            !map_put(&chosen, key_of(slot), 1))
            vector_push(&batch.slots, slot);
    }
    size_t cores = workers_cores();
    if (batch.slots.count < 2 || cores < 2)
        return;
    progress_status("%s %" PRId64 ": instructions", row->program, row->size);
    workers_run(batch.slots.count, cores < MOST_WORKERS ? cores : MOST_WORKERS, work, &batch);
    for (size_t i = 0; i < batch.slots.count; i++) {
        char *reply;
        Counted *counted = NEW(Counted, 0);
        counted->instructions = strtoll(file_bytes(path_of(&batch, i), NULL), &reply, 10);
        if (counted->instructions > 0 && reply_parse(reply, &counted->reply))
            map_put(&known, key_of(batch.slots.items[i]), (intptr_t)counted);
        unlink(path_of(&batch, i));
    }
}
