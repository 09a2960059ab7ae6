# Panels of horizontal bars that start at a ratio of 1, one row for each series.
# Data columns: panel, series, unused, ratio, low, high. Two blank lines end a bar.
margin = 0
do for [s = 1:series] { margin = most(margin, character_width * strlen(series_name[s])) }
margin = least(margin + 18, 0.6 * width)
gutter = 14
columns = most(1, least(panels, floor((width - margin) / (paper_width > 0 ? 64 : 88))))
rows = (panels + columns - 1) / columns
columns = (panels + rows - 1) / rows
panel_width = real(width - margin) / columns - gutter
panel_height = (series > 12 || paper_width > 0 ? 9 : line_height) * (series + 0.4)
row_height = panel_height + (paper_width > 0 ? 34 : 38)
height = ceil(rows * row_height + 11)
load "terminal.gp"
set border 1
unset ytics
set yrange [series + 0.7:0.3]
set style fill solid 0.7 noborder

colour_of(s) = int("0x" . series_colour[int(s)][2:7])

do for [p = 1:panels] {
    left = margin + (p - 1) % columns * (panel_width + gutter)
    top = 18 + (p - 1) / columns * row_height
    load "frame.gp"
    set grid xtics linestyle 100
    set arrow from first 1, graph 0 to first 1, graph 1 nohead front linewidth 0.9 linecolor rgb ink
    do for [s = 1:series * ((p - 1) % columns == 0)] {
        set label series_name[s] at screen across(left - 13), first s right textcolor rgb ink
        set label "" at screen across(left - 7), first s \
            point pointtype series_marker[s] pointsize mark linecolor rgb series_colour[s]
    }
    # A remark stands where there is no bar, on the roomier side of the line at 1.
    do for [r = 1:remarks] {
        if (remark_panel[r] == p && x_low[p] * x_high[p] > 1) {
            set label remark_text[r] at 1, remark_series[r] left offset 0.5, 0 textcolor rgb ink
        }
        if (remark_panel[r] == p && x_low[p] * x_high[p] <= 1) {
            set label remark_text[r] at 1, remark_series[r] right offset -0.5, 0 textcolor rgb ink
        }
    }
    if (p == panels) {
        set label y_name at screen across(width < 300 ? width / 2 : (width + margin - gutter) / 2), \
            down(height - 9) center textcolor rgb ink
    }
    plot data index first_curve[p] - 1:last_curve[p] - 1 \
            using 4:2:(least(1, $4)):(most(1, $4)):($2 - 0.36):($2 + 0.36):(colour_of($2)) \
            with boxxyerror linecolor rgb variable, \
        data index first_curve[p] - 1:last_curve[p] - 1 using 5:2:($6 - $5):(0) \
            with vectors nohead linewidth 0.9 linecolor rgb ink
}
