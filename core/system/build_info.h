// How this executable was built. scripts/build-info writes the definition.
#pragma once

typedef struct {
    const char *version;
    const char *commit;      // ends in "-dirty" if files had changed; "unknown" outside a clone
    const char *commit_date; // ISO 8601, or ""
    const char *cc;          // the command: "cc"
    const char *compiler;    // its name and version: "gcc 12.2.0"
    const char *flags;       // all that shape the code; code compiled at run time takes them too
    const char *link_flags;
} BuildInfo;

extern const BuildInfo build_info;
