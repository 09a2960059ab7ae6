// Usage: ship-rules FILE.rules
// Prints the C that makes a rule file a shipped variant. The shipped sets are those beside it.
#include "core/rules/reader.h"
#include "core/system/paths.h"
#include "variants/elimination/back_end.h"

static const char *folder;

static const Source *read_beside(const char *name) {
    return source_read(string_format("%s/%s.rules", folder, name));
}

// A set that is written for saturated calls is large, and curried code takes long to compile.
static const char *generate_tables(Text *out, const RuleSet *set) {
    EntriesList all = entries_of(set);
    if (set->by_need) {
        back_end_generate(out, &graph_back_end, &all, "static const NativeCombinator graph_table");
        return "graph_table";
    }
    back_end_generate(out, &saturated_back_end, &all,
                      "static const NativeCombinator saturated_table");
    if (set->calls == CALLS_SATURATED)
        return "NULL, saturated_table";
    back_end_generate(out, &curried_back_end, &all, "static const NativeCombinator curried_table");
    return "curried_table, saturated_table";
}

static void ship(void *path) {
    folder = path_directory(path);
    const Source *source = source_read(path);
    ShippedSets shipped = {path_list(folder, ".rules"), read_beside};
    Text out = {0};
    text_add(&out, "#include \"variants/elimination/shipped.h\"\n");
    const RuleSet *set = rule_set_read(source, &shipped, false);
    const char *tables = generate_tables(&out, set);

    const char *fields[] = {path_stem(path), rule_file_summary(source), source->text};
    text_add(&out, "\nstatic const ShippedSet shipped = {\n");
    for (size_t i = 0; i < LENGTH(fields); i++) {
        text_add(&out, "    ");
        generate_string_literal(&out, fields[i]);
        text_add(&out, ",\n");
    }
    text_format(&out, "    %s,\n    {%s},\n};\n\n", set->by_need ? "true" : "false", tables);
    text_add(&out, "__attribute__((constructor)) static void ship(void) {\n"
                   "    rule_set_ship(&shipped);\n}\n");
    text_write(&out, stdout);
}

int main(int count, char **words) {
    Outcome outcome = count == 2 ? attempt(ship, words[1])
                                 : outcome_of(STATUS_INPUT, "usage: ship-rules FILE.rules");
    if (outcome.status == STATUS_OK && fflush(stdout) != 0)
        outcome = outcome_of(STATUS_INPUT, "cannot write standard output");
    if (outcome.status != STATUS_OK)
        fprintf(stderr, "%s\n", outcome.message);
    return status_exit_code(outcome.status);
}
