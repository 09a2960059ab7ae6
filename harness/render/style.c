#include "harness/render/style.h"

#include <assert.h>

#include "core/support/source.h"
#include "core/system/paths.h"

// Okabe and Ito's colours, which readers with any common colour blindness tell apart, with Paul
// Tol's wine for their yellow, which is faint on white.
static const char *const colours[] = {"#000000", "#009e73", "#e69f00", "#0072b2",
                                      "#cc79a7", "#d55e00", "#56b4e9", "#882255"};

// Their number is prime to that of the colours, so that no pair repeats within SLOTS.
static const int markers[] = {6, 5, 9, 7, 13, 11, 4, 2, 8, 12, 1, 10, 3};

enum { COLOURS = LENGTH(colours), SLOTS = COLOURS * LENGTH(markers), DASHES = 4 };

static long slot_of(const Palette *palette, const char *variant) {
    for (size_t slot = 0; slot < palette->names.count; slot++)
        if (palette->names.items[slot] && string_equal(palette->names.items[slot], variant))
            return (long)slot;
    return -1;
}

static size_t hash_of(const char *name) {
    size_t hash = 0;
    for (; *name; name++)
        hash = (hash * 31 + (unsigned char)*name) % SLOTS;
    return hash;
}

// The free slot of the least used colour, searching from where the name points.
static size_t choose_slot(Palette *palette, const char *variant, const size_t uses[COLOURS]) {
    size_t best = palette->names.count;
    for (size_t step = 0; step < SLOTS; step++) {
        size_t slot = (hash_of(variant) + step) % SLOTS;
        if (!palette->names.items[slot] &&
            (best == palette->names.count || uses[slot % COLOURS] < uses[best % COLOURS]))
            best = slot;
    }
    if (best == palette->names.count)
        vector_push(&palette->names, NULL);
    return best;
}

Palette palette_new(const Strings *variants) {
    Strings lines =
        strings_split(source_read(path_shipped("scripts/plots/variants.txt"))->text, '\n');
    Palette palette = {0};
    size_t uses[COLOURS] = {0};
    for (size_t slot = 0; slot < SLOTS; slot++) {
        const char *name = slot < lines.count ? lines.items[slot] : "";
        vector_push(&palette.names, *name ? name : NULL);
        uses[slot % COLOURS] += *name && strings_find(variants, name) >= 0;
    }
    for (size_t i = 0; i < variants->count; i++) {
        if (slot_of(&palette, variants->items[i]) >= 0)
            continue;
        size_t slot = choose_slot(&palette, variants->items[i], uses);
        palette.names.items[slot] = variants->items[i];
        uses[slot % COLOURS]++;
    }
    return palette;
}

Style palette_style(const Palette *palette, const char *variant) {
    long slot = slot_of(palette, variant);
    assert(slot >= 0);
    return (Style){colours[slot % COLOURS], markers[(size_t)slot % LENGTH(markers)], 1};
}

int marker_apart(int marker, unsigned *taken) {
    for (size_t i = LENGTH(markers); i > 0 && *taken >> marker & 1; i--)
        marker = markers[i - 1];
    *taken |= 1U << marker;
    return marker;
}

Style palette_machine_style(const Palette *palette, const char *variant, size_t machine) {
    static const int open_markers[] = {4, 8, 12, 2, 10, 1, 3};
    if (machine == 0)
        return palette_style(palette, variant);
    return (Style){machine % 2 ? "#444444" : "#888888",
                   open_markers[(machine - 1) % LENGTH(open_markers)],
                   2 + (int)((machine - 1) % DASHES)};
}
