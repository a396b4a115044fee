/* A unit disk moves at unit speed through open fluid. Compares the flow with the exact dipole. */
#include <stirflow/stirflow.h>

#include <math.h>
#include <stdio.h>

static stir_status add_disk(stir_scene *scene, stir_error *error) {
    const stir_complex center = {0, 0}, velocity = {1, 0};
    stir_shape *disk = NULL;
    stir_status status = stir_shape_circle(center, 1, &disk, error);
    if (status == STIR_OK)
        status = stir_scene_add_body(scene, disk, "disk", error);
    if (status == STIR_OK)
        status = stir_scene_set_motion(scene, 0, velocity, 0, error);
    stir_shape_free(disk);
    return status;
}

static stir_status velocity_at(stir_complex point, stir_complex *velocity, stir_error *error) {
    stir_scene *scene = NULL;
    stir_flow *flow = NULL;
    stir_status status = stir_scene_create(&scene, error);
    if (status == STIR_OK)
        status = add_disk(scene, error);
    if (status == STIR_OK)
        status = stir_solve(scene, NULL, &flow, error);
    if (status == STIR_OK)
        status = stir_flow_evaluate(flow, 1, &point, velocity, NULL, error);
    stir_flow_free(flow);
    stir_scene_free(scene);
    return status;
}

int main(void) {
    const stir_complex point = {2, 1}, exact = {0.12, 0.16}; /* u - iv = 1 / z^2 */
    stir_complex velocity = {0, 0};
    stir_error error;
    if (velocity_at(point, &velocity, &error) != STIR_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    const double miss = fabs(velocity.re - exact.re) + fabs(velocity.im - exact.im);
    printf("velocity at (%g, %g): (%.10f, %.10f), off by %.1e\n", point.re, point.im, velocity.re,
           velocity.im, miss);
    return miss < 1e-9 ? 0 : 1;
}
