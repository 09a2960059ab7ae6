#include <stdlib.h>

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

typedef struct {
    const uint8_t *bytes;
    size_t length;
} Input;

static void feed(void *data) {
    const Input *input = data;
    fuzz_source(source_from_bytes("input", (const char *)input->bytes, input->length));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    enum { PATIENCE_SECONDS = 20 };
    Outcome outcome = attempt_within(PATIENCE_SECONDS, feed, &(Input){bytes, length});
    if (outcome.status == STATUS_OK || outcome.status == STATUS_INPUT ||
        outcome.status == STATUS_TOO_LARGE)
        return 0;
    fprintf(stderr, "%s: %s\n", status_name(outcome.status), outcome.message);
    abort();
}
