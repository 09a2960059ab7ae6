#include "core/support/suggest.h"

#include <ctype.h>
#include <string.h>

#include "core/support/text.h"

enum { LONGEST = 48 };

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

static bool same_letter(char left, char right) {
    return tolower((unsigned char)left) == tolower((unsigned char)right);
}

// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
static size_t distance(const char *left, const char *right) {
    size_t rows = strnlen(left, LONGEST);
    size_t columns = strnlen(right, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = smaller(best, cost[i - 1][j - 1] + !same_letter(left[i - 1], right[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(left[i - 1], right[j - 2]) &&
                same_letter(left[i - 2], right[j - 1]))
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

const char *suggest(const char *misspelt, const Strings *candidates) {
    size_t length = strlen(misspelt);
    size_t tolerance = length < 2 ? 0 : 1 + length / 4;
    const char *nearest = NULL;
    size_t least = tolerance + 1;
    for (size_t i = 0; i < candidates->count; i++) {
        const char *candidate = candidates->items[i];
        size_t apart = distance(misspelt, candidate);
        if (length >= 3 && string_starts_with(candidate, misspelt))
            apart = smaller(apart, tolerance);
        if (apart < least) {
            least = apart;
            nearest = candidate;
        }
    }
    return nearest ? string_format("; did you mean `%s`?", nearest) : "";
}
