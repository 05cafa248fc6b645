#include "modes/teukolsky_fast/forecast.h"

#include "core/numeric.h"
#include "modes/quadrature/window.h"
#include "modes/teukolsky_fast/source.h"
#include "orbit/kerr/domain.h"

enum {
    ROUGH_BITS = 32
};

/* What the error estimate of a mode lies above its bits, beyond the source's cancellation. */
static const double GUARD_BITS = 20;
/* By which the tolerance of one l lies below that of a flux. */
static const double FLUX_SHARE_BITS = 8;

static void set_size(peri_flux_guess *guess, peri_rate rate, peri_boundary boundary,
                     double log2_size)
{
    guess->log2_sizes[peri_flux_total(rate, boundary)] = log2_size;
}

/* Two terms that may cancel are guessed to leave at least a tenth. */
static double log2_difference(double first, double second)
{
    return log2(peri_max(fabs(first - second), (fabs(first) + fabs(second)) / 10) + DBL_MIN);
}

/* The leading post-Newtonian terms (Peters, Phys. Rev. 136, B1224; Tagoshi, Mano and Takasugi,
 * Prog. Theor. Phys. 98, 829; Ryan, gr-qc/9511062), lowered so that they stay below in the strong
 * field. */
static void guess_sizes(peri_flux_guess *guess, const peri_kerr_constants *c, double gap)
{
    const double a = peri_arb_double(c->a), e = peri_arb_double(c->e), x = peri_arb_double(c->x);
    const double v = 1 / cbrt(pow(peri_arb_double(c->p), 1.5) + peri_max(a * x, 0)), v3 = v * v * v;
    const double log2_v = log2(v), log2_tilt = c->equatorial ? 0 : peri_arb_log2(c->z_max2);
    const double log2_common =
        log2(3.5) + 1.5 * log2(1 - e * e) + log2(1 - 2 * v3 * peri_max(a, 0) / 1.5);
    const double log2_E = log2_common + 10 * log2_v + log2(1 + 3 * e * e);
    const double log2_L = log2_common + 7 * log2_v, log2_Q = log2_L + 1 - log2_v + log2_tilt;
    const double spin_down = a * (1 + 3 * a * a) / 4;
    set_size(guess, PERI_RATE_E, PERI_INFINITY, log2_E);
    set_size(guess, PERI_RATE_L, PERI_INFINITY, log2_L + log2_difference(x, -a * v3 * (1 - x * x)));
    set_size(guess, PERI_RATE_Q, PERI_INFINITY, log2_Q);
    set_size(guess, PERI_RATE_E, PERI_HORIZON,
             log2_E + 5 * log2_v + log2_difference(spin_down * x, v3) - 0.5);
    set_size(guess, PERI_RATE_L, PERI_HORIZON,
             log2_L + 5 * log2_v + log2_difference(spin_down * (1 + x * x) / 2, v3 * x) - 0.5);
    set_size(guess, PERI_RATE_Q, PERI_HORIZON, log2_Q + 8 * log2_v - 2);
    /* The drifts of p and e diverge on the separatrix. */
    const double log2_drift = log2_common + 1 + (gap > 0 ? log2(1 + 0.01 / gap) : 0);
    set_size(guess, PERI_RATE_P, PERI_INFINITY, log2_drift + 6 * log2_v);
    set_size(guess, PERI_RATE_ECCENTRICITY, PERI_INFINITY,
             log2_drift + 8 * log2_v + (c->circular ? 0 : peri_arb_log2(c->e)));
    set_size(guess, PERI_RATE_X, PERI_INFINITY,
             log2_common + 11 * log2_v + log2_tilt + log2(fabs(a) + DBL_MIN) + 1);
}

/* The mode with m + k = l, radiated at periastron, must tunnel to infinity or to the horizon. This
 * is the WKB exponent for each l, in steps of log s. */
