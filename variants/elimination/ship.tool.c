// Usage: ship-rules FILE.rules..., or ship-rules --large FILE.rules
// Prints the C that makes rule files shipped variants. The shipped sets are those beside them.
//
// The sets share one table for each back end, so a combinator that several have is compiled once.
// A large set leaves two things to their first use: the calls that it is not written for, and its
// code for the counting executable (see link.h).
#include "core/rules/reader.h"
#include "core/system/paths.h"
#include "variants/elimination/back_end.h"

typedef struct {
    const char *name;
    const BackEnd *back_end;
    EntriesList combinators;
    Map keys;
} Table;

static Table tables[] = {
    {"curried_table", &curried_back_end},
    {"saturated_table", &saturated_back_end},
    {"graph_table", &graph_back_end},
};

static const char *folder;
static bool is_large;

static const Source *read_beside(const char *name) {
    return source_read(string_format("%s/%s.rules", folder, name));
}

// Returns the name of the table.
static const char *add_to_table(const BackEnd *back_end, const EntriesList *combinators) {
    Table *table = tables;
    while (table->back_end != back_end)
        table++;
    for (size_t i = 0; i < combinators->count; i++)
        if (!map_put(&table->keys, (const void *)entries_key(&combinators->items[i]), true))
            vector_push(&table->combinators, combinators->items[i]);
    return combinators->count > 0 ? table->name : "NULL";
}

static void write_table(Text *out, const Table *table) {
    if (is_large)
        text_format(out, "#ifdef VARELIM_COUNTING\n#define %s NULL\n#else\n", table->name);
    back_end_generate(out, table->back_end, &table->combinators,
                      string_format("static const NativeCombinator %s", table->name));
    text_add(out, is_large ? "#endif\n" : "");
}

// The initializer of a ShippedSet.
static void write_set(Text *out, const char *path) {
    folder = path_directory(path);
    const Source *source = source_read(path);
    ShippedSets shipped = {path_list(folder, ".rules"), read_beside};
    const RuleSet *set = rule_set_read(source, &shipped, false);
    const char *fields[] = {path_stem(path), rule_file_summary(source), source->text};
    text_add(out, "    {\n");
    for (size_t i = 0; i < LENGTH(fields); i++) {
        text_add(out, "        ");
        generate_string_literal(out, fields[i]);
        text_add(out, ",\n");
    }
    EntriesList combinators = entries_of(set);
    Strings names = {0};
    for (Calls calls = 0; calls < CALLS_COUNT; calls++)
        vector_push(&names, is_large && calls != set->calls
                                ? "NULL"
                                : add_to_table(back_end_for(set, calls), &combinators));
    text_format(out, "        %s,\n        {%s},\n    },\n", set->by_need ? "true" : "false",
                strings_join(&names, ", "));
}

static void ship(void *data) {
    Text sets = {0};
    for (char **path = data; *path; path++)
        write_set(&sets, *path);
    Text out = {0};
    text_add(&out, "#include \"variants/elimination/shipped.h\"\n");
    for (size_t i = 0; i < LENGTH(tables); i++)
        if (tables[i].combinators.count > 0)
            write_table(&out, &tables[i]);
    text_format(&out, "\nstatic const ShippedSet shipped[] = {\n%s};\n\n", text_string(&sets));
    text_add(&out, "AT_START(ship) {\n"
                   "    for (size_t i = 0; i < LENGTH(shipped); i++)\n"
                   "        rule_set_ship(&shipped[i]);\n"
                   "}\n");
    text_write(&out, stdout);
}

int main(int count, char **words) {
    is_large = count == 3 && string_equal(words[1], "--large");
    Outcome outcome = count > 1 ? attempt(ship, words + 1 + is_large)
                                : outcome_of(STATUS_INPUT, "usage: ship-rules FILE.rules...");
    if (outcome.status == STATUS_OK && fflush(stdout) != 0)
        outcome = outcome_of(STATUS_INPUT, "cannot write standard output");
    if (outcome.status != STATUS_OK)
        fprintf(stderr, "%s\n", outcome.message);
    return status_exit_code(outcome.status);
}
