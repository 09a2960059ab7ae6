// Interned strings: two Names are the same text exactly when they are the same pointer.
#pragma once

#include <stddef.h>

typedef const char *Name;

Name name_from_bytes(const char *bytes, size_t length);
Name name_of(const char *string);
