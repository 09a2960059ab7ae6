#include "harness/revisions/sitting.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/system/files.h"
#include "harness/measure/progress.h"
#include "harness/measure/rounds.h"

static bool has_key_of(const Cells *cells, const Cell *cell) {
    for (size_t i = 0; i < cells->count; i++) {
        const Cell *other = cells->items[i];
        if (other->size == cell->size && string_equal(other->program, cell->program) &&
            string_equal(other->variant, cell->variant))
            return true;
    }
    return false;
}

// Those of the plan's row, or none if no commit can change one of them.
static CellSlots wanted_slots(const Strings *subjects, const Row *row) {
    for (size_t i = 0; i < row->slots.count; i++) {
        const Cell *cell = row->slots.items[i]->cell;
        if (cell->status == STATUS_OK && strings_find(subjects, cell->variant) >= 0)
            return row->slots;
    }
    return (CellSlots){0};
}

static CellSlot *slot_on(const Side *side, const CellSlot *planned, Metric metric) {
    Contender *contender = side ? side_contender(side, planned->contender) : NULL;
    if (!contender)
        return NULL;
    Cell *cell = NEW(Cell, 0);
    *cell = *planned->cell;
    cell->variant_hash = contender->hash;
    cell->soundness = contender->soundness;
    CellSlot *slot = NEW(CellSlot, contender, side->executable, cell);
    if (metric == METRIC_INSTRUCTIONS && strstr(contender->specification, ":host="))
        slot_close(slot, STATUS_SKIPPED, "instructions are counted in C only");
    return slot;
}

static Plan *plan_sitting(const Sitting *sitting) {
    const Project *project = sitting->newer->project;
    Strings subjects = project_subjects(project);
    Plan *plan = NEW(Plan, 0);
    *plan = *project->plan;
    plan->settings = sitting->settings;
    plan->explains = true;
    plan->roster.own = sitting->newer->executable;
    plan->roster.other = sitting->older ? sitting->older->executable : NULL;
    plan->rows = (Rows){0};
    for (size_t i = 0; i < project->plan->rows.count; i++) {
        Row *row = NEW(Row, 0);
        *row = *project->plan->rows.items[i];
        CellSlots planned = wanted_slots(&subjects, row);
        row->slots = (CellSlots){0};
        for (size_t j = 0; j < planned.count; j++) {
            CellSlot *slot = slot_on(sitting->newer, planned.items[j], plan->settings.metric);
            if (!slot || (sitting->only.count > 0 && !has_key_of(&sitting->only, slot->cell)))
                continue;
            slot->twin = slot_on(sitting->older, planned.items[j], plan->settings.metric);
            vector_push(&row->slots, slot);
        }
        if (row->slots.count > 0)
            vector_push(&plan->rows, row);
    }
    return plan;
}

typedef struct {
    const Plan *plan;
    const char *path;
    ResultsFile *file;
} Resumption;

static void resume(void *data) {
    Resumption *resumption = data;
    resumption->file = results_file_open(resumption->plan, resumption->path, true);
}

static ResultsFile *open_file(const Sitting *sitting, const Plan *plan) {
    Resumption resumption = {plan, sitting->path};
    if (sitting->resumes && *file_bytes(sitting->path, NULL) &&
        attempt(resume, &resumption).status == STATUS_OK)
        return resumption.file;
    const char *path = sitting->path;
    if (!path || sitting->resumes) {
        static int files;
        path = path ? path : string_format("%s/%d.json", process_scratch_folder(), ++files);
        unlink(path);
    }
    return results_file_open(plan, path, false);
}

static void name_side(Results *results, const Side *side) {
    results->revision = side->revision;
    if (side->project->executable && string_equal(results->build.commit, "unknown"))
        results->build.commit = side->label;
}

Results *sitting_measure(const Sitting *sitting) {
    ResultsFile *file = open_file(sitting, plan_sitting(sitting));
    name_side(file->results, sitting->newer);
    if (sitting->older)
        name_side(file->results->against, sitting->older);
    rounds_measure(file);
    progress_clear();
    results_file_close(file);
    return file->results;
}

const char *project_yardstick(const Project *project) {
    const Plan *plan = project->plan;
    Strings subjects = project_subjects(project);
    Text text = {0};
    text_format(&text, "%s\n", plan->machine ? plan->machine : "");
    for (size_t i = 0; i < plan->rows.count; i++) {
        CellSlots slots = wanted_slots(&subjects, plan->rows.items[i]);
        for (size_t j = 0; j < slots.count; j++) {
            const Cell *cell = slots.items[j]->cell;
            text_format(&text, "%s %" PRId64 " %s %s\n", cell->program, cell->size, cell->variant,
                        cell->program_hash);
        }
    }
    return content_hash(text.bytes, text.length);
}
