/* Let h[0], ..., h[P - 1] be the last terms of stride s. Going on from the last with stride 2s
 * misses s times the alternating sum of all later terms. Euler's transformation (DLMF 3.9.2),
 * started at h[0], finds that from the terms in hand:
 *
 *     correction = s sum_j (-1)^(P - 1 - j) W[j] h[j],
 *     W[j] = 2^-P sum_(i <= j) binomial(P, i).
 *
 * Its error is about its last term: s / 2^(P - 1) times a difference of order P - 2. That holds if
 * the terms stay as smooth as they are, and peri_stride_is_safe looks for reasons why they might
 * not. */
#include "sum/strides.h"

#include "core/numeric.h"
#include "sum/margins.h"
#include "sum/parts.h"

/* One weighted sum of the history gives, for each P, two differences and the correction. */
static const int ORDERS[] = {16, 24, 32, 48, PERI_HISTORY};
enum {
    ORDER_COUNT = sizeof ORDERS / sizeof *ORDERS,
    DIFFERENCES = 2,
    LANES_PER_ORDER = DIFFERENCES + 1
};

/* Only cost time. A stride is not tried before omega is this many of the next from zero, where the
 * spectrum has a branch point; nor so long that a batch would overshoot the end by far. */
static const double STRIDES_FROM_ZERO = 8, MOST_FOLDS_PER_STRIDE = 3;

bool peri_stride_can_grow(const peri_sum_source *source, slong stride)
{
    const peri_sum_plan *plan = source->plan;
    return plan->kind != PERI_SUM_MODES && !plan->details && !plan->skips_nothing &&
           2 * (double)stride * source->shape.decay <= MOST_FOLDS_PER_STRIDE;
}

/* The share of a period over which the modes from omega on are emitted. A stride s is right only
 * while that is well below 1/s, since it cannot tell times apart that differ by T_r/s. The terms in
 * hand need not show it: they may be negligible, and rise later to the sharp peak of a whirl.
 *
 * A phase turns c times faster than on average for at most 1/c of the time. Within the band c is
 * omega over its value at n = 0; whatever else is emitted comes from periastron. */
static double emitting_share(const peri_sum_source *source, const peri_harmonics *from,
                             double central, double omega)
{
    const double *frequencies = source->frequencies;
    const double at_periastron =
        peri_max(fabs(frequencies[PERI_INDEX_M]), fabs(frequencies[PERI_INDEX_K])) /
        source->shape.periastron_rate;
    double band[2];
    source->plan->solver->band(band, source->data, from->m, from->k);
    const bool is_in_band = omega >= band[0] && omega <= band[1];
    return is_in_band ? peri_max(fabs(central / omega), at_periastron) : at_periastron;
}

/* All terms of a spectrum together, in units of its tolerance, but for those that cancel. */
static double log2_whole(const peri_sum_source *source, slong l)
{
    const peri_sum_plan *plan = source->plan;
    double bits[PERI_MAX_STAGES];
    if (plan->kind == PERI_SUM_FLUX)
        return plan->solver->guess_bits(bits, plan, l);
    return -log2(fmpq_get_d(plan->orbit->p)) - peri_part_log2_tolerance(plan, l, 0);
}

/* The black hole rings on after the emission: the terms have poles ahead, a little below the real
 * axis of omega. By Poisson's formula, a sum that leaves it this time to fade errs by
 * exp(-damping time) times the terms around them. */
static bool may_miss_ringing(const peri_sum_source *source, slong l, double omega, double time,
                             double log2_recent)
{
    const peri_spectrum_shape *shape = &source->shape;
    if (fabs(omega) > ((double)l + 0.5) * shape->ringing_frequency)
        return false;
    const double terms = PERI_PI * shape->ringing_damping / source->frequencies[PERI_INDEX_N];
    const double log2_around = peri_max(log2_recent + log2(terms), log2_whole(source, l));
    return log2_around - shape->ringing_damping * time / PERI_LN2 > log2(PERI_STRIDE_SHARE);
}

bool peri_stride_is_safe(const peri_sum_source *source, slong l, const peri_harmonics *from,
                         double log2_recent)
{
    const double *frequencies = source->frequencies;
    const double central =
        (double)from->m * frequencies[PERI_INDEX_M] + (double)from->k * frequencies[PERI_INDEX_K];
    const double omega = central + (double)from->n * frequencies[PERI_INDEX_N];
    const double step = 2 * (double)from->n_step, period = 2 * PERI_PI / frequencies[PERI_INDEX_N];
    const double silence = period * (1 / fabs(step) - emitting_share(source, from, central, omega));
    return omega / (step * frequencies[PERI_INDEX_N]) >= STRIDES_FROM_ZERO && silence > 0 &&
           !may_miss_ringing(source, l, omega, silence, log2_recent);
}

