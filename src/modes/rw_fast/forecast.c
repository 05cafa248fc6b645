#include "modes/rw_fast/forecast.h"

#include "core/numeric.h"
#include "modes/quadrature/window.h"
#include "modes/rw_fast/multipole.h"
#include "modes/rw_fast/source.h"
#include "orbit/domain.h"

static const double FIRST_GUARD_BITS = 12, LIST_GUARD_BITS = 20, DRIFT_GUARD_BITS = 5;
/* As measured: the currents need more bits, and a flux rises again past omega = 0. */
static const double FLUX_SURCHARGE = 3;
/* Closer than this to marginal stability, the weights of pdot could overflow. */
static const double LEAST_GAP = 1e-200;
/* As measured, fluxes dip at most 7% below their leading terms, near p = 18. */
static const double GUESS_SAFETY = 0.9;

/* The leading post-Newtonian terms (Peters and Mathews, Phys. Rev. 131, 435; Poisson and Sasaki,
 * Phys. Rev. D 51, 5753), those of the horizon blueshifted from periastron. */
static void guess_sizes(double *log2_sizes, double p, double e)
{
    enum {
        TERMS = 5
    };
    static const struct {
        int rate, boundary;
        double power_of_p, power_of_f, series_in_e2[TERMS];
    } leading[] = {{PERI_RATE_E, PERI_HORIZON, -9, -2, {1, 31. / 2, 255. / 8, 185. / 16, 25. / 64}},
                   {PERI_RATE_E, PERI_INFINITY, -5, 0, {1, 73. / 24, 37. / 96}},
                   {PERI_RATE_L, PERI_HORIZON, -7.5, -2, {1, 15. / 2, 45. / 8, 5. / 16}},
                   {PERI_RATE_L, PERI_INFINITY, -3.5, 0, {1, 7. / 8}}};
    const double f = 1 - 2 * (1 + e) / p;
    for (size_t i = 0; i < sizeof leading / sizeof *leading; i++) {
        double enhancement = 0;
        for (int k = TERMS - 1; k >= 0; k--)
            enhancement = enhancement * e * e + leading[i].series_in_e2[k];
        log2_sizes[peri_flux_total(leading[i].rate, leading[i].boundary)] =
            log2(GUESS_SAFETY * 32 / 5 * pow(1 - e * e, 1.5) * enhancement) +
            leading[i].power_of_p * log2(p) + leading[i].power_of_f * log2(f);
    }
}

/* The mode m = l, radiated at periastron, must tunnel out through the potential barrier. */
static double guess_ratio(double p, double e)
{
    enum {
        STEPS = 2000
    };
    const double r_min = p / (1 + e);
    const double rate =
        p * sqrt(p / ((p - 2) * (p - 2) - 4 * e * e)) * (1 - 2 / r_min) / (r_min * r_min);
    const double step = -log(rate * r_min) / STEPS;
    double exponent = 0, r = r_min * exp(step / 2);
    for (int i = 0; i < STEPS; i++, r *= 1 + step * (1 + step / 2))
        exponent += step * sqrt(peri_max(1 - 2 / r - rate * r * rate * r, 0)) / (1 - 2 / r);
    return exp(-2 * peri_max(exponent, 1e-9));
}

/* The leading terms (Peters, Phys. Rev. 136, B1224), times factors for the separatrix, where both
 * rates diverge, and for the curve on which edot changes sign. Those were fitted on a grid of
 * orbits up to e = 0.85. */
static void guess_drift(peri_flux_guess *guess, double p, double e, double gap)
{
    const double critical_gap = 0.68 * exp(-3.3 * e);
    const double from_critical =
        peri_max(fabs(gap - critical_gap), 0.01) * (1 + 2 * e / (gap + critical_gap + 0.15));
    const double whirl = 1 + log1p(2 * e / gap) / 4;
    const double log2_common =
        1.5 * log2(1 - e * e) - 3 * log2(p) + log2(peri_max(p - 3, 1e-15) / whirl) - log2(gap);
    const double p_factor = 64. / 5 * (1 + 7. / 8 * e * e) * (gap + 1.5) / (gap + 3.3);
    const double e_factor =
        304. / 15 * e / p * (1 + 121. / 304 * e * e) * from_critical / (gap + 4 * e);
    guess->extra_bits = e > 0 ? peri_max(-log2(from_critical) - 0.3, 0) : 0;
    guess->log2_sizes[peri_flux_total(PERI_RATE_P, PERI_INFINITY)] = log2_common + log2(p_factor);
    guess->log2_sizes[peri_flux_total(PERI_RATE_ECCENTRICITY, PERI_INFINITY)] =
        log2_common + log2(e_factor);
}

