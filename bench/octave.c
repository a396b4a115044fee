/* Our fbie beside that of the paper's authors, each in an Octave of its own. */
#include "bench.h"

#include <stdlib.h>
#include <unistd.h>

/* What bench/time_fbie.m prints. */
static stir_json *run_fbie(const bench *b, const char *folder) {
    if (access(folder, R_OK) != 0)
        give_up("there is no folder %s; `make octave` builds ours", folder);
    run_process(
        b, (const char *const[]){"octave-cli", "--norc", "--no-history", "bench/time_fbie.m", folder, NULL});
    stir_json *result = read_json(path_in(b->scratch, "output").text);
    if (!result)
        give_up("the fbie in %s printed something unexpected", folder);
    return result;
}

static double largest_difference(const stir_json *ours, const stir_json *theirs) {
    double error = 0, size = 0;
    for (int64_t i = 0; i < stir_json_length(theirs); i++) {
        const double value = number_in(stir_json_item(theirs, i));
        error = larger(error, fabs(number_in(stir_json_item(ours, i)) - value));
        size = larger(size, fabs(value));
    }
    return error / size;
}

void bench_octave(const bench *b) {
    if (!b->authors) {
        printf("\nThe comparison in Octave needs --authors.\n");
        return;
    }
    stir_json *ours = run_fbie(b, STIR_BUILD_DIR "/octave"), *theirs = run_fbie(b, b->authors);
    const double our_time = number_in(stir_json_get(ours, "seconds"));
    const double their_time = number_in(stir_json_get(theirs, "seconds"));
    table("`fbie` in Octave:", "problem | the authors' | stirflow | gain | difference in `mu`");
    row("`ellipses-15.json`, 1024 nodes a curve | %s | %s | %.1f | %.0e", time_cell(their_time).text,
        time_cell(our_time).text, their_time / our_time,
        largest_difference(stir_json_get(ours, "mu"), stir_json_get(theirs, "mu")));
    free(ours);
    free(theirs);
}
