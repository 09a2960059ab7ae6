// A grid as text: for a terminal, and in each markup.
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/base/heap.h"
#include "harness/render/escape.h"
#include "harness/render/grid.h"
#include "harness/render/parts.h"
#include "harness/render/width.h"

// In characters. Output to a pipe or a file is read in a pager or the log of a CI job.
enum { NOTE_WIDTH = 100, PIPE_WIDTH = 160, HTML_WIDTH = 112, LATEX_WIDTH = 108, LATEX_ROWS = 48 };

// A page wraps a column of long text to about this.
enum { WRAPPED_WIDTH = 24 };

static const struct {
    const char *terminal;
    const char *html;
} tones[] = {
    [TONE_PLAIN] = {NULL, ""},
    [TONE_GOOD] = {"32", "good"},
    [TONE_BAD] = {"31", "bad"},
    [TONE_FAINT] = {"2", "faint"},
};

static bool opens_group(const Grid *grid, size_t row) {
    return row > 0 && grid->rows.items[row]->opens_group;
}

// The terminal.

static void add_spaces(Text *out, size_t count) {
    text_format(out, "%*s", (int)count, "");
}

static void add_styled(Text *out, const char *text, const char *style) {
    if (style)
        text_format(out, "\033[%sm%s\033[0m", style, escape_terminal(text));
    else
        text_add(out, escape_terminal(text));
}

static void end_line(Text *out) {
    while (out->length > 0 && out->bytes[out->length - 1] == ' ')
        out->length--;
    text_add_char(out, '\n');
}

static void add_aligned(Text *out, const GridCell *cell, Alignment alignment, Width width,
                        bool colour) {
    size_t text = text_width(cell->text);
    size_t before = alignment == ALIGN_RIGHT ? width.whole - width.detail - text : 0;
    add_spaces(out, before);
    add_styled(out, cell->text, colour ? tones[cell->tone].terminal : NULL);
    if (cell->detail) {
        text_add_char(out, ' ');
        add_styled(out, cell->detail, colour ? tones[TONE_FAINT].terminal : NULL);
        text += text_width(cell->detail) + 1;
    }
    add_spaces(out, width.whole - before - text + COLUMN_GAP);
}

static void add_terminal_part(Text *out, const Grid *grid, const Part *part, const Width *widths,
                              bool colour) {
    Text rule = {0};
    for (size_t column = 0; column < grid->columns.count; column++) {
        if (!part_has(grid, part, column))
            continue;
        const GridColumn *head = grid->columns.items[column];
        add_aligned(out, &(GridCell){.text = head->heading}, head->alignment,
                    (Width){widths[column].whole, 0}, false);
        for (size_t i = 0; i < widths[column].whole; i++)
            text_add_char(&rule, '-');
        add_spaces(&rule, COLUMN_GAP);
    }
    end_line(out);
    if (!grid->is_unruled) {
        text_add(out, text_string(&rule));
        end_line(out);
    }
    for (size_t row = 0; row < grid->rows.count; row++) {
        for (size_t column = 0; column < grid->columns.count; column++)
            if (part_has(grid, part, column))
                add_aligned(out, grid_cell(grid, row, column),
                            grid->columns.items[column]->alignment, widths[column], colour);
        end_line(out);
    }
}

static void add_wrapped(Text *out, const char *paragraph, size_t width) {
    Strings words = strings_split(escape_terminal(paragraph), ' ');
    size_t used = 0;
    for (size_t i = 0; i < words.count; i++) {
        size_t word = text_width(words.items[i]);
        if (used > 0 && used + word > width) {
            end_line(out);
            used = 0;
        }
        text_format(out, "%s ", words.items[i]);
        used += word + 1;
    }
    end_line(out);
}

const char *grid_terminal(const Grid *grid, size_t width, bool colour) {
    Text out = {0};
    if (grid->title) {
        add_styled(&out, grid->title, colour ? "1" : NULL);
        text_add(&out, "\n\n");
    }
    const Width *widths = parts_measure(grid, true);
    Parts parts = parts_split(grid, widths, width);
    for (size_t i = 0; i < parts.count; i++) {
        text_add(&out, i > 0 ? "\n" : "");
        add_terminal_part(&out, grid, parts.items[i], widths, colour);
    }
    for (size_t i = 0; i < grid->notes.count; i++) {
        text_add(&out, i == 0 ? "\n" : "");
        add_wrapped(&out, grid->notes.items[i], width && width < NOTE_WIDTH ? width : NOTE_WIDTH);
    }
    return text_string(&out);
}

