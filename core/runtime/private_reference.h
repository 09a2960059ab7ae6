// References that are in no store: no name leads to one, and nothing unsets or saves it.
#pragma once

#include "core/runtime/value.h"
#include "core/support/name.h"

// The getter of a new one. The name is only for printing.
Value store_private_getter(Name name);
