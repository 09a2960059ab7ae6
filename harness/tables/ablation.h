// What each rule, and pre-evaluation, contributes to a variant: BASE:without=RULE and BASE:pre=off
// against BASE. A contribution is the cost without the part over the cost with it.
#pragma once

#include "harness/render/grid.h"
#include "harness/tables/study.h"

typedef struct {
    const char *base;
    RankedVariants parts; // the reduced variants and their mean contributions, greatest first
} Ablation;

typedef VECTOR(Ablation *) Ablations;

// One for each base.
Ablations ablations_find(const Study *study);

// The modifier by which `variant` differs from its base: "without=s2" or "pre=off".
const char *ablation_modifier(const char *variant);

// "rule s2" or "pre-evaluation"; NULL if the last modifier takes nothing away.
const char *ablation_part(const char *variant);

typedef struct {
    Estimate ratio;      // the geometric mean over the sizes that the base finished
    const char *absence; // why the ratio is unknown
    bool unused;         // the rule never fires in this program, so that it was not measured
    bool skipped;        // the set cannot do without the rule
} Contribution;

Contribution ablation_contribution(const Study *study, const Ablation *ablation,
                                   const char *variant, const char *program);

Grid *ablation_table(const Study *study, const Ablation *ablation);
