#include "sum/listing.h"

#include "core/decimal.h"
#include "core/numeric.h"
#include "sum/margins.h"

/* Sizes are known to a bit, a column's largest entry is not where its J is largest, and the errors
 * of the stages add. The digits are checked afterwards. */
static const double SPARE_BITS = 4;

static bool is_within(slong index, slong most)
{
    return most < 0 || FLINT_ABS(index) <= most;
}

static bool is_in_range(const peri_worker *worker, slong l, int lane)
{
    const peri_mode_range *range = &worker->source->plan->range;
    const peri_harmonics *harmonics = &worker->harmonics;
    return peri_lane_m(harmonics, lane) <= l &&
           is_within(peri_lane_k(harmonics, lane), range->kmax) &&
           is_within(peri_lane_n(harmonics, lane), range->nmax);
}

bool peri_listing_ends_at(const peri_worker *worker, int lane, slong step)
{
    const peri_mode_range *range = &worker->source->plan->range;
    const peri_harmonics *harmonics = &worker->harmonics;
    if (harmonics->k_step)
        return step * peri_lane_k(harmonics, lane) >= range->kmax;
    return step * peri_lane_n(harmonics, lane) >= range->nmax;
}

static bool is_static(const peri_harmonics *harmonics, int lane)
{
    return !peri_lane_m(harmonics, lane) && !peri_lane_k(harmonics, lane) &&
           !peri_lane_n(harmonics, lane);
}

/* No precision could give digits to a mode that is exactly zero, and so it must not ask for any. */
static void find_excited(bool *is_excited, const peri_worker *worker, slong l)
{
    const peri_sum_source *source = worker->source;
    const peri_mode_solver *solver = source->plan->solver;
    const peri_harmonics *harmonics = &worker->harmonics;
    bool is_silent = false;
    for (int lane = 0; lane < PERI_LANES; lane++) {
        if (solver->is_silent && (lane == 0 || !harmonics->n_step))
            is_silent = solver->is_silent(source->data, l, peri_lane_m(harmonics, lane),
                                          peri_lane_k(harmonics, lane));
        is_excited[lane] = !is_silent && is_in_range(worker, l, lane);
    }
}

static bool counts(const peri_measured *modes, const peri_worker *worker, int product, int lane)
{
    return modes->is_excited[lane] &&
           (product == PERI_PRODUCT_H || !is_static(&worker->harmonics, lane));
}

static double log2_error_of(const peri_product *product, const peri_worker *worker, int lane)
{
    double log2_error = -INFINITY;
    for (int stage = 0; stage < worker->source->plan->solver->stages; stage++)
        log2_error = peri_log2_sum(log2_error, product->log2_error[stage][lane]);
    return log2_error;
}

/* J is judged by its Edot, and by its Ldot. */
static double log2_weight(const peri_worker *worker, int product, int view, int lane)
{
    return view && product < PERI_BOUNDARIES ? worker->log2_weights[PERI_RATE_E][lane] : 0;
}

/* Raises each view of a product to the modes of the lanes from first to before end. */
static void raise_largest(double *log2_largest, const double *log2_values,
                          const peri_measured *modes, const peri_worker *worker, int product,
                          int first, int end)
{
    for (int lane = first; lane < end; lane++)
        for (int view = 0; view < PERI_VIEWS && counts(modes, worker, product, lane); view++)
            log2_largest[view] = peri_max(
                log2_largest[view], log2_values[lane] + log2_weight(worker, product, view, lane));
}

static void set_gains(peri_measured *modes, const peri_tally *tally, const peri_worker *worker,
                      int j)
{
    const peri_sum_plan *plan = worker->source->plan;
    const peri_product *product = &modes->products[j];
    const double log2_relative = -plan->digits * PERI_BITS_PER_DIGIT - SPARE_BITS;
    const int lanes = worker->ar.count, group = worker->harmonics.m_step ? 1 : lanes;
    double log2_values[PERI_LANES];
    if (j == PERI_PRODUCT_A)
        peri_complex_log2_each(&worker->ar, log2_values,
                               (peri_complex){product->value, product->imaginary});
    else
        peri_lanes_log2_each(&worker->ar, log2_values, product->value);
    /* A value that is lost in its error may be as large as that. */
    for (int lane = 0; lane < lanes; lane++)
        for (int stage = 0; stage < plan->solver->stages; stage++)
            log2_values[lane] = peri_max(log2_values[lane], product->log2_error[stage][lane]);
    for (int lane = 0; lane < lanes; lane++) {
        double *log2_largest = modes->log2_largest[j], *log2_gain = &modes->log2_gains[j][lane];
        if (lane % group == 0) {
            memcpy(log2_largest, tally->log2_largest[j], sizeof tally->log2_largest[j]);
            raise_largest(log2_largest, log2_values, modes, worker, j, lane, lane + group);
        }
        *log2_gain = -INFINITY;
        for (int view = 0; view < PERI_VIEWS && counts(modes, worker, j, lane); view++)
            *log2_gain =
                peri_max(log2_weight(worker, j, view, lane) - log2_largest[view] - log2_relative,
                         *log2_gain);
    }
}

