# Draws one figure in every format. A figure's own NAME.gp sets the variables that describe it and
# then loads this file; `gnuplot NAME.gp`, in that folder, redraws it from NAME.dat.
#
# Lengths are in points. A chart script reads `width`, sets `height`, and calls terminal.gp.
set encoding utf8
face = "DejaVu Sans"
# In a paper, type is as large as a footnote's.
font_size = paper_width > 0 ? 8 : 7
character_width = 0.6 * font_size
line_height = 11
ink = "#222222"
faint = "#d4d4d4"
data = name . ".dat"

least(a, b) = a < b ? a : b
most(a, b) = a > b ? a : b
across(points) = real(points) / width
down(points) = 1 - real(points) / height

# The narrow SVG is for a phone.
do for [suffix in ".svg .png .pdf -narrow.svg"] {
    width = suffix eq "-narrow.svg" ? 250 : paper_width > 0 ? paper_width : 454
    load chart . ".gp"
    unset multiplot
    unset output
}
