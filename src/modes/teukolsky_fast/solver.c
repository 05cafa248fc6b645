#include "modes/teukolsky_fast/solver.h"

#include "modes/teukolsky/symmetry.h"
#include "modes/teukolsky_fast/batch.h"
#include "modes/teukolsky_fast/forecast.h"
#include "modes/teukolsky_fast/margins.h"
#include "orbit/kerr/drift.h"

enum {
    GUARD_BITS = 32
};

/* The drifts of p and e cancel by e^2 and by powers of p, and that of x by 1 - x^2. */
static slong cancelled_bits(const peri_kerr_constants *c)
{
    const double by_e = c->circular ? 0 : -2 * peri_arb_log2(c->e);
    const double by_x = c->equatorial ? 0 : -peri_arb_log2(c->z_max2);
    return (slong)(by_e + by_x + 2 * peri_arb_log2(c->p)) + GUARD_BITS;
}

static void set_weights(peri_spectrum_shape *shape, const peri_kerr_source *source)
{
    const slong extra =
        source->plan->rates > PERI_RATE_P ? cancelled_bits(&source->geodesic.constants) : 0;
    peri_kerr_geodesic geodesic;
    peri_kerr_geodesic_init(&geodesic, source->plan->orbit, source->ar.max_bits + extra);
    peri_calc *calc = &geodesic.calc;
    for (int index = 0; index < PERI_INDICES; index++) {
        const peri_kerr_drift drift =
            peri_kerr_drift_of(calc, &geodesic, NUM(index == PERI_INDEX_M),
                               NUM(index == PERI_INDEX_K), NUM(index == PERI_INDEX_N));
        const arb_srcptr rates[PERI_MAX_RATES] = {
            [PERI_RATE_E] = drift.E, [PERI_RATE_L] = drift.L,
            [PERI_RATE_P] = drift.p, [PERI_RATE_ECCENTRICITY] = drift.e,
            [PERI_RATE_Q] = drift.Q, [PERI_RATE_X] = drift.x};
        for (int rate = 0; rate < PERI_MAX_RATES; rate++)
            if (arb_is_finite(rates[rate]))
                arb_set(&shape->weights[rate][index], rates[rate]);
    }
    peri_kerr_geodesic_clear(&geodesic);
}

/* The least damped quasinormal modes are the waves that circle the prograde light ring, with its
 * angular velocity and half its Lyapunov exponent (Mashhoon's argument). */
static void set_ringing(peri_spectrum_shape *shape, double spin)
{
    const double radius = 2 + 2 * cos(2 * acos(-spin) / 3),
                 rate = 1 / (radius * sqrt(radius) + spin);
    const double exponent = rate * (1 - 2 * spin * rate) / sqrt(1 - spin * rate * spin * rate);
    shape->ringing_frequency = rate;
    shape->ringing_damping = PERI_KERR_RINGING_SHARE * exponent / 2;
}

static void *open_source(peri_spectrum_shape *shape, const peri_sum_plan *plan,
                         peri_arithmetic arithmetic, slong max_bits)
{
    peri_kerr_source *source = peri_kerr_source_new(plan, arithmetic, max_bits);
    const peri_kerr_sampling *radial = &source->motions[PERI_RADIAL];
    const peri_kerr_rates fastest = source->rates[0];
    set_weights(shape, source);
    shape->decay =
        radial->is_still /* a mode has two amplitudes */
            ? INFINITY
            : 2 * peri_kerr_strip_decay(&radial->strip, source->frequencies[PERI_INDEX_N]);
    shape->periastron_rate = peri_max(fastest.phi, fastest.theta);
    shape->r_max = peri_arb_double(source->geodesic.constants.r_max);
    set_ringing(shape, fabs(source->a));
    return source;
}

static void close_source(void *source)
{
    peri_kerr_source_free(source);
}

/* The radial phase is stationary where omega = m dphi/dt + k dtheta/dt. Near the horizon these need
 * not be monotonic in r. */
static void band(double omega[2], const void *data, slong m, slong k)
{
    const peri_kerr_source *source = data;
    omega[0] = INFINITY;
    omega[1] = -INFINITY;
    for (int i = 0; i < PERI_KERR_RATE_SAMPLES; i++) {
        const peri_kerr_rates *rates = &source->rates[i];
        omega[0] = peri_min(omega[0], (double)m * rates->phi + (double)k * rates->theta);
        omega[1] = peri_max(omega[1], (double)m * rates->phi + (double)k * rates->theta);
    }
}

/* The last j, going outwards from the band, at which a rotated harmonic's square is above 2^-bits:
 * by WKB, Wigner's d^l_(m j) falls by acosh(|m - x j|/sqrt((l^2 - j^2)(1 - x^2))) for each j. */
static double last_order(double j, double step, double l, double m, double x, double bits)
{
    for (; fabs(j + step) <= l && bits > 0; j += step) {
        const double middle = j + step / 2, top = l + 0.5;
        const double ratio =
            fabs(m - x * middle) / sqrt((top * top - middle * middle) * (1 - x * x));
        bits -= 2 * acosh(peri_max(ratio, 1)) / PERI_LN2;
    }
    return j;
}

/* Seen from the orbit's plane, a harmonic has the orders j = m + k within
 * m x +- sqrt((l^2 - m^2)(1 - x^2)). */
static void polar_band(slong k[2], const void *data, slong l, slong m, double bits)
{
    const peri_kerr_source *source = data;
    const double x = source->x, order = (double)m;
    const double reach = sqrt(peri_max((double)(l * l - m * m), 0) * (1 - x * x));
    for (int side = 0; side < 2; side++) {
        const double step = side ? 1 : -1;
        const double edge = step * ceil(step * order * x + reach - 1e-9);
        k[side] = (slong)last_order(edge, step, (double)l, order, x, bits) - m;
    }
}

static bool is_silent(const void *data, slong l, slong m, slong k)
{
    const peri_kerr_source *source = data;
    return peri_mode_silence(source->plan->orbit, (peri_mode_indices){l, m, k, 0}) != NULL;
}

const peri_mode_solver peri_teukolsky_solver = {
    .name = "teukolsky",
    .stages = 1,
    .guess_flux = peri_kerr_guess_flux,
    .guess_bits = peri_kerr_guess_bits,
    .open = open_source,
    .close = close_source,
    .band = band,
    .polar_band = polar_band,
    .is_silent = is_silent,
    .cost = peri_kerr_batch_cost,
    .new_batch = peri_kerr_batch_new,
    .free_batch = peri_kerr_batch_free,
    .solve = peri_kerr_batch_solve,
    .products = peri_kerr_batch_products,
};
