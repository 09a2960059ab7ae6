// Why a change came about, as far as the files on each side of it tell.
#pragma once

#include "harness/history/changes.h"

// Sets the `causes` of each change. It reads those files again, for their counts.
void causes_find(const Changes *changes);
