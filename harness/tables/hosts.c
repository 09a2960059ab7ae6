#include "harness/tables/hosts.h"

#include <strings.h>

#include "core/base/heap.h"

#define HOST_PREFIX "host="

static const char *const host_titles[] = {"OCaml", "C", "Java"};

static bool runs_in(const char *variant, const char *title) {
    Strings parts = strings_split(variant, ':');
    const char *host = "c";
    for (size_t i = 1; i < parts.count; i++)
        if (string_starts_with(parts.items[i], HOST_PREFIX))
            host = parts.items[i] + sizeof HOST_PREFIX - 1;
    return strcasecmp(host, title) == 0;
}

const char *variant_without_host(const char *variant) {
    Strings parts = strings_split(variant, ':');
    Strings kept = {0};
    for (size_t i = 0; i < parts.count; i++)
        if (i == 0 || !string_starts_with(parts.items[i], HOST_PREFIX))
            vector_push(&kept, parts.items[i]);
    return strings_join(&kept, ":");
}

bool hosts_are_mixed(const Study *study) {
    for (size_t h = 0; h < LENGTH(host_titles); h++) {
        for (size_t i = 0; i < study->results->cells.count; i++) {
            const Cell *cell = study->results->cells.items[i];
            if (!cell->peer_version && cell->status == STATUS_OK &&
                runs_in(cell->variant, host_titles[h]) != runs_in(study->baseline, host_titles[h]))
                return true;
        }
    }
    return false;
}

// NULL if the host lacks the baseline.
static const Study *study_in(const Study *study, const char *title) {
    const char *baseline = variant_without_host(study->baseline);
    Results *own = results_new();
    *own = *study->results;
    own->cells = (Cells){0};
    own->ablated = own->ablated ? variant_without_host(own->ablated) : NULL;
    bool has_baseline = false;
    for (size_t i = 0; i < study->results->cells.count; i++) {
        Cell *cell = NEW_ARRAY(Cell, 1);
        *cell = *study->results->cells.items[i];
        bool is_own = runs_in(cell->variant, title);
        cell->variant = variant_without_host(cell->variant);
        has_baseline |= is_own && string_equal(cell->variant, baseline);
        if (is_own || cell->peer_version)
            vector_push(&own->cells, cell);
    }
    return has_baseline ? study_new(own, title, baseline) : NULL;
}

Studies hosts_apart(const Study *study) {
    bool all_in_c = true;
    for (size_t v = 0; v < study->variants.count; v++)
        all_in_c &= runs_in(study->variants.items[v], "C");
    Studies studies = {0};
    for (size_t h = 0; h < LENGTH(host_titles) && !all_in_c; h++) {
        const Study *own = study_in(study, host_titles[h]);
        if (own)
            vector_push(&studies, own);
    }
    return studies;
}
