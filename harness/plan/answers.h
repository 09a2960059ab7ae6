// The answers that are known before a run: those of a suite, and the normal forms in X.nf.lam.
#pragma once

#include "core/support/source.h"
#include "harness/plan/suite.h"
#include "harness/sample/protocol.h"

// What the entry says of that size, if anything.
Answer answer_in_entry(const SuiteEntry *entry, int64_t size);

// What the file X.nf.lam beside `program` says, if there is one. It fails unless that file holds a
// normal form for each term of the program.
Answer answer_beside(const Source *program, Dialect dialect);
