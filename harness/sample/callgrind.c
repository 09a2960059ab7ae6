#include "harness/sample/callgrind.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "core/support/map.h"
#include "core/support/name.h"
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
void callgrind_wrap(Launch *launch, const char *function, const char *path, bool by_process) {
    Strings words =
        WORDS("valgrind", "--command-line-only=yes", "--tool=callgrind", "--quiet", "--vgdb=no",
              "--pop-on-jump=yes", "--separate-recs=1", "--aspace-minaddr=0x200000000",
              function ? "--collect-atstart=no" : "--collect-atstart=yes",
              function ? string_format("--toggle-collect=%s*", function) : "--trace-children=yes",
              string_format("--callgrind-out-file=%s%s", without_patterns(path),
                            by_process ? ".%p" : ""));
    for (size_t i = 0; i < launch->words.count; i++)
        vector_push(&words, launch->words.items[i]);
    launch->words = words;
    vector_push(&launch->environment, PINNED_ROUTINES);
}

// "fn=(7) main" defines the name that a later "fn=(7)" or "cfn=(7)" stands for.
static Name expanded(const char *line, Map *defined) {
    const char *text = strchr(line, '=') + 1;
    size_t length = strcspn(text, " ");
    Name number = name_from_bytes(text, length);
    if (text[length])
        map_put(defined, number, (intptr_t)name_of(text + length + 1));
    return (Name)map_get(defined, number) ?: number;
}

// The same in every build: code without symbols goes by its file, and the number that a generator
// gives a combinator's functions depends on the others in its set.
static Name lasting_name(const char *function, const char *object) {
    const char *number = string_starts_with(function, "entry") ? function + strlen("entry") : "";
    size_t digits = strspn(number, "0123456789");
    if (digits > 0 && number[digits] == '_')
        function = number + digits + 1;
    else if (string_starts_with(function, "0x"))
        function = strrchr(object, '/') ? strrchr(object, '/') + 1 : object;
    return name_of(string_format("function %s", function));
}

static void add_count(NamedCounts *list, Name name, int64_t value) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i]->name == name) {
            list->items[i] = NEW(NamedCount, name, list->items[i]->value + value);
            return;
        }
    vector_push(list, NEW(NamedCount, name, value));
}

// A line of cost is a position and a count. The one after "calls=" is the callee's.
void callgrind_add_functions(const char *path, NamedCounts *functions) {
    Strings lines = strings_split(file_bytes(path, NULL), '\n');
    Map objects = {0};
    Map names = {0};
    Map costs = {0};
    Strings seen = {0};
    Name object = "";
    Name function = NULL;
    int64_t total = 0;
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        if (string_starts_with(line, "ob="))
            object = expanded(line, &objects);
        else if (string_starts_with(line, "cob="))
            expanded(line, &objects);
        else if (string_starts_with(line, "fn="))
            function = lasting_name(expanded(line, &names), object);
        else if (string_starts_with(line, "cfn="))
            expanded(line, &names);
        else if (string_starts_with(line, "calls="))
            i++;
        bool is_cost = function && strspn(line, "0123456789+-*") > 0 && strchr(line, ' ');
        int64_t cost = is_cost ? strtoll(strchr(line, ' '), NULL, 10) : 0;
        if (cost > 0 && map_put(&costs, function, map_get(&costs, function) + cost) == 0)
            vector_push(&seen, function);
        total += cost;
    }
    for (size_t i = 0; i < seen.count; i++)
        if (map_get(&costs, seen.items[i]) > total / 1000)
            add_count(functions, seen.items[i], map_get(&costs, seen.items[i]));
}

int64_t callgrind_take_total(const char *path) {
    static const char label[] = "\ntotals:";
    const char *line = strstr(file_bytes(path, NULL), label);
    unlink(path);
    return line ? strtoll(line + strlen(label), NULL, 10) : 0;
}
