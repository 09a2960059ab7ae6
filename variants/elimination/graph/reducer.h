// How a graph is made and run. steps.h describes the machine.
#pragma once

#include "variants/elimination/graph/steps.h"

// The edge for a constant of a program.
Edge graph_constant(Value value);

// Reduces a graph to its value. If that is a function, `apply` goes on reducing the same graph.
Value graph_evaluate(Edge root);
