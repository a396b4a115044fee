/* Factors a length, and makes the tables of its passes. */
#include "base/fft_plan.h"

#include "base/memory.h"

/* exp(-2 pi i k / n). Whole quarter turns are taken off first, so that the angle keeps its last digit. */
static cplx root_of_unity(int64_t k, int64_t n) {
    static const double cosines[] = {1, 0, -1, 0}, sines[] = {0, -1, 0, 1};
    const int64_t quarters = (4 * k + n / 2) / n;
    return complex_of(cosines[quarters % 4], sines[quarters % 4]) *
           unit_at(STIR_PI / 2 * ((double)(quarters * n - 4 * k) / n));
}

static int64_t largest_prime_factor(int64_t n) {
    for (int64_t factor = 2; factor * factor <= n;)
        if (n % factor == 0)
            n /= factor;
        else
            factor++;
    return n;
}

/* Large primes come first, where their items lie together; then fours, so that later spans fill vectors. */
static int64_t next_radix(int64_t left) {
    const int64_t prime = largest_prime_factor(left);
    if (prime > STIR_LARGEST_BUTTERFLY || left % 2 != 0)
        return prime;
    return left % 4 == 0 ? 4 : 2;
}

/* Fills a pass's tables, and returns where they end. */
static cplx *fill_tables(stir_fft_pass *pass, cplx *table) {
    const int64_t radix = pass->radix, span = pass->span;
    if (radix > STIR_LARGEST_BUTTERFLY && span == 1)
        return table;
    pass->twiddles = table;
    for (int64_t j = 1; j < radix; j++)
        for (int64_t k = 0; k < span; k++)
            *table++ = root_of_unity(j * k, radix * span);
    pass->roots = table;
    for (int64_t j = 0; j < radix && radix <= STIR_LARGEST_BUTTERFLY; j++)
        *table++ = root_of_unity(j, radix);
    return table;
}

/* The last pass takes an item's lowest digit, and weighs it by the longest span. */
static void reverse_digits(stir_fft *plan) {
    plan->places[0] = 0;
    for (int64_t index = plan->pass_count - 1, done = 1; index >= 0; index--) {
        const stir_fft_pass pass = plan->passes[index];
        for (int64_t i = done; i < done * pass.radix; i++)
            plan->places[i] = plan->places[i - done] + pass.span;
        done *= pass.radix;
    }
}

/* g^q modulo the prime for q below prime - 1, with the least g for which they all differ. */
static void list_powers(int64_t prime, int64_t *powers) {
    powers[0] = 1;
    for (int64_t g = 2, q = 0; q < prime - 1; g++)
        for (q = 1; q < prime - 1; q++)
            if ((powers[q] = powers[q - 1] * g % prime) == 1)
                break;
}

/* Given the item that each place is to receive, leaves the swaps that bring it there. */
static void turn_into_swaps(int64_t count, int64_t *sources) {
    for (int64_t i = 0; i < count; i++)
        while (sources[i] < i)
            sources[i] = sources[sources[i]];
}

static bool list_swaps(stir_rader *rader) {
    const int64_t length = rader->convolution->length, *places = rader->convolution->places;
    const int64_t lists = length == rader->count ? 3 : 1;
    rader->to_digits = STIR_NEW(int64_t, lists * length);
    if (!rader->to_digits)
        return false;
    for (int64_t q = 0; q < length; q++)
        rader->to_digits[places[q]] = q;
    if (lists == 3) {
        rader->to_powers = rader->to_digits + length;
        rader->from_powers = rader->to_powers + length;
        for (int64_t q = 0; q < length; q++) {
            rader->to_powers[places[q]] = rader->powers[q] - 1;
            rader->from_powers[rader->powers[q] - 1] = q;
        }
    }
    for (int64_t list = 0; list < lists; list++)
        turn_into_swaps(length, rader->to_digits + list * length);
    return true;
}

