/* The weights of the nodes are multiplied by erfc((v - middle)/(sqrt(2) width))/2. What that drops
 * is analytic and vanishes towards periastron, so its integral can be taken along a line Im v = h,
 * on the side where the phase decays at apastron. There the window grows by at most
 *
 *     exp((h^2 - (middle - v)^2) / (2 width^2))
 *
 * before its middle. If the integrand at v lies exp(D) above what may be dropped, the middle must
 * therefore lie beyond v + sqrt(h^2 + 2 width^2 D). */
#include "modes/quadrature/window.h"

#include "core/numeric.h"

/* Only cost time. The widths that are tried, in units of h/sqrt(2 log(1/precision)); and the last
 * end that is worth a window. */
static const double WIDTHS[] = {0.5, 0.7, 1, 1.4}, LAST_END = 0.95 * PERI_PI;

/* Below this, a window would not pay for its planning. */
static const double LEAST_WINDOWED_E = 0.65;

typedef struct {
    double envelope_growth;
    const peri_strip_batch *batch;
    const peri_strip_line *line;
    double sign;        /* of the side on which the phase decays */
    double log_turning; /* of the radius beyond which solutions grow no more */
    double step;        /* in v */
} trial;

bool peri_plan_has_windows(const peri_sum_plan *plan)
{
    return !plan->skips_nothing && fmpq_get_d(plan->orbit->e) >= LEAST_WINDOWED_E;
}

/* Of the integrand on the real axis, up to a constant. */
static double log_envelope(const trial *t, double v)
{
    const double log_r = t->line->points[FLINT_MIN((slong)(v / t->step), t->line->count - 1)].log_r;
    return t->envelope_growth * log_r + (double)t->batch->l * peri_min(log_r, t->log_turning);
}

/* Of the integrand on the line, over the precision times its size on the real axis below. */
static double log_excess(const trial *t, const peri_strip_point *at)
{
    const peri_strip_batch *batch = t->batch;
    const double decay = peri_min(t->sign * peri_strip_phase(batch, at, 0),
                                  t->sign * peri_strip_phase(batch, at, 1));
    return peri_strip_log_precision(batch) + peri_strip_growth(batch, at) - decay;
}

static peri_window window_of_width(const trial *t, double width)
{
    const double h = t->line->height, folds = peri_strip_log_precision(t->batch);
    peri_window window = {.middle = width * sqrt(2 * folds), .width = width};
    for (slong i = 0; i < t->line->count && window.middle < LAST_END; i++) {
        const double v = ((double)i + 0.5) * t->step;
        const double rise = peri_max(log_envelope(t, v) - log_envelope(t, window.middle), 0);
        const double square =
            h * h + 2 * width * width * (log_excess(t, &t->line->points[i]) + rise);
        if (square > 0)
            window.middle = peri_max(window.middle, v + sqrt(square));
    }
    /* Beyond its middle the window must also overcome the growth of the integrand. */
    window.end = window.middle + width * sqrt(2 * folds);
    for (int pass = 0; pass < 2 && window.end < LAST_END; pass++) {
        const double rise = log_envelope(t, window.end + t->step) - log_envelope(t, window.middle);
        window.end = window.middle + width * sqrt(2 * (folds + rise));
    }
    return window;
}

peri_window peri_window_plan(const peri_strip *strip, const peri_strip_batch *batch)
{
    const double *omega = batch->omega;
    const double least_omega =
        omega[0] * omega[1] > 0 ? peri_min(fabs(omega[0]), fabs(omega[1])) : 0;
    peri_window best = PERI_NO_WINDOW;
    for (int k = 0; k < PERI_STRIP_LINES && strip->envelope_growth > 0; k++) {
        const peri_strip_line *line = &strip->lines[k];
        const peri_strip_point *apastron = &line->points[line->count - 1];
        const trial t = {.envelope_growth = strip->envelope_growth,
                         .batch = batch,
                         .line = line,
                         .sign = peri_strip_phase(batch, apastron, 0) > 0 ? 1 : -1,
                         .log_turning = log((double)batch->l / (least_omega + DBL_MIN)),
                         .step = PERI_PI / (double)(line->count - 1)};
        if (log_excess(&t, apastron) >= 0)
            continue;
        const double unit = line->height / sqrt(2 * peri_strip_log_precision(batch));
        for (size_t i = 0; i < sizeof WIDTHS / sizeof *WIDTHS; i++) {
            const peri_window window = window_of_width(&t, WIDTHS[i] * unit);
            if (window.end < peri_min(best.end, LAST_END))
                best = window;
        }
    }
    return best;
}

double peri_window_radius(const peri_strip *strip, const peri_window *window)
{
    const peri_strip_line *line = strip->lines;
    const double share = peri_min(window->end / PERI_PI, 1);
    return exp(line->points[(slong)(share * (double)(line->count - 1))].log_r);
}

/* sums[j] adds exp(-(v - middle)^2 / (2 width^2)) over the points halfway between the nodes beyond
 * j, up to a factor. That is as good a window as erfc, and takes two products for each node. */
static void sum_gaussian(arb_ptr sums, slong nodes, double step, const peri_window *window,
                         slong prec)
{
    arb_t curvature, term, ratio;
    arb_init(curvature);
    arb_init(term);
    arb_init(ratio);
    arb_set_d(curvature, -step * step / (window->width * window->width));
    arb_set_d(ratio, window->middle / step - (double)(nodes - 1));
    arb_mul(ratio, ratio, curvature, prec);
    arb_exp(ratio, ratio, prec);
    arb_exp(curvature, curvature, prec);
    arb_one(term);
    arb_one(sums + nodes - 1);
    for (slong j = nodes - 2; j >= 0; j--) {
        arf_mul(arb_midref(term), arb_midref(term), arb_midref(ratio), prec, ARF_RND_DOWN);
        arf_mul(arb_midref(ratio), arb_midref(ratio), arb_midref(curvature), prec, ARF_RND_DOWN);
        arf_add(arb_midref(sums + j), arb_midref(sums + j + 1), arb_midref(term), prec,
                ARF_RND_DOWN);
    }
    arb_inv(ratio, sums, prec);
    for (slong j = 0; j < nodes; j++)
        arf_mul(arb_midref(sums + j), arb_midref(sums + j), arb_midref(ratio), prec, ARF_RND_DOWN);
    arb_clear(curvature);
    arb_clear(term);
    arb_clear(ratio);
}

void peri_window_factors_set(peri_window_factors *factors, peri_arith *ar,
                             const peri_window *window, slong nodes, double bits)
{
    const double step = PERI_PI / (double)(nodes - 1);
    const slong count = FLINT_MIN((slong)(window->end / step) + 2, nodes);
    factors->nodes = count;
    factors->rough = flint_realloc(factors->rough, (size_t)count * sizeof(double));
    peri_lane_vector_reserve(ar, &factors->numbers, (count + PERI_LANES - 1) / PERI_LANES);
    arb_ptr values = _arb_vec_init(count);
    sum_gaussian(values, count, step, window, (slong)bits + 2 * (slong)FLINT_BIT_COUNT(count) + 4);
    for (slong j = 0; j < count; j++) {
        peri_lanes_set_lane(ar, peri_lanes_at(ar, factors->numbers.data, j / PERI_LANES),
                            (int)(j % PERI_LANES), values + j);
        factors->rough[j] = peri_arb_double(values + j);
    }
    _arb_vec_clear(values, count);
}

void peri_window_factors_clear(peri_window_factors *factors, const peri_arith *ar)
{
    flint_free(factors->rough);
    peri_lane_vector_clear(ar, &factors->numbers);
}
