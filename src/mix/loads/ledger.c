#include "mix/loads/ledger.h"

#include "base/memory.h"
#include "mix/motion/period.h"

/* Interpolation may err by so many tolerances of the greatest power, and by this share of the powers' own
 * error estimate. */
#define ALLOWED_TOLERANCES 10
#define ALLOWED_NOISE 0.1
/* Of the run: a stretch this short is kept, however rough. */
#define SHORTEST_STRETCH 1e-9

struct stir_stretch {
    double from, to;
    stir_work before; /* without the jumps */
    double power_error;
    cplx *powers; /* STIR_INSTANTS coefficients for each body */
};

stir_ledger *stir_ledger_create(stir_store *store) {
    stir_ledger *ledger = STIR_ZEROS(stir_ledger, 1);
    if (ledger && stir_meter_init(&ledger->meter, store) == STIR_OK) {
        ledger->next_length = INFINITY;
        return ledger;
    }
    stir_ledger_free(ledger);
    return NULL;
}

void stir_ledger_free(stir_ledger *ledger) {
    if (!ledger)
        return;
    stir_meter_clear(&ledger->meter);
    for (int64_t k = 0; k < ledger->stretch_count; k++)
        free(ledger->stretches[k].powers);
    free(ledger->stretches);
    free(ledger->impulses);
    free(ledger);
}

static double power_at(const cplx *powers, double tau) {
    return creal(stir_power_sum(powers, tau));
}

/* The integral of a polynomial from -1 to tau, over where it is positive. */
static double positive_integral(const cplx *powers, double tau) {
    enum { PARTS = 32, HALVINGS = 30 };
    double sum = 0;
    for (int k = 0; k < PARTS; k++) {
        double ends[] = {-1 + (tau + 1) * k / PARTS, -1 + (tau + 1) * (k + 1) / PARTS};
        const bool starts = power_at(powers, ends[0]) > 0, finishes = power_at(powers, ends[1]) > 0;
        double inside = ends[finishes];
        for (int step = 0; step < HALVINGS && starts != finishes; step++) {
            const double middle = (inside + ends[starts]) / 2;
            *(power_at(powers, middle) > 0 ? &inside : &ends[starts]) = middle;
        }
        if (starts || finishes)
            sum += creal(stir_power_integral(powers, ends[1]) - stir_power_integral(powers, ends[0]));
    }
    return sum;
}

static stir_work work_within(const stir_ledger *ledger, const stir_stretch *stretch, double time) {
    const double half = (stretch->to - stretch->from) / 2, tau = (time - stretch->from) / half - 1;
    stir_work work = stretch->before;
    for (int64_t b = 0; b < ledger->meter.posed->body_count; b++) {
        work.net += half * creal(stir_power_integral(stretch->powers + b * STIR_INSTANTS, tau));
        work.spent += half * positive_integral(stretch->powers + b * STIR_INSTANTS, tau);
    }
    work.error += (time - stretch->from) * stretch->power_error;
    return work;
}

/* Fills the stretch's polynomials and error. excess receives the error of interpolation over that allowed.
 * samples has room for every body's power at every instant. */
static stir_status fit(stir_meter *meter, stir_stretch *stretch, double *samples, double *excess,
                       stir_error *error) {
    const int64_t count = meter->posed->body_count;
    const double middle = (stretch->from + stretch->to) / 2;
    double noise = 0, greatest = 0, roughness = 0;
    for (int m = 0; m < STIR_INSTANTS; m++) {
        const double time = stretch->from + (middle - stretch->from) * (1 + stir_instant_taus[m]);
        double own;
        STIR_TRY(
            stir_meter_powers(meter, smaller(time, stretch->to), middle, samples + m * count, &own, error));
        noise = larger(own, noise);
    }
    for (int64_t b = 0; b < count; b++) {
        cplx values[STIR_INSTANTS];
        for (int m = 0; m < STIR_INSTANTS; m++) {
            values[m] = samples[m * count + b];
            greatest = larger(cabs(values[m]), greatest);
        }
        stir_chebyshev_powers(values, stretch->powers + b * STIR_INSTANTS);
        roughness += stir_chebyshev_error(values);
    }
    const double allowed =
        ALLOWED_TOLERANCES * meter->store->settings.tolerance * greatest + ALLOWED_NOISE * noise;
    stretch->power_error = roughness + noise;
    *excess = roughness > 0 ? roughness / allowed : 0;
    return STIR_OK;
}

static void enter(stir_ledger *ledger, stir_stretch stretch) {
    if (ledger->stretch_count > 0)
        stretch.before = work_within(ledger, &ledger->stretches[ledger->stretch_count - 1], stretch.from);
    ledger->stretches[ledger->stretch_count++] = stretch;
    ledger->reached = stretch.to;
}

