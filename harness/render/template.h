// Shipped files, with their {{holes}} filled.
#pragma once

typedef struct {
    const char *name;
    const char *text; // is not searched for holes
} Filling;

// `fillings` ends with {0}. A hole that it does not name stands for the asset of that name.
const char *template_fill(const char *asset, const Filling *fillings);

// The same for a shipped folder other than harness/report/assets.
const char *template_fill_from(const char *folder, const char *asset, const Filling *fillings);
