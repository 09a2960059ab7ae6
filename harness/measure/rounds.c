#include "harness/measure/rounds.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "core/system/cache.h"
#include "core/system/files.h"
#include "harness/emit/hosted.h"
#include "harness/measure/instructions.h"
#include "harness/measure/layouts.h"
#include "harness/measure/progress.h"
#include "harness/plan/schedule.h"
#include "harness/results/statistics.h"

typedef struct {
    ResultsFile *file;
    const Plan *plan;
    const Row *row;
    CellSlots slots; // with their twins
    const char *title;
    Layouts *layouts;
} Measuring;

static const char *label(const Measuring *measuring, const CellSlot *slot) {
    bool own = slot->executable == measuring->plan->roster.own;
    return string_format("%s%s", slot->cell->variant, own ? "" : " (the other build)");
}

static void close_with(const Measuring *measuring, CellSlot *slot, Status status,
                       const char *message) {
    if (status == STATUS_INPUT)
        status = slot->contender->is_ablation ? STATUS_SKIPPED : STATUS_ERROR;
    slot_close(slot, status, message);
    bool first_skip = status == STATUS_SKIPPED && slot->contender->peer && !slot->contender->missed;
    slot->contender->missed |= first_skip;
    if (status != STATUS_SKIPPED || first_skip)
        progress_line("%s, %s: %s: %s", measuring->title, label(measuring, slot),
                      status_name(status), message);
}

static void close_wrong(const Measuring *measuring, CellSlot *slot, const char *answer,
                        const char *expected) {
    const char *checked_against = slot->cell->checked_against;
    close_with(measuring, slot, STATUS_WRONG,
               string_format("the answer is %s, not %s", answer, expected));
    slot->cell->answer = answer;
    slot->cell->checked_against = checked_against;
}

// Whether the reply is good. If not, it closes the cell.
static bool accept(const Measuring *measuring, CellSlot *slot, const Reply *reply) {
    const Contender *contender = slot->contender;
    if (process_interruption())
        fail(STATUS_ERROR, "interrupted");
    if (reply->variant_hash && slot->executable == measuring->plan->roster.own &&
        !contender->is_ablation && !string_equal(reply->variant_hash, contender->hash))
        fail(STATUS_INPUT, "%s changed during the run", contender->specification);
    if (reply->status == STATUS_INPUT && string_starts_with(reply->message, HOST_NOT_STARTED))
        fail(STATUS_INPUT, "%s", reply->message);
    const char *expected = slot->cell->answer;
    if (reply->status != STATUS_OK)
        close_with(measuring, slot, reply->status, reply->message);
    else if (expected && !string_equal(reply->answer, expected))
        close_wrong(measuring, slot, reply->answer, expected);
    slot->cell->crashed = reply->crashed;
    return slot->cell->status == STATUS_OK;
}

static void take_sample(const Measuring *measuring, CellSlot *slot, const char *stage,
                        int64_t layout) {
    const Row *row = measuring->row;
    progress_status("%s: %s, %s", measuring->title, stage, label(measuring, slot));
    Peer *peer = slot_peer(row, slot);
    Request request = slot_request(measuring->plan, row, slot);
    request.layout = layout;
    if (peer)
        slot->latest = peer_sample(peer, row->program, row->size, request.settings->timeout);
    else
        slot->latest = row->timed ? sampler_run(&request) : sampler_load(&request);
    if (accept(measuring, slot, &slot->latest) && peer)
        slot->cell->peer_version = peer->version_line;
}

// A run of one round gains nothing from taking a sample again that lasted a second.
static bool keeps_its_warm_up(const Measuring *measuring, const CellSlot *slot) {
    return measuring->plan->settings.max_rounds == 1 && slot->latest.run_ns >= 1000000000;
}

// Returns the slots that gave a good sample.
static CellSlots take_round(const Measuring *measuring, int64_t round) {
    const char *stage = round == 0 ? "warm-up" : string_format("round %" PRId64, round);
    CellSlots order = schedule_round(measuring->row, measuring->plan->settings.seed, round);
    CellSlots good = {0};
    for (size_t i = 0; i < order.count; i++) {
        CellSlot *slot = order.items[i];
        if (round == 0 || !keeps_its_warm_up(measuring, slot))
            take_sample(measuring, slot, stage, layouts_choose(measuring->layouts, slot, round));
        if (slot->cell->status == STATUS_OK)
            vector_push(&good, slot);
    }
    return good;
}

static size_t count_agreeing(const CellSlots *slots, Answer answer) {
    size_t agreeing = 0;
    for (size_t i = 0; i < slots->count; i++) {
        const CellSlot *slot = slots->items[i];
        agreeing += slot->cell->unfinished && answers_agree(reply_answer(&slot->latest), answer);
    }
    return agreeing;
}

