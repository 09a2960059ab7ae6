#include "harness/sample/callgrind.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/support/text.h"
#include "core/system/files.h"

// Leaves glibc the routines that every x86-64 has, with thresholds that do not follow the caches.
static const char PINNED_ROUTINES[] =
    "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F,-AVX512VL,-AVX512BW,-AVX2,-AVX,-FMA,-FMA4,-BMI1,"
    "-BMI2,-LZCNT,-MOVBE,-RTM,-SSE4_2,-SSE4_1,-SSSE3,-ERMS,-FSRM,-XSAVEC,-AVX_Fast_Unaligned_Load,"
    "-Prefer_ERMS,-Prefer_FSRM,-Slow_BSF,Fast_Unaligned_Load,Fast_Unaligned_Copy"
    ":glibc.cpu.x86_non_temporal_threshold=0x400000:glibc.cpu.x86_shared_cache_size=0x800000"
    ":glibc.cpu.x86_data_cache_size=0x8000";

// To valgrind, % in the name of a file starts a pattern.
static const char *without_patterns(const char *path) {
    Strings pieces = strings_split(path, '%');
    return strings_join(&pieces, "%%");
}

// Without --pop-on-jump, callgrind would keep a frame for every tail call. With low addresses, the
// collector would take times and other varying numbers for pointers.
void callgrind_wrap(Launch *launch, const char *function, const char *counts, bool by_process) {
    Strings words =
        WORDS("valgrind", "--command-line-only=yes", "--tool=callgrind", "--quiet", "--vgdb=no",
              "--pop-on-jump=yes", "--separate-recs=1", "--aspace-minaddr=0x200000000",
              "--collect-atstart=no", string_format("--toggle-collect=%s*", function),
              string_format("--callgrind-out-file=%s%s", without_patterns(counts),
                            by_process ? ".%p" : ""));
    for (size_t i = 0; i < launch->words.count; i++)
        vector_push(&words, launch->words.items[i]);
    launch->words = words;
    vector_push(&launch->environment, PINNED_ROUTINES);
}

int64_t callgrind_take_total(const char *counts) {
    static const char label[] = "\ntotals:";
    const char *line = strstr(file_bytes(counts, NULL), label);
    unlink(counts);
    return line ? strtoll(line + strlen(label), NULL, 10) : 0;
}
