#include "harness/plan/schedule.h"

#include <inttypes.h>
#include <string.h>

#include "core/support/hash.h"
#include "core/support/random.h"
#include "harness/results/statistics.h"

// A few samples that happen to lie close together make an interval that is narrow and wrong.
// Stopping at it would cost coverage, so narrowness counts only from this many rounds.
enum { ROUNDS_BEFORE_NARROW = 12 };

static void add_if_open(CellSlots *order, CellSlot *slot) {
    if (slot && slot->cell->unfinished)
        vector_push(order, slot);
}

CellSlots schedule_round(const Row *row, int64_t seed, int64_t round) {
    const char *key = string_format("%" PRId64 " %" PRId64 " %" PRId64 " %s", seed, round,
                                    row->size, row->program);
    Random random = {hash_bytes(HASH_START, key, strlen(key))};
    CellSlots shuffled = {0};
    for (size_t i = 0; i < row->slots.count; i++) {
        size_t place = random_below(&random, i + 1);
        vector_push(&shuffled, NULL);
        shuffled.items[i] = shuffled.items[place];
        shuffled.items[place] = row->slots.items[i];
    }
    CellSlots order = {0};
    for (size_t i = 0; i < shuffled.count; i++) {
        CellSlot *slot = shuffled.items[i];
        bool twin_first = random_below(&random, 2);
        add_if_open(&order, twin_first ? slot->twin : slot);
        add_if_open(&order, twin_first ? slot : slot->twin);
    }
    return order;
}

static bool is_wide(Estimate estimate, double precision) {
    double spread = 1 + precision / 100;
    return estimate.rounds < ROUNDS_BEFORE_NARROW || estimate.high > estimate.low * spread * spread;
}

bool schedule_wants_more(const Series *numerators, const Series *denominators, double precision) {
    return is_wide(denominators ? estimate_ratio(numerators, denominators)
                                : estimate_median(numerators),
                   precision);
}

// Each cell is compared with its twin, or else with the first cell that still runs.
static bool some_interval_is_wide(const Row *row, double precision) {
    const Series *first = NULL;
    size_t running = 0;
    bool wide = false;
    for (size_t i = 0; i < row->slots.count; i++) {
        const CellSlot *slot = row->slots.items[i];
        if (!slot->cell->unfinished)
            continue;
        const Series *samples = &slot->cell->samples_ns;
        bool twinned = slot->twin && slot->twin->cell->unfinished;
        const Series *partner = twinned ? &slot->twin->cell->samples_ns : first;
        wide |= partner && schedule_wants_more(partner, samples, precision);
        first = first ? first : samples;
        running += 1 + twinned;
    }
    return running == 1 ? schedule_wants_more(first, NULL, precision) : wide;
}

bool schedule_continues(const Row *row, const Settings *settings, int64_t rounds, double seconds) {
    if (rounds < settings->rounds)
        return true;
    double with_another = seconds + seconds / (double)rounds;
    return rounds < settings->max_rounds && with_another <= settings->budget &&
           some_interval_is_wide(row, settings->precision);
}
