#include "io/text/suggest.h"

#include "base/number.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 31, ABBREVIATION_DISTANCE = 3, SHORTEST_ABBREVIATION = 3 };

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
static int edit_distance(const char *a, int m, const char *b, int n) {
    int d[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++) {
            int64_t least = i + j;
            if (i > 0 && j > 0)
                least = min_count(min_count(d[i - 1][j], d[i][j - 1]) + 1,
                                  d[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
                least = min_count(least, d[i - 2][j - 2] + 1);
            d[i][j] = (int)least;
        }
    return d[m][n];
}

void stir_suggestion_offer(stir_suggestion *suggestion, const char *known) {
    const char *word = suggestion->word + strspn(suggestion->word, "-"), *stem = known + strspn(known, "-");
    if (strlen(word) > LONGEST_WORD || strlen(stem) > LONGEST_WORD)
        return;
    const int m = (int)strlen(word), n = (int)strlen(stem);
    int distance = edit_distance(word, m, stem, n);
    if (distance > max_count(m, n) / 3) {
        if (min_count(m, n) < SHORTEST_ABBREVIATION || !(strstr(word, stem) || strstr(stem, word)))
            return;
        distance = ABBREVIATION_DISTANCE;
    }
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
