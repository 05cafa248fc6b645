#include "sum/forecast.h"

#include "core/numeric.h"
#include "sum/ending.h"
#include "sum/parts.h"
#include "sum/strides.h"

enum {
    BATCHES_PER_STRIDE = 3,
    MOST_BATCHES_PER_STRIDE = 200
};

static const double GROWTH_GUARD_BITS = 20;
/* Beyond its band in k, a mode falls by about this many bits from one k to the next. */
static const double BITS_PER_K = 7;

/* Of one product of 16 lanes, by its precision; fitted to runs with AVX2 on an AMD EPYC. */
static double seconds_per_product(peri_arithmetic arithmetic, double bits)
{
    const double words = ceil(bits / PERI_BITS_PER_WORD);
    if (arithmetic == PERI_ARITHMETIC_ARB)
        return 1e-9 * (300 + 25 * pow(words, 1.5));
    if (arithmetic == PERI_ARITHMETIC_IFMA)
        return 1e-9 * (16 + 0.7 * words * words);
    const double width = arithmetic == PERI_ARITHMETIC_AVX512 ? 1
                         : arithmetic == PERI_ARITHMETIC_AVX2 ? 1.8
                                                              : 5;
    return 1e-9 * (7 + 0.7 * width * words * words * words);
}

static double bytes_per_number(const peri_sum_source *source)
{
    const double limbs = (double)source->max_bits / 8;
    if (source->arithmetic == PERI_ARITHMETIC_ARB)
        return PERI_LANES * (sizeof(arf_struct) + limbs);
    return PERI_LANES * sizeof(double) * ceil((double)source->max_bits / PERI_BITS_PER_WORD);
}

double peri_forecast_max_bits(const peri_sum_plan *plan)
{
    double most = 0, bits[PERI_MAX_STAGES];
    for (slong l = plan->lmin; l <= plan->lmax; l++) {
        plan->solver->guess_bits(bits, plan, l);
        most = peri_max(most, peri_largest(bits, plan->solver->stages));
    }
    return most + GROWTH_GUARD_BITS;
}

slong peri_forecast_last_l(const peri_sum_plan *plan, slong m)
{
    if (plan->kind != PERI_SUM_FLUX || peri_plan_is_circular(plan) || peri_plan_is_inclined(plan))
        return plan->lmax;
    /* In digits: each l loses about the same if m = l, and more if m stays. */
    const double diagonal = (plan->digits + 2) / (double)plan->lmax;
    const double steeper = 1.3 + 0.6 * pow(1 - fmpq_get_d(plan->orbit->e), 2);
    const double above = (plan->digits + 4 - diagonal * (double)m) / (diagonal + steeper);
    return FLINT_MIN(FLINT_MAX(m + 2 + (slong)ceil(above), FLINT_MAX(plan->lmin, m) + 1),
                     plan->lmax);
}

static double count_of_k(const peri_sum_source *source, slong l, slong m)
{
    if (peri_plan_has_fixed_range(source->plan))
        return 2 * (double)source->plan->range.kmax + 1;
    slong band[2];
    peri_counted_band(band, source, l, m);
    return (double)(band[1] - band[0] + 1) +
           2 * (3 + peri_bits_of_depth(source->plan, l) / BITS_PER_K);
}

double peri_forecast_spectra(const peri_sum_source *source, slong l, slong m)
{
    const bool has_rows =
        peri_plan_is_inclined(source->plan) && !peri_plan_is_circular(source->plan);
    return has_rows ? count_of_k(source, l, m) : 1;
}

double peri_forecast_harmonics(const peri_sum_source *source, slong l, slong m, slong k)
{
    const peri_sum_plan *plan = source->plan;
    if (peri_plan_is_circular(plan))
        return peri_plan_is_inclined(plan) ? PERI_LANES + count_of_k(source, l, m) : 1;
    if (peri_plan_has_fixed_range(plan))
        return 2 * (double)plan->range.nmax + 1;
    double band[2];
    plan->solver->band(band, source->data, m, k);
    const double stationary = (band[1] - band[0]) / source->frequencies[PERI_INDEX_N];
    const double falling = peri_bits_of_depth(plan, l) * PERI_LN2 / source->shape.decay;
    return PERI_LANES + stationary + (m || k ? 1.3 : 0.7) * falling;
}

/* A stride doubles after some batches, once it is safe. Sets the step of the middle batch. */
static double batches_with_strides(const peri_sum_source *source, peri_harmonics *typical, slong l,
                                   double harmonics)
{
    peri_harmonics at = *typical;
    double batches = 0;
    for (int kept = 0; (double)at.n < harmonics; batches++) {
        const bool doubles = ++kept >= BATCHES_PER_STRIDE &&
                             peri_stride_can_grow(source, at.n_step) &&
                             peri_stride_is_safe(source, l, &at, -INFINITY);
        at.n_step *= doubles ? 2 : 1;
        kept = doubles ? 0 : kept;
        at.n += PERI_LANES * at.n_step;
        *typical = (double)at.n < harmonics / 8 ? at : *typical;
        if (kept > MOST_BATCHES_PER_STRIDE)
            return batches + (harmonics - (double)at.n) / (double)(PERI_LANES * at.n_step);
    }
    return batches;
}

peri_part_cost peri_forecast_part(const peri_sum_source *source, slong part)
{
    const peri_sum_plan *plan = source->plan;
    peri_harmonics typical = peri_part_harmonics(plan, part, 0);
    const slong lmin = FLINT_MAX(plan->lmin, typical.m);
    const slong lmax = peri_forecast_last_l(plan, typical.m);
    const double harmonics = peri_forecast_harmonics(source, lmax, typical.m, 0);
    double batches = ceil(harmonics / PERI_LANES);
    if (peri_stride_can_grow(source, 1))
        batches =
            peri_min(batches, 2 * batches_with_strides(source, &typical, lmin, harmonics / 2));
    else
        typical.n = typical.n_step * (slong)(harmonics / 3);
    batches *= peri_forecast_spectra(source, lmax, typical.m);
    const double listed =
        plan->kind == PERI_SUM_MODES ? batches * PERI_LANES * (double)(lmax - lmin + 1) : 0;
    peri_batch_cost cost;
    plan->solver->cost(&cost, source->data, &typical, lmin, lmax);
    return (peri_part_cost){.seconds = batches * cost.products *
                                       seconds_per_product(source->arithmetic, cost.bits),
                            .bytes = cost.numbers * bytes_per_number(source),
                            .kept_bytes = listed * 2 * sizeof(peri_listed_mode),
                            .batches = batches};
}
