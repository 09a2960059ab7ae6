# shellcheck shell=bash
# What the scripts that check the gate share. They source it from the top of the tree, and
# set the array `workload` to the words that tell `bench` what to measure.

build=${BUILD:-build}
varelim=$build/varelim
planted=$build/varelim-planted
slowed_variant=classic

abandon() {
    echo "${0##*/}: $1" >&2
    exit 2
}

build_aside() {
    env -u MAKEFLAGS -u MAKELEVEL make --silent BUILD="$build" "$@" >&2 || abandon "make $1 failed"
}

# Sets `work` to a folder that the caller removes.
prepare() {
    scripts/setup instructions
    build_aside all
    work=$(mktemp -d "$build/gate.XXXXXX")
}

# field FILE COLUMN [VARIANT]: the values of a column of the CSV export, one a line.
field() {
    "$varelim" export --format csv "$1" 2>/dev/null | awk -F , -v name="$2" -v variant="${3:-}" '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
        variant == "" || $column["variant"] == variant { print $column[name] }'
}

# gate EXECUTABLE METRIC FILE [OPTION...]: gates EXECUTABLE against the plain build. It succeeds on
# a pass and fails on an alarm; anything else ends the script. A suite may skip cells on purpose.
gate() {
    local status=0
    # shellcheck disable=SC2154
    "$1" bench "${workload[@]}" --metric "$2" --against "$varelim" -o "$3" "${@:4}" \
        >"$work/output" 2>&1 || status=$?
    if [ "$status" -gt 1 ] || field "$3" status | grep -qvxE 'ok|skipped'; then
        cat "$work/output" >&2
        abandon "the gate gave no verdict on the measurements"
    fi
    return "$status"
}

# Whether the last gate found a regression of the variant that is slowed.
blamed_the_plant() {
    grep -q " $slowed_variant .* regression" "$work/output"
}

plant() {
    build_aside planted PLANT="-DPLANT_VARIANT='\"$slowed_variant\"' $1"
}

least_instructions() {
    "$1" bench "${workload[@]}" --metric instructions -v "$slowed_variant" -o "$work/count.json" \
        >"$work/output" 2>&1 || abandon "$(cat "$work/output")"
    field "$work/count.json" instructions "$slowed_variant" | grep . | sort -n | sed -n 1p
}

# The idle steps that add PERCENT to the instructions of the variant's shortest cell, and so less
# than that to the others. What a step costs depends on the compiler, so it is measured.
steps_for() {
    local percent=$1 trial_steps=100000 plain slowed
    plain=$(least_instructions "$varelim")
    plant "-DPLANT_STEPS=$trial_steps"
    slowed=$(least_instructions "$planted")
    [ "$slowed" -gt "$plain" ] || abandon "the planted steps were not counted"
    echo $((plain * percent * trial_steps / 100 / (slowed - plain)))
}

plant_instructions() {
    local steps
    steps=$(steps_for "$1")
    plant "-DPLANT_STEPS=$steps"
}

# Builds $planted with PERCENT more time in each cell of the variant.
plant_time() {
    plant "-DPLANT_PERCENT=$1"
}
