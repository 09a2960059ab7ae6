# The table of scripts/measure-layout, from lines of: variant, program, layout, round, nanoseconds.
# The first variant is the baseline. A range is from the quickest layout to the slowest.
{
    if (!($1 in is_variant)) variants[++variant_count] = $1
    if (!($2 in is_program)) programs[++program_count] = $2
    is_variant[$1] = is_program[$2] = 1
    time[$1, $2, $3, $4] = $5
}

# Of the rounds first, first + step, ...
function median(variant, program, layout, first, step,    sorted, count, round, value, i) {
    for (round = first; round <= rounds; round += step) {
        value = time[variant, program, layout, round]
        for (i = ++count; i > 1 && sorted[i - 1] > value; i--)
            sorted[i] = sorted[i - 1]
        sorted[i] = value
    }
    return (sorted[int((count + 1) / 2)] + sorted[int(count / 2) + 1]) / 2
}

# Odd rounds differ from even ones by twice the noise that a median of all rounds has.
function figure(kind, variant, program, layout,    whole) {
    if (kind == "noise")
        return sqrt(median(variant, program, layout, 1, 2) / median(variant, program, layout, 2, 2))
    whole = median(variant, program, layout, 1, 1)
    return kind == "time" ? whole : median(variants[1], program, layout, 1, 1) / whole
}

function range(kind, variant, program,    layout, value, least, most) {
    for (layout = 1; layout <= layouts; layout++) {
        value = figure(kind, variant, program, layout)
        if (layout == 1 || value < least) least = value
        if (layout == 1 || value > most) most = value
    }
    return (most / least - 1) * 100
}

function over_programs(kind, variant,    i, value, least, most) {
    for (i = 1; i <= program_count; i++) {
        value = range(kind, variant, programs[i])
        if (i == 1 || value < least) least = value
        if (i == 1 || value > most) most = value
    }
    return sprintf("%.1f to %.1f%%", least, most)
}

END {
    print "| Variant | Its time moves by | Its speedup moves by | Noise alone would give |"
    print "|---|--:|--:|--:|"
    for (v = 1; v <= variant_count; v++)
        printf "| `%s` | %s | %s | %s |\n", variants[v], over_programs("time", variants[v]),
            v == 1 ? "" : over_programs("speedup", variants[v]), over_programs("noise", variants[v])
    printf "\nFrom the quickest of %d layouts to the slowest, by medians of %d rounds; ", layouts, rounds
    printf "the least and the most of %d programs.\n", program_count
}