/* Tries a stretch toward the end, before which no leg ends, and chooses the length of the next try. */
static stir_status try_stretch(stir_ledger *ledger, double end, stir_error *error) {
    stir_store *store = ledger->meter.store;
    const int64_t size = STIR_INSTANTS * store->scene->body_count;
    const double from = ledger->reached, parts = ceil((end - from) / ledger->next_length);
    stir_stretch stretch = {.from = from, .to = parts > 1 ? from + (end - from) / parts : end};
    stretch.powers = STIR_NEW(cplx, size);
    double *samples = STIR_NEW(double, size), excess = INFINITY;
    const bool has_room =
        stretch.powers && samples &&
        STIR_RESERVE(ledger->stretches, ledger->stretch_capacity, ledger->stretch_count + 1);
    const stir_status status =
        has_room ? fit(&ledger->meter, &stretch, samples, &excess, error) : STIR_NO_MEMORY;
    free(samples);
    const double length = stretch.to - from;
    if (status == STIR_OK && (excess <= 1 || length < SHORTEST_STRETCH * store->duration))
        enter(ledger, stretch);
    else
        free(stretch.powers);
    STIR_TRY(status);
    /* The error of interpolation goes as the length to the power of the degree. */
    const double growth = smaller(larger(0.85 * pow(excess, -1.0 / (STIR_INSTANTS - 1)), 0.2), 4);
    ledger->next_length =
        excess <= 1 && parts <= 1 ? larger(growth * length, ledger->next_length) : growth * length;
    return STIR_OK;
}

static stir_status enter_jumps(stir_ledger *ledger, stir_error *error) {
    int64_t count;
    if (!STIR_RESERVE(ledger->impulses, ledger->impulse_capacity,
                      ledger->impulse_count + ledger->meter.posed->body_count))
        return STIR_NO_MEMORY;
    STIR_TRY(stir_meter_impulses(&ledger->meter, ledger->reached, ledger->impulses + ledger->impulse_count,
                                 &count, error));
    ledger->impulse_count += count;
    ledger->has_jumped = true;
    return STIR_OK;
}

static bool is_before(double time, double other) {
    return time < other * (1 - 4 * STIR_TIME_SLACK);
}

stir_status stir_ledger_extend(stir_ledger *ledger, double time, stir_error *error) {
    const stir_store *store = ledger->meter.store;
    const double last = store->period > 0 ? smaller(time, store->period) : time;
    while (store->scene->body_count > 0 && is_before(ledger->reached, time)) {
        if (!ledger->has_jumped)
            STIR_TRY(enter_jumps(ledger, error));
        if (!is_before(ledger->reached, last))
            break;
        const double next_break = stir_motion_next_break(store->motion, ledger->reached);
        STIR_TRY(try_stretch(ledger, smaller(next_break, last), error));
        ledger->has_jumped = is_before(ledger->reached, next_break);
    }
    return STIR_OK;
}

/* The whole periods before a time. */
static double periods_before(const stir_store *store, double time) {
    return store->period > 0 ? floor(time * (1 - 4 * STIR_TIME_SLACK) / store->period) : 0;
}

/* How often a jump of the first period has come by a time. */
static double repeats_of(const stir_store *store, const stir_impulse *impulse, double time) {
    if (!is_before(impulse->time, time))
        return 0;
    if (impulse->time == 0 || store->period == 0)
        return 1;
    return 1 + floor((time * (1 - 4 * STIR_TIME_SLACK) - impulse->time) / store->period);
}

static stir_work smooth_work(const stir_ledger *ledger, double time) {
    int64_t low = 0, high = ledger->stretch_count;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        *(ledger->stretches[middle].from <= time ? &low : &high) = middle;
    }
    return high > 0 && time > 0 ? work_within(ledger, &ledger->stretches[low], time) : (stir_work){0};
}

stir_work stir_ledger_work(const stir_ledger *ledger, double time) {
    const stir_store *store = ledger->meter.store;
    const double periods = periods_before(store, time);
    const stir_work part = smooth_work(ledger, time - periods * store->period);
    const stir_work whole = smooth_work(ledger, periods > 0 ? store->period : 0);
    stir_work work = {part.net + periods * whole.net, part.spent + periods * whole.spent,
                      part.error + periods * whole.error};
    for (const stir_impulse *impulse = ledger->impulses; impulse < ledger->impulses + ledger->impulse_count;
         impulse++) {
        const double done = repeats_of(store, impulse, time) * impulse->work;
        work.net += done;
        work.spent += larger(done, 0);
        work.error += ALLOWED_TOLERANCES * store->settings.tolerance * fabs(done);
    }
    return work;
}

/* A period later the same impulse falls on the body that has taken this one's place. */
static stir_impulse period_after(const stir_store *store, stir_impulse impulse) {
    stir_impulse later = impulse;
    later.time += store->period;
    later.body = stir_motion_successor(store->motion, impulse.body, store->period, store->likeness);
    const cplx arm = stir_motion_pose(store->motion, impulse.body, impulse.time).to -
                     stir_motion_pose(store->motion, later.body, later.time).to;
    later.angular += cross(arm, from_public(impulse.linear));
    return later;
}

int64_t stir_ledger_impulses(const stir_ledger *ledger, double time, int64_t capacity,
                             stir_impulse *impulses) {
    const stir_store *store = ledger->meter.store;
    int64_t count = 0, starts = 0;
    for (int64_t k = 0; k < ledger->impulse_count; k++) {
        count += (int64_t)repeats_of(store, &ledger->impulses[k], time);
        starts += ledger->impulses[k].time == 0;
    }
    const int64_t in_a_period = ledger->impulse_count - starts;
    for (int64_t k = 0; k < min_count(count, capacity); k++)
        impulses[k] =
            k < ledger->impulse_count ? ledger->impulses[k] : period_after(store, impulses[k - in_a_period]);
    return count;
}
