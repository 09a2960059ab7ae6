// Counts for one occurrence of a combinator in a program's code, which `varelim profile` asks for.
//
// One site is current: the one whose body is running. It is charged for every byte allocated, also
// by the host functions and the partial applications that the body calls.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct Site {
    uint64_t entries;
    uint64_t bytes;
} Site;

extern Site *site_current; // NULL unless a profile is being taken

// Charges the current site for the bytes since the last switch. `site` may be NULL.
void site_switch(Site *site);

#ifdef VARELIM_COUNTING
static inline void site_enter(Site *site) {
    if (site) {
        site_switch(site);
        site->entries++;
    }
}

// For generated bodies: the first at the start, and the second after each call that returns.
#define SITE_BEGIN Site *const site_here __attribute__((unused)) = site_current;
#define SITE_RESUME site_switch(site_here);
#else
#define site_enter(site) ((void)sizeof(site))
#define SITE_BEGIN
#define SITE_RESUME
#endif
