// The files of harness/report/assets/, with their {{holes}} filled.
#pragma once

typedef struct {
    const char *name;
    const char *text; // is not searched for holes
} Filling;

// `fillings` ends with {0}. A hole that it does not name stands for the asset of that name.
const char *template_fill(const char *asset, const Filling *fillings);
