#include "harness/plan/schedule.h"

#include "tests/harness/results/fixture.h"

static CellSlot *open_slot(CellSlot *twin) {
    Cell *cell = NEW(Cell, .unfinished = true);
    return NEW(CellSlot, .cell = cell, .twin = twin);
}

static Row row_of(size_t variants, bool twinned) {
    Row row = {"p", 1};
    for (size_t i = 0; i < variants; i++)
        vector_push(&row.slots, open_slot(twinned ? open_slot(NULL) : NULL));
    return row;
}

Test(schedule, order_is_seeded_and_fair_and_keeps_twins_together) {
    Row row = row_of(4, true);
    CellSlots all = row_slots(&row);
    int firsts[8] = {0};
    int same_as_other_seed = 0;
    for (int64_t round = 0; round < 800; round++) {
        CellSlots order = schedule_round(&row, 1, round);
        cr_assert_eq(order.count, 8);
        cr_assert_arr_eq(order.items, schedule_round(&row, 1, round).items,
                         8 * sizeof *order.items);
        same_as_other_seed += order.items[0] == schedule_round(&row, 2, round).items[0];
        for (size_t i = 0; i < 8; i++) {
            const CellSlot *slot = order.items[i];
            const CellSlot *neighbour = order.items[i ^ 1];
            cr_assert(slot->twin == neighbour || neighbour->twin == slot);
            firsts[i] += order.items[0] == all.items[i];
        }
    }
    for (size_t i = 0; i < 8; i++)
        cr_assert(firsts[i] > 60 && firsts[i] < 140, "%d firsts of an expected 100", firsts[i]);
    cr_assert_lt(same_as_other_seed, 200);
}

Test(schedule, rounds_are_added_while_an_interval_is_wide_and_the_budget_lasts) {
    Row row = row_of(2, false);
    Series *left = &row.slots.items[0]->cell->samples_ns;
    Series *right = &row.slots.items[1]->cell->samples_ns;
    Settings settings = {.rounds = 6, .max_rounds = 30, .budget = 10, .precision = 2};
    *left = *right = counting_down(12);
    cr_assert_not(schedule_continues(&row, &settings, 12, 1));
    cr_assert(schedule_continues(&row, &settings, 5, 100));
    *right = SERIES(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1);
    cr_assert(schedule_continues(&row, &settings, 12, 1));
    cr_assert_not(schedule_continues(&row, &settings, 12, 9.5));
    cr_assert_not(schedule_continues(&row, &settings, 30, 1));
}
