#include "harness/gate/reasons.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/heap.h"
#include "harness/tables/format.h"

enum { MOST_RISES = 4, MOST_FALLS = 2, MOST_RULES = 8 };

// A difference under this share of the greatest of its kind explains nothing.
static const double LEAST_SHARE = 0.02;

typedef struct {
    const char *name;
    int64_t before;
    int64_t after;
} Shift;

typedef VECTOR(const Shift *) Shifts;

static bool rose_more(const Shift *left, const Shift *right) {
    return left->after - left->before > right->after - right->before;
}

static bool has_group(const Cell *cell, const char *group) {
    for (size_t i = 0; i < cell->counts.count; i++)
        if (string_starts_with(cell->counts.items[i]->name, group))
            return true;
    return false;
}

// The counts named "GROUP NAME" that differ, the greatest rise first. An older build of varelim
// gives none, which is not to be taken for none having run.
static Shifts shifts_in(const Cell *before, const Cell *after, const char *group) {
    Shifts shifts = {0};
    if (!has_group(before, group) || !has_group(after, group))
        return shifts;
    const Cell *cells[] = {after, before};
    for (size_t side = 0; side < LENGTH(cells); side++)
        for (size_t i = 0; i < cells[side]->counts.count; i++) {
            const char *name = cells[side]->counts.items[i]->name;
            if (!string_starts_with(name, group))
                continue;
            int64_t old = cell_count(before, name);
            int64_t new = cell_count(after, name);
            if (old != new && (cells[side] == after || new < 0))
                vector_insert_sorted(&shifts,
                                     NEW(Shift, string_format("%s", name + strlen(group)),
                                         old < 0 ? 0 : old, new < 0 ? 0 : new),
                                     rose_more);
        }
    return shifts;
}

static double size_of(const Shift *shift) {
    return fabs((double)shift->after - (double)shift->before);
}

static void add_line(Strings *lines, const char *heading, const Strings *items) {
    if (items->count > 0)
        vector_push(lines, string_format("%s: %s", heading, strings_join(items, "; ")));
}

static void add_greatest(Strings *lines, const char *rising, const char *falling, Shifts shifts) {
    if (shifts.count == 0)
        return;
    double least =
        LEAST_SHARE * fmax(size_of(shifts.items[0]), size_of(shifts.items[shifts.count - 1]));
    for (int sign = 1; sign >= -1; sign -= 2) {
        Strings items = {0};
        for (size_t i = 0; i < shifts.count && i < (sign > 0 ? MOST_RISES : MOST_FALLS); i++) {
            const Shift *shift = shifts.items[sign > 0 ? i : shifts.count - 1 - i];
            if ((shift->after > shift->before) == (sign > 0) && size_of(shift) >= least)
                vector_push(&items, string_format("%s %s%s", shift->name, sign > 0 ? "+" : "-",
                                                  format_count((int64_t)size_of(shift))));
        }
        add_line(lines, sign > 0 ? rising : falling, &items);
    }
}

static void add_rules(Strings *lines, const char *heading, const Shifts *shifts, bool began) {
    Strings names = {0};
    for (size_t i = 0; i < shifts->count; i++) {
        const Shift *shift = shifts->items[began ? i : shifts->count - 1 - i];
        if ((began ? shift->before : shift->after) == 0)
            vector_push(&names, shift->name);
    }
    if (names.count > MOST_RULES) {
        names.items[MOST_RULES - 1] = string_format("and %zu more", names.count - MOST_RULES + 1);
        names.count = MOST_RULES;
    }
    if (names.count > 0)
        vector_push(lines, string_format("%s: %s", heading, strings_join(&names, ", ")));
}

static const char *format_whole(double count) {
    return format_count((int64_t)count);
}

static void add_total(Strings *lines, const char *heading, int64_t before, int64_t after,
                      double least_change, const char *(*format)(double amount)) {
    if (before >= 0 && after >= 0 &&
        fabs((double)after - (double)before) > least_change * (double)before)
        vector_push(lines, string_format("%s: %s, then %s", heading, format((double)before),
                                         format((double)after)));
}

Strings reasons_between(const Cell *before, const Cell *after) {
    static const struct {
        const char *count;
        const char *heading;
        const char *(*format)(double amount);
    } totals[] = {
        {"bytes_allocated", "allocation", format_bytes},
        {"applications", "applications", format_whole},
        {"code_size", "code size", format_whole},
    };
    Strings lines = {0};
    add_greatest(&lines, "entered more", "entered less", shifts_in(before, after, "entries "));
    Shifts rules = shifts_in(before, after, "rule ");
    add_rules(&lines, "rules that now fire", &rules, true);
    add_rules(&lines, "rules that no longer fire", &rules, false);
    for (size_t i = 0; i < LENGTH(totals); i++)
        add_total(&lines, totals[i].heading, cell_count(before, totals[i].count),
                  cell_count(after, totals[i].count), 0.01, totals[i].format);
    if (before->peak_bytes > 0 && after->peak_bytes > 0)
        add_total(&lines, "peak memory", before->peak_bytes, after->peak_bytes, 0.5, format_bytes);
    add_greatest(&lines, "more instructions in", "fewer instructions in",
                 shifts_in(before, after, "function "));
    return lines;
}
