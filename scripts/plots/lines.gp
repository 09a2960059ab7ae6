# Panels of points with intervals, joined or not, on a logarithmic y axis, above one legend.
# Data columns: panel, series, x, y, low, high. A blank line breaks a curve.
columns = least(panels, width < 300 ? 2 : (panels == 4 ? 2 : 3))
rows = (panels + columns - 1) / columns
gutter = 30
margin = 12
panel_width = (width - margin - 10.0) / columns - gutter
panel_height = least(0.8 * panel_width, 190)
row_height = panel_height + (x_slanted ? 56 : 36)

entry_width = 34
do for [s = 1:series] {
    entry_width = most(entry_width, 34 + character_width * strlen(series_name[s]))
}
entries = most(1, least(listed, floor((width - 8) / entry_width)))
legend_top = rows * row_height + 24
height = ceil(legend_top + line_height * ((listed + entries - 1) / entries))
load "terminal.gp"

own(column_number) = column(1) == p && column(2) == s ? column(column_number) : NaN

do for [p = 1:panels] {
    left = margin + gutter + (p - 1) % columns * (panel_width + gutter)
    top = 18 + (p - 1) / columns * row_height
    load "frame.gp"
    set logscale y
    set yrange [y_low[p]:y_high[p]]
    set ytics () offset 0.5, 0
    do for [t = 1:tics] {
        if (tic_panel[t] == p && tic_axis[t] eq "y") { set ytics add (tic_label[t] tic_at[t]) }
    }
    set grid noxtics ytics linestyle 100
    if (ratio) {
        set arrow from graph 0, first 1 to graph 1, first 1 nohead linewidth 0.9 linecolor rgb ink
    }
    # The series after the listed ones are context, in grey.
    plot for [s = listed + 1:series] data using (own(3)):4 with lines \
            linewidth 0.6 linecolor rgb faint, \
        for [s = 1:listed * joined] data using (own(3)):4 with lines \
            linewidth 1.2 dashtype series_dash[s] linecolor rgb series_colour[s], \
        for [s = 1:listed] data using (own(3)):5:(0):($6 - $5) with vectors nohead \
            linewidth 0.8 linecolor rgb series_colour[s], \
        for [s = 1:listed] data using (own(3)):4 with points \
            pointtype series_marker[s] pointsize mark linecolor rgb series_colour[s]
}

# The legend and the names of the axes, on a last panel that covers the page.
unset label
unset arrow
unset logscale
unset border
unset tics
unset grid
set margins at screen 0, at screen 1, at screen 0, at screen 1
set xrange [0:width]
set yrange [height:0]
set label x_name at (width + margin + gutter) / 2, legend_top - 18 center textcolor rgb ink
set label y_name at 7, rows * row_height / 2 center rotate by 90 textcolor rgb ink
do for [s = 1:listed] {
    left = most(4, (width - entries * entry_width) / 2) + (s - 1) % entries * entry_width
    top = legend_top + (s - 1) / entries * line_height
    if (joined) {
        set arrow from left, top to left + 20, top nohead \
            linewidth 1.2 dashtype series_dash[s] linecolor rgb series_colour[s]
    }
    set label "" at left + 10, top front \
        point pointtype series_marker[s] pointsize mark linecolor rgb series_colour[s]
    set label series_name[s] at left + 24, top left textcolor rgb ink
}
plot -1
