// Which layout of the code (core/system/layout.h) each round runs in.
#pragma once

#include "harness/measure/results_file.h"

typedef struct {
    ResultsFile *file;
    bool varies;     // in the present row
    Strings checked; // the paths of the executables whose layouts have been compared
    Strings fixed;   // of those that cannot be laid out again
} Layouts;

// Decides for the row whose warm-up gave these slots. A resumed row goes on as it began.
void layouts_begin_row(Layouts *layouts, const CellSlots *warmed, bool resumed);

// The layout of this sample, linked and noted in its cell; 0 for the executable as it was built.
int64_t layouts_choose(Layouts *layouts, const CellSlot *slot, int64_t round);
