#include "harness/render/fitted.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <unistr.h>

#include "core/base/heap.h"
#include "harness/render/escape.h"
#include "harness/render/parts.h"

// In points, at a type size of 8. A twentieth of the width is kept for type that runs wider.
enum { GAP = 4, WIDEST_CELL = 90, WIDEST_TOTAL = 24, TALLEST_HEADING = 80 };
static const double USABLE = 0.95;

// Of a tabular, so that it fits a page with its caption.
enum { MOST_LINES = 46 };

// Computer Modern's, which is wider than Times. Without a glyph, "[U+XXXX]" is shown.
static double points_of_character(ucs4_t code) {
    if (code >= 0x80)
        return code < 0x180 ? 6 : u32_strchr(U"–—’…†−≈λω′", code) ? 7 : 47;
    if (strchr(".,:;!'[]|il", (int)code))
        return 2.4;
    if (strchr(" -()fjrst", (int)code))
        return 3.4;
    return strchr("mw%+=<>#&@", (int)code) || isupper((int)code) ? 7
           : isdigit((int)code)                                  ? 4.3
                                                                 : 4.6;
}

static double points_of(const char *text) {
    double points = 0;
    ucs4_t code;
    for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&code, at));)
        points += points_of_character(code);
    return points;
}

// Lines of at most `points`, broken after a space, hyphen or colon, or if `anywhere` where they
// must.
static Strings lines_within(const char *text, double points, bool anywhere) {
    Strings lines = {0};
    const char *start = text;
    const char *opening = NULL;
    double used = 0;
    for (const char *at = text; *at;) {
        ucs4_t code;
        const char *next = (const char *)u8_next(&code, (const uint8_t *)at);
        used += points_of_character(code);
        if (used > points && code != ' ' && (opening || (anywhere && at > start))) {
            at = opening ?: at;
            vector_push(&lines, string_copy(start, (size_t)(at - start) - (at[-1] == ' ')));
            start = at;
            opening = NULL;
            used = 0;
            continue;
        }
        opening = at > start && (code == ' ' || code == '-' || code == ':') ? next : opening;
        at = next;
    }
    vector_push(&lines, string_copy(start, strlen(start)));
    return lines;
}

static double widest(const Strings *lines) {
    double points = 0;
    for (size_t i = 0; i < lines->count; i++)
        points = fmax(points, points_of(lines->items[i]));
    return points;
}

// One way to set a grid.
typedef struct {
    bool details_below;
    size_t keys_above;   // so many key columns make a line above their rows
    bool turns_headings; // those that are wider than their cells
} Setting;

typedef struct {
    Setting setting;
    double points;
    Grid *grid; // only the columns, less those that stand above
    const Grid *whole;
    Width *widths; // in points
    Parts parts;
} Layout;

static Strings cell_lines(const Layout *layout, size_t row, size_t column) {
    const GridCell *cell = grid_cell(layout->whole, row, column + layout->setting.keys_above);
    const char *text = escape_terminal(cell->text);
    if (cell->detail && !layout->setting.details_below)
        text = string_format("%s %s", text, cell->detail);
    bool names_a_total = layout->setting.details_below &&
                         layout->whole->rows.items[row]->is_total &&
                         column < layout->grid->key_columns;
    Strings lines = lines_within(text, WIDEST_TOTAL, false);
    if (!names_a_total || lines.count > 3 || widest(&lines) > WIDEST_CELL)
        lines = lines_within(text, fmax(WIDEST_CELL, layout->points / 2.5), true);
    if (cell->detail && layout->setting.details_below) { // an interval loses its space
        Strings bounds = strings_split(cell->detail, ' ');
        vector_push(&lines, *cell->detail == '[' ? strings_join(&bounds, "") : cell->detail);
    }
    return lines;
}

static double cells_width(const Layout *layout, size_t column) {
    double points = 0;
    for (size_t row = 0; row < layout->whole->rows.count; row++) {
        Strings lines = cell_lines(layout, row, column);
        points = fmax(points, widest(&lines));
    }
    return points;
}

typedef struct {
    Strings lines;
    bool is_turned;
} Heading;

static Heading heading_of(const Layout *layout, size_t column) {
    const char *text = escape_terminal(layout->grid->columns.items[column]->heading);
    double room = cells_width(layout, column);
    Strings lines = lines_within(text, layout->setting.details_below ? room : WIDEST_CELL, false);
    if (widest(&lines) <= (layout->setting.turns_headings ? room + GAP : WIDEST_CELL))
        return (Heading){lines};
    return (Heading){lines_within(text, TALLEST_HEADING, true), layout->setting.turns_headings};
}

static Layout layout_of(const Grid *grid, Setting setting, double points) {
    enum { LINE_HEIGHT = 10 };
    Layout layout = {setting, points, NEW(Grid, .has_keys_above = setting.keys_above > 0), grid};
    layout.grid->key_columns = grid->key_columns - setting.keys_above;
    for (size_t column = setting.keys_above; column < grid->columns.count; column++)
        vector_push(&layout.grid->columns, grid->columns.items[column]);
    layout.widths = NEW_ARRAY(Width, grid->columns.count + 1);
    for (size_t column = 0; column < layout.grid->columns.count; column++) {
        Heading heading = heading_of(&layout, column);
        double head =
            heading.is_turned ? LINE_HEIGHT * (double)heading.lines.count : widest(&heading.lines);
        layout.widths[column].whole =
            (size_t)ceil(fmax(head, cells_width(&layout, column))) + GAP - COLUMN_GAP;
    }
    layout.parts =
        parts_split(layout.grid, layout.widths, (size_t)(points * USABLE) + GAP - COLUMN_GAP);
    return layout;
}