static bool stream_takes_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    return isatty(fileno(stream)) && !(refusal && *refusal);
}

static size_t stream_width(FILE *stream) {
    struct winsize window = {0};
    if (ioctl(fileno(stream), TIOCGWINSZ, &window) == 0 && window.ws_col > 0)
        return window.ws_col;
    const char *columns = getenv("COLUMNS");
    long width = columns ? strtol(columns, NULL, 10) : 0;
    return width > 0 && width <= UINT16_MAX ? (size_t)width : PIPE_WIDTH;
}

void grid_print(const Grid *grid, FILE *stream) {
    fputs(grid_terminal(grid, stream_width(stream), stream_takes_colour(stream)), stream);
}

// Markdown.

const char *grid_markdown(const Grid *grid) {
    Text out = {0};
    if (grid->title)
        text_format(&out, "**%s**\n\n", escape_markdown(grid->title));
    for (size_t column = 0; column < grid->columns.count; column++)
        text_format(&out, "| %s ", escape_markdown(grid->columns.items[column]->heading));
    text_add(&out, "|\n");
    for (size_t column = 0; column < grid->columns.count; column++)
        text_add(&out, grid->columns.items[column]->alignment == ALIGN_RIGHT ? "|--:" : "|:--");
    text_add(&out, "|\n");
    for (size_t row = 0; row < grid->rows.count; row++) {
        for (size_t column = 0; column < grid->columns.count; column++) {
            const GridCell *cell = grid_cell(grid, row, column);
            text_format(&out, "| %s ", escape_markdown(cell->text));
            if (cell->detail)
                text_format(&out, "%s ", escape_markdown(cell->detail));
        }
        text_add(&out, "|\n");
    }
    for (size_t i = 0; i < grid->notes.count; i++)
        text_format(&out, "%s%s\n", i == 0 ? "\n" : "", escape_markdown(grid->notes.items[i]));
    return text_string(&out);
}

// HTML.

static const char *class_attribute(const char *first, const char *second) {
    if (!*first && !*second)
        return "";
    return string_format(" class=\"%s%s%s\"", first, *first && *second ? " " : "", second);
}

static bool is_text(const Grid *grid, size_t column) {
    return grid->columns.items[column]->alignment == ALIGN_LEFT;
}

static const char *html_class(const Grid *grid, size_t column, Tone tone) {
    return class_attribute(is_text(grid, column) ? "left" : "", tones[tone].html);
}

static void add_html_cell(Text *out, const Grid *grid, size_t row, size_t column) {
    const GridCell *cell = grid_cell(grid, row, column);
    text_format(out, "<td%s", html_class(grid, column, cell->tone));
    if (isfinite(cell->order))
        text_format(out, " data-order=\"%.9g\"", cell->order);
    text_format(out, ">%s", escape_html(cell->text));
    if (cell->detail)
        text_format(out, " <small>%s</small>", escape_html(cell->detail));
    text_add(out, "</td>");
}

static void add_html_part(Text *out, const Grid *grid, const Part *part) {
    text_add(out, "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>");
    for (size_t column = 0; column < grid->columns.count; column++)
        if (part_has(grid, part, column))
            text_format(out, "<th scope=\"col\"%s>%s</th>", html_class(grid, column, TONE_PLAIN),
                        escape_html(grid->columns.items[column]->heading));
    text_add(out, "</tr></thead>\n<tbody>\n");
    for (size_t row = 0; row < grid->rows.count; row++) {
        text_format(out, "<tr%s>",
                    class_attribute(opens_group(grid, row) ? "group" : "",
                                    grid->rows.items[row]->is_total ? "total" : ""));
        for (size_t column = 0; column < grid->columns.count; column++)
            if (part_has(grid, part, column))
                add_html_cell(out, grid, row, column);
        text_add(out, "</tr>\n");
    }
    text_add(out, "</tbody></table></div>\n");
}

