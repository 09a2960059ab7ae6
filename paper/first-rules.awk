# Prints, as rows of a LaTeX table, the first five rules of a file that `varelim discover` wrote:
# each one's number, its pattern, the body of its combinator, and its gain.
function finish(    pattern, body) {
    if (number >= 1 && number <= 5) {
        pattern = text
        sub(/.*rule [^:]*: /, "", pattern)
        sub(/ =>.*/, "", pattern)
        body = text
        sub(/^[^=]*= /, "", body)
        sub(/ rule .*/, "", body)
        rows[number] = sprintf("%d & \\verb|%s| & \\verb|%s| & %s \\\\", number, pattern, body, gain)
    }
    number = 0
    text = ""
}

/^-- [0-9]+\. Gain / { number = $2 + 0; gain = sprintf("%.2f", $4); next }
/^--/ { next }
/^$/ { finish(); next }
{ $1 = $1; text = text " " $0 }

END {
    print "\\begin{tabular}{rllr}\\toprule & pattern & body of the combinator & gain \\\\ \\midrule"
    for (i = 1; i in rows; i++)
        print rows[i]
    print "\\bottomrule\\end{tabular}"
}
