#include "loads.h"

#include "base/memory.h"
#include "scene/scene.h"

stir_status cli_solve_pressure(cli_call *call, const stir_flow *flow, stir_pressure **pressure) {
    return cli_accept(call, stir_pressure_solve(flow, call->settings, pressure, call->error));
}

stir_status cli_find_loads(cli_call *call, const stir_pressure *pressure, cli_loads *found) {
    const int64_t count = call->scene->body_count;
    found->loads = STIR_NEW(stir_load, count + 1);
    found->coefficients = STIR_NEW(stir_coefficients, count);
    if (!found->loads || !found->coefficients)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_pressure_loads(pressure, found->loads, found->loads + count, call->error));
    return stir_lift_coefficients(call->scene, found->loads, found->coefficients, &found->total, call->error);
}

void cli_loads_clear(cli_loads *found) {
    free(found->loads);
    free(found->coefficients);
}

bool cli_has_lift(const stir_scene *scene) {
    return scene->stream != 0 && stir_kutta_count(scene) > 0;
}

static void coefficient_keys(stir_json_writer *object, stir_coefficients coefficients) {
    if (isnan(coefficients.chord))
        return;
    stir_json_number(object, "chord", coefficients.chord);
    stir_json_number(object, "lift_coefficient", coefficients.lift);
    stir_json_number(object, "moment_coefficient", coefficients.moment);
}

void cli_load_keys(stir_json_writer *object, const stir_load *load) {
    stir_json_list(object, "force", 2, (double[]){load->force.re, load->force.im});
    stir_json_number(object, "torque", load->torque);
    stir_json_number(object, "power", load->power);
    stir_json_number(object, "circulation", load->circulation);
    stir_json_number(object, "force_error", load->force_error);
    stir_json_number(object, "torque_error", load->torque_error);
}

void cli_loads_json(stir_json_writer *json, const cli_call *call, const cli_loads *found) {
    if (found->loads)
        coefficient_keys(json, found->total);
    if (!found->loads || !cli_has(call, "--loads"))
        return;
    stir_json_writer list = stir_json_open_list(json, "loads");
    for (int64_t b = 0; b < call->scene->body_count; b++) {
        stir_json_writer object = stir_json_open_object(&list, NULL);
        cli_load_keys(&object, &found->loads[b]);
        coefficient_keys(&object, found->coefficients[b]);
        stir_json_end(&object);
    }
    stir_json_end(&list);
    if (!call->scene->has_vessel)
        return;
    stir_json_writer object = stir_json_open_object(json, "vessel_load");
    cli_load_keys(&object, &found->loads[call->scene->body_count]);
    stir_json_end(&object);
}

static void write_coefficients(FILE *file, const char *indent, stir_coefficients coefficients) {
    if (!isnan(coefficients.chord))
        (void)fprintf(file, "%schord           %.10g\n%slift coeff.     %.10g\n%smoment coeff.   %.10g\n",
                      indent, coefficients.chord, indent, coefficients.lift, indent, coefficients.moment);
}

/* What is lost in its error is shown as 0. */
static double significant(double value, double error) {
    return fabs(value) > error / 10 ? value : 0;
}

static void write_load(FILE *file, const stir_load *load) {
    (void)fprintf(file, "  force           %.10g, %.10g (error %.1e)\n  torque          %.10g (error %.1e)\n",
                  significant(load->force.re, load->force_error),
                  significant(load->force.im, load->force_error), load->force_error,
                  significant(load->torque, load->torque_error), load->torque_error);
}

void cli_loads_text(FILE *file, const cli_call *call, const cli_loads *found) {
    const stir_scene *scene = call->scene;
    if (found->loads)
        write_coefficients(file, "", found->total);
    if (!found->loads || !cli_has(call, "--loads"))
        return;
    const bool several = stir_kutta_count(scene) > 1;
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_load *load = &found->loads[b];
        (void)fprintf(file, "loads on %s\n", stir_scene_label(scene, b).text);
        write_load(file, load);
        const double power_error = load->force_error * cabs(scene->bodies[b].velocity) +
                                   load->torque_error * fabs(scene->bodies[b].angular_velocity);
        (void)fprintf(file, "  power           %.10g\n  circulation     %.10g\n",
                      significant(load->power, power_error), load->circulation);
        if (several)
            write_coefficients(file, "  ", found->coefficients[b]);
    }
    if (scene->has_vessel) {
        (void)fputs("loads on the vessel\n", file);
        write_load(file, &found->loads[scene->body_count]);
    }
}
