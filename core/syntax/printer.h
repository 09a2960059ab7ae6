// A closed term as a program. term.h has the printers of a part of one.
#pragma once

#include "core/syntax/term.h"

// On one line, after a declaration of each type of data that it uses. It reads back as the same
// program unless two of those have a constructor of one name, or a binder has the name of one.
const char *program_string(const Term *term);