static bool overflows(const Layout *layout) {
    for (size_t p = 0; p < layout->parts.count; p++) {
        double used = -GAP;
        for (size_t column = 0; column < layout->grid->columns.count; column++)
            if (part_has(layout->grid, layout->parts.items[p], column))
                used += (double)layout->widths[column].whole + COLUMN_GAP;
        if (used > layout->points * USABLE)
            return true;
    }
    return false;
}

// The plainest of those with the fewest parts.
static Layout best_layout(const Grid *grid, double points) {
    Layout best = layout_of(grid, (Setting){0}, points);
    for (size_t above = 0; above <= grid->key_columns; above++) {
        for (int turns = 0; turns <= 1 && above < grid->columns.count; turns++) {
            Layout other = layout_of(grid, (Setting){true, above, turns}, points);
            if (overflows(&best) || (!overflows(&other) && other.parts.count < best.parts.count))
                best = other;
        }
    }
    return best;
}

static const char *stacked(const Strings *lines, char place, char alignment) {
    Strings escaped = {0};
    for (size_t i = 0; i < lines->count; i++)
        vector_push(&escaped, escape_latex(lines->items[i]));
    if (lines->count == 1)
        return escaped.items[0];
    return string_format("\\begin{tabular}[%c]{@{}%c@{}}%s\\end{tabular}", place, alignment,
                         strings_join(&escaped, "\\\\ "));
}

static char alignment_of(const Layout *layout, size_t column) {
    return layout->grid->columns.items[column]->alignment == ALIGN_RIGHT ? 'r' : 'l';
}

// Returns the number of columns.
static size_t add_head(Text *out, const Layout *layout, const Part *part) {
    Strings headings = {0};
    Text alignments = {0};
    for (size_t column = 0; column < layout->grid->columns.count; column++) {
        if (!part_has(layout->grid, part, column))
            continue;
        Heading heading = heading_of(layout, column);
        char alignment = alignment_of(layout, column);
        text_add_char(&alignments, alignment);
        vector_push(&headings, heading.is_turned ? string_format("\\rotatebox{90}{%s}",
                                                                 stacked(&heading.lines, 'c', 'l'))
                                                 : stacked(&heading.lines, 'b', alignment));
    }
    text_format(out,
                "\\begin{tabular*}{\\linewidth}{@{\\extracolsep{\\fill}}%s@{}}\n\\toprule\n%s "
                "\\\\\n\\midrule\n",
                text_string(&alignments), strings_join(&headings, " & "));
    return headings.count;
}

static const char *keys_above(const Layout *layout, size_t row) {
    Strings keys = {0};
    for (size_t column = 0; column < layout->setting.keys_above; column++)
        vector_push(&keys, escape_terminal(grid_cell(layout->whole, row, column)->text));
    return strings_join(&keys, ", ");
}

// Returns the number of lines that it takes.
static size_t add_row(Text *out, const Layout *layout, const Part *part, size_t row, bool is_first,
                      size_t columns) {
    const char *keys = keys_above(layout, row);
    bool has_keys = *keys && (is_first || !string_equal(keys, keys_above(layout, row - 1)));
    Strings above = has_keys ? lines_within(keys, layout->points * USABLE, true) : (Strings){0};
    if (!is_first && (has_keys || layout->whole->rows.items[row]->opens_group))
        text_add(out, "\\addlinespace[2pt]\n");
    if (has_keys)
        text_format(out, "\\multicolumn{%zu}{@{}l@{}}{\\itshape %s} \\\\\n", columns,
                    stacked(&above, 't', 'l'));
    Strings cells = {0};
    size_t height = 0;
    for (size_t column = 0; column < layout->grid->columns.count; column++) {
        if (!part_has(layout->grid, part, column))
            continue;
        Strings lines = cell_lines(layout, row, column);
        height = lines.count > height ? lines.count : height;
        vector_push(&cells, stacked(&lines, 't', alignment_of(layout, column)));
    }
    text_format(out, "%s \\\\\n", strings_join(&cells, " & "));
    return above.count + height;
}

// A word that is wider than the line is broken.
static void add_notes(Text *out, const Grid *grid, double points) {
    Strings words = strings_split(escape_terminal(strings_join(&grid->notes, " ")), ' ');
    for (size_t i = 0; i < words.count; i++) {
        Strings pieces = lines_within(words.items[i], points * USABLE, true);
        words.items[i] = escape_latex(strings_join(&pieces, " "));
    }
    text_format(out, "\\raggedright %s\\par\n", strings_join(&words, " "));
}

const char *grid_latex_fitted(const Grid *grid, double points) {
    Layout layout = best_layout(grid, points);
    Text out = {0};
    if (grid->title)
        text_format(&out, "%% %s\n", escape_latex(grid->title));
    text_format(&out, "\\begingroup\\centering\\footnotesize\\setlength{\\tabcolsep}{%dpt}\n",
                GAP / 2);
    for (size_t p = 0; p < layout.parts.count; p++) {
        size_t row = 0;
        do {
            size_t columns = add_head(&out, &layout, layout.parts.items[p]);
            for (size_t lines = 0; row < grid->rows.count && lines < MOST_LINES; row++)
                lines += add_row(&out, &layout, layout.parts.items[p], row, lines == 0, columns);
            text_add(&out, "\\bottomrule\n\\end{tabular*}\\par\\medskip\n");
        } while (row < grid->rows.count);
    }
    if (grid->notes.count > 0)
        add_notes(&out, grid, points);
    text_add(&out, "\\endgroup\n");
    return text_string(&out);
}
