// The plan of a run: every cell that it will measure, in rows of one program at one size.
#pragma once

#include "harness/plan/contenders.h"
#include "harness/plan/selection.h"

// The figures of a sample whose medians a Cell keeps, under the same names as in a Reply.
#define SAMPLE_FIGURES(X) X(load_ns) X(cpu_ns) X(peak_bytes) X(collections) X(collection_ns)

// A cell being measured.
typedef struct CellSlot {
    Contender *contender;
    const Executable *executable;
    Cell *cell;            // ok and unfinished until it is known to be otherwise
    struct CellSlot *twin; // the same on the build of --against, or NULL
    Reply latest;
#define X(figure) Series figure;
    SAMPLE_FIGURES(X)
#undef X
} CellSlot;

typedef VECTOR(CellSlot *) CellSlots;

typedef struct {
    const char *program;
    int64_t size;
    const char *source;
    Dialect dialect;
    bool timed;
    Task task;
    Answer answer;   // the known one, if any
    CellSlots slots; // the baseline's first; without their twins
    ProgramPlace place;
} Row;

typedef VECTOR(Row *) Rows;

// What the command line asks for, beyond the suite.
typedef struct {
    ProgramSelection selection;
    Strings variants; // if there are none, the suite's
    Strings peer_files;
    const char *baseline; // these three may be NULL
    const char *ablate;
    const char *against;
    int64_t shard; // from 1 to `shards`; both 0 for the whole
    int64_t shards;
    const char *machine; // its name, or NULL
    bool well_typed;
} PlanOptions;

typedef struct {
    const char *suite;
    Settings settings;
    Roster roster;
    Contender *baseline;
    bool ablates;
    Strings idle_rules; // with --ablate, those that fire on no program
    const char *hash;   // of the whole plan, before it is cut into shards
    int64_t shard;
    int64_t shards;
    Rows rows;           // this shard's, by program and then by size
    const char *machine; // its name, or NULL
    bool explains;       // a cell's counts take in the details of its replies
} Plan;

Plan *plan_make(const Suite *suite, const PlanOptions *options);

// The row's, each followed by its twin.
CellSlots row_slots(const Row *row);

Request slot_request(const Plan *plan, const Row *row, const CellSlot *slot);

// What runs the row for a contender that is a peer; NULL for a variant.
Peer *slot_peer(const Row *row, const CellSlot *slot);

// Ends a cell with a status other than ok, and drops what was measured.
void slot_close(CellSlot *slot, Status status, const char *message);