void peri_rw_guess_flux(peri_flux_guess *guess, const peri_orbit_params *orbit)
{
    const double p = fmpq_get_d(orbit->p), e = fmpq_get_d(orbit->e);
    fmpq_t exact_gap;
    fmpq_init(exact_gap);
    peri_separatrix_distance(exact_gap, orbit->p, orbit->e);
    const double gap = fabs(fmpq_get_d(exact_gap));
    guess_sizes(guess->log2_sizes, p, e);
    guess->ratio = guess_ratio(p, e);
    guess->eccentricity_scale = peri_min(gap, 1);
    guess->is_marginal = gap < LEAST_GAP;
    guess_drift(guess, p, e, peri_max(gap, LEAST_GAP));
    fmpq_clear(exact_gap);
}

/* log2(x_max / x_min), with x = r - 2 */
static double log2_radial_range(const peri_orbit_params *orbit)
{
    const double p = fmpq_get_d(orbit->p), e = fmpq_get_d(orbit->e);
    return log2((p / (1 - e) - 2) / (p / (1 + e) - 2));
}

/* Single modes of the redshift exceed their sum by up to the l-th power of the ratio of radii. */
static double cancelled_bits(const peri_sum_plan *plan, slong l)
{
    return plan->kind == PERI_SUM_REDSHIFT ? (double)l * log2_radial_range(plan->orbit) : 0;
}

/* The terms of the source grow with the energy, which diverges at the light ring. */
static double orbit_guard_bits(double p)
{
    return 4 + 2 * log2(p / peri_max(p - 3, 1e-15));
}

/* Listed modes have their digits relative to the largest of their l and m. Where it starts, the
 * current into the horizon is smaller than the solution by omega and the rest of the barrier. With
 * m = 0, all but the static mode are smaller than their integrand by e. */
static double guess_bits_of_list(double *bits, const peri_sum_plan *plan, slong l)
{
    const double p = fmpq_get_d(plan->orbit->p);
    const fmpq *exact_e = plan->orbit->e;
    const double log2_cut = isfinite(plan->range.log2_cut) ? plan->range.log2_cut : 0;
    const double depth = plan->digits * PERI_BITS_PER_DIGIT, cut_depth = -log2(p) - log2_cut;
    bits[PERI_INNER] = bits[PERI_OUTER] = bits[PERI_OUTER_CURRENT] = depth + FIRST_GUARD_BITS + 4;
    bits[PERI_INNER_CURRENT] = bits[PERI_INNER] + 3 * (double)l + 1.5 * log2(p);
    bits[PERI_ORBIT] =
        peri_max(depth, cut_depth) + FIRST_GUARD_BITS + orbit_guard_bits(p) + LIST_GUARD_BITS;
    if (!fmpq_is_zero(exact_e))
        bits[PERI_ORBIT] -= (double)peri_fmpq_log2(exact_e);
    return 2 * peri_max(cut_depth, 1);
}

double peri_rw_guess_bits(double *bits, const peri_sum_plan *plan, slong l)
{
    if (plan->kind == PERI_SUM_MODES)
        return guess_bits_of_list(bits, plan, l);
    const double p = fmpq_get_d(plan->orbit->p), log2_natural_size = -log2(p);
    const slong *log2_tolerances = plan->log2_tolerances[l];
    double edge_bits = FIRST_GUARD_BITS + log2_natural_size - (double)log2_tolerances[0];
    bits[PERI_INNER_CURRENT] = bits[PERI_OUTER_CURRENT] = 0;
    if (plan->kind == PERI_SUM_FLUX) {
        /* A current is the small imaginary part of a solution that is as large as in the redshift.
         */
        for (int side = 0; side < PERI_SIDES; side++)
            bits[PERI_INNER_CURRENT + side] =
                peri_max(FIRST_GUARD_BITS + log2_natural_size -
                             (double)log2_tolerances[peri_flux_total(PERI_RATE_L, side)],
                         1);
        /* Higher l matter less. */
        const double digits = plan->digits * (1 - (double)(l - 2) / (double)plan->lmax);
        edge_bits = 2 * FIRST_GUARD_BITS + digits * PERI_BITS_PER_DIGIT;
    }
    bits[PERI_INNER] = bits[PERI_OUTER] = peri_max(edge_bits, 1);
    bits[PERI_ORBIT] = bits[PERI_INNER] + cancelled_bits(plan, l) + orbit_guard_bits(p);
    const double depth = bits[PERI_ORBIT] - FIRST_GUARD_BITS;
    /* edot rests on the amplitudes with n = +-1, which are smaller than their integrand by e. */
    if (plan->rates > PERI_RATE_P && !fmpq_is_zero(plan->orbit->e))
        bits[PERI_ORBIT] -= log2(fmpq_get_d(plan->orbit->e));
    return depth;
}

