# shellcheck shell=bash
# The changes that scripts/validate-gate makes, each at the top of a copy of the tree.

# A function and its operands. The kinds alternate, so that any first few are a fair choice.
# shellcheck disable=SC2034
harmless=(
    'dead_code variants/classical/aaa.c 5215'
    'rename variants/classical/classic.c variants/staged/zzz.c'
    'reorder variants/classical/debruijn.c run load'
    'longer_string variants/classical/classic.c 37'
    'longer_path 40'
    'dead_code core/base/aaa.c 96'
    'rename core/base/heap.c core/system/zzz.c'
    'reorder core/base/heap.c heap_alloc_bytes heap_refill'
    'longer_string variants/classical/debruijn.c 1100'
    'longer_path 200'
    'dead_code variants/lifting/aaa.c 1055'
    'rename variants/classical/debruijn.c variants/classical/aaa.c'
    'reorder variants/classical/classic.c run load'
    'longer_string variants/classical/bigstep.c 4000'
    'longer_path 111'
    'dead_code variants/elimination/aaa.c 20511'
    'rename core/base/stack.c core/aaa.c'
    'dead_code core/runtime/aaa.c 2079'
    'dead_code variants/staged/zzz.c 31'
    'dead_code core/aaa.c 70047'
)

dead_code() {
    echo "__attribute__((used)) static void unused(void) { __asm__(\".skip $2\"); }" >"$1"
}

rename() {
    mv "$1" "$2"
}

# reorder FILE FUNCTION EARLIER: moves a definition in front of an earlier one.
reorder() {
    awk -v moved="^[^ /].*[ *]$2[(].*[{]\$" -v earlier="^[^ /].*[ *]$3[(].*[{]\$" '
        $0 ~ moved { inside = 1 }
        inside { if (NR == FNR) text = text $0 "\n"; inside = $0 != "}"; next }
        NR == FNR { next }
        $0 ~ earlier { printf "%s", text }
        { print }' "$1" "$1" >"$1.new"
    mv "$1.new" "$1"
}

longer_string() {
    sed -i "s/\.summary = \"/&$(printf "%$2s" '' | tr ' ' x)/" "$1"
}

# Moves the tree to a folder with a name of that length, and leaves a link.
longer_path() {
    local here=$PWD there
    there=$(printf "%$1s" '' | tr ' ' x)
    rm -rf "../$there"
    mv "$here" "../$there"
    ln -s "$there" "$here"
}

# slow_down VARIANT MACRO AMOUNT: builds plant.c in, around the sample's call of variant_run.
slow_down() {
    {
        printf '#define PLANT_VARIANT "%s"\n#define %s %s\n' "$@"
        sed 's/__real_//' scripts/gate/plant.c
    } >harness/cli/plant.c
    sed -i '1i #define variant_run __wrap_variant_run' harness/cli/measurements/sample.c
}
