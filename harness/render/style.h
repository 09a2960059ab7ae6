// The colour and marker of each variant. Those in scripts/plots/variants.txt have theirs by their
// line, in every report; any other gets one by its name, which no variant of the report shares.
#pragma once

#include "core/support/vector.h"

typedef struct {
    const char *colour; // "#rrggbb"
    int marker;         // gnuplot's point type
    int dash;           // and its dash type
} Style;

typedef struct {
    Strings names; // by slot; NULL where free
} Palette;

// `variants` are all the names of a report; they may repeat.
Palette palette_new(const Strings *variants);
Style palette_style(const Palette *palette, const char *variant);

// `marker`, or another if it is among the set `taken`, which it joins: in grey, the curves of one
// figure differ by nothing else.
int marker_apart(int marker, unsigned *taken);

// For the same variant on several machines: its own style on the first, and greys on the others.
Style palette_machine_style(const Palette *palette, const char *variant, size_t machine);
