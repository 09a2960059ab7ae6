// A results file in memory. It holds raw samples only; statistics.h derives the rest.
//
// An optional string is NULL when absent and an optional number 0. Every number is finite and not
// negative, and every sample is positive: reading refuses anything else.
#pragma once

#include "harness/json/record.h"

enum { RESULTS_FORMAT = 1 };

typedef enum { METRIC_TIME, METRIC_INSTRUCTIONS } Metric;

#define METRIC_CHOICES "time|instructions"

const char *metric_name(Metric metric);
Metric metric_named(const char *name); // fails with the nearest name

// Unless optional, a string of a Machine or of a Build is "" when unknown, never NULL.
typedef struct {
    const char *id; // an opaque hash: times are comparable only where it is the same
    const char *cpu;
    const char *system; // "Linux 6.1.0 x86_64"
    int64_t cores;
    int64_t memory_bytes;
    double load; // the other tasks that wanted a core when the run began
    // These are optional.
    const char *generation;   // of the processor: a virtual machine gives several one name
    int64_t allowed_cores;    // by the run's affinity
    int64_t quota_millicores; // the limit that a cgroup sets on processor time
    const char *libraries;    // libc and libgc, each with a hash of its file
    const char *routines;     // which string routines libc chose: "SSE2", or NATIVE_ROUTINES
    const char *name;         // of `bench --machine`
} Machine;

#define NATIVE_ROUTINES "the processor's own"

typedef struct {
    const char *id; // a hash of the executable
    const char *version;
    const char *commit;
    const char *commit_date; // ISO 8601
    const char *compiler;
    const char *flags;
    const char *heap_policy;
} Build;

// The commit whose files were measured, by `regress`, `bisect` or `track`. All is optional. Where
// `commit` is NULL, the file is of build.commit.
typedef struct {
    const char *commit; // in full; ends in "-dirty" for a work tree that differs from it
    const char *parent; // the first
    const char *date;   // ISO 8601
    const char *message;
    const char *failure; // why it could not be measured: the file then has no cells
} Revision;

// One variant on one program at one size.
typedef struct {
    const char *program;
    int64_t size;
    const char *variant;
    Status status; // only an ok cell has measurements
    const char *answer;
    const char *checked_against; // "known", "baseline", "others" or "nothing"
    const char *message;         // why the status is not ok
    bool crashed;                // the status is error because a signal ended the sample
    const char *program_hash;
    const char *variant_hash; // of a rule file or of a peer's source
    const char *soundness;    // of a rule set, as `prove` has it: "proved", "unknown" or "refuted"
    bool well_typed;          // a rule is proved only where it ends in no type error
    const char *peer_version; // of another language's implementation

    // Cells with the same `pairing` ran interleaved: sample i of each belongs to round i.
    const char *pairing;
    bool unfinished; // the run stopped before this cell's last round
    Series samples_ns;
    int64_t layouts; // how many the samples ran in (core/system/layout.h); 0 for the build's own
    int64_t instructions;
    // Medians over the samples. CPU time and the collector's figures are of the run phase.
    int64_t load_ns;
    int64_t cpu_ns;
    int64_t peak_bytes;
    int64_t collections;
    int64_t collection_ns;
    NamedCounts counts;
    const Machine *machine; // in merged shards, where it is not the file's; else NULL
} Cell;

typedef VECTOR(const Cell *) Cells;

typedef struct Results {
    Machine machine;
    Build build;
    const char *baseline;
    bool complete; // a shard is complete when its own cells are
    Metric metric;
    const char *suite;
    const char *suite_hash; // of all that was asked for; the same in every shard of a run
    const char *date;       // when the run began: ISO 8601, UTC
    int64_t seed;
    int64_t shard; // from 1 to `shards`; both are 0 if the run was not split
    int64_t shards;
    // After --ablate: the variant, which is also the baseline. Each other variant is its name and
    // one more modifier (":without=RULE", ":pre=off"), and has no cell on a program where the rule
    // never fires, and a skipped one where the set cannot do without the rule.
    const char *ablated;
    bool well_typed; // the rule sets were judged so
    Strings loaded;  // see extensions_loaded
    Strings warnings;
    Cells cells;             // by program, then size, then variant; no two have one key
    struct Results *against; // after --against: the other build, measured in the same rounds
    Revision revision;
} Results;

// The JSON keys of each structure above, but for those that nest another of them.
extern const Field machine_fields[], build_fields[], revision_fields[], cell_fields[], run_fields[];

// Results without cells, whose strings are empty.
Results *results_new(void);

// These fail with STATUS_INPUT and the cause. Unknown keys are ignored. Without a "metric" key, a
// file is of time unless it has instructions and no samples.
Results *results_read(const char *path);
Results *results_from_source(const Source *source);

// Replaces the file in one step, or fails and leaves it as it was. "-" is standard output.
void results_write(const Results *results, const char *path);

// The cell with this key, or NULL.
const Cell *results_find(const Results *results, const char *program, int64_t size,
                         const char *variant);

// Names, each once, in the order of the cells.
Strings results_programs(const Results *results);
Strings results_variants(const Results *results);

// The first Cell of each program and size, in the order of the cells: the rows of a table.
Cells results_rows(const Results *results);

// Whether the two cells' samples can be compared round by round. Cells of one file that state no
// pairing count as paired; across files, require `pairing` too.
bool cells_paired(const Cell *left, const Cell *right);

// Whether `commit` says what was compiled: it is known, and the tree had no changes.
bool commit_is_exact(const char *commit);

// Whether the cell is of a rule set that is known to be unsound.
bool cell_is_refuted(const Cell *cell);

// The count of that name, or -1.
int64_t cell_count(const Cell *cell, const char *name);
