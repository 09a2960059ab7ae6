#include "core/front/lam/lines.h"

#include <string.h>

#include "core/front/lam/dialect.h"
#include "core/syntax/scope.h"

// The file, cut at every line end where a term could end.
typedef struct {
    const Source *source;
    bool open;
    NumberedTerms pieces;
    bool all_closed;
    bool some_at_margin;  // of the pieces after the first
    const char *obstacle; // the first reason that the pieces are not the file's terms, or NULL
} Cutting;

static size_t indentation(const Source *source, size_t offset) {
    const char *line_end = memrchr(source->text, '\n', offset);
    return line_end ? (size_t)(source->text + offset - line_end - 1) : offset;
}

static size_t count_line_ends(const Source *source, size_t start, size_t end) {
    size_t count = 0;
    for (size_t i = start; i < end; i++)
        count += source->text[i] == '\n';
    return count;
}

static void object(Cutting *cutting, size_t line, const char *reason) {
    if (!cutting->obstacle)
        cutting->obstacle = string_format("line %zu %s", line, reason);
}

static void cut(void *data) {
    Cutting *cutting = data;
    const Source *source = cutting->source;
    Lexer lexer = lexer_start(source, 0, source->length, true);
    size_t margin = indentation(source, lexer.token.offset);
    for (size_t line = 1, counted = 0; lexer.token.kind != TOKEN_EOF;) {
        size_t start = lexer.token.offset;
        line += count_line_ends(source, counted, start);
        counted = start;
        const Term *term = dialect_parse_line(&lexer);
        if (indentation(source, start) > margin)
            object(cutting, line, "is indented");
        else
            cutting->some_at_margin |= cutting->pieces.count > 0;
        if (count_line_ends(source, start, lexer.consumed) > 0)
            object(cutting, line, "is not a whole term");
        Strings unbound = scope_free_names(term);
        cutting->all_closed &= unbound.count == 0;
        if (unbound.count > 0 && !cutting->open)
            object(cutting, line, string_format("does not bind `%s`", unbound.items[0]));
        vector_push(&cutting->pieces, (NumberedTerm){term, line});
    }
}

NumberedTerms lines_parse(const Source *source, bool open, const char **warning) {
    Cutting cutting = {source, open, .all_closed = true};
    if (attempt(cut, &cutting).status != STATUS_OK || cutting.pieces.count < 2)
        return (NumberedTerms){0};
    if (!cutting.obstacle)
        return cutting.pieces;
    if (cutting.all_closed || cutting.some_at_margin)
        *warning = string_format("%s could be one term or %zu. It is read as one, because %s; "
                                 "parentheses around it all say that this is meant",
                                 source->name, cutting.pieces.count, cutting.obstacle);
    return (NumberedTerms){0};
}
