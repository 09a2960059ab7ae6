#include "core/base/start.h"

void start_once(void) {
    static void (*const *next)(void) = start_table;
    while (*next)
        (*next++)();
}
