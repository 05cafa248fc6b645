/* Sets up the covariance of a fit, and scales it to the data. */
#include "fit/problem.h"

#include "core/error.h"
#include "core/number.h"
#include "core/numeric.h"
#include "core/options.h"
#include "fit/notation.h"

#include <math.h>

enum {
    MAX_POINTS = 2000,
    MAX_DIGITS = 1000,
    GUARD_BITS = 160,
    MAX_ROUNDS = 20
};

static const double MAX_ERROR_SCALE = 10, MAX_SIZE_SCALE = 1e3;

/* The coefficients are to be this fraction of their expected sizes, in the mean square. */
static const double TYPICAL_SIZE = 0.5;

/* The covariance spans the square of the ratio of the largest term to the smallest error. */
peri_status peri_problem_precision(slong *prec, const peri_point *const *points, slong count,
                                   peri_error *error)
{
    if (count > MAX_POINTS)
        return peri_fail(error, PERI_ERR_LIMIT, "a fit takes at most %d points, not %ld",
                         MAX_POINTS, count);
    double bits = 0;
    mag_t ratio;
    mag_init(ratio);
    for (slong i = 0; i < count; i++) {
        mag_mul_2exp_si(ratio, arb_radref(points[i]->U_gsf), peri_fmpq_log2(points[i]->orbit.p));
        bits = fmax(bits, -mag_get_d_log2_approx(ratio));
    }
    mag_clear(ratio);
    if (bits > (MAX_DIGITS + 2) * log2(10))
        return peri_fail(error, PERI_ERR_LIMIT, "a fit takes values of at most %d digits",
                         MAX_DIGITS);
    *prec = 2 * (slong)bits + GUARD_BITS;
    return PERI_OK;
}

static void load_points(peri_problem *problem, const peri_known *known)
{
    const slong prec = problem->prec;
    arb_t fixed;
    arb_init(fixed);
    for (slong i = 0; i < problem->count; i++) {
        const peri_point *point = problem->points[i];
        arb_set_fmpq(problem->p + i, point->orbit.p, prec);
        arb_set_fmpq(problem->e + i, point->orbit.e, prec);
        if (problem->model.first > 0)
            peri_known_value(fixed, known, problem->model.first - 1, problem->p + i, problem->e + i,
                             prec);
        arb_sub(problem->y + i, point->U_gsf, fixed, prec);
        /* What is left out of the fixed orders counts as an error of the point. */
        arb_get_rad_arb(problem->sigma + i,
                        problem->model.first > PERI_KNOWN_4PN ? problem->y + i : point->U_gsf);
        mag_zero(arb_radref(problem->y + i));
    }
    arb_clear(fixed);
}

/* The powers of e all have one expected size, so they sum to 1/(1 - e_i^2 e_j^2). */
static void weight_of_eccentricities(arb_t value, const peri_problem *problem, slong i, slong j)
{
    arb_mul(value, problem->e + i, problem->e + j, problem->prec);
    arb_sqr(value, value, problem->prec);
    arb_sub_ui(value, value, 1, problem->prec);
    arb_neg(value, value);
}

static void fill_signal(peri_problem *problem)
{
    const slong prec = problem->prec;
    arb_ptr logs = _arb_vec_init(problem->count), in_p = _arb_vec_init(problem->count);
    for (slong i = 0; i < problem->count; i++) {
        const bool repeats =
            i > 0 && fmpq_equal(problem->points[i]->orbit.p, problem->points[i - 1]->orbit.p);
        arb_log(logs + i, problem->p + i, prec);
        for (slong j = 0; j <= i; j++) {
            if (j > 0 && fmpq_equal(problem->points[j]->orbit.p, problem->points[j - 1]->orbit.p))
                arb_set(in_p + j, in_p + j - 1);
            else if (!repeats)
                peri_model_covariance(in_p + j, &problem->model, problem->p + i, logs + i,
                                      problem->p + j, logs + j, prec);
            arb_ptr entry = peri_symmetric_entry(&problem->signal, i, j);
            weight_of_eccentricities(entry, problem, i, j);
            arb_div(entry, in_p + j, entry, prec);
        }
    }
    _arb_vec_clear(logs, problem->count);
    _arb_vec_clear(in_p, problem->count);
}

static void scaled_signal(arb_t value, const peri_problem *problem, slong i, slong j)
{
    arb_set_d(value, problem->size_scale);
    arb_sqr(value, value, problem->prec);
    arb_mul(value, value, peri_symmetric_entry(&problem->signal, i, j), problem->prec);
}

void peri_problem_covariance(arb_t value, const peri_problem *problem, slong i, slong j)
{
    scaled_signal(value, problem, i, j);
    if (i != j)
        return;
    arb_t noise;
    arb_init(noise);
    arb_set_d(noise, problem->error_scale);
    arb_mul(noise, noise, problem->sigma + i, problem->prec);
    arb_addmul(value, noise, noise, problem->prec);
    arb_clear(noise);
}

void peri_problem_covariance_in_p(arb_t value, const peri_problem *problem, slong i, slong j)
{
    arb_t weight;
    arb_init(weight);
    weight_of_eccentricities(weight, problem, i, j);
    scaled_signal(value, problem, i, j);
    arb_mul(value, value, weight, problem->prec);
    arb_clear(weight);
}

/* How well the data agree with the two scales. */
typedef struct {
    double residuals;    /* the sum of squares, in units of the errors */
    double freedom;      /* its expected value */
    double coefficients; /* the sum of squares, in units of the expected sizes */
    slong worst;         /* the point that the others predict least well */
} agreement;

/* Kept finite, so that a ratio of two is a number. */
static double to_double(const arb_t x)
{
    return fmin(fabs(peri_arb_to_double(x)), 1e100);
}

