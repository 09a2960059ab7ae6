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
do for [t = first_tic[p]:first_y_tic[p] - 1] { set xtics add (tic_label[t] tic_at[t]) }
