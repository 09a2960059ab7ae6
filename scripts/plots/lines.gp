# Panels of points with intervals, joined or not, on a logarithmic y axis, with one legend.
# Data columns: panel, series, x, y, low, high. Two blank lines end a curve, and one breaks it.
columns = least(panels, width < 300 || panels == 4 ? 2 : 3)
rows = (panels + columns - 1) / columns
gutter = 30 * font_size / 7
margin = 12
panel_width = (width - margin - 10.0) / columns - gutter
panel_height = least(0.8 * panel_width, 190)
below = (x_slanted ? 42 : 20) * font_size / 7
row_height = panel_height + below + 20

# The legend takes the place of absent panels if it fits there, and else stands below.
entry_width = 0
do for [s = 1:listed] {
    entry_width = most(entry_width, 30 + character_width * strlen(series_name[s]))
}
legend_left = margin + panels % columns * (panel_width + gutter) + 12
legend_top = (rows - 1) * row_height + 28
entries = panels % columns ? floor((width - legend_left) / entry_width) : 0
if (entries * floor((panel_height + 12) / line_height) < listed) {
    entries = most(1, least(listed, floor((width - 8) / entry_width)))
    entries = ceil(listed / real(ceil(listed / real(entries))))
    legend_left = most(4, (width - entries * entry_width) / 2)
    legend_top = rows * row_height + 16
}
legend_rows = (listed + entries - 1) / entries
height = ceil(most(rows * row_height + 8, legend_top + line_height * legend_rows))
load "terminal.gp"

# A paper may be printed in grey.
dash_of(s) = paper_width > 0 ? 1 + (s - 1) % 5 : series_dash[s]

# A panel plots only the layers that have curves, since gnuplot warns of an empty loop.
context_layer = ", for [c = first_context[p]:last_curve[p]] data index c - 1 using 3:4 \
    with lines linewidth 0.6 linecolor rgb faint"
line_layer = ", for [c = first_curve[p]:first_context[p] - 1] data index c - 1 using 3:4 \
    with lines linewidth 1.2 linecolor rgb series_colour[curve_series[c]] \
    dashtype dash_of(curve_series[c])"
point_layer = ", for [c = first_curve[p]:first_context[p] - 1] data index c - 1 \
    using 3:5:(0):($6 - $5) with vectors nohead \
    linewidth 0.9 linecolor rgb series_colour[curve_series[c]], \
    for [c = first_curve[p]:first_context[p] - 1] data index c - 1 using 3:4 \
    with points linewidth 0.9 linecolor rgb series_colour[curve_series[c]] \
    pointtype series_marker[curve_series[c]] pointsize mark"

do for [p = 1:panels] {
    left = margin + gutter + (p - 1) % columns * (panel_width + gutter)
    top = 18 + (p - 1) / columns * row_height
    load "frame.gp"
    set logscale y
    set yrange [y_low[p]:y_high[p]]
    set ytics () offset 0.5, 0
    do for [t = first_y_tic[p]:last_tic[p]] { set ytics add (tic_label[t] tic_at[t]) }
    set grid noxtics ytics linestyle 100
    if (ratio) {
        set arrow from graph 0, first 1 to graph 1, first 1 nohead front \
            linewidth 0.8 linecolor rgb ink
    }
    if (p + columns > panels) {
        set label x_name at graph 0.5, screen down(top + panel_height + below) center \
            textcolor rgb ink
    }
    has_context = first_context[p] <= last_curve[p]
    has_listed = first_curve[p] < first_context[p]
    evaluate "plot NaN" . (has_context ? context_layer : "") \
        . (has_listed && joined ? line_layer : "") . (has_listed ? point_layer : "")
}

# The legend and the name of the y axis, on a last panel that covers the page.
unset label
unset arrow
unset logscale
unset border
unset tics
unset grid
set margins at screen 0, at screen 1, at screen 0, at screen 1
set xrange [0:width]
set yrange [height:0]
set label y_name at 7, (rows * row_height - below + 18) / 2 center rotate by 90 textcolor rgb ink
do for [s = 1:listed] {
    left = legend_left + (s - 1) / legend_rows * entry_width
    top = legend_top + (s - 1) % legend_rows * line_height
    if (joined) {
        set arrow from left, top to left + 20, top nohead \
            linewidth 1.2 dashtype dash_of(s) linecolor rgb series_colour[s]
    }
    set label "" at left + 10, top front \
        point pointtype series_marker[s] pointsize mark linecolor rgb series_colour[s]
    set label series_name[s] at left + 24, top left textcolor rgb ink
}
plot -1
