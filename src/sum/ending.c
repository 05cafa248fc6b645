#include "sum/ending.h"

#include "core/numeric.h"
#include "sum/listing.h"
#include "sum/margins.h"

/* The modes beyond a small one are taken to fall at least half as fast as they do far out. */
peri_ending peri_ending_of(const peri_sum_source *source)
{
    const double decay = source->shape.decay;
    return (peri_ending){.log2_small = log2(PERI_END_SHARE / PERI_END_SAFETY * -expm1(-decay / 2)),
                         .run = peri_max(PERI_LEAST_SMALL_MODES, PERI_LEAST_SMALL_FOLDS / decay)};
}

/* A list with a cut is judged by |A|^2, and no |A| is far above 8 over the periastron. */
double peri_bits_of_depth(const peri_sum_plan *plan, slong l)
{
    double bits[PERI_MAX_STAGES];
    const bool has_cut = plan->kind == PERI_SUM_MODES && isfinite(plan->range.log2_cut);
    return peri_max(has_cut ? 2 * (log2(16 / fmpq_get_d(plan->orbit->p)) - plan->range.log2_cut)
                            : plan->solver->guess_bits(bits, plan, l),
                    0);
}

/* Radiation rises so steeply with |m + k| that a k counts unless its harmonic makes it negligible
 * even at the height of the largest mode of l. */
void peri_counted_band(slong k[2], const peri_sum_source *source, slong l, slong m)
{
    const peri_sum_plan *plan = source->plan;
    const double bits =
        plan->kind == PERI_SUM_REDSHIFT ? 0 : peri_bits_of_depth(plan, l) + PERI_BAND_MARGIN_BITS;
    plan->solver->polar_band(k, source->data, l, m, bits);
}

/* Sets which lanes lie beyond the band in which the phase of a mode is stationary somewhere on the
 * orbit. Within it, modes can be small by chance for a long way. */
static void find_falling(bool *falling, const peri_worker *worker, slong l,
                         peri_direction direction)
{
    const peri_sum_source *source = worker->source;
    const peri_harmonics *harmonics = &worker->harmonics;
    double band[2];
    if (harmonics->k_step) {
        slong k[2];
        peri_counted_band(k, source, l, harmonics->m);
        band[0] = (double)k[0];
        band[1] = (double)k[1];
    } else {
        source->plan->solver->band(band, source->data, harmonics->m, harmonics->k);
    }
    for (int lane = 0; lane < PERI_LANES; lane++) {
        const double at =
            harmonics->k_step ? (double)peri_lane_k(harmonics, lane) : worker->omega.value[lane];
        falling[lane] = direction == PERI_UP ? at > band[1] : at < band[0];
    }
}

/* The flux to infinity carries the factor omega^(2l + 1), and so can rise again past omega = 0,
 * until omega is about (l +- (m + k))/2 times the angular velocity at periastron. Short of that
 * peak, this bounds the J that comes. */
static double log2_second_hump(const peri_worker *worker, const peri_product *J, slong l,
                               peri_direction direction, int lane)
{
    const peri_spectrum_shape *shape = &worker->source->shape;
    const double sign = direction == PERI_UP ? 1 : -1, power = 2 * (double)l + 1;
    const double order = (double)(worker->harmonics.m + worker->harmonics.k);
    const double peak = ((double)l + sign * order + 2) / 2 * shape->periastron_rate;
    if (worker->harmonics.k_step || peak <= 0 || sign * worker->omega.value[lane] > peak)
        return -INFINITY;
    return J->log2_envelope[lane] + power * peri_min(log2(exp(1) * peak * shape->r_max / power), 0);
}

static bool is_small(const peri_ending *ending, const peri_worker *worker,
                     const peri_measured *modes, slong l, peri_direction direction, int lane)
{
    const peri_sum_plan *plan = worker->source->plan;
    for (int j = 0; j < peri_product_count(plan); j++)
        if (!(modes->products[j].log2_size[lane] + modes->log2_importance[j][lane] <
              ending->log2_small))
            return false;
    if (plan->kind == PERI_SUM_REDSHIFT)
        return true;
    const double log2_hump =
        log2_second_hump(worker, &modes->products[PERI_INFINITY], l, direction, lane);
    return log2_hump + peri_largest(modes->log2_importance[PERI_INFINITY], PERI_LANES) <
           ending->log2_small;
}

double peri_ending_count(const peri_ending *ending, double run, const peri_worker *worker,
                         const peri_measured *modes, slong l, peri_direction direction)
{
    const bool backwards = peri_is_backwards(&worker->harmonics, direction);
    if (peri_plan_has_fixed_range(worker->source->plan))
        return peri_listing_ends_at(worker, backwards ? 0 : PERI_LANES - 1,
                                    direction == PERI_UP ? 1 : -1)
                   ? INFINITY
                   : 0;
    const double stride = peri_max(fabs((double)worker->harmonics.n_step), 1);
    const double length = peri_min(stride, ending->run / PERI_LEAST_SMALL_MODES);
    bool falling[PERI_LANES];
    find_falling(falling, worker, l, direction);
    for (int i = 0; i < PERI_LANES; i++) {
        const int lane = backwards ? PERI_LANES - 1 - i : i;
        const bool small = falling[lane] && is_small(ending, worker, modes, l, direction, lane);
        run = small ? run + length : 0;
    }
    return run;
}