static bool find_spectrum(stir_rader *rader) {
    const int64_t count = rader->count, length = rader->convolution->length;
    cplx *b = STIR_ZEROS(cplx, length), *spectrum = rader->spectrum = STIR_NEW(cplx, length);
    if (b && spectrum) {
        for (int64_t t = 0; t < min_count(length, 2 * count - 1); t++)
            b[(length - t) % length] = root_of_unity(rader->powers[t % count], count + 1) / length;
        stir_fft_forward(rader->convolution, b, spectrum);
        /* Unpadded, these are Gauss sums, whose size sqrt(p) is known. Setting it removes some rounding. */
        for (int64_t k = 0; k < length && length == count; k++)
            spectrum[k] =
                k == 0 ? -1.0 / count : spectrum[k] * (sqrt((count + 1) / abs_squared(spectrum[k])) / count);
    }
    const bool ok = b && spectrum;
    free(b);
    return ok;
}

static bool plan_prime(int64_t prime, stir_isa isa, stir_rader *rader) {
    const int64_t count = prime - 1, padded = stir_fft_good_length(2 * count);
    *rader =
        (stir_rader){.count = count,
                     .powers = STIR_NEW(int64_t, count),
                     .convolution = stir_fft_create(padded <= STIR_LONGEST_PADDED ? padded : count, isa)};
    if (!rader->powers || !rader->convolution)
        return false;
    list_powers(prime, rader->powers);
    return list_swaps(rader) && find_spectrum(rader);
}

static bool plan_passes(stir_fft *plan, stir_isa isa) {
    for (int64_t span = 1; span < plan->length; span *= plan->passes[plan->pass_count++].radix)
        plan->passes[plan->pass_count] =
            (stir_fft_pass){.radix = next_radix(plan->length / span), .span = span};
    plan->places = STIR_NEW(int64_t, plan->length);
    plan->tables = STIR_NEW(cplx, plan->length + plan->pass_count * STIR_LARGEST_BUTTERFLY);
    if (!plan->places || !plan->tables)
        return false;
    reverse_digits(plan);
    cplx *table = plan->tables;
    for (int64_t index = 0; index < plan->pass_count; index++) {
        stir_fft_pass *pass = &plan->passes[index];
        table = fill_tables(pass, table);
        if (pass->radix > STIR_LARGEST_BUTTERFLY && !plan_prime(pass->radix, isa, &plan->raders[index]))
            return false;
    }
    return true;
}

stir_fft *stir_fft_create(int64_t length, stir_isa isa) {
    static const stir_fft_kernels *const kernels[] = STIR_KERNEL_LIST(stir_fft_kernels);
    stir_fft *plan = STIR_NEW(stir_fft, 1);
    if (!plan)
        return NULL;
    *plan = (stir_fft){.length = length, .wide = kernels[isa], .narrow = kernels[STIR_ISA_PORTABLE2]};
    if (plan_passes(plan, isa))
        return plan;
    stir_fft_free(plan);
    return NULL;
}

void stir_fft_free(stir_fft *plan) {
    if (!plan)
        return;
    for (int64_t index = 0; index < plan->pass_count; index++) {
        const stir_rader rader = plan->raders[index];
        stir_fft_free(rader.convolution);
        free(rader.spectrum);
        free(rader.powers);
        free(rader.to_digits);
    }
    free(plan->places);
    free(plan->tables);
    free(plan);
}

const stir_fft *stir_fft_plan(stir_fft_cache *cache, int64_t length) {
    for (int64_t i = 0; i < cache->count; i++)
        if (cache->plans[i]->length == length)
            return cache->plans[i];
    if (!stir_reserve(&cache->plans, &cache->capacity, cache->count + 1, sizeof(stir_fft *)))
        return NULL;
    stir_fft *plan = stir_fft_create(length, stir_best_isa());
    if (plan)
        cache->plans[cache->count++] = plan;
    return plan;
}

void stir_fft_cache_clear(stir_fft_cache *cache) {
    for (int64_t i = 0; i < cache->count; i++)
        stir_fft_free(cache->plans[i]);
    free(cache->plans);
    *cache = (stir_fft_cache){0};
}

int64_t stir_fft_good_length(int64_t length) {
    int64_t step = 2;
    while (8 * step < length)
        step *= 2;
    return max_count(4, (length + step - 1) / step * step);
}
