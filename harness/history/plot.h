// One trace as SVG, to stand within a page whose style sheet draws its classes. A page may have
// hundreds, of thousands of points each, and is made where gnuplot may not be.
#pragma once

#include "harness/history/history.h"

// `changes` are those of the trace.
const char *plot_trace(const History *history, const Trace *trace, const Changes *changes);
