# Places panel p at `left`, `top`, `panel_width` by `panel_height`, with its title and its x axis.
unset label
unset arrow
set lmargin at screen across(left)
set rmargin at screen across(left + panel_width)
set tmargin at screen down(top)
set bmargin at screen down(top + panel_height)
set label panel_title[p] at screen across(left), down(top - 8) left \
    font bold textcolor rgb ink

unset logscale
if (x_log[p]) { set logscale x }
set xrange [x_low[p]:x_high[p]]
set xtics () offset 0, 0.35
if (x_slanted) { set xtics right rotate by 45 }
# Labels that would touch are thinned out.
needed = 0
do for [t = first_tic[p]:first_y_tic[p] - 1] {
    needed = needed + (x_slanted ? line_height : character_width * (strlen(tic_label[t]) + 0.8))
}
do for [t = first_tic[p]:first_y_tic[p] - 1] {
    labelled = (t - first_tic[p]) % ceil(needed / (panel_width + 4)) == 0 || tic_at[t] == 1
    set xtics add ((labelled ? tic_label[t] : "") tic_at[t])
}