/* As measured, a flux falls by more than this for each l beyond m. */
void peri_rw_refine_bits(double *bits, const peri_sum_plan *plan, slong l, slong m)
{
    static const double BITS_PER_L = 4.5, LEAST_EDGE_BITS = 24;
    if (plan->kind != PERI_SUM_FLUX)
        return;
    const double spare = peri_min(BITS_PER_L * (double)(l - FLINT_MAX(m, 2)),
                                  peri_max(bits[PERI_INNER] - LEAST_EDGE_BITS, 0));
    for (int stage = 0; stage <= PERI_ORBIT; stage++)
        bits[stage] -= spare;
    bits[PERI_OUTER] += l == 2 ? DRIFT_GUARD_BITS : 0;
    bits[PERI_ORBIT] += DRIFT_GUARD_BITS / 2;
    bits[PERI_OUTER_CURRENT] += DRIFT_GUARD_BITS;
}

static double orbit_bits(const peri_sum_plan *plan, slong l)
{
    double bits[PERI_STAGES];
    peri_rw_guess_bits(bits, plan, l);
    return bits[PERI_ORBIT];
}

/* Returns the nodes of a batch, and sets r - 2 at the last of them. */
static double count_nodes(double *last_x, const peri_source *source,
                          const peri_harmonics *harmonics, double omega, slong l, double bits)
{
    *last_x = pow(source->roots[PERI_OUTER], 2);
    if (source->geodesic.circular)
        return 1;
    const peri_strip_batch batch = peri_strip_batch_of(harmonics, omega, omega, l, bits);
    const peri_window window = peri_window_plan(&source->strip, &batch);
    const double share = peri_min(window.end / PERI_PI, 1);
    if (share < 1)
        *last_x = peri_window_radius(&source->strip, &window) - 2;
    return share * peri_strip_intervals(&source->strip, &batch, &window);
}

void peri_rw_batch_cost(peri_batch_cost *cost, const void *data, const peri_harmonics *harmonics,
                        slong lmin, slong lmax)
{
    const peri_source *source = data;
    const peri_sum_plan *plan = source->plan;
    const double omega =
        fabs((double)harmonics->m * source->omega_phi + (double)harmonics->n * source->omega_r);
    /* The bits rise with l in the redshift, and fall in the fluxes. */
    const double bits = peri_max(orbit_bits(plan, lmin), orbit_bits(plan, lmax));
    const double first_x = pow(source->roots[PERI_INNER], 2),
                 multipoles = (double)(lmax - lmin + 1);
    double last_x = 0, terms = 8;
    const double nodes = count_nodes(&last_x, source, harmonics, omega, lmax, bits);
    const double log2_range = log2(last_x / first_x);
    const double panels =
        peri_max(peri_max(ceil(log2_range / 2), 1), ceil(omega * (last_x - first_x) / 16));
    if (!source->geodesic.circular) {
        const double zeta = peri_max(tanh(log2_range * PERI_LN2 / (4 * panels)), 0x1p-48);
        terms += bits / -log2(zeta) + 4 * (double)lmax * zeta;
    }
    const double crossing = terms * (2.5 * nodes + panels * (150 + 22 * multipoles));
    const double ladders = 40 * (multipoles + 2) * (bits - cancelled_bits(plan, plan->lmax) + 30);
    cost->products = (plan->kind == PERI_SUM_REDSHIFT ? 1 : FLUX_SURCHARGE) * (crossing + ladders);
    cost->bits = 0.6 * bits; /* series taper their precision */
    cost->numbers = 10 * nodes + 80 * terms + 20 * (double)plan->lmax;
}
