#include "modes/teukolsky_fast/strip.h"

#include "core/numeric.h"
#include "modes/teukolsky_fast/margins.h"

#include <complex.h>

/* The lines close in on both edges of the strip: low ones serve large n, and high ones many digits.
 * Its width is capped, to keep the exponentials in range. */
static const double LOWEST = 0.03, HIGHEST = 0.88, WIDEST = 24;

/* A singularity makes a peak on a line that is about as wide as their distance. */
static const double POINTS_PER_CLEARANCE = 4, LEAST_POINTS = 13;

/* Terms of a series that add less than exp(-this) are left out. */
static const double SERIES_FOLDS = 8;

static double complex height_at(const peri_kerr_cycle *cycle, double complex v)
{
    const double complex z =
        peri_arb_double(cycle->map.zeta) * peri_landen_ascend_complex(-ccos(v), &cycle->landen);
    return peri_arb_double(cycle->map.centre) * (1 + z) / (1 - z);
}

/* A static solution of large l is exp(l times the integral of dr/sqrt(Delta)). */
static void set_radial_growth(peri_kerr_strip_point *point, const peri_kerr_cycle *cycle,
                              double complex v)
{
    const peri_kerr_constants *c = &cycle->geodesic->constants;
    const double d = peri_arb_double(c->d), real = creal(height_at(cycle, creal(v)));
    const double complex s = height_at(cycle, v);
    const double outer = carg(s), inner = carg(s + d);
    point->tortoise[0] = cimag(s) + 2 * (outer - inner) / d + outer + inner;
    point->tortoise[1] = peri_arb_double(c->a) * (outer - inner) / d;
    point->growth_in_l =
        2 * fabs(log(cabs(csqrt(s) + csqrt(s + d)) / (sqrt(real) + sqrt(real + d))));
    point->growth_in_c = point->growth_in_l;
}

/* Together with exp(-i m atan2(sin psi, x cos psi)), a spherical harmonic is a trigonometric
 * polynomial of degree l in psi. A spheroidal one grows by a further exp(c z). */
static void set_polar_growth(peri_kerr_strip_point *point, const peri_kerr_cycle *cycle,
                             double complex v)
{
    point->phases[PERI_PHASE_PHI] = -cimag(v);
    point->growth_in_l = cimag(v);
    point->growth_in_c = sqrt(peri_arb_double(cycle->geodesic->constants.z_max2)) * sinh(cimag(v));
}

static void add_series(peri_kerr_line *line, const peri_kerr_cycle *cycle, slong terms)
{
    for (slong j = 1; j <= terms; j++) {
        double rises[PERI_PHASES];
        for (int phase = 0; phase < PERI_PHASES; phase++)
            rises[phase] =
                sinh((double)j * line->height) * peri_arb_double(cycle->series[phase] + j - 1);
        for (slong i = 0; i < line->count; i++) {
            const double cosine = cos(PERI_PI * (double)(i * j) / (double)(line->count - 1));
            for (int phase = 0; phase < PERI_PHASES; phase++)
                line->points[i].phases[phase] += rises[phase] * cosine;
        }
    }
}

static void fill_line(peri_kerr_line *line, const peri_kerr_cycle *cycle, double height)
{
    const double clearance = cycle->strip - height;
    line->height = height;
    line->count = (slong)peri_max(POINTS_PER_CLEARANCE * PERI_PI / clearance + 2, LEAST_POINTS);
    line->points = flint_calloc((size_t)line->count, sizeof *line->points);
    for (slong i = 0; i < line->count; i++) {
        const double complex v = PERI_PI * (double)i / (double)(line->count - 1) + height * I;
        line->points[i].phases[PERI_PHASE_MINO] = height;
        if (cycle->kind == PERI_RADIAL)
            set_radial_growth(&line->points[i], cycle, v);
        else
            set_polar_growth(&line->points[i], cycle, v);
    }
    add_series(line, cycle, FLINT_MIN(cycle->terms, (slong)(SERIES_FOLDS / clearance) + 2));
}

void peri_kerr_strip_init(peri_kerr_strip *strip, const peri_kerr_cycle *cycle)
{
    for (int i = 0; i < PERI_KERR_LINES; i++) {
        const double place = (double)i / (PERI_KERR_LINES - 1);
        const double fraction = LOWEST + (HIGHEST - LOWEST) * place * sqrt(place);
        fill_line(&strip->lines[i], cycle, fraction * fmin(cycle->strip, WIDEST));
    }
}

void peri_kerr_strip_clear(peri_kerr_strip *strip)
{
    for (int i = 0; i < PERI_KERR_LINES; i++)
        flint_free(strip->lines[i].points);
}

static double growth_at(const peri_kerr_strip_point *at, const peri_rough_mode *mode)
{
    const double phase = mode->omega * at->phases[PERI_PHASE_T] -
                         mode->m * at->phases[PERI_PHASE_PHI] +
                         mode->index * at->phases[PERI_PHASE_MINO];
    return fabs(phase) + fabs(mode->omega * at->tortoise[0] - mode->m * at->tortoise[1]) +
           (mode->l + PERI_KERR_WEIGHT_GROWTH) * at->growth_in_l + fabs(mode->c) * at->growth_in_c;
}

/* With 2 N nodes on a cycle, the error is exp(-2 N height) times the integrand on any line. */
double peri_kerr_strip_intervals(const peri_kerr_strip *strip, const peri_rough_mode *mode,
                                 double bits)
{
    double fewest = INFINITY;
    for (const peri_kerr_line *line = strip->lines; line < strip->lines + PERI_KERR_LINES; line++) {
        double growth = 0;
        for (slong i = 0; i < line->count; i++)
            growth = peri_max(growth, growth_at(&line->points[i], mode));
        fewest = peri_min(fewest, (growth + bits * PERI_LN2) / (2 * line->height));
    }
    return fewest;
}

/* The half of a line around periastron decides. Near the separatrix, v lingers at apastron, and
 * there the lines come close to real times although nothing is singular. */
double peri_kerr_strip_decay(const peri_kerr_strip *radial, double Omega_r)
{
    double fastest = 0;
    for (const peri_kerr_line *line = radial->lines; line < radial->lines + PERI_KERR_LINES;
         line++) {
        double decay = INFINITY;
        for (const peri_kerr_strip_point *at = line->points; at <= line->points + line->count / 2;
             at++)
            decay =
                peri_min(decay, at->phases[PERI_PHASE_MINO] +
                                    Omega_r * (at->phases[PERI_PHASE_T] - fabs(at->tortoise[0])));
        fastest = peri_max(fastest, decay);
    }
    return fastest;
}
