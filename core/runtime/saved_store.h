// The contents of the store, put aside while another interpreter uses it.
#pragma once

#include "core/support/map.h"

// Unsets every reference, and returns the values that they had, by Reference.
Map store_save(void);

// Into a store that is unset.
void store_restore(const Map *saved);
