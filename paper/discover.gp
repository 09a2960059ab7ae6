# Gain against the number of rules, from the curves that `varelim discover --curve` wrote.
# Run as: gnuplot -e "curves = 'FOLDER'" discover.gp >discover.pdf
set terminal pdfcairo noenhanced font "DejaVu Sans,7" fontscale 0.75 linewidth 1.5 \
    size 6.3 in, 2.1 in
set datafile separator comma
set border 3 linewidth 0.7 linecolor rgb "#222222"
set tics nomirror out scale 0.4
set grid ytics linewidth 0.4 dashtype solid linecolor rgb "#e4e4e4"
set key top left reverse Left samplen 2
set logscale y
set xlabel "rules found"
set multiplot layout 1, 3 margins 0.1, 0.98, 0.19, 0.88 spacing 0.08
do for [start in "c2 c1 c3"] {
    curve = sprintf("%s/%s-found.csv", curves, start)
    unset logscale y
    set autoscale
    stats curve skip 1 using 2:3 nooutput
    low = STATS_min_y < 1 ? STATS_min_y : 1
    high = STATS_max_x > STATS_max_y ? STATS_max_x : STATS_max_y
    set logscale y
    set yrange [low / 1.01:high * (high / low) ** 0.12]
    set xrange [0:STATS_records - 1]
    set xtics 5
    if (high > 1.4) { set ytics (1, 1.25, 1.5, 2, 3, 4, 6) } \
    else { set ytics (0.9, 0.95, 1, 1.05, 1.1, 1.15, 1.2, 1.3) }
    set title "from " . start font "DejaVu Sans:Bold,7" offset 0, -0.5
    set ylabel start eq "c2" ? "gain in instructions" : ""
    plot curve skip 1 using 1:2 title "trained on" with linespoints \
            linecolor rgb "#0072b2" pointtype 7 pointsize 0.3, \
        curve skip 1 using 1:3 title "held out" with linespoints \
            linecolor rgb "#d55e00" pointtype 4 pointsize 0.3
    unset key
}
unset multiplot