const char *grid_html(const Grid *grid) {
    Text out = {0};
    if (grid->title)
        text_format(&out, "<h3>%s</h3>\n", escape_html(grid->title));
    Width *widths = parts_measure(grid, false);
    for (size_t column = grid->key_columns; column < grid->columns.count; column++)
        if (is_text(grid, column) && widths[column].whole > WRAPPED_WIDTH)
            widths[column].whole = WRAPPED_WIDTH;
    Parts parts = parts_split(grid, widths, HTML_WIDTH);
    for (size_t i = 0; i < parts.count; i++)
        add_html_part(&out, grid, parts.items[i]);
    if (grid->notes.count > 0)
        text_format(&out, "<p class=\"note\">%s</p>\n",
                    escape_html(strings_join(&grid->notes, " ")));
    return text_string(&out);
}

// LaTeX. The details of a column are set in a column of their own, so that figures line up.

static const char *latex_row(const Grid *grid, const Part *part, const Width *widths, size_t row) {
    Strings cells = {0};
    for (size_t column = 0; column < grid->columns.count; column++) {
        if (!part_has(grid, part, column))
            continue;
        const GridCell *cell = grid_cell(grid, row, column);
        vector_push(&cells, escape_latex(cell->text));
        if (widths[column].detail)
            vector_push(&cells, string_format("{\\scriptsize %s}",
                                              escape_latex(cell->detail ? cell->detail : "")));
    }
    return strings_join(&cells, " & ");
}

static void add_latex_head(Text *out, const Grid *grid, const Part *part, const Width *widths) {
    Strings headings = {0};
    text_add(out, "\\begin{tabular}{");
    for (size_t column = 0; column < grid->columns.count; column++) {
        if (!part_has(grid, part, column))
            continue;
        const char *heading = escape_latex(grid->columns.items[column]->heading);
        text_add(out, grid->columns.items[column]->alignment == ALIGN_RIGHT ? "r" : "l");
        if (widths[column].detail) {
            text_add(out, "@{\\,}l");
            heading = string_format("\\multicolumn{2}{c}{%s}", heading);
        }
        vector_push(&headings, heading);
    }
    text_format(out, "}\n\\toprule\n%s \\\\\n\\midrule\n", strings_join(&headings, " & "));
}

const char *grid_latex(const Grid *grid) {
    Text out = {0};
    if (grid->title)
        text_format(&out, "%% %s\n", escape_latex(grid->title));
    text_add(&out, "\\begingroup\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}\n");
    const Width *widths = parts_measure(grid, true);
    Parts parts = parts_split(grid, widths, LATEX_WIDTH);
    size_t pages = grid->rows.count ? (grid->rows.count + LATEX_ROWS - 1) / LATEX_ROWS : 1;
    size_t rows = (grid->rows.count + pages - 1) / pages;
    for (size_t i = 0; i < parts.count * pages; i++) {
        const Part *part = parts.items[i / pages];
        size_t first = i % pages * rows;
        add_latex_head(&out, grid, part, widths);
        for (size_t row = first; row < first + rows && row < grid->rows.count; row++)
            text_format(&out, "%s%s \\\\\n",
                        row > first && opens_group(grid, row) ? "\\addlinespace[2pt]\n" : "",
                        latex_row(grid, part, widths, row));
        text_add(&out, "\\bottomrule\n\\end{tabular}\\par\\medskip\n");
    }
    if (grid->notes.count > 0)
        text_format(&out, "\\raggedright %s\\par\n", escape_latex(strings_join(&grid->notes, " ")));
    text_add(&out, "\\endgroup\n");
    return text_string(&out);
}

// CSV.

const char *grid_csv(const Grid *grid) {
    Text out = {0};
    const Width *widths = parts_measure(grid, true);
    Strings fields = {0};
    for (size_t column = 0; column < grid->columns.count; column++) {
        const char *heading = grid->columns.items[column]->heading;
        vector_push(&fields, escape_csv(heading));
        if (widths[column].detail)
            vector_push(&fields, escape_csv(string_format("%s detail", heading)));
    }
    text_format(&out, "%s\n", strings_join(&fields, ","));
    for (size_t row = 0; row < grid->rows.count; row++) {
        fields = (Strings){0};
        for (size_t column = 0; column < grid->columns.count; column++) {
            const GridCell *cell = grid_cell(grid, row, column);
            vector_push(&fields, escape_csv(cell->text));
            if (widths[column].detail)
                vector_push(&fields, escape_csv(cell->detail ? cell->detail : ""));
        }
        text_format(&out, "%s\n", strings_join(&fields, ","));
    }
    return text_string(&out);
}
