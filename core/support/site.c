#include "core/support/site.h"

#include "core/base/counts.h"

Site *site_current;

void site_switch(Site *site) {
    static uint64_t charged;
    if (site_current)
        site_current->bytes += counts.bytes_allocated - charged;
    charged = counts.bytes_allocated;
    site_current = site;
}
