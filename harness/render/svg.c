// In XML a `<` always starts a tag, so no text of the user's is taken for one.
#include "harness/render/svg.h"

#include <ctype.h>
#include <string.h>

#include "core/base/macros.h"
#include "core/support/text.h"
#include "core/support/vector.h"

// Most groups repeat these. They are SVG's defaults, or else the root is given them.
static const char *const inherited[] = {" stroke-linecap=\"butt\"", " stroke-linejoin=\"miter\"",
                                        " color=\"black\"", " text-anchor=\"start\"",
                                        " fill=\"none\""};

typedef struct {
    size_t start;    // of its tag in the output
    size_t contents; // after that tag; the same as `start` if the tag is left out
} OpenGroup;

typedef struct {
    Text out;
    VECTOR(OpenGroup) groups;
    const char *font; // the first font-family attribute, or ""
} Compaction;

static void remove_all(char *tag, const char *part) {
    for (char *at; *part && (at = strstr(tag, part));)
        memmove(at, at + strlen(part), strlen(at + strlen(part)) + 1);
}

// With single spaces, none after a comma or before the end, and no ".00".
static char *tidy_tag(const char *start, const char *end) {
    Text tag = {0};
    for (const char *at = start; at < end; at++) {
        if (string_starts_with(at, ".00") && !isdigit((unsigned char)at[3]))
            at += 2;
        else if (!isspace((unsigned char)*at))
            text_add_char(&tag, *at);
        else if (!isspace((unsigned char)at[1]) && at[1] != '>' && tag.length > 0 &&
                 !strchr(",(", text_string(&tag)[tag.length - 1]))
            text_add_char(&tag, ' ');
    }
    return string_format("%s", text_string(&tag));
}

static void open_group(Compaction *compaction, char *tag) {
    Text *out = &compaction->out;
    size_t start = out->length;
    for (size_t i = 0; i < LENGTH(inherited); i++)
        remove_all(tag, inherited[i]);
    remove_all(tag, compaction->font);
    if (!string_starts_with(tag, "<g id=\"gnuplot_"))
        text_add(out, tag);
    vector_push(&compaction->groups, (OpenGroup){start, out->length});
}

static void close_group(Compaction *compaction) {
    Text *out = &compaction->out;
    OpenGroup group = compaction->groups.items[--compaction->groups.count];
    if (out->length == group.contents)
        out->length = group.start;
    else if (group.contents > group.start)
        text_add(out, "</g>");
}

static const char *first_font(const char *svg) {
    static const char opening[] = " font-family=\"";
    const char *start = strstr(svg, opening);
    const char *end = start ? strchr(start + strlen(opening), '"') : NULL;
    return end ? string_format(" %s", tidy_tag(start + 1, end + 1)) : "";
}

const char *svg_compact(const char *svg) {
    Compaction compaction = {.font = first_font(svg)};
    Text *out = &compaction.out;
    for (const char *at = strchr(svg, '<'), *end; at && (end = strchr(at, '>'));
         at = strchr(end, '<')) {
        char *tag = tidy_tag(at, ++end);
        if (string_starts_with(tag, "<g "))
            open_group(&compaction, tag);
        else if (string_equal(tag, "</g>") && compaction.groups.count > 0)
            close_group(&compaction);
        else if (string_starts_with(tag, "<svg "))
            text_format(out, "<svg fill=\"none\"%s%s", compaction.font, tag + strlen("<svg"));
        else if (!strstr(tag, "title>") && !strstr(tag, "desc>"))
            text_add(out, tag);
        if (string_starts_with(tag, "<text") || string_starts_with(tag, "<tspan") ||
            string_equal(tag, "</tspan>"))
            text_add_bytes(out, end, strcspn(end, "<"));
    }
    return string_copy(text_string(out), out->length);
}