static peri_status factor_covariance(peri_problem *problem, const peri_options *options,
                                     peri_error *error)
{
    peri_status status = PERI_OK;
    for (slong i = 0; i < problem->count && status == PERI_OK; i++) {
        for (slong j = 0; j <= i; j++)
            peri_problem_covariance(peri_symmetric_entry(&problem->factor, i, j), problem, i, j);
        peri_symmetric_factor_row(&problem->factor, i, problem->prec);
        const double done = pow((double)i / (double)problem->count, 3) / 2;
        status = peri_report_progress(options, "fitting", done, -1, error);
    }
    return status;
}

/* With K the covariance and x = K^-1 y, point i has the residual sigma_i^2 x_i, and is predicted by
 * the others to within x_i / sqrt(K^-1_ii) of their standard deviations. */
static peri_status measure_agreement(agreement *found, const peri_problem *problem,
                                     const peri_options *options, peri_error *error)
{
    const slong count = problem->count, prec = problem->prec;
    const double noise = problem->error_scale * problem->error_scale;
    arb_ptr x = _arb_vec_init(count);
    arb_t diagonal, work, worst;
    arb_init(diagonal);
    arb_init(work);
    arb_init(worst);
    peri_symmetric_solve(x, &problem->factor, problem->y, prec);
    peri_symmetric_form(work, &problem->signal, x, prec);
    *found = (agreement){.coefficients = to_double(work) * pow(problem->size_scale, 2)};

    peri_status status = PERI_OK;
    for (slong i = 0; i < count && status == PERI_OK; i++) {
        peri_symmetric_inverse_diagonal(diagonal, &problem->factor, i, prec);
        arb_mul(work, x + i, problem->sigma + i, prec);
        found->residuals += noise * pow(to_double(work), 2);
        arb_mul(work, diagonal, problem->sigma + i, prec);
        arb_mul(work, work, problem->sigma + i, prec);
        found->freedom += noise * to_double(work);
        arb_sqr(work, x + i, prec);
        arb_div(work, work, diagonal, prec);
        if (arb_gt(work, worst)) {
            arb_swap(work, worst);
            found->worst = i;
        }
        const double done = 1 - pow(1 - (double)i / (double)count, 3) / 2;
        status = peri_report_progress(options, "fitting", done, -1, error);
    }
    _arb_vec_clear(x, count);
    arb_clear(diagonal);
    arb_clear(work);
    arb_clear(worst);
    return status;
}

/* Multiplies *scale by factor, within 1..most; false if that would hardly change it. */
static bool rescale(double *scale, double factor, double most)
{
    const double wanted = fmax(1, fmin(*scale * factor, most));
    const bool differs = wanted > 1.05 * *scale || wanted < 0.8 * *scale;
    if (differs)
        *scale = wanted;
    return differs;
}

static peri_status fail_to_describe(const peri_point *worst, peri_error *error)
{
    char line[40] = "";
    if (worst->line)
        snprintf(line, sizeof line, " (line %ld)", worst->line);
    return peri_fail(error, PERI_ERR_CHECK,
                     "the PN series cannot describe these data within their errors; the worst "
                     "point is p = %s, e = %s%s. Check it and its error, and that the table holds "
                     "U_gsf; or change known, logs-from or halves-from",
                     peri_number_quote(worst->orbit.p).text, peri_number_quote(worst->orbit.e).text,
                     line);
}

/* The two scales follow the fixed-point iteration of MacKay, Neural Comput. 4, 415 (1992). */
static peri_status calibrate(peri_problem *problem, const peri_options *options, peri_error *error)
{
    agreement found = {0};
    bool changed = true;
    for (int round = 0; changed && round < MAX_ROUNDS; round++) {
        peri_status status = factor_covariance(problem, options, error);
        if (status == PERI_OK)
            status = measure_agreement(&found, problem, options, error);
        if (status != PERI_OK)
            return status;
        const double fitted = fmax((double)problem->count - found.freedom, 1);
        changed = rescale(&problem->error_scale, sqrt(found.residuals / fmax(found.freedom, 1)),
                          MAX_ERROR_SCALE);
        changed |= rescale(&problem->size_scale, sqrt(found.coefficients / fitted) / TYPICAL_SIZE,
                           MAX_SIZE_SCALE);
    }
    if (changed || problem->error_scale > 0.9 * MAX_ERROR_SCALE ||
        problem->size_scale > 0.9 * MAX_SIZE_SCALE)
        return fail_to_describe(problem->points[found.worst], error);
    return PERI_OK;
}

peri_status peri_problem_init(peri_problem *problem, const peri_point *const *points, slong count,
                              peri_model model, const peri_known *known,
                              const peri_options *options, peri_error *error)
{
    *problem = (peri_problem){.model = model, .points = points, .size_scale = 1, .error_scale = 1};
    const peri_status status = peri_problem_precision(&problem->prec, points, count, error);
    if (status != PERI_OK)
        return status;
    problem->count = count;
    problem->p = _arb_vec_init(count);
    problem->e = _arb_vec_init(count);
    problem->y = _arb_vec_init(count);
    problem->sigma = _arb_vec_init(count);
    peri_symmetric_init(&problem->signal, count);
    peri_symmetric_init(&problem->factor, count);
    load_points(problem, known);
    fill_signal(problem);
    return calibrate(problem, options, error);
}

void peri_problem_clear(peri_problem *problem)
{
    _arb_vec_clear(problem->p, problem->count);
    _arb_vec_clear(problem->e, problem->count);
    _arb_vec_clear(problem->y, problem->count);
    _arb_vec_clear(problem->sigma, problem->count);
    peri_symmetric_clear(&problem->signal);
    peri_symmetric_clear(&problem->factor);
}
