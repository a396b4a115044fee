/* Slits: the direct method against the preimage iteration, and the paper's study of that iteration. */
#include "bench.h"

#include "base/settings.h"
#include "base/status.h"
#include "stirflow/flow.h"
#include "stirflow/io.h"
#include "stirflow/map.h"

enum { PAPER_NODES = 1024 };

static const double paper_ratio = 0.2;
/* The study gives up on an iteration after this many solves, as the paper does. */
enum { MOST_SOLVES = 100 };

typedef struct {
    const stir_scene *scene;
    stir_settings settings;
    int64_t nodes, solves, steps;
    bool converged;
} job;

static stir_scene *example(const char *name) {
    stir_scene *scene = NULL;
    stir_error error;
    require_ok(stir_scene_read(path_in("examples", name).text, &scene, &error), &error);
    return scene;
}

static void solve_flow(void *context) {
    job *j = context;
    stir_flow *flow;
    stir_error error;
    require_ok(stir_solve(j->scene, &j->settings, &flow, &error), &error);
    j->nodes = stir_flow_nodes(flow);
    j->steps = stir_flow_iterations(flow);
    stir_flow_free(flow);
}

/* The iteration reports once before each solve. */
static int count_solve(void *context, const char *stage, double fraction) {
    (void)stage;
    (void)fraction;
    return ++((job *)context)->solves > MOST_SOLVES;
}

static void find_preimage(void *context) {
    job *j = context;
    j->solves = 0;
    j->settings.progress = count_solve;
    j->settings.progress_context = j;
    stir_map *map;
    stir_error error;
    const stir_status status = stir_map_preimage(j->scene, &j->settings, &map, &error);
    if (!stir_has_result(status) && status != STIR_CANCELLED)
        require_ok(status, &error);
    j->converged = status == STIR_OK;
    j->solves = stir_map_iterations(map);
    j->steps = stir_map_gmres_steps(map);
    stir_map_free(map);
}

static void compare_methods(void) {
    stir_scene *scene = example("slits-24.json");
    const struct {
        const char *name;
        stir_settings settings;
    } methods[] = {
        {"direct", {.slit_method = STIR_SLITS_DIRECT}},
        {"preimage, accelerated", {.slit_method = STIR_SLITS_PREIMAGE}},
        {"preimage, plain, r = 0.2, 1024 nodes a slit",
         {.slit_method = STIR_SLITS_PREIMAGE,
          .plain_iteration = true,
          .ratio = paper_ratio,
          .nodes = PAPER_NODES}},
    };
    table("The flow of `slits-24.json`:", "method | nodes | GMRES steps | time | over direct");
    double direct = NAN;
    for (size_t k = 0; k < sizeof methods / sizeof *methods; k++) {
        job j = {.scene = scene, .settings = methods[k].settings};
        const double seconds = best_time(solve_flow, &j, 0.5);
        direct = k == 0 ? seconds : direct;
        row("%s | %s | %s | %s | %.0f", methods[k].name, count_cell(j.nodes).text, count_cell(j.steps).text,
            time_cell(seconds).text, seconds / direct);
    }
    stir_scene_free(scene);
}

/* Three cells: the solves, the mean GMRES steps of one, and the time. */
static cell_text cost_cells(const stir_scene *scene, double ratio, bool plain) {
    job j = {.scene = scene, .settings = {.nodes = PAPER_NODES, .ratio = ratio, .plain_iteration = plain}};
    const double start = seconds_now();
    find_preimage(&j);
    const double seconds = seconds_now() - start;
    cell_text c = {"fails | - | -"};
    if (j.converged)
        (void)snprintf(c.text, sizeof c.text, "%d | %.0f | %.16s", (int)j.solves,
                       (double)j.steps / (double)j.solves, time_cell(seconds).text);
    return c;
}

static void study_ratios(void) {
    const char *const names[] = {"slits-2.json", "slits-tee.json", "slits-24.json", "slits-parallel.json"};
    const double ratios[] = {0.02, 0.05, 0.1, 0.2, 0.5, 1, 0};
    table("The preimage against the ratio r, on 1024 nodes a slit:",
          "scene | r | plain: solves | GMRES steps a solve | time | accelerated: solves | GMRES steps a "
          "solve | time");
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        stir_scene *scene = example(names[k]);
        for (size_t r = 0; r < sizeof ratios / sizeof *ratios; r++)
            row("%s | %s | %s | %s", r == 0 ? names[k] : "",
                ratios[r] > 0 ? number_cell("%g", ratios[r]).text : "chosen",
                cost_cells(scene, ratios[r], true).text, cost_cells(scene, ratios[r], false).text);
        stir_scene_free(scene);
    }
}

static void compare_iterations(void) {
    stir_scene *scene = example("slits-parallel.json");
    table("Solves for the preimage of `slits-parallel.json`:", "settings | plain | accelerated | share");
    for (int paper = 0; paper < 2; paper++) {
        job fast = {.scene = scene,
                    .settings = {.ratio = paper ? paper_ratio : 0, .nodes = paper ? PAPER_NODES : 0}};
        job plain = fast;
        plain.settings.plain_iteration = true;
        find_preimage(&fast);
        find_preimage(&plain);
        if (!fast.converged || !plain.converged)
            give_up("an iteration on slits-parallel.json fell short");
        row("%s | %d | %d | %.2f", paper ? "r = 0.2, 1024 nodes a slit" : "the defaults", (int)plain.solves,
            (int)fast.solves, (double)fast.solves / (double)plain.solves);
    }
    stir_scene_free(scene);
}

void bench_slits(const bench *b) {
    (void)b;
    compare_methods();
    compare_iterations();
    study_ratios();
}