/* A list with a cut ends where |A|^2 = 16 pi J/omega lies below it, and must resolve A there. */
void peri_listing_gains(peri_measured *modes, const peri_tally *tally, const peri_worker *worker)
{
    const double log2_cut = worker->source->plan->range.log2_cut;
    find_excited(modes->is_excited, worker, tally->l);
    for (int j = 0; j < PERI_MAX_PRODUCTS; j++) {
        set_gains(modes, tally, worker, j);
        for (int lane = 0; lane < PERI_LANES; lane++)
            modes->log2_importance[j][lane] = -INFINITY;
    }
    for (int lane = 0; lane < worker->ar.count && isfinite(log2_cut); lane++) {
        if (!counts(modes, worker, PERI_PRODUCT_A, lane))
            continue;
        double *log2_gain = &modes->log2_gains[PERI_PRODUCT_A][lane];
        *log2_gain = peri_max(*log2_gain, -log2_cut);
        modes->log2_importance[PERI_INFINITY][lane] =
            log2(16 * PERI_PI) - worker->log2_weights[PERI_RATE_E][lane] - 2 * log2_cut;
    }
}

/* The weight of a rate in one lane, with the rounding of its terms. */
static void get_weight(arb_t weight, const peri_worker *worker, int rate, int lane)
{
    const peri_harmonics *harmonics = &worker->harmonics;
    const slong indices[PERI_INDICES] = {peri_lane_m(harmonics, lane), peri_lane_k(harmonics, lane),
                                         peri_lane_n(harmonics, lane)};
    mag_t term;
    mag_init(term);
    peri_lanes_get_lane(&worker->ar, weight, worker->weights[rate], lane);
    for (int index = 0; index < PERI_INDICES; index++) {
        arf_get_mag(term, arb_midref(&worker->source->shape.weights[rate][index]));
        mag_mul_ui(term, term, (ulong)FLINT_ABS(indices[index]));
        mag_add(arb_radref(weight), arb_radref(weight), term);
    }
    mag_mul_2exp_si(arb_radref(weight), arb_radref(weight),
                    PERI_WEIGHT_MARGIN_BITS - worker->source->max_bits);
    mag_clear(term);
}

/* J and A go as powers of omega, from the first to that of 2l + 1, and so feel its error if its
 * terms cancel. If it is lost altogether, the first power of its error bounds them. */
static double log2_frequency_error(const peri_listed_mode *mode, const peri_worker *worker,
                                   const peri_measured *modes, int product, int lane)
{
    const double log2_radius =
        peri_mag_log2(arb_radref(mode->omega)) + log2(4 * (double)mode->l + 4);
    const double log2_relative = log2_radius - peri_arb_log2(mode->omega);
    const double log2_size = modes->products[product].log2_size[lane] + 2;
    if (log2_relative < 0)
        return log2_size + log2_relative;
    return peri_max(log2_size,
                    modes->log2_largest[product][0] + log2_radius - log2(worker->omega.largest));
}

static void get_product(arb_t value, const peri_lanes *number, double log2_error,
                        const peri_worker *worker, int lane)
{
    peri_lanes_get_lane(&worker->ar, value, number, lane);
    peri_mag_set_log2(arb_radref(value), log2_error);
}

static void set_radiation(peri_listed_mode *mode, const peri_worker *worker,
                          const peri_measured *modes, int lane)
{
    const peri_product *products = modes->products, *A = &products[PERI_PRODUCT_A];
    double log2_errors[PERI_MAX_PRODUCTS];
    for (int j = 0; j < PERI_MAX_PRODUCTS; j++)
        log2_errors[j] = peri_log2_sum(log2_error_of(&products[j], worker, lane),
                                       log2_frequency_error(mode, worker, modes, j, lane));
    get_product(acb_realref(mode->A), A->value, log2_errors[PERI_PRODUCT_A], worker, lane);
    get_product(acb_imagref(mode->A), A->imaginary, log2_errors[PERI_PRODUCT_A], worker, lane);
    for (int boundary = 0; boundary < PERI_BOUNDARIES; boundary++)
        get_product(mode->J + boundary, products[boundary].value, log2_errors[boundary], worker,
                    lane);
}

void peri_listing_add(peri_tally *tally, peri_totals *totals, const peri_worker *worker,
                      const peri_measured *modes)
{
    const peri_sum_plan *plan = worker->source->plan;
    const peri_harmonics *harmonics = &worker->harmonics;
    const peri_product *H = &modes->products[PERI_PRODUCT_H];
    memcpy(tally->log2_largest, modes->log2_largest, sizeof tally->log2_largest);
    for (int lane = 0; lane < harmonics->count; lane++) {
        if (!is_in_range(worker, tally->l, lane))
            continue;
        peri_listed_mode *mode = peri_totals_list(totals);
        mode->l = tally->l;
        mode->m = peri_lane_m(harmonics, lane);
        mode->k = peri_lane_k(harmonics, lane);
        mode->n = peri_lane_n(harmonics, lane);
        if (modes->is_excited[lane])
            get_product(mode->H, H->value, log2_error_of(H, worker, lane), worker, lane);
        if (is_static(harmonics, lane))
            continue;
        get_weight(mode->omega, worker, PERI_RATE_E, lane);
        if (plan->rates > PERI_RATE_Q)
            get_weight(mode->Q_weight, worker, PERI_RATE_Q, lane);
        if (modes->is_excited[lane])
            set_radiation(mode, worker, modes, lane);
    }
}
