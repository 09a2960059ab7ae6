# Usage: varelim describe | awk -v version=V -f manual.awk - varelim.1.in
# Fills the template of the manual page with the commands and their options.
BEGIN { FS = "\t" }

function roff(text,    out, i, character) {
    out = "\\&"
    for (i = 1; i <= length(text); i++) {
        character = substr(text, i, 1)
        if (character == "\\") character = "\\e"
        else if (character == "-") character = "\\-"
        else if (character == "'") character = "\\(aq"
        else if (character == "`") character = "\\(ga"
        out = out character
    }
    return out
}

function add(line) { commands = commands line "\n" }

FNR == NR {
    if ($1 == "command") {
        if (!started++) add(".SH COMMANDS")
        add(".SS varelim " roff($2 " [OPTION...] " $4))
        add(roff(toupper(substr($3, 1, 1)) substr($3, 2) "."))
    } else if ($1 == "text") {
        add($2 == "" ? ".PP" : roff($2))
    } else if ($1 == "option") {
        add(".TP\n\\fB" roff($2) "\\fR\n" roff($3))
    } else if ($1 == "example") {
        sub(/^ +/, "", $2)
        add(".PP\n.EX\n$ " roff($2) "\n.EE")
    }
    next
}

$0 == "@COMMANDS@" { printf "%s", commands; next }
{ sub(/@VERSION@/, version); print }