static double barrier(const peri_kerr_constants *c, double omega, double step)
{
    const double a = peri_arb_double(c->a), x = peri_arb_double(c->x), d = peri_arb_double(c->d);
    const double lambda = 1 - 2 * x * a * omega + a * omega * a * omega * (1 + x * x) / 2;
    const double r_plus = peri_arb_double(c->r_plus), growth = exp(step);
    double exponent = 0, s = (peri_arb_double(c->r_min) - r_plus) * exp(step / 2);
    for (int i = 0; i < 5000; i++, s *= growth) {
        const double r = s + r_plus, K = omega * (r * r + a * a) - a * x;
        const double height = lambda * s * (s + d) - K * K;
        if (height < 0 && exponent > 0)
            break;
        exponent += fabs(step) * sqrt(peri_max(height, 0)) / (s + d);
    }
    return exponent;
}

void peri_kerr_guess_flux(peri_flux_guess *guess, const peri_orbit_params *orbit)
{
    peri_kerr_geodesic geodesic;
    peri_kerr_geodesic_init(&geodesic, orbit, ROUGH_BITS);
    const peri_kerr_constants *c = &geodesic.constants;
    const peri_kerr_rates rates = peri_kerr_rates_at(&geodesic, 1);
    const double x = peri_arb_double(c->x), omega = x * rates.phi + (1 - x) * rates.theta;
    const double gap = fabs(peri_kerr_separatrix_distance(orbit));
    guess_sizes(guess, c, gap);
    guess->ratio = exp(-2 * peri_max(barrier(c, omega, 0.01), 1e-9));
    /* As measured, the sums of inclined orbits end about one l sooner. */
    guess->extra_bits = c->equatorial ? 0 : log2(guess->ratio);
    guess->eccentricity_scale =
        peri_min(peri_min(gap, peri_arb_double(c->p) - peri_arb_double(c->r_plus)), 1) / 2;
    guess->is_marginal = gap == 0;
    peri_kerr_geodesic_clear(&geodesic);
}

/* Of the ratio by which a static solution grows across the orbit, for each l. */
static double log2_radial_range(const peri_orbit_params *orbit)
{
    const double a = fmpq_get_d(orbit->a), p = fmpq_get_d(orbit->p), e = fmpq_get_d(orbit->e);
    const double inner = p / (1 + e), outer = p / (1 - e);
    return log2((outer - 1 + sqrt(outer * (outer - 2) + a * a)) /
                (inner - 1 + sqrt(peri_max(inner * (inner - 2) + a * a, 0))));
}

/* The modes of an inclined orbit cancel in some totals: by a/p^(3/2) in xdot, and in Ldot if the
 * orbit is nearly polar. That shows in the tolerances, once they are put in units of J. */
static double cancelled_flux_bits(const peri_sum_plan *plan, slong l, double log2_p)
{
    static const double POWERS_OF_P[PERI_MAX_RATES] = {
        [PERI_RATE_E] = -1.5, [PERI_RATE_L] = 0, [PERI_RATE_Q] = 0.5, [PERI_RATE_X] = -0.5};
    double cancelled = 0;
    for (int boundary = 0; boundary < PERI_BOUNDARIES; boundary++) {
        double of_J[PERI_MAX_RATES];
        for (int rate = 0; rate < PERI_MAX_RATES; rate++)
            of_J[rate] = (double)plan->log2_tolerances[l][peri_flux_total(rate, boundary)] -
                         POWERS_OF_P[rate] * log2_p;
        double least = peri_min(peri_min(of_J[PERI_RATE_E], of_J[PERI_RATE_L]), of_J[PERI_RATE_Q]);
        double most = of_J[PERI_RATE_E];
        if (boundary == PERI_INFINITY)
            least = peri_min(least, of_J[PERI_RATE_X]);
        else if (!fmpq_is_zero(plan->orbit->a))
            most = peri_max(most, of_J[PERI_RATE_L]);
        cancelled = peri_max(cancelled, most - least);
    }
    return cancelled;
}

