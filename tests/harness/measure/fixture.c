#include "tests/harness/measure/fixture.h"

Results *scratch_results(const char *name) {
    return results_read(string_format("%s/%s", scratch_folder(), name));
}

const Cell *assert_cell(const Results *results, const char *program, int64_t size,
                        const char *variant, Status status) {
    const Cell *cell = results_find(results, program, size, variant);
    cr_assert_not_null(cell, "no cell of %s on %s", variant, program);
    cr_assert_eq(cell->status, status, "%s on %s is %s: %s", variant, program,
                 status_name(cell->status), cell->message ? cell->message : "");
    return cell;
}

void scratch_peer(const char *script) {
    scratch_file("double.lam", "\\n. 2 * n");
    scratch_file("mock.sh", script);
    scratch_file("peers.json", "{\"peers\": [{\"name\": \"mock\", \"source\": \"mock.sh\","
                               " \"command\": [\"sh\", \"{source}\", \"{size}\"],"
                               " \"programs\": [\"double\"]}]}");
}
