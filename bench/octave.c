/* Our fbie beside that of the paper's authors, each in an Octave of its own. */
#include "bench.h"

#include <jansson.h>
#include <unistd.h>

/* What bench/time_fbie.m prints. */
static json_t *run_fbie(const bench *b, const char *folder) {
    if (access(folder, R_OK) != 0)
        give_up("there is no folder %s; `make octave` builds ours", folder);
    run_process(
        b, (const char *const[]){"octave-cli", "--norc", "--no-history", "bench/time_fbie.m", folder, NULL});
    json_t *result = json_load_file(path_in(b->scratch, "output").text, 0, NULL);
    if (!result)
        give_up("the fbie in %s printed something unexpected", folder);
    return result;
}

static double largest_difference(const json_t *ours, const json_t *theirs) {
    double error = 0, size = 0;
    for (size_t i = 0; i < json_array_size(theirs); i++) {
        const double value = json_number_value(json_array_get(theirs, i));
        error = larger(error, fabs(json_number_value(json_array_get(ours, i)) - value));
        size = larger(size, fabs(value));
    }
    return error / size;
}

void bench_octave(const bench *b) {
    if (!b->authors) {
        printf("\nThe comparison in Octave needs --authors.\n");
        return;
    }
    json_t *ours = run_fbie(b, STIR_BUILD_DIR "/octave"), *theirs = run_fbie(b, b->authors);
    const double our_time = json_number_value(json_object_get(ours, "seconds"));
    const double their_time = json_number_value(json_object_get(theirs, "seconds"));
    table("`fbie` in Octave:", "problem | the authors' | stirflow | gain | difference in `mu`");
    row("`ellipses-15.json`, 1024 nodes a curve | %s | %s | %.1f | %.0e", time_cell(their_time).text,
        time_cell(our_time).text, their_time / our_time,
        largest_difference(json_object_get(ours, "mu"), json_object_get(theirs, "mu")));
    json_decref(ours);
    json_decref(theirs);
}
