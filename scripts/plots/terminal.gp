# Opens the output for `suffix`, `width` by `height` points, with text and marks of one size in all
# formats, and sets what all charts share.
reset
font = sprintf("%s,%g", face, font_size)
bold = sprintf("%s:Bold,%g", face, font_size)
if (suffix eq ".pdf") {
    set terminal pdfcairo noenhanced font font fontscale 0.75 linewidth 1.5 \
        size (width / 72.0) in, (height / 72.0) in
    mark = 0.5
}
if (suffix eq ".png") {
    set terminal pngcairo noenhanced font font fontscale 3 linewidth 3 \
        size 4 * width, 4 * height
    mark = 2.6
}
if (suffix[strlen(suffix) - 3:] eq ".svg") {
    font = sprintf("%s,Verdana,sans-serif,%g", face, 2 * font_size)
    bold = "sans-serif Bold"
    set terminal svg noenhanced dynamic background "white" font font linewidth 1.5 \
        size 2 * width, 2 * height
    mark = 0.95
}
set output name . suffix

unset key
set border 3 linewidth 0.7 linecolor rgb ink
set tics nomirror out scale 0.4 textcolor rgb ink
set style line 100 linewidth 0.4 linecolor rgb "#e4e4e4"
set multiplot
