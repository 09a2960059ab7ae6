// One revision, checked out and built, with its own rule files, peers and varelim.
#pragma once

#include "core/support/map.h"
#include "harness/revisions/project.h"

typedef struct {
    const Project *project;
    const Commit *commit;
    const char *label; // "the work tree", or the commit's first digits
    Revision revision; // with a `failure`, it has nothing to measure
    const char *tree;
    const Executable *executable;
    Map contenders; // from the plan's to its own
    Strings notes;  // a sentence for each contender that it lacks, or has under another name
} Side;

// A folder for a side. Opening a side ends the one that was there.
typedef enum { PLACE_OLD, PLACE_NEW } Place;

Side *side_of_commit(const Project *project, const Commit *commit, Place place);

// In PLACE_NEW. Fails unless all of it builds.
Side *side_of_work_tree(const Project *project);

// The side's own form of a contender of the plan, or NULL if it has none that works.
Contender *side_contender(const Side *side, const Contender *planned);
