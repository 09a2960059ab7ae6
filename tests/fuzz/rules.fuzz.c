#include "core/rules/reader.h"
#include "core/system/paths.h"
#include "tests/fuzz/fuzz.h"

static const Source *read_shipped(const char *name) {
    return source_read(path_shipped(string_format("variants/rules/%s.rules", name)));
}

void fuzz_source(const Source *source) {
    static ShippedSets shipped = {.read = read_shipped, .checked = true};
    if (shipped.names.count == 0)
        shipped.names = path_list(path_shipped("variants/rules"), ".rules");
    rule_set_read(source, &shipped, false);
}
