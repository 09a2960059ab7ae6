// Criterion's summary is silent on a test that skips itself, which then looks like no test at all.
#include <criterion/criterion.h>
#include <criterion/hooks.h>
#include <criterion/stats.h>
#include <stdio.h>

static size_t skipped;

ReportHook(POST_TEST)(struct criterion_test_stats *stats) {
    if (stats->test_status != CR_STATUS_SKIPPED)
        return;
    skipped++;
    fprintf(stderr, "[SKIP] %s::%s: %s\n", stats->test->category, stats->test->name,
            stats->message ? stats->message : "");
}

ReportHook(POST_ALL)(struct criterion_global_stats *stats) {
    (void)stats;
    if (skipped > 0)
        fprintf(stderr, "[====] Skipped: %zu\n", skipped);
}
