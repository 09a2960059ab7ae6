#include "variants/lifting/families/table.h"

#include <ctype.h>
#include <string.h>

#include "core/base/heap.h"

typedef struct {
    StencilTable table;
    const char *at;
    const char *last_name; // where the name last read begins
    const char *part;
} TableReader;

#define FAIL(reader, where, ...) \
    fail_at((reader)->table.source, (size_t)((where) - (reader)->table.source->text), __VA_ARGS__)

static void skip_spaces(TableReader *reader) {
    reader->at += strspn(reader->at, " ");
}

static bool accept_sign(TableReader *reader, char sign) {
    skip_spaces(reader);
    bool found = *reader->at == sign;
    reader->at += found;
    return found;
}

static void expect_sign(TableReader *reader, char sign) {
    if (!accept_sign(reader, sign))
        FAIL(reader, reader->at, "expected `%c`", sign);
}

static bool accept_line_end(TableReader *reader) {
    return accept_sign(reader, '\n') || !*reader->at;
}

static void expect_line_end(TableReader *reader) {
    if (!accept_line_end(reader))
        FAIL(reader, reader->at, "expected the end of the line");
}

static bool at_indented_line(const TableReader *reader) {
    return *reader->at == ' ';
}

static const char *read_name(TableReader *reader) {
    skip_spaces(reader);
    const char *start = reader->last_name = reader->at;
    if (!isalpha((unsigned char)*start))
        FAIL(reader, start, "expected a name");
    while (isalnum((unsigned char)*reader->at) || *reader->at == '_')
        reader->at++;
    return string_copy(start, (size_t)(reader->at - start));
}

static const char *read_cell(TableReader *reader) {
    skip_spaces(reader);
    const char *start = reader->at;
    size_t length = strcspn(start, "|\n");
    if (length == 0)
        FAIL(reader, start, "expected a cell");
    reader->at += length;
    while (start[length - 1] == ' ')
        length--;
    return string_copy(start, length);
}

static const ChoiceSet *find_set(const TableReader *reader, const char *name) {
    for (size_t i = 0; i < reader->table.sets.count; i++)
        if (string_equal(reader->table.sets.items[i]->name, name))
            return reader->table.sets.items[i];
    return NULL;
}

static const ChoiceSet *read_set_name(TableReader *reader) {
    const char *name = read_name(reader);
    const ChoiceSet *set = find_set(reader, name);
    if (!set)
        FAIL(reader, reader->last_name, "no set `%s` stands above", name);
    return set;
}

static bool has_choice(const ChoiceSet *set, const char *name) {
    for (size_t i = 0; i < set->choices.count; i++)
        if (string_equal(set->choices.items[i].name, name))
            return true;
    return false;
}

static void add_choice(TableReader *reader, ChoiceSet *set, Choice choice) {
    if (has_choice(set, choice.name))
        FAIL(reader, reader->last_name, "`%s` has the choice `%s` twice", set->name, choice.name);
    vector_push(&set->choices, choice);
}

// rows = "|" "key" {"|" name} newline, then indented lines of: name {"|" cell} newline
static void read_rows(TableReader *reader, ChoiceSet *set) {
    Strings columns = {0};
    do {
        expect_sign(reader, '|');
        const char *column = read_name(reader);
        if (columns.count == 0 && !string_equal(column, "key"))
            FAIL(reader, reader->last_name, "the first column must be `key`");
        if (strings_find(&columns, column) >= 0)
            FAIL(reader, reader->last_name, "there is a column `%s` already", column);
        vector_push(&columns, column);
    } while (!accept_line_end(reader));
    if (!at_indented_line(reader))
        FAIL(reader, reader->at, "expected an indented row");
    while (at_indented_line(reader)) {
        Choice choice = {read_name(reader), columns};
        while (choice.cells.count < columns.count) {
            expect_sign(reader, '|');
            vector_push(&choice.cells, read_cell(reader));
        }
        expect_line_end(reader);
        add_choice(reader, set, choice);
    }
}

// union = "=" set {"+" set} newline
static void read_union(TableReader *reader, ChoiceSet *set) {
    do {
        const ChoiceSet *other = read_set_name(reader);
        for (size_t i = 0; i < other->choices.count; i++)
            add_choice(reader, set, other->choices.items[i]);
    } while (accept_sign(reader, '+'));
    expect_line_end(reader);
}

// choices = "choices" name (union | rows)
static void read_choices(TableReader *reader) {
    ChoiceSet *set = NEW(ChoiceSet, read_name(reader));
    if (find_set(reader, set->name))
        FAIL(reader, reader->last_name, "there is a set `%s` already", set->name);
    if (accept_sign(reader, '='))
        read_union(reader, set);
    else
        read_rows(reader, set);
    vector_push(&reader->table.sets, set);
}

