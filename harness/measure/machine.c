#include "harness/measure/machine.h"

#include <inttypes.h>
#include <link.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "core/system/files.h"
#include "core/system/paths.h"
#include "core/system/workers.h"
#include "harness/json/document.h"
#include "harness/sample/sampler.h"

// The value on the first line of /proc/cpuinfo that has this key, or NULL.
static const char *cpu_property(const Strings *lines, const char *key) {
    for (size_t i = 0; i < lines->count; i++) {
        if (!string_starts_with(lines->items[i], key))
            continue;
        const char *colon = lines->items[i] + strlen(key);
        colon += strspn(colon, " \t");
        if (*colon == ':')
            return string_format("%s", colon + 1 + strspn(colon + 1, " "));
    }
    return NULL;
}

static const char *cpu_model(const char *cpuinfo, const char *architecture) {
    Strings lines = strings_split(cpuinfo, '\n');
    const char *model = cpu_property(&lines, "model name");
    const char *part = cpu_property(&lines, "CPU part"); // all that an ARM kernel tells
    if (model)
        return model;
    return part ? string_format("%s, part %s", architecture, part) : architecture;
}

const char *machine_generation(const char *cpuinfo) {
    static const char *const keys[] = {
        "cpu family",      "model",    "stepping",                    // x86
        "CPU implementer", "CPU part", "CPU variant", "CPU revision", // ARM
    };
    Strings lines = strings_split(cpuinfo, '\n');
    Strings found = {0};
    for (size_t i = 0; i < LENGTH(keys); i++) {
        const char *value = cpu_property(&lines, keys[i]);
        if (value)
            vector_push(&found, string_format("%s %s", keys[i], value));
    }
    return found.count > 0 ? document_text(strings_join(&found, ", ")) : NULL;
}

// The mean number of other tasks that want a core, over a moment; infinite if Linux does not tell.
static double present_load(void) {
    enum { LOOKS = 10, PAUSE_MICROSECONDS = 2000 };
    double others = 0;
    for (int i = 0; i < LOOKS; i++) {
        usleep(PAUSE_MICROSECONDS);
        Strings fields = strings_split(file_bytes("/proc/loadavg", NULL), ' ');
        long runnable = fields.count > 3 ? strtol(fields.items[3], NULL, 10) : 0;
        if (runnable < 1)
            return INFINITY;
        others += (double)(runnable - 1);
    }
    return others / LOOKS;
}

// The average of the last minute still counts a build that has just ended.
static double lasting_load(void) {
    double average = 0;
    getloadavg(&average, 1);
    return fmin(average, present_load());
}

// Version 2 has "QUOTA PERIOD" in one file, and version 1 a file for each.
static double quota_of_group(const char *folder) {
    const char *text = file_bytes(string_format("%s/cpu.max", folder), NULL);
    if (!*text)
        text =
            string_format("%s %s", file_bytes(string_format("%s/cpu.cfs_quota_us", folder), NULL),
                          file_bytes(string_format("%s/cpu.cfs_period_us", folder), NULL));
    char *rest;
    double quota = strtod(text, &rest);
    double period = strtod(rest, NULL);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

int64_t machine_quota(const char *root, const char *membership) {
    double least = INFINITY;
    Strings lines = strings_split(membership, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        Strings fields = strings_split(lines.items[i], ':'); // number, controllers, path
        for (const char *path = fields.count == 3 ? fields.items[2] : ""; *path == '/';
             path = path[1] ? path_directory(path) : "")
            least =
                fmin(least, quota_of_group(string_format("%s/%s%s", root, fields.items[1], path)));
    }
    return isinf(least) ? 0 : llround(least * 1000);
}

// The two whose code runs in a sample.
static int add_library(struct dl_phdr_info *library, size_t size, void *found) {
    (void)size;
    const char *slash = strrchr(library->dlpi_name, '/');
    if (slash && (string_starts_with(slash, "/libc.so") || string_starts_with(slash, "/libgc.so")))
        vector_push((Strings *)found,
                    string_format("%s %s", slash + 1, file_hash(library->dlpi_name)));
    return 0;
}

static const char *libraries(void) {
    Strings found = {0};
    dl_iterate_phdr(add_library, &found);
    return strings_join(&found, ", ");
}

Machine machine_describe(Metric metric) {
    struct utsname system = {0};
    uname(&system);
    const char *cpuinfo = file_bytes("/proc/cpuinfo", NULL);
    Machine machine = {
        .cpu = document_text(cpu_model(cpuinfo, system.machine)),
        .system = string_format("%s %s %s", system.sysname, system.release, system.machine),
        .cores = sysconf(_SC_NPROCESSORS_ONLN),
        .memory_bytes = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE),
        .load = round(lasting_load() * 100) / 100,
        .generation = machine_generation(cpuinfo),
        .allowed_cores = (int64_t)workers_cores(),
        .quota_millicores = machine_quota("/sys/fs/cgroup", file_bytes("/proc/self/cgroup", NULL)),
        .libraries = libraries(),
        .routines = document_text(sampler_routines(metric)),
    };
    const char *identity = string_format(
        "varelim %s %s %" PRId64, file_bytes("/etc/machine-id", NULL), machine.cpu, machine.cores);
    machine.id = content_hash(identity, strlen(identity));
    return machine;
}
