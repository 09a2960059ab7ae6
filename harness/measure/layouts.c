#include "harness/measure/layouts.h"

#include "core/system/cache.h"
#include "core/system/files.h"
#include "core/system/layout.h"
#include "harness/measure/progress.h"
#include "harness/measure/warnings.h"
#include "harness/results/statistics.h"

// Each costs a link and some megabytes. Later rounds use them again.
enum { MOST_LAYOUTS = 32 };

// Where a warning says that the figures are rough, linking would take longer than all the samples.
void layouts_begin_row(Layouts *layouts, const CellSlots *warmed, bool resumed) {
    const Settings *settings = &layouts->file->plan->settings;
    bool has_interval =
        settings->metric == METRIC_TIME && (settings->rounds >= LEAST_ROUNDS_FOR_INTERVAL ||
                                            settings->max_rounds >= LEAST_ROUNDS_FOR_INTERVAL);
    layouts->varies = false;
    for (size_t i = 0; i < warmed->count; i++) {
        const CellSlot *slot = warmed->items[i];
        layouts->varies |= resumed ? slot->cell->layouts > 0
                                   : has_interval && slot->latest.run_ns >= SHORT_SAMPLE_NS;
    }
}

static void give_up(Layouts *layouts, const Executable *executable, const char *reason) {
    bool own = executable == layouts->file->plan->roster.own;
    vector_push(&layouts->fixed, executable->path);
    vector_push(&layouts->file->notes,
                string_format("%s build ran in one layout, whose luck is in no interval, because "
                              "it could not be linked again: %s",
                              own ? "this" : "the other", without_folders(reason)));
}

// Why the executable has no layouts, or NULL. A linker may succeed and yet ignore the order.
static const char *check_layouts(const Executable *executable, int64_t first) {
    const char *reason = temporary_noexec();
    for (int64_t layout = first; layout <= first + 1 && !reason; layout++)
        reason = executable_lay_out(executable, layout);
    if (!reason && layouts_are_alike(executable_layout_path(executable, first),
                                     executable_layout_path(executable, first + 1)))
        return "the linker gave two layouts the same order, as it does if told to sort sections";
    return reason;
}

int64_t layouts_choose(Layouts *layouts, const CellSlot *slot, int64_t round) {
    if (round == 0 || !layouts->varies || slot->contender->peer ||
        strings_find(&layouts->fixed, slot->executable->path) >= 0)
        return 0;
    int64_t first = layouts->file->plan->settings.seed * MOST_LAYOUTS;
    int64_t layout = first + (round - 1) % MOST_LAYOUTS;
    progress_status("Linking the layout of round %d", (int)round);
    bool checked = strings_find(&layouts->checked, slot->executable->path) >= 0;
    strings_add_once(&layouts->checked, slot->executable->path);
    const char *reason = checked ? NULL : check_layouts(slot->executable, first);
    reason = reason ? reason : executable_lay_out(slot->executable, layout);
    if (reason && !process_interruption())
        give_up(layouts, slot->executable, reason);
    if (reason)
        return 0;
    slot->cell->layouts = round < MOST_LAYOUTS ? round : MOST_LAYOUTS;
    return layout;
}
