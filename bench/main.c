/* The benchmark. docs/speed.md explains its figures. */
#include "clouds.h"

#include "base/isa.h"
#include "base/parallel.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static const struct {
    const char *name, *summary;
    void (*run)(const bench *b);
} sections[] = {
    {"sums", "one Cauchy sum, beside FMMLIB2D or the direct sum", bench_sums},
    {"peer", "the same on one thread, beside Engblom and Goude's", bench_peer},
    {"sizes", "the sum's time against its size", bench_sizes},
    {"commands", "solve and plot, as whole processes", bench_commands},
    {"solves", "aerofoils, a coast, gravel, packed disks and a bundle", bench_solves},
    {"mixes", "seven mixers", bench_mixes},
    {"paper", "the six solves that the paper times", bench_paper},
    {"scaling", "solves from 10 to 100,000 disks", bench_scaling},
    {"periods", "the same disks in a cell and in the open plane", bench_periods},
    {"slits", "slits solved directly and through their preimage", bench_slits},
    {"pigtail", "three periods of the pigtail braid", bench_pigtail},
    {"octave", "fbie beside the authors' own", bench_octave},
    {"kernels", "the inner loops against the processor's peak", bench_kernels},
};
enum { SECTIONS = sizeof sections / sizeof sections[0] };

static _Noreturn void explain_usage(FILE *file, int status) {
    (void)fputs("Usage, from the root of the sources: stirflow_bench [OPTION...] [SECTION...]\n\n"
                "  --fmmlib2d FILE     FMMLIB2D as a shared library, which also gives the unit F\n"
                "  --engblom FILE      Engblom and Goude's fmm2dInteract as a shared library\n"
                "  --authors FOLDER    the authors' fbie.m, with a MEX file that runs here\n"
                "  --pictures FOLDER   where the charts go (the build folder)\n\n"
                "The sections, all of which run if none is named:\n",
                file);
    for (int k = 0; k < SECTIONS; k++)
        (void)fprintf(file, "  %-10s%s\n", sections[k].name, sections[k].summary);
    exit(status);
}

static const char **option_of(bench *b, const char *name) {
    return strcmp(name, "--fmmlib2d") == 0   ? &b->fmmlib2d
           : strcmp(name, "--engblom") == 0  ? &b->engblom
           : strcmp(name, "--authors") == 0  ? &b->authors
           : strcmp(name, "--pictures") == 0 ? &b->pictures
                                             : NULL;
}

/* Returns the chosen sections, a bit for each. */
static unsigned read_arguments(char **arguments, bench *b) {
    unsigned chosen = 0;
    for (char **next = arguments + 1; *next; next++) {
        const char **option = option_of(b, *next);
        int k = 0;
        while (k < SECTIONS && strcmp(*next, sections[k].name) != 0)
            k++;
        if (option && next[1])
            *option = *++next;
        else if (k < SECTIONS)
            chosen |= 1U << k;
        else if (strcmp(*next, "--help") == 0)
            explain_usage(stdout, EXIT_SUCCESS);
        else {
            (void)fprintf(stderr, "stirflow_bench: \"%s\" %s\n", *next,
                          option ? "needs a path" : "is no section or option");
            explain_usage(stderr, 2);
        }
    }
    return chosen ? chosen : ~0U;
}

static void print_machine(void) {
    char line[256], model[256] = "An unknown processor";
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file))
        if (sscanf(line, "model name : %255[^\n]", model) == 1)
            break;
    if (file)
        (void)fclose(file);
    printf("%s; threads: %d; kernels: %s; compiler: %s.\n", model, stir_thread_limit(),
           stir_isa_name(stir_best_isa()), __VERSION__);
}

static void remove_folder(const char *name) {
    DIR *folder = opendir(name);
    if (!folder)
        return;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        (void)unlink(path_in(name, entry->d_name).text);
    closedir(folder);
    (void)rmdir(name);
}

/* In a process of its own, so that no section inherits another's memory, threads or failure. */
static bool run_apart(void (*section)(const bench *b), bench *b) {
    path scratch = path_in(STIR_BUILD_DIR, "bench-XXXXXX");
    if (!mkdtemp(scratch.text))
        give_up("cannot make a folder in %s", STIR_BUILD_DIR);
    bench own = *b;
    own.scratch = scratch.text;
    const pid_t child = fork();
    if (child == 0) {
        section(&own);
        exit(EXIT_SUCCESS);
    }
    int status = 0;
    const bool done = child > 0 && waitpid(child, &status, 0) == child && status == 0;
    remove_folder(scratch.text);
    return done;
}

static double *measured_unit;

static void measure_unit(const bench *b) {
    cloud c = thousand_disks(1024);
    *measured_unit = time_fmmlib2d(b, &c, FMMLIB2D_FULL_PRECISION, 8);
    release_cloud(&c);
}

static double unit_of(bench *b) {
    measured_unit = mmap(NULL, sizeof(double), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (measured_unit == MAP_FAILED || !run_apart(measure_unit, b))
        give_up("could not time FMMLIB2D");
    printf("F = %s.\n", time_cell(*measured_unit).text);
    return *measured_unit;
}

int main(int count, char **arguments) {
    (void)count;
    bench b = {.pictures = STIR_BUILD_DIR, .unit = NAN};
    const unsigned chosen = read_arguments(arguments, &b);
    if (b.fmmlib2d)
        make_room_for_fmmlib2d(arguments);
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    print_machine();
    if (b.fmmlib2d)
        b.unit = unit_of(&b);
    int status = EXIT_SUCCESS;
    for (int k = 0; k < SECTIONS; k++)
        if (chosen >> k & 1 && !run_apart(sections[k].run, &b)) {
            (void)fprintf(stderr, "stirflow_bench: the section %s failed\n", sections[k].name);
            status = EXIT_FAILURE;
        }
    return status;
}
