// From text to a closed term. Bad input fails with STATUS_INPUT and a located message.
#pragma once

#include "core/syntax/dialect.h"
#include "core/syntax/source.h"
#include "core/syntax/term.h"

const Term *program_parse(const Source *source, Dialect dialect);

// The same for a string in our own syntax.
const Term *program_from_string(const char *text);
