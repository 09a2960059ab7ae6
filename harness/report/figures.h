// The figures of one results file.
#pragma once

#include "harness/report/report.h"
#include "harness/tables/ablation.h"

void figures_add(Report *report, const Study *study);
void figures_add_ablation(Report *report, const Study *study, const Ablation *ablation,
                          const char *name);

// Copies of `model`, which has no series yet, among which `variants` are shared out so that each
// stays legible. Every copy has one series for each variant, in order: its own, or as context.
Charts figures_share_out(const Report *report, const Chart *model, const Strings *variants);

// A point with the value and interval of `estimate` times `scale`, or else with `remark`.
Point figures_point(Estimate estimate, double scale, const char *remark);

// The name of an axis of costs, and the factor that brings a cost to its unit.
const char *figures_cost_name(Metric metric);
#define COST_SCALE 1e-6
