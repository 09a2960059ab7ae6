// Code that is compiled at run time, in a library. That has no folder of headers, and hides the
// names that such code uses. So it carries the headers, and links the code to itself.
#pragma once

typedef struct {
    const char *name;
    const void *contents;
} Carried;

// The headers by path, and the runtime's functions and variables. Each ends with {0}.
// scripts/library-tables makes them for the library, and an executable has neither.
extern const Carried carried_headers[] __attribute__((weak));
extern const Carried carried_symbols[] __attribute__((weak));

void native_serve_guest(void);