// In a tie the first wins, unless the baseline of the other build is in it.
static Answer commonest_answer(const CellSlots *slots) {
    const CellSlot *baseline = slots->items[0];
    Answer commonest = {0};
    size_t most = 0;
    for (size_t i = 0; i < slots->count; i++) {
        const CellSlot *slot = slots->items[i];
        size_t agreeing =
            slot->cell->unfinished ? count_agreeing(slots, reply_answer(&slot->latest)) : 0;
        if (agreeing > most || (agreeing > 0 && agreeing == most && slot == baseline->twin)) {
            most = agreeing;
            commonest = reply_answer(&slot->latest);
        }
    }
    return commonest;
}

// Without a known answer the baseline's is taken, if it has one and the same in both builds.
static Answer reference_answer(const Measuring *measuring, size_t answers, const char **origin) {
    if (measuring->row->answer.text) {
        *origin = "known";
        return measuring->row->answer;
    }
    const CellSlot *baseline = measuring->slots.items[0];
    const CellSlot *twin =
        baseline->twin && baseline->twin->cell->unfinished ? baseline->twin : baseline;
    bool decides = baseline->cell->unfinished &&
                   answers_agree(reply_answer(&baseline->latest), reply_answer(&twin->latest));
    *origin = answers == 1 ? "nothing" : decides ? "baseline" : "others";
    return decides ? reply_answer(&baseline->latest) : commonest_answer(&measuring->slots);
}

// The text that every sample of the slot must give.
static const char *answer_for(const Measuring *measuring, const CellSlot *slot, Answer reference) {
    Answer own = reply_answer(&slot->latest);
    if (own.up_to_eta || reference.up_to_eta)
        strings_add_once(&measuring->file->notes,
                         "a variant that uses η gives normal forms up to η, and is checked so");
    if (answers_agree(own, reference))
        return own.text;
    return own.up_to_eta && reference.eta_reduced ? reference.eta_reduced : reference.text;
}

static void settle_answer(const Measuring *measuring, size_t answers) {
    const char *origin;
    Answer answer = reference_answer(measuring, answers, &origin);
    const char *moment = string_format("%s %d %.9f %s", measuring->file->results->date,
                                       (int)getpid(), process_clock(), measuring->title);
    for (size_t i = 0; i < measuring->slots.count; i++) {
        CellSlot *slot = measuring->slots.items[i];
        if (!slot->cell->unfinished)
            continue;
        slot->cell->answer = answer_for(measuring, slot, answer);
        slot->cell->checked_against = origin;
        slot->cell->pairing = content_hash(moment, strlen(moment));
        accept(measuring, slot, &slot->latest);
    }
}

static void keep_sample(CellSlot *slot) {
    Cell *cell = slot->cell;
    vector_push(&cell->samples_ns, (double)slot->latest.run_ns);
    cell->counts = slot->latest.counts;
#define X(figure)                                            \
    vector_push(&slot->figure, (double)slot->latest.figure); \
    cell->figure = llround(series_median(&slot->figure));
    SAMPLE_FIGURES(X)
#undef X
}

typedef struct {
    int64_t rounds;
    double seconds;
    bool over; // some cell has gone on to its counts
} Taken;

// What an earlier run left of this row.
static Taken rounds_taken(const Measuring *measuring) {
    Taken taken = {0};
    for (size_t i = 0; i < measuring->slots.count; i++) {
        const Cell *cell = measuring->slots.items[i]->cell;
        if (cell->status != STATUS_OK)
            continue;
        taken.rounds = (int64_t)cell->samples_ns.count;
        taken.over |= !cell->unfinished;
        for (size_t j = 0; j < cell->samples_ns.count; j++)
            taken.seconds += cell->samples_ns.items[j] / 1e9;
    }
    return taken;
}

static void take_rounds(const Measuring *measuring) {
    Taken taken = rounds_taken(measuring);
    if (taken.over)
        return;
    CellSlots running = take_round(measuring, 0);
    layouts_begin_row(measuring->layouts, &running, taken.rounds > 0);
    if (taken.rounds == 0)
        settle_answer(measuring, running.count);
    while (running.count > 0 && schedule_continues(measuring->row, &measuring->plan->settings,
                                                   taken.rounds, taken.seconds)) {
        double start = process_clock();
        running = take_round(measuring, ++taken.rounds);
        taken.seconds += process_clock() - start;
        for (size_t i = 0; i < running.count; i++)
            keep_sample(running.items[i]);
        results_file_save_sometimes(measuring->file);
    }
}

static void keep_details(const Measuring *measuring, CellSlot *slot, const Reply *reply) {
    for (size_t i = 0; measuring->plan->explains && i < reply->details.count; i++)
        vector_push(&slot->cell->counts, reply->details.items[i]);
}

// The timed build gave a good answer, so trouble in the counting build costs only the counts.
static void take_counts(const Measuring *measuring, CellSlot *slot, const Request *request) {
    progress_status("%s: counts, %s", measuring->title, label(measuring, slot));
    Reply reply = sampler_count(request);
    Strings *notes = &measuring->file->notes;
    if (reply.status == STATUS_OK || process_interruption()) {
        if (accept(measuring, slot, &reply)) {
            slot->cell->counts = reply.counts;
            keep_details(measuring, slot, &reply);
        }
        return;
    }
    const char *note = string_format("%s has no counts: %s", label(measuring, slot),
                                     without_folders(reply.message));
    strings_add_once(notes, note);
}