static void set_weight(peri_worker *worker, int term, int lane, const fmpz_t integer, bool negative,
                       slong exponent)
{
    arb_t weight;
    arb_init(weight);
    arb_set_fmpz(weight, integer);
    arb_mul_2exp_si(weight, weight, exponent);
    if (negative)
        arb_neg(weight, weight);
    peri_lanes_set_lane(&worker->ar, peri_lanes_at(&worker->ar, worker->stride_weights.data, term),
                        lane, weight);
    arb_clear(weight);
}

static void set_weights(peri_worker *worker)
{
    fmpz_t binomial, W;
    fmpz_init(binomial);
    fmpz_init(W);
    peri_lane_vector_reserve(&worker->ar, &worker->stride_weights, PERI_HISTORY);
    for (int order = 0; order < ORDER_COUNT; order++) {
        const int P = ORDERS[order], first = PERI_HISTORY - P, lane = order * LANES_PER_ORDER;
        fmpz_zero(W);
        for (int j = 0; j < P; j++) {
            fmpz_bin_uiui(binomial, (ulong)P - 2, (ulong)j);
            for (int shift = 0; shift < DIFFERENCES && j < P - 1; shift++)
                set_weight(worker, first + shift + j, lane + shift, binomial, j % 2, 1 - P);
            fmpz_bin_uiui(binomial, (ulong)P, (ulong)j);
            fmpz_add(W, W, binomial);
            set_weight(worker, first + j, lane + DIFFERENCES, W, (P - 1 - j) % 2, -P);
        }
    }
    fmpz_clear(binomial);
    fmpz_clear(W);
}

/* Sets correction to that of the best P, in one lane, and returns the logarithm of its error. */
static double transform(peri_lanes *correction, const peri_lanes *history, peri_worker *worker,
                        int kept)
{
    peri_arith *ar = &worker->ar;
    const double stride = fabs((double)worker->harmonics.n_step);
    const int first = PERI_HISTORY - kept;
    double log2_sums[PERI_LANES], log2_best = INFINITY, choice[PERI_LANES] = {0};
    int best = 0;
    ar->kernels.weighted_sum(ar, correction, history, first,
                             peri_lanes_at(ar, worker->stride_weights.data, first), kept);
    peri_lanes_log2_each(ar, log2_sums, correction);
    for (int order = 0; order < ORDER_COUNT && ORDERS[order] <= kept; order++) {
        const int lane = order * LANES_PER_ORDER;
        const double log2_error = peri_largest(log2_sums + lane, DIFFERENCES);
        best = log2_error < log2_best ? lane : best;
        log2_best = peri_min(log2_error, log2_best);
    }
    peri_lanes *factor = peri_lanes_scratch(ar, 1);
    choice[best + DIFFERENCES] = stride;
    peri_lanes_set_doubles(ar, factor, choice);
    PERI_SUM(ar, correction, TIMES(correction, factor));
    ar->scratch_used--;
    /* A ripple that alternates would look constant from now on, and add up until it has decayed. */
    const double ripple_terms = peri_max(2 / (stride * worker->source->shape.decay), 1);
    return log2_best + log2(stride * ripple_terms);
}

bool peri_stride_is_smooth(peri_tally *tally, peri_worker *worker, int kept)
{
    peri_arith *ar = &worker->ar;
    const int totals = peri_total_count(worker->source->plan);
    if (!worker->stride_weights.data)
        set_weights(worker);
    peri_arith_set_bits(ar, INFINITY);
    peri_lane_vector_reserve(ar, &tally->corrections, totals);
    for (int total = 0; total < totals; total++) {
        const double log2_error = transform(peri_lanes_at(ar, tally->corrections.data, total),
                                            peri_tally_history(tally, ar, total), worker, kept);
        if (!(PERI_LOG2_MODE_AND_PARTNER + log2_error - tally->log2_tolerances[total] <
              log2(PERI_STRIDE_SHARE)))
            return false;
    }
    return true;
}

void peri_stride_double(peri_tally *tally, peri_worker *worker)
{
    peri_arith *ar = &worker->ar;
    peri_arith_set_bits(ar, INFINITY);
    for (int total = 0; total < peri_total_count(worker->source->plan); total++) {
        peri_lanes *sum = peri_lanes_at(ar, tally->sums.data, total);
        PERI_SUM(ar, sum, PLUS(sum), PLUS(peri_lanes_at(ar, tally->corrections.data, total)));
    }
    peri_tally_charge(tally, PERI_STRIDE_SHARE);
}
