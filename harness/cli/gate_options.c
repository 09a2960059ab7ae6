#include "harness/cli/gate_options.h"

#include "core/base/heap.h"

static const double *threshold_option(const Arguments *arguments, const char *name,
                                      const double *fallback) {
    if (!option_given(arguments, name))
        return fallback;
    double *percent = NEW_ARRAY(double, 1);
    *percent = option_number(arguments, name, 0, 1e6, 0);
    return percent;
}

GateOptions gate_thresholds_of(const Arguments *arguments) {
    const double *threshold = threshold_option(arguments, "threshold", NULL);
    return (GateOptions){threshold, threshold_option(arguments, "time-threshold", threshold)};
}

GateOptions gate_options_of(const Arguments *arguments) {
    GateOptions options = gate_thresholds_of(arguments);
    Strings given = option_list(arguments, "gate");
    for (size_t i = 0; i < given.count; i++)
        if (strings_find(&given, given.items[i]) == (long)i)
            vector_push(&options.resources, resource_named(given.items[i]));
    return options;
}
