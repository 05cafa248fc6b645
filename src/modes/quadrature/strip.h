/* How the integrand of a mode grows off the real axis of the angle v in which a motion is averaged.
 * From that comes an estimate of the nodes that the trapezoidal rule needs. */
#ifndef PERI_QUADRATURE_STRIP_H
#define PERI_QUADRATURE_STRIP_H

#include "modes/solver/solver.h"

enum {
    PERI_STRIP_LINES = 10
};

typedef struct {
    double phases[PERI_INDICES]; /* Im of the mode's phase, for each unit of m, k and n */
    /* A wave in r has the phase omega times the first of these, less m times the second. */
    double tortoise[2];
    double growth_in_l, growth_in_omega; /* of the logarithm of a homogeneous solution */
    double log_r;                        /* on the real axis below */
} peri_strip_point;

/* What a solver tells of its motion. */
typedef struct {
    const void *data;
    double width; /* all is analytic for |Im v| below this */
    /* Sets a point, with the parts of its phases that are not periodic. It starts as zeros. */
    void (*set_point)(peri_strip_point *point, const void *data, double _Complex v);
    /* The periodic parts are sums of factors times sin(j v), for j up to terms. */
    void (*get_factors)(double *factors, const void *data, slong j);
    slong terms;
    /* The power of r by which the integrand outgrows r^l on the real axis; 0 allows no window. */
    double envelope_growth;
} peri_strip_motion;

typedef struct {
    double height;            /* Im v */
    peri_strip_point *points; /* from Re v = 0 to pi */
    slong count;
} peri_strip_line;

typedef struct {
    peri_strip_line lines[PERI_STRIP_LINES];
    double envelope_growth;
} peri_strip;

void peri_strip_init(peri_strip *strip, const peri_strip_motion *motion);
void peri_strip_clear(peri_strip *strip);

/* The integral of dr/sqrt(s (s + d)) to r = r_plus + s, whose real part is the exponent of a static
 * solution for each unit of a large l. Returns how far that lies from its value at the real s. */
double peri_static_growth(double _Complex s, double real_s, double d);

/* The first and the last lane of a batch, which decide since growth is convex in the lane. Its
 * amplitudes are wanted to 2^-bits of their integrand. */
typedef struct {
    slong l;
    double indices[2][PERI_INDICES], omega[2];
    double bits;
} peri_strip_batch;

peri_strip_batch peri_strip_batch_of(const peri_harmonics *harmonics, double first_omega,
                                     double last_omega, slong l, double bits);

/* Natural logarithms: of 1/precision; of what the integrand gains at a point but for its phase; and
 * of what that phase makes it lose, at one end of the batch. */
double peri_strip_log_precision(const peri_strip_batch *batch);
double peri_strip_growth(const peri_strip_batch *batch, const peri_strip_point *at);

static inline double peri_strip_phase(const peri_strip_batch *batch, const peri_strip_point *at,
                                      int end)
{
    const double *indices = batch->indices[end];
    return indices[PERI_INDEX_M] * at->phases[PERI_INDEX_M] +
           indices[PERI_INDEX_K] * at->phases[PERI_INDEX_K] +
           indices[PERI_INDEX_N] * at->phases[PERI_INDEX_N];
}

/* A factor erfc((v - middle)/(sqrt(2) width))/2 on the integrand, which then stops at end. */
typedef struct {
    double middle, width, end;
} peri_window;
#define PERI_NO_WINDOW ((peri_window){.end = INFINITY})

/* The intervals on half a cycle that the batch needs, with the window. */
double peri_strip_intervals(const peri_strip *strip, const peri_strip_batch *batch,
                            const peri_window *window);

#endif
