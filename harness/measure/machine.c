#include "harness/measure/machine.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "core/system/files.h"
#include "harness/json/document.h"

// The value of the first line of /proc/cpuinfo that starts with `key`, or NULL.
static const char *cpu_property(const Strings *lines, const char *key) {
    for (size_t i = 0; i < lines->count; i++) {
        const char *colon = strchr(lines->items[i], ':');
        if (colon && string_starts_with(lines->items[i], key))
            return string_format("%s", colon + 1 + strspn(colon + 1, " "));
    }
    return NULL;
}

static const char *cpu_model(const char *architecture) {
    Strings lines = strings_split(file_bytes("/proc/cpuinfo", NULL), '\n');
    const char *model = cpu_property(&lines, "model name");
    const char *part = cpu_property(&lines, "CPU part"); // all that an ARM kernel tells
    if (model)
        return model;
    return part ? string_format("%s, part %s", architecture, part) : architecture;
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

Machine machine_describe(void) {
    struct utsname system = {0};
    uname(&system);
    Machine machine = {
        .cpu = document_text(cpu_model(system.machine)),
        .system = string_format("%s %s %s", system.sysname, system.release, system.machine),
        .cores = sysconf(_SC_NPROCESSORS_ONLN),
        .memory_bytes = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE),
        .load = round(lasting_load() * 100) / 100,
    };
    const char *identity = string_format(
        "varelim %s %s %" PRId64, file_bytes("/etc/machine-id", NULL), machine.cpu, machine.cores);
    machine.id = content_hash(identity, strlen(identity));
    return machine;
}