/* The fluxes of each l fall geometrically, to about their tolerance at the last. Where they do not,
 * the error of the sum over l is larger still. */
static double flux_depth(const peri_sum_plan *plan, slong l, double log2_p)
{
    const double fallen = (double)(l - 2) / (double)plan->lmax;
    const double cancelled = peri_plan_is_inclined(plan) ? cancelled_flux_bits(plan, l, log2_p) : 0;
    return FLUX_SHARE_BITS + plan->digits * PERI_BITS_PER_DIGIT * (1 - fallen) + cancelled;
}

/* Single modes of the redshift exceed their sum by up to the l-th power of that ratio. The terms of
 * the source cancel by a factor p. */
double peri_kerr_guess_bits(double *bits, const peri_sum_plan *plan, slong l)
{
    const double log2_p = log2(fmpq_get_d(plan->orbit->p));
    double depth = plan->digits * PERI_BITS_PER_DIGIT;
    if (plan->kind == PERI_SUM_REDSHIFT)
        depth = (double)l * log2_radial_range(plan->orbit) - log2_p -
                (double)plan->log2_tolerances[l][0];
    if (plan->kind == PERI_SUM_MODES) /* its fluxes need the digits even where they are tiny */
        depth += 8 + 2 * (double)l * log2_radial_range(plan->orbit);
    if (plan->kind == PERI_SUM_FLUX)
        depth = flux_depth(plan, l, log2_p);
    bits[0] = peri_max(depth, 0) + GUARD_BITS + log2_p;
    /* edot rests on the amplitudes with n = +-1, which are smaller than their integrand by e. */
    if (plan->rates > PERI_RATE_P && !fmpq_is_zero(plan->orbit->e))
        bits[0] -= log2(fmpq_get_d(plan->orbit->e));
    return depth;
}

void peri_kerr_batch_cost(peri_batch_cost *cost, const void *data, const peri_harmonics *harmonics,
                          slong lmin, slong lmax)
{
    const peri_kerr_source *source = data;
    double least[PERI_MAX_STAGES], most[PERI_MAX_STAGES];
    peri_kerr_guess_bits(least, source->plan, lmin);
    peri_kerr_guess_bits(most, source->plan, lmax);
    const double bits = (least[0] + most[0]) / 2, multipoles = (double)(lmax - lmin + 1);
    const double omega = fabs((double)harmonics->m * source->frequencies[PERI_INDEX_M] +
                              (double)harmonics->n * source->frequencies[PERI_INDEX_N]);
    const peri_strip *strip = &source->motions[PERI_RADIAL].strip;
    const peri_strip_batch batch = peri_strip_batch_of(harmonics, omega, omega, lmax, bits);
    const peri_window window = peri_window_plan(strip, &batch);
    const double inner = source->edges[PERI_HORIZON];
    const double outer =
        isinf(window.end) ? source->edges[PERI_INFINITY] : peri_window_radius(strip, &window);
    const double panels = ceil(peri_max(log2(outer / inner) / 2, omega * (outer - inner) / 7));
    const double steps = 5 + log2(1 + inner / source->d) / 2, terms = 0.6 * bits + (double)lmax;
    const double radial = peri_min(window.end / PERI_PI, 1) *
                          peri_kerr_source_nodes(source, PERI_RADIAL, &batch, &window);
    const double polar = peri_kerr_source_nodes(source, PERI_POLAR, &batch, &PERI_NO_WINDOW);
    cost->products = terms * (8 * radial + (multipoles + 1) * (110 * panels + 25 * steps)) +
                     polar * (150 + multipoles * bits);
    cost->bits = 0.7 * bits; /* series taper their precision */
    cost->numbers = 10 * radial + 3 * polar * (2 * (double)lmax + bits) + 100 * terms +
                    60 * (double)source->plan->lmax + 10 * bits / sqrt(source->d);
}
