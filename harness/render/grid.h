// A table of text, built once and rendered in any markup. All text is plain: rendering escapes it.
//
//     Grid *grid = grid_new("Changes");
//     grid_key_column(grid, "program");
//     grid_column(grid, "change", ALIGN_RIGHT);
//     grid_row(grid);
//     grid_add(grid, "fib-omega");
//     grid_add(grid, "+2.1%")->tone = TONE_BAD;
//     grid_print(grid, stdout);
#pragma once

#include "core/support/text.h"
#include "core/support/vector.h"

typedef enum { ALIGN_LEFT, ALIGN_RIGHT } Alignment;

// Colour or weight. It only repeats what the text says, since some markups have neither.
typedef enum { TONE_PLAIN, TONE_GOOD, TONE_BAD, TONE_FAINT } Tone;

typedef struct {
    const char *text;
    const char *detail; // smaller, after the text, such as an interval; may be NULL
    Tone tone;
    double order; // what a page sorts by; NAN if the cell holds no number
} GridCell;

typedef struct {
    const char *heading;
    Alignment alignment;
} GridColumn;

typedef struct {
    VECTOR(GridCell *) cells; // missing ones are empty
    bool opens_group;         // set off from the row above
    bool is_total;            // stays at the foot when a page sorts the rows
} GridRow;

typedef struct {
    const char *title; // may be NULL
    VECTOR(GridColumn *) columns;
    size_t key_columns;  // the first ones, repeated in each part of a table that is split
    bool has_keys_above; // of each row, so that it can be split without key columns
    VECTOR(GridRow *) rows;
    Strings notes;   // sentences below the table
    bool is_unruled; // in a terminal: no line under the headings
} Grid;

Grid *grid_new(const char *title);
void grid_column(Grid *grid, const char *heading, Alignment alignment);

// A column that names the row. Key columns come first.
GridColumn *grid_key_column(Grid *grid, const char *heading);

GridRow *grid_row(Grid *grid);

// Appends a cell to the last row.
GridCell *grid_add(Grid *grid, const char *text);
GridCell *grid_add_number(Grid *grid, const char *text, double order);

// Adds a note, unless the grid has it already.
void grid_note(Grid *grid, const char *note);

const GridCell *grid_cell(const Grid *grid, size_t row, size_t column);

// Aligned text, split into parts of at most `width` characters if the grid has key columns and
// `width` is not 0.
const char *grid_terminal(const Grid *grid, size_t width, bool colour);

// As grid_terminal, with the width and colour that suit `stream`. If that is no terminal, the
// variable COLUMNS may give the width.
void grid_print(const Grid *grid, FILE *stream);

const char *grid_markdown(const Grid *grid);

// Tables that fit a page of 60 rem, then the notes.
const char *grid_html(const Grid *grid);

// Booktabs tabulars that fit a page's text block of 16 by 23 cm, then the notes. The title is left
// to the document's caption, and stands in a comment.
const char *grid_latex(const Grid *grid);

// Headings and cells only; a column with details is followed by a column of them.
const char *grid_csv(const Grid *grid);
