#include "harness/gate/acceptance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/base/heap.h"
#include "core/system/paths.h"
#include "harness/render/escape.h"

static const char KEY[] = "Accept-slowdown";

// A percentage is as a table shows it, which may have rounded down by this much.
static const double ROUNDING = 0.005;

static Strings words_of(const char *text) {
    static const char blanks[] = " \t\r";
    Strings words = {0};
    for (size_t length; *(text += strspn(text, blanks)); text += length) {
        length = strcspn(text, blanks);
        if (length > 1 || *text != '%')
            vector_push(&words, string_copy(text, length));
    }
    return words;
}

// "8", "+8.5%" or "8,5%". A word that is no percentage gives NAN.
static double percent_of(const char *word) {
    char *digits = string_copy(word, strlen(word) - string_ends_with(word, "%"));
    if (strchr(digits, ','))
        *strchr(digits, ',') = '.';
    char *end;
    double percent = strtod(digits, &end);
    return end > digits && !*end && !digits[strspn(digits, "+.0123456789")] ? percent : NAN;
}

static const Acceptance *read_line(const char *commit, const char *value) {
    Strings words = words_of(value);
    double percent = words.count > 1 ? percent_of(words.items[words.count - 1]) : NAN;
    size_t names = words.count - !isnan(percent);
    if (names < 1 || names > 2 || string_ends_with(words.items[names - 1], "%"))
        return NULL;
    return NEW(Acceptance, commit, words.items[0], names > 1 ? words.items[1] : NULL,
               isnan(percent) ? INFINITY : 1 + (percent + ROUNDING) / 100);
}

// Any line counts, since squashing commits moves their trailers into the body.
void acceptances_add(Acceptances *acceptances, const char *commit, const char *message) {
    Strings lines = strings_split(document_text(message), '\n');
    for (size_t i = 0; i < lines.count; i++) {
        if (strncasecmp(lines.items[i], KEY, strlen(KEY)) != 0)
            continue;
        const char *colon = lines.items[i] + strlen(KEY);
        colon += strspn(colon, " \t");
        const Acceptance *acceptance = *colon == ':' ? read_line(commit, colon + 1) : NULL;
        if (acceptance)
            vector_push(acceptances, acceptance);
        else
            fprintf(stderr,
                    "varelim: warning: `%s` in commit %.12s accepts nothing: the form is "
                    "`%s: VARIANT [PROGRAM] [PERCENT]`\n",
                    escape_terminal(lines.items[i]), escape_terminal(commit), KEY);
    }
}

static bool names(const char *word, const char *name) {
    return string_equal(word, name) || (strchr(word, '.') && string_equal(path_stem(word), name));
}

bool acceptance_covers(const Acceptance *acceptance, const Cell *cell) {
    return (string_equal(acceptance->variant, "all") ||
            names(acceptance->variant, cell->variant)) &&
           (!acceptance->program || names(acceptance->program, cell->program));
}

double acceptances_ratio(const Acceptances *acceptances, const Cell *cell) {
    double earlier = 1;
    double of_commit = 1;
    for (size_t i = 0; i < acceptances->count; i++) {
        const Acceptance *acceptance = acceptances->items[i];
        if (i > 0 && !string_equal(acceptance->commit, acceptances->items[i - 1]->commit)) {
            earlier *= of_commit;
            of_commit = 1;
        }
        if (acceptance_covers(acceptance, cell))
            of_commit = fmax(of_commit, acceptance->ratio);
    }
    return earlier * of_commit;
}