static Dimension *find_dimension(const Stencil *stencil, const char *name) {
    for (size_t i = 0; i < stencil->dimensions.count; i++)
        if (string_equal(stencil->dimensions.items[i].name, name))
            return &stencil->dimensions.items[i];
    return NULL;
}

static Dimension *read_parameter(TableReader *reader, const Stencil *stencil) {
    const char *name = read_name(reader);
    Dimension *dimension = find_dimension(stencil, name);
    if (!dimension)
        FAIL(reader, reader->last_name, "%s has no parameter `%s`", stencil->name, name);
    return dimension;
}

// exception = "except" parameter "=" choice {parameter "=" choice} newline
static void read_exception(TableReader *reader, const Stencil *stencil) {
    do {
        Dimension *dimension = read_parameter(reader, stencil);
        if (dimension->excepted)
            FAIL(reader, reader->last_name, "`except` names `%s` twice", dimension->name);
        expect_sign(reader, '=');
        dimension->excepted = read_name(reader);
        if (!has_choice(dimension->set, dimension->excepted))
            FAIL(reader, reader->last_name, "`%s` has no choice `%s`", dimension->set->name,
                 dimension->excepted);
    } while (!accept_line_end(reader));
}

// parameters = name ":" set {name ":" set} (exception | newline)
static void read_parameters(TableReader *reader, Stencil *stencil) {
    do {
        const char *name = read_name(reader);
        if (string_equal(name, "except")) {
            read_exception(reader, stencil);
            return;
        }
        if (find_dimension(stencil, name))
            FAIL(reader, reader->last_name, "there is a parameter `%s` already", name);
        expect_sign(reader, ':');
        vector_push(&stencil->dimensions, (Dimension){name, read_set_name(reader)});
    } while (!accept_line_end(reader));
}

// hole = "$" parameter "." column
static void read_hole(TableReader *reader, const Stencil *stencil, Fragment *fragment) {
    const Dimension *dimension = read_parameter(reader, stencil);
    expect_sign(reader, '.');
    fragment->dimension = (size_t)(dimension - stencil->dimensions.items);
    fragment->column = read_name(reader);
    bool has_digit = isdigit((unsigned char)dimension->name[strlen(dimension->name) - 1]);
    for (size_t i = 0; i < dimension->set->choices.count; i++) {
        const Choice *choice = &dimension->set->choices.items[i];
        long column = strings_find(&choice->columns, fragment->column);
        if (column < 0)
            FAIL(reader, reader->last_name, "the choice `%s` has no column `%s`", choice->name,
                 fragment->column);
        if (!has_digit && strchr(choice->cells.items[column], '@'))
            FAIL(reader, reader->last_name,
                 "this cell of `%s` has an @, so `%s` must end in a digit", choice->name,
                 dimension->name);
    }
}

// body = indented lines of: {C | hole} newline
static void read_body(TableReader *reader, Stencil *stencil) {
    if (!at_indented_line(reader))
        FAIL(reader, reader->at, "expected the indented C of %s", stencil->name);
    Fragment fragment;
    do {
        size_t length = strcspn(reader->at, "$\n");
        fragment = (Fragment){string_copy(reader->at, length)};
        reader->at += length;
        if (accept_sign(reader, '$'))
            read_hole(reader, stencil, &fragment);
        else
            expect_line_end(reader);
        vector_push(&stencil->body, fragment);
    } while (fragment.column || at_indented_line(reader));
}

// family = "family" name parameters body
static void read_family(TableReader *reader) {
    const Source *source = reader->table.source;
    if (!reader->part)
        FAIL(reader, reader->last_name, "a `part` must come before the first family");
    Stencil *stencil = NEW(Stencil, read_name(reader), reader->part);
    for (size_t i = 0; i < reader->table.stencils.count; i++)
        if (string_equal(reader->table.stencils.items[i]->name, stencil->name))
            FAIL(reader, reader->last_name, "there is a family %s already", stencil->name);
    stencil->line = source_position(source, (size_t)(reader->at - source->text)).line;
    read_parameters(reader, stencil);
    read_body(reader, stencil);
    vector_push(&reader->table.stencils, stencil);
}

// item = choices | family | "part" name newline
static void read_item(TableReader *reader) {
    const char *word = read_name(reader);
    if (string_equal(word, "choices")) {
        read_choices(reader);
    } else if (string_equal(word, "family")) {
        read_family(reader);
    } else if (string_equal(word, "part")) {
        reader->part = read_name(reader);
        expect_line_end(reader);
    } else {
        FAIL(reader, reader->last_name, "expected `choices`, `family` or `part`");
    }
}

// table = {item | ["--" comment] newline}
StencilTable stencil_table_read(const Source *source) {
    TableReader reader = {{source}, source->text};
    while (*reader.at) {
        if (string_starts_with(reader.at, "--"))
            reader.at += strcspn(reader.at, "\n");
        if (!accept_line_end(&reader))
            read_item(&reader);
    }
    return reader.table;
}
