# Reads results files, and prints a table of their names by commit and machine.
function text(line) {
    sub(/^[^:]*: "/, "", line)
    sub(/",?$/, "", line)
    return line
}

function add_file(origin) {
    origin = "\\texttt{" commit "} & " cpu (generation ? "\\newline " generation : "")
    origin = origin " & " compiler
    if (!(origin in names))
        origins[++count] = origin
    names[origin] = names[origin] (names[origin] ? ", " : "") name
}

FNR == 1 {
    if (name)
        add_file()
    name = FILENAME
    gsub(/.*\/|\.json$/, "", name)
    generation = ""
}
/^  "commit":/ { commit = text($0) }
/^  "cpu":/ { cpu = text($0) }
/^  "generation":/ { generation = text($0) }
/^  "compiler":/ { compiler = text($0) }

END {
    add_file()
    print "\\begin{tabular}{p{4.6cm}lp{5.4cm}l}\\toprule"
    print "suites & commit & processor & compiler \\\\ \\midrule"
    for (i = 1; i <= count; i++)
        print "\\raggedright " names[origins[i]] " & " origins[i] " \\\\"
    print "\\bottomrule\\end{tabular}"
}
