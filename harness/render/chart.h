// A figure as data: panels, series and points. It is written as NAME.dat, the numbers, and NAME.gp,
// the names, styles and axes, which the scripts of scripts/plots/ draw.
#pragma once

#include "harness/render/axis.h"
#include "harness/render/style.h"

typedef enum {
    CHART_CURVES,  // y against the x values measured
    CHART_HISTORY, // y against the positions that `x_labels` names
    CHART_SCATTER, // both axes logarithmic
    CHART_BARS,    // a bar from 1 to y for each series
} ChartKind;

typedef struct {
    const char *name;
    Style style;
    bool context; // drawn in grey, and not in the legend
} ChartSeries;

typedef VECTOR(const ChartSeries *) ChartSeriesList;

typedef struct {
    const char *panel; // its title; panels stand in the order of their first points
    const ChartSeries *series;
    double x;
    double y;
    double low; // of the interval; 0 if there is none
    double high;
    bool breaks;        // not joined to the series' previous point
    const char *remark; // why there is no y, or NULL
} Point;

typedef struct {
    const char *name; // of its files
    ChartKind kind;
    const char *title;
    const char *caption;
    const char *x_name;
    const char *y_name;
    bool ratio;       // draws a line at 1
    bool one_scale;   // all panels have the same y axis
    Strings x_labels; // for x = 0, 1, ...
    ChartSeriesList series;
    VECTOR(const Point *) points; // each series' by rising x
} Chart;

typedef VECTOR(Chart *) Charts;

const ChartSeries *chart_series(Chart *chart, const char *name, Style style, bool context);

// A point that a logarithmic axis cannot show is left out.
void chart_add(Chart *chart, const char *panel, const ChartSeries *series, Point point);

bool chart_is_empty(const Chart *chart);

// The caption, then the points of curves that have a remark in place of a value.
const char *chart_caption(const Chart *chart);

const char *chart_data(const Chart *chart);

// For a paper `points` is the width of the figure, and else 0.
const char *chart_script(const Chart *chart, double points);
