// Usage: expand-families FILE.table [PART]
// Prints the members of the families in PART, or else the header through which they are chosen.
//
// A family's members stand in one array. A member's index is a number with a digit for each
// parameter, the last the least significant: the position of its choice in the set.
#include <string.h>

#include "variants/lifting/families/table.h"

#define MEMBERS_HEADER "variants/lifting/fused/members.h"

static size_t choice_count(const Stencil *stencil, size_t dimension) {
    return stencil->dimensions.items[dimension].set->choices.count;
}

// The number of ways to choose for the parameters from `first` on.
static size_t ways_from(const Stencil *stencil, size_t first) {
    size_t ways = 1;
    for (size_t i = first; i < stencil->dimensions.count; i++)
        ways *= choice_count(stencil, i);
    return ways;
}

static const Choice *choice_of(const Stencil *stencil, size_t member, size_t dimension) {
    size_t digit = member / ways_from(stencil, dimension + 1) % choice_count(stencil, dimension);
    return &stencil->dimensions.items[dimension].set->choices.items[digit];
}

static bool is_excepted(const Stencil *stencil, size_t member) {
    bool has_exception = false;
    for (size_t i = 0; i < stencil->dimensions.count; i++) {
        const char *excepted = stencil->dimensions.items[i].excepted;
        if (excepted && !string_equal(excepted, choice_of(stencil, member, i)->name))
            return false;
        has_exception |= excepted != NULL;
    }
    return has_exception;
}

static void add_member_name(Text *out, const Stencil *stencil, size_t member) {
    text_add(out, stencil->name);
    for (size_t i = 0; i < stencil->dimensions.count; i++)
        text_format(out, "_%s", choice_of(stencil, member, i)->name);
}

static void add_cell(Text *out, const Stencil *stencil, size_t member, Fragment hole) {
    const char *parameter = stencil->dimensions.items[hole.dimension].name;
    const Choice *choice = choice_of(stencil, member, hole.dimension);
    const char *cell = choice->cells.items[strings_find(&choice->columns, hole.column)];
    for (; *cell; cell++)
        text_add_bytes(out, *cell == '@' ? parameter + strlen(parameter) - 1 : cell, 1);
}

static void add_member(Text *out, const char *path, const Stencil *stencil, size_t member) {
    text_format(out, "\n// %s", stencil->name);
    for (size_t i = 0; i < stencil->dimensions.count; i++)
        text_format(out, " %s=%s", stencil->dimensions.items[i].name,
                    choice_of(stencil, member, i)->name);
    text_format(out, "\n#line %zu \"%s\"\nstatic Value ", stencil->line, path);
    add_member_name(out, stencil, member);
    text_add(out, "(const Node *node, VARIABLES) {\n");
    for (size_t i = 0; i < stencil->body.count; i++) {
        Fragment fragment = stencil->body.items[i];
        text_add(out, fragment.text);
        if (fragment.column)
            add_cell(out, stencil, member, fragment);
        else
            text_add_char(out, '\n');
    }
    text_add(out, "}\n");
}

static void add_members(Text *out, const char *path, const Stencil *stencil) {
    size_t count = ways_from(stencil, 0);
    Text names = {0};
    for (size_t member = 0; member < count; member++) {
        if (is_excepted(stencil, member))
            continue;
        add_member(out, path, stencil, member);
        text_format(&names, "    [%zu] = ", member);
        add_member_name(&names, stencil, member);
        text_add(&names, ",\n");
    }
    text_format(out, "\n#line %zu \"%s\"\nconst NodeCode %s_members[%zu] = {\n%s};\n",
                stencil->line, path, stencil->name, count, text_string(&names));
}

static void add_part(Text *out, const StencilTable *table, const char *part) {
    text_add(out, "#include \"" MEMBERS_HEADER "\"\n\n"
                  "#pragma GCC diagnostic ignored \"-Wunused-parameter\"\n");
    size_t empty_length = out->length;
    for (size_t i = 0; i < table->stencils.count; i++)
        if (string_equal(table->stencils.items[i]->part, part))
            add_members(out, table->source->name, table->stencils.items[i]);
    if (out->length == empty_length)
        fail(STATUS_INPUT, "%s has no family in a part `%s`", table->source->name, part);
}

// Two choices with one key are two equal labels, which the C compiler refuses.
static void add_selector(Text *out, const char *path, const Stencil *stencil) {
    text_format(out, "\n#line %zu \"%s\"\nextern const NodeCode %s_members[%zu];\n", stencil->line,
                path, stencil->name, ways_from(stencil, 0));
    text_format(out, "static inline NodeCode %s_member(", stencil->name);
    for (size_t i = 0; i < stencil->dimensions.count; i++)
        text_format(out, "%sunsigned %s_key", i ? ", " : "", stencil->dimensions.items[i].name);
    text_add(out, ") {\n    size_t member = 0;\n");
    for (size_t i = 0; i < stencil->dimensions.count; i++) {
        const Dimension *dimension = &stencil->dimensions.items[i];
        text_format(out, "    switch (%s_key) {\n", dimension->name);
        for (size_t digit = 0; digit < choice_count(stencil, i); digit++)
            text_format(out, "    case %s: member += %zu; break;\n",
                        dimension->set->choices.items[digit].cells.items[0],
                        digit * ways_from(stencil, i + 1));
        text_add(out, "    default: return NULL;\n    }\n");
    }
    text_format(out, "    return %s_members[member];\n}\n", stencil->name);
}

static void add_header(Text *out, const StencilTable *table) {
    text_add(out, "#pragma once\n\n#include \"" MEMBERS_HEADER "\"\n");
    for (size_t i = 0; i < table->stencils.count; i++)
        add_selector(out, table->source->name, table->stencils.items[i]);
}

static void expand(void *data) {
    char **words = data;
    StencilTable table = stencil_table_read(source_read(words[1]));
    Text out = {0};
    text_format(&out, "// Generated from %s.\n", words[1]);
    if (words[2])
        add_part(&out, &table, words[2]);
    else
        add_header(&out, &table);
    text_write(&out, stdout);
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(STATUS_INPUT, "cannot write standard output");
}

int main(int count, char **words) {
    Outcome outcome = count == 2 || count == 3
                          ? attempt(expand, words)
                          : outcome_of(STATUS_INPUT, "usage: expand-families FILE.table [PART]");
    if (outcome.status != STATUS_OK)
        fprintf(stderr, "%s\n", outcome.message);
    return status_exit_code(outcome.status);
}
