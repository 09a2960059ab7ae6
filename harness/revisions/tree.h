// The files of a commit, in a folder outside the user's work tree.
//
// Such a tree is a repository of its own, which borrows the user's objects. So a build that asks
// git for its version gets that commit's, and none can change the user's index or branches.
#pragma once

#include "harness/git/git.h"

// Makes `folder` hold the commit, with its submodules. If it holds another, only the files that
// differ are written, and what was built there stays.
void tree_check_out(const Repository *repository, const char *commit, const char *folder);

// Copies the files of the work tree that git does not ignore into a new folder.
void tree_copy_work(const Repository *repository, const char *folder);

// Whether a file that git does not ignore differs from HEAD's, or is new.
bool tree_is_dirty(const Repository *repository);

// The paths of a commit's files.
Strings tree_files(const Repository *repository, const char *commit);

void tree_remove(const char *folder);
