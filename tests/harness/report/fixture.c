#include "tests/harness/report/fixture.h"

#include "core/system/files.h"
#include "harness/json/document.h"

const char *steady_cell(const char *program, int size, const char *variant, double milliseconds) {
    double time = milliseconds * 1e6;
    return document_print(json_pack("{ss si ss ss s[ffffff]}", "program", program, "size", size,
                                    "variant", variant, "status", "ok", "samples_ns", time, time,
                                    time, time, time, time),
                          0);
}

void results_file(const char *name, const char *keys, const char *const *cells) {
    Strings all = {0};
    for (; *cells; cells++)
        vector_push(&all, *cells);
    scratch_file(
        name, string_format("{\"format\": 1, %s \"cells\": [%s]}", keys, strings_join(&all, ",")));
}

Ran report_with(const char *arguments) {
    Ran ran = shell("varelim report %s -o out", arguments);
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    return ran;
}

const char *written(const char *path) {
    const char *whole = string_format("%s/out/%s", scratch_folder(), path);
    cr_assert(path_exists(whole), "%s was not written", path);
    size_t length = 0;
    return file_bytes(whole, &length);
}
