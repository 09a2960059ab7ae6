// Reading many results files.
#pragma once

#include "harness/history/timeline.h"

typedef struct {
    Runs runs;
    Strings unread;  // the other files
    Strings damaged; // why each of them could not be read
    Strings folders; // where a repository of these commits may be
} Archive;

// Each path is a file, or a folder whose *.json files are read, those of its folders too. Fails if
// no run is found.
Archive archive_read(const Strings *paths);

// Adds a run, and that of its other build. Its cells lose their samples and counts, and their
// names are interned.
void archive_add(Archive *archive, const char *path, Results *results);
