// Which tables and figures a report holds, and in what order.
#pragma once

#include "harness/report/report.h"

// `focus` is the variant by which machines are compared, or NULL to choose one.
const Report *report_new(const Studies *studies, const char *focus);
