#include "modes/quadrature/strip.h"

#include "core/numeric.h"

#include <complex.h>

/* What the weights of a source add to l, in the growth of the integrand. It enters the errors. */
static const double WEIGHT_GROWTH = 5;

/* Fractions of the strip. Large n is served by low lines, and many digits by high ones. */
static const double HEIGHTS[PERI_STRIP_LINES] = {0.03, 0.06, 0.1, 0.16, 0.24,
                                                 0.34, 0.46, 0.6, 0.75, 0.88};

/* Keeps the exponentials in range for tiny e. */
static const double MAX_STRIP = 24;

/* A singularity makes a peak on a line that is as wide as their distance, and near the separatrix
 * that is small. */
static const double POINTS_PER_CLEARANCE = 4, LEAST_POINTS = 17, WINDOW_POINTS = 97;

/* The series of the phases are summed until their terms add less than e^-this. A window meets such
 * large n that it needs more. */
static const double SERIES_FOLDS = 8, WINDOW_SERIES_FOLDS = 22;

double peri_static_growth(double complex s, double real_s, double d)
{
    return 2 * fabs(log(cabs(csqrt(s) + csqrt(s + d)) / (sqrt(real_s) + sqrt(real_s + d))));
}

static void add_harmonic(peri_strip_line *line, const peri_strip_motion *motion, slong j)
{
    const double rise = sinh((double)j * line->height);
    const double complex turn = cexp(I * PERI_PI * (double)j / (double)(line->count - 1));
    double factors[PERI_INDICES] = {0};
    double complex phase = rise;
    motion->get_factors(factors, motion->data, j);
    for (slong i = 0; i < line->count; i++, phase *= turn)
        for (int index = 0; index < PERI_INDICES; index++)
            line->points[i].phases[index] += factors[index] * creal(phase);
}

static void fill_line(peri_strip_line *line, const peri_strip_motion *motion, double height)
{
    const bool serves_windows = motion->envelope_growth > 0;
    const double clearance = motion->width - height;
    line->height = height;
    line->count = (slong)peri_max(POINTS_PER_CLEARANCE * PERI_PI / clearance + 2,
                                  serves_windows ? WINDOW_POINTS : LEAST_POINTS);
    line->points = flint_calloc((size_t)line->count, sizeof(peri_strip_point));
    for (slong i = 0; i < line->count; i++)
        motion->set_point(&line->points[i], motion->data,
                          PERI_PI * (double)i / (double)(line->count - 1) + height * I);
    /* The very last terms are rounding noise. */
    const double folds = serves_windows ? WINDOW_SERIES_FOLDS : SERIES_FOLDS;
    const slong terms = FLINT_MIN(motion->terms - 1, (slong)(folds / clearance) + 1);
    for (slong j = 1; j <= terms; j++)
        add_harmonic(line, motion, j);
}

void peri_strip_init(peri_strip *strip, const peri_strip_motion *motion)
{
    strip->envelope_growth = motion->envelope_growth;
    for (int k = 0; k < PERI_STRIP_LINES; k++)
        fill_line(&strip->lines[k], motion, HEIGHTS[k] * fmin(motion->width, MAX_STRIP));
}

void peri_strip_clear(peri_strip *strip)
{
    for (int k = 0; k < PERI_STRIP_LINES; k++)
        flint_free(strip->lines[k].points);
}

peri_strip_batch peri_strip_batch_of(const peri_harmonics *harmonics, double first_omega,
                                     double last_omega, slong l, double bits)
{
    peri_strip_batch batch = {.l = l, .omega = {first_omega, last_omega}, .bits = bits};
    for (int end = 0; end < 2; end++) {
        const int lane = end * (PERI_LANES - 1);
        batch.indices[end][PERI_INDEX_M] = (double)peri_lane_m(harmonics, lane);
        batch.indices[end][PERI_INDEX_K] = (double)peri_lane_k(harmonics, lane);
        batch.indices[end][PERI_INDEX_N] = (double)peri_lane_n(harmonics, lane);
    }
    return batch;
}

double peri_strip_log_precision(const peri_strip_batch *batch)
{
    return (batch->bits + 2) * PERI_LN2;
}

double peri_strip_growth(const peri_strip_batch *batch, const peri_strip_point *at)
{
    double of_waves = 0;
    for (int end = 0; end < 2; end++) {
        const double omega = batch->omega[end], m = batch->indices[end][PERI_INDEX_M];
        of_waves = peri_max(of_waves, fabs(omega * at->tortoise[0] - m * at->tortoise[1]) +
                                          fabs(omega) * at->growth_in_omega);
    }
    return ((double)batch->l + WEIGHT_GROWTH) * at->growth_in_l + of_waves;
}

/* The logarithm of the window's size within step/2 of v + i height. */
static double window_growth(const peri_window *window, double v, double height, double step)
{
    if (isinf(window->end))
        return 0;
    const double distance = peri_max(fabs(v - window->middle) - step / 2, 0);
    const double growth =
        (height * height - distance * distance) / (2 * window->width * window->width);
    return v < window->middle ? peri_max(growth, 0) : growth;
}

/* With 2N points on a period, the error is exp(-2 N height) times the integrand on any line. At the
 * end of a window the path comes down to the real axis, and so every lower line counts there. */
double peri_strip_intervals(const peri_strip *strip, const peri_strip_batch *batch,
                            const peri_window *window)
{
    const double folds = peri_strip_log_precision(batch);
    double fewest = INFINITY, for_descent = 0;
    for (const peri_strip_line *line = strip->lines; line < strip->lines + PERI_STRIP_LINES;
         line++) {
        const double step = PERI_PI / (double)(line->count - 1);
        double growth = 0, at_end = -INFINITY;
        for (slong i = 0; i < line->count && (double)(i - 1) * step <= window->end; i++) {
            const peri_strip_point *at = &line->points[i];
            const double v = (double)i * step;
            const double phase = peri_max(fabs(peri_strip_phase(batch, at, 0)),
                                          fabs(peri_strip_phase(batch, at, 1)));
            const double here =
                phase + peri_strip_growth(batch, at) + window_growth(window, v, line->height, step);
            growth = here > growth ? here : growth;
            at_end = v <= window->end ? here : at_end;
        }
        fewest = fmin(fewest, fmax(for_descent, (growth + folds) / (2 * line->height)));
        if (isfinite(window->end))
            for_descent = fmax(for_descent, (at_end + folds) / (2 * line->height));
    }
    return fewest;
}
