// A slowdown for the gate to catch. `make planted` has the linker put it around variant_run in a
// copy of the executable. After each run of PLANT_VARIANT it takes PLANT_STEPS idle steps, and then
// keeps stepping for PLANT_PERCENT of the CPU time that the run took.
#include <time.h>

#include "core/registry.h"

#ifndef PLANT_VARIANT
#define PLANT_VARIANT "classic"
#endif
#ifndef PLANT_STEPS
#define PLANT_STEPS 0
#endif
#ifndef PLANT_PERCENT
#define PLANT_PERCENT 0
#endif

enum { STEPS_BETWEEN_READINGS = 1000 };

Value plain_run(const Variant *variant, void *code) __asm__("__real_variant_run");
Value slowed_run(const Variant *variant, void *code) __asm__("__wrap_variant_run");

static void take_steps(long count) {
    for (volatile long step = 0; step < count; step++)
        continue;
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static Value benchmark;

static Value apply_slowly(Value self, Value size) {
    (void)self;
    double start = cpu_seconds();
    Value answer = apply(benchmark, size);
    double end = start + (cpu_seconds() - start) * (1 + PLANT_PERCENT / 100.0);
    take_steps(PLANT_STEPS);
    while (cpu_seconds() < end)
        take_steps(STEPS_BETWEEN_READINGS);
    return answer;
}

// A benchmark's value is a function of the size, and its work is done when that is applied.
Value slowed_run(const Variant *variant, void *code) {
    static const Closure slowed = {apply_slowly};
    benchmark = plain_run(variant, code);
    bool is_chosen = string_equal(variant->name, PLANT_VARIANT) && is_function(benchmark);
    return is_chosen ? (Value)&slowed : benchmark;
}
