// Gnuplot's SVG, without what draws nothing.
#pragma once

// The same picture in about a quarter of the bytes.
const char *svg_compact(const char *svg);
