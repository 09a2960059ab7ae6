// SplitMix64 (Steele, Lea and Flood): the same numbers from the same seed on every machine.
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state; // starts as the seed
} Random;

static inline uint64_t random_next(Random *random) {
    uint64_t mixed = random->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ (mixed >> 31);
}

// In [0, bound).
static inline uint64_t random_below(Random *random, uint64_t bound) {
    return random_next(random) % bound;
}

// In [0, 1).
static inline double random_fraction(Random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}
