# Reads docs/architecture.md, then C files; see check-includes. With wanted=files or wanted=folders it
# prints who includes whom, for tsort. With wanted=misplaced it prints what goes against the layout.

function folder_of(path) {
    sub(/[^\/]*$/, "", path)
    return path
}

function without_suffix(path) {
    sub(/\.[ch]$/, "", path)
    return path
}

# The row that covers a file: that of its folder, or of the nearest one above that is not at the top.
function row_of(path,    folder) {
    folder = folder_of(path)
    while (!(folder in rank) && folder ~ /\/.*\/.*\//)
        folder = folder_of(substr(folder, 1, length(folder) - 1))
    return folder
}

function check_order(header,    from, to) {
    from = row_of(FILENAME)
    to = row_of(header)
    if (!(from in rank))
        return
    if (header ~ /^tests\// || (from ~ /^harness\// && to ~ /^variants\//))
        print FILENAME ":" FNR ": " from " may not include " to
    else if (to in rank && rank[to] > rank[from])
        print FILENAME ":" FNR ": " from " includes " to ", which comes after it in the layout"
}

FILENAME ~ /\.md$/ {
    if (/^## /)
        in_layout = $0 == "## Layout"
    if (in_layout && split($0, part, "`") > 2 && part[1] == "| ")
        rank[part[2]] = FNR
    next
}

wanted == "misplaced" && FNR == 1 && FILENAME !~ /^tests\// && !(row_of(FILENAME) in rank) {
    print FILENAME ": " row_of(FILENAME) " needs a row under \"Layout\" in docs/architecture.md"
}

/^[ \t]*#[ \t]*include[ \t]*"/ {
    split($0, part, "\"")
    header = part[2]
    if (wanted == "files")
        print without_suffix(FILENAME), without_suffix(header)
    else if (wanted == "folders" && header ~ /\//)
        print folder_of(FILENAME), folder_of(header)
    else if (wanted == "misplaced" && (header !~ /\// || header ~ /(^|\/)\.\.?\//))
        print FILENAME ":" FNR ": name " header " by its path from the top of the tree"
    else if (wanted == "misplaced")
        check_order(header)
}
