// Results that have variants in other host languages, seen one host at a time.
#pragma once

#include "harness/tables/study.h"

// "c2:host=ocaml:pre=off" gives "c2:pre=off".
const char *variant_without_host(const char *variant);

// Whether some variant runs in another host than the baseline does.
bool hosts_are_mixed(const Study *study);

// A study named "C", "OCaml" or "Java" for each host that has the baseline. It holds that host's
// variants under their names without the host, and the peers. Empty if all is in C.
Studies hosts_apart(const Study *study);
