/* The pairs of Dormand and Prince, from Hairer, Norsett and Wanner, Solving Ordinary Differential Equations
 * I, sections II.5 and II.10, and that of Bogacki and Shampine, Applied Mathematics Letters 2 (1989) 321-325.
 */
#include "mix/particles/runge_kutta.h"

/* clang-format off */
static const stir_tableau BS3 = {
    .stages = 3,
    .roots = 1,
    .stride = 0.15,
    .points = {0, 0.5, 0.75, 1},
    .coupling = {{0}, {0.5}, {0, 0.75}, {2.0 / 9, 1.0 / 3, 4.0 / 9}},
    .errors = {{-5.0 / 72, 1.0 / 12, 1.0 / 9, -1.0 / 8}}};

static const stir_tableau DOPRI5 = {
    .stages = 6,
    .roots = 2,
    .stride = 1,
    .points = {0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1},
    .coupling = {
        {0},
        {0.2},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}},
    .errors = {{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40}}};

static const stir_tableau DOP853 = {
    .stages = 12,
    .roots = 3,
    .stride = 3,
    .points = {0, 0.05260015195876773, 0.0789002279381516, 0.1183503419072274, 0.2816496580927726,
        0.3333333333333333, 0.25, 0.3076923076923077, 0.6512820512820513, 0.6, 0.8571428571428571, 1, 1},
    .coupling = {
        {0},
        {0.05260015195876773},
        {0.0197250569845379, 0.0591751709536137},
        {0.02958758547680685, 0, 0.08876275643042054},
        {0.2413651341592667, 0, -0.8845494793282861, 0.924834003261792},
        {0.037037037037037035, 0, 0, 0.17082860872947386, 0.12546768756682242},
        {0.037109375, 0, 0, 0.17025221101954405, 0.06021653898045596, -0.017578125},
        {0.03709200011850479, 0, 0, 0.17038392571223998, 0.10726203044637328, -0.015319437748624402,
            0.008273789163814023},
        {0.6241109587160757, 0, 0, -3.3608926294469414, -0.868219346841726, 27.59209969944671,
            20.154067550477894, -43.48988418106996},
        {0.47766253643826434, 0, 0, -2.4881146199716677, -0.590290826836843, 21.230051448181193,
            15.279233632882423, -33.28821096898486, -0.020331201708508627},
        {-0.9371424300859873, 0, 0, 5.186372428844064, 1.0914373489967295, -8.149787010746927,
            -18.52006565999696, 22.739487099350505, 2.4936055526796523, -3.0467644718982196},
        {2.273310147516538, 0, 0, -10.53449546673725, -2.0008720582248625, -17.9589318631188,
            27.94888452941996, -2.8589982771350235, -8.87285693353063, 12.360567175794303,
            0.6433927460157636},
        {0.054293734116568765, 0, 0, 0, 0, 4.450312892752409, 1.8915178993145003, -5.801203960010585,
            0.3111643669578199, -0.1521609496625161, 0.20136540080403034, 0.04471061572777259}},
    .errors = {
        {0.01312004499419488, 0, 0, 0, 0, -1.2251564463762044, -0.4957589496572502, 1.6643771824549864,
            -0.35032884874997366, 0.3341791187130175, 0.08192320648511571, -0.022355307863886294},
        {-0.18980075407240762, 0, 0, 0, 0, 4.450312892752409, 1.8915178993145003, -5.801203960010585,
            -0.4226823213237919, -0.1521609496625161, 0.20136540080403034, 0.02265179219836082}}};
/* clang-format on */

/* Above this tolerance the fifth order wins, unless its own error is all that keeps its steps short. */
#define LOOSE 3e-5
/* Below these, the third order and the fifth are too seldom enough to be worth trying. */
#define ROUGH 1e-3
#define TIGHT 3e-7

const stir_tableau *stir_tableau_for(double tolerance, double room, bool is_plain) {
    if (tolerance < LOOSE)
        return is_plain && tolerance >= TIGHT && room < 0.7 ? &DOPRI5 : &DOP853;
    if (is_plain && tolerance > ROUGH && room < BS3.stride)
        return &BS3;
    return room < DOP853.stride ? &DOPRI5 : &DOP853;
}

double stir_step_error(const stir_tableau *tableau, const cplx *rates) {
    cplx high = 0, low = 0;
    for (int s = 0; s <= tableau->stages; s++) {
        high += tableau->errors[0][s] * rates[s];
        low += tableau->errors[1][s] * rates[s];
    }
    const double square = abs_squared(high);
    return square == 0 ? 0 : square / sqrt(square + abs_squared(low) / 100);
}

double stir_step_factor(const stir_tableau *tableau, double excess) {
    const double safety = 0.85, least = 0.2, most = 10;
    for (int k = 0; k < tableau->roots; k++)
        excess = sqrt(excess);
    return smaller(larger(safety / excess, least), most);
}
