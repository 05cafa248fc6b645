/* Leaving out apastron. At a high frequency the slow, far part of an orbit adds nothing to an
 * amplitude but oscillation, and takes nearly all nodes and panels. */
#ifndef PERI_QUADRATURE_WINDOW_H
#define PERI_QUADRATURE_WINDOW_H

#include "modes/quadrature/strip.h"

bool peri_plan_has_windows(const peri_sum_plan *plan);

/* Only costs time. With fewer bits the errors of neighbouring windows differ too much to be
 * predicted, and many batches are solved twice. */
static const double PERI_LEAST_WINDOWED_BITS = 46;

/* The window that ends first, among those that change the amplitudes of a batch by less than
 * 2^-bits of the integrand that remains; or PERI_NO_WINDOW. */
peri_window peri_window_plan(const peri_strip *strip, const peri_strip_batch *batch);

/* Roughly the radius at which a window ends. */
double peri_window_radius(const peri_strip *strip, const peri_window *window);

/* A window at the nodes of a grid, up to its end. Start from {0}. */
typedef struct {
    slong nodes;
    double *rough;
    peri_lane_vector numbers; /* 16 nodes to a number */
} peri_window_factors;

/* The grid has so many nodes, from v = 0 to pi. */
void peri_window_factors_set(peri_window_factors *factors, peri_arith *ar,
                             const peri_window *window, slong nodes, double bits);
void peri_window_factors_clear(peri_window_factors *factors, const peri_arith *ar);

#endif