static void take_instructions(const Measuring *measuring, CellSlot *slot, const Request *request) {
    progress_status("%s: instructions, %s", measuring->title, label(measuring, slot));
    Peer *peer = slot_peer(measuring->row, slot);
    int64_t instructions;
    Reply reply = peer ? peer_count_instructions(peer, measuring->row->program, request->size,
                                                 request->settings->timeout, &instructions)
                       : instructions_count(measuring->plan, measuring->row, slot, &instructions);
    if (peer && instructions == 0 && !process_interruption()) {
        strings_add_once(&measuring->file->notes,
                         string_format("valgrind gives no steady count of the instructions of %s: "
                                       "use --metric time",
                                       peer->name));
    } else if (accept(measuring, slot, &reply)) {
        slot->cell->instructions = instructions;
        keep_details(measuring, slot, &reply);
    }
}

static void finish_cell(const Measuring *measuring, CellSlot *slot) {
    const Settings *settings = &measuring->plan->settings;
    Request request = slot_request(measuring->plan, measuring->row, slot);
    if (!measuring->row->timed) {
        take_sample(measuring, slot, "load", 0);
        if (slot->cell->unfinished) {
            slot->cell->load_ns = slot->latest.load_ns;
            slot->cell->counts = slot->latest.counts;
        }
    } else if (!slot->contender->peer) {
        bool host_has_counted = cell_count(slot->cell, "host_version") >= 0;
        if (!host_has_counted &&
            series_median(&slot->cell->samples_ns) / 1e9 <= settings->count_within)
            take_counts(measuring, slot, &request);
    }
    if (measuring->row->timed && settings->metric == METRIC_INSTRUCTIONS && slot->cell->unfinished)
        take_instructions(measuring, slot, &request);
    slot->cell->unfinished = false;
}

static bool rules_out_larger_sizes(const Cell *cell) {
    return status_exit_code(cell->status) == status_exit_code(STATUS_TIMEOUT) || cell->crashed;
}

// Code that is too large is so at every size, and is shown as that.
static void inherit_fault(CellSlot *slot, const Cell *smaller) {
    if (smaller->status == STATUS_TOO_LARGE)
        slot_close(slot, STATUS_TOO_LARGE, smaller->message ? smaller->message : "");
    else
        slot_close(slot, STATUS_SKIPPED,
                   string_format("size %" PRId64 " ended in %s", smaller->size,
                                 smaller->crashed ? "a crash" : status_name(smaller->status)));
}

static void skip_after_faults(const Measuring *measuring, const Row *smaller) {
    CellSlots earlier = row_slots(smaller);
    for (size_t i = 0; i < earlier.count; i++) {
        const CellSlot *before = earlier.items[i];
        for (size_t j = 0; rules_out_larger_sizes(before->cell) && j < measuring->slots.count;
             j++) {
            CellSlot *slot = measuring->slots.items[j];
            if (slot->contender == before->contender && slot->executable == before->executable &&
                slot->cell->unfinished)
                inherit_fault(slot, before->cell);
        }
    }
}

static void measure_row(const Measuring *measuring) {
    double start = process_clock();
    if (measuring->row->timed)
        take_rounds(measuring);
    instructions_count_ahead(measuring->plan, measuring->row);
    for (size_t i = 0; i < measuring->slots.count; i++) {
        CellSlot *slot = measuring->slots.items[i];
        if (slot->cell->unfinished)
            finish_cell(measuring, slot);
        results_file_save_sometimes(measuring->file);
    }
    results_file_save(measuring->file);
    int64_t rounds = rounds_taken(measuring).rounds;
    progress_line("%s: %" PRId64 " round%s, %.1f s", measuring->title, rounds,
                  rounds == 1 ? "" : "s", process_clock() - start);
}

void rounds_measure(ResultsFile *file) {
    const Plan *plan = file->plan;
    Layouts layouts = {file};
    if (cache_noexec()) // nobody sees the warning of a sample
        progress_line("warning: %s", cache_noexec());
    for (size_t i = 0; i < plan->rows.count; i++) {
        const Row *row = plan->rows.items[i];
        Measuring measuring = {file,
                               plan,
                               row,
                               row_slots(row),
                               string_format("[%zu/%zu] %s %" PRId64, i + 1, plan->rows.count,
                                             row->program, row->size),
                               &layouts};
        for (size_t j = 0; j < i; j++)
            if (string_equal(plan->rows.items[j]->program, row->program))
                skip_after_faults(&measuring, plan->rows.items[j]);
        if (schedule_round(row, plan->settings.seed, 0).count > 0)
            measure_row(&measuring);
    }
}
