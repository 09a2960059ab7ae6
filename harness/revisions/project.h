// What the commands on revisions are asked to measure. The suite and its programs are the work
// tree's, so that every commit meets one yardstick. What runs them is each commit's own.
//
// The working directory is the top of the repository.
#pragma once

#include "harness/git/git.h"
#include "harness/plan/plan.h"

typedef struct Project Project;

struct Project {
    const Repository *repository;
    const Plan *plan;                  // of the work tree, by time and with one side
    VECTOR(Settings) settings;         // for each metric that is wanted
    VECTOR(const Source *) peer_files; // the user's, whose peers each commit has its own of
    const char *executable;            // the varelim that each commit builds, or NULL
    const char *keep;                  // the folder in which trees are kept, or NULL
    bool is_built;                     // the work tree is, and is measured in place

    // The shell command that builds `tree`, or NULL if there is none.
    const char *(*build_command)(const Project *project, const char *tree);
    const char *given_build; // on the command line, or NULL
};

// The path from the top of the repository, or NULL for a file outside it. It need not exist.
const char *project_path(const Project *project, const char *path);

// The file that declares the peer, if that is one of the user's; otherwise NULL.
const Source *project_peer_file(const Project *project, const char *name);

// The peer of that name in a file of peers, read anew; NULL if it has none.
Peer *peer_in(const Source *file, const char *name);

// The rule file of a variant that is one, from the top of the repository; otherwise NULL.
const char *project_rule_file(const Project *project, const Contender *contender);

// Whether commits may differ in it.
bool project_owns(const Project *project, const Contender *contender);

// The names of those.
Strings project_subjects(const Project *project);

// What follows the path in the specification of a rule file: "" or ":pre=off".
const char *modifiers_of(const char *specification);
