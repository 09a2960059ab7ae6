#include "harness/plan/suite.h"
#include "harness/sample/peers.h"
#include "tests/fuzz/fuzz.h"

static void read_peers(void *source) {
    peers_from_source(source);
}

void fuzz_source(const Source *source) {
    Outcome outcome = attempt(read_peers, (void *)source);
    if (outcome.status != STATUS_OK && outcome.status != STATUS_INPUT)
        fail_with(&outcome);
    suite_from_source(source);
}
