// Reads a scene through the installed libraries, from C++, and checks that its first body carries the fluid
// along.
#include <stirflow/io.h>
#include <stirflow/stirflow.h>

#include <cmath>
#include <complex>
#include <iostream>

int main(int count, char **arguments) {
    stir_scene *scene = nullptr;
    stir_flow *flow = nullptr;
    stir_error error{"usage: consumer two-disks.json"};
    const std::complex<double> nose(-0.4 + 1e-12, 0);
    std::complex<double> velocity;
    const bool solved =
        count == 2 && stir_scene_read(arguments[1], &scene, &error) == STIR_OK &&
        stir_solve(scene, nullptr, &flow, &error) == STIR_OK &&
        stir_flow_evaluate(flow, 1, reinterpret_cast<const stir_complex *>(&nose),
                           reinterpret_cast<stir_complex *>(&velocity), nullptr, &error) == STIR_OK;
    stir_flow_free(flow);
    stir_scene_free(scene);
    if (!solved)
        std::cerr << error.message << '\n';
    return solved && std::abs(velocity.real() - 1) < 1e-9 ? 0 : 1;
}
