/* The bits of each stage of each l follow the errors that the solver reports. A poor choice only
 * costs time: the errors that are charged are the reported ones. */
#ifndef PERI_SUM_PRECISION_H
#define PERI_SUM_PRECISION_H

#include "sum/tally.h"

/* The bits aim at the allowed error, but modes that miss it by this much are kept. */
static const double PERI_TOLERATED_BITS = 2;

/* The bits for the first batch of l. */
void peri_first_bits(double *bits, const peri_sum_source *source, slong l, slong m);

/* Returns whether any stage of the modes erred by more than is allowed, and now has more bits. If
 * the numbers cannot hold those, *wanted_bits rises to what would do, or to INFINITY on overflow.
 */
bool peri_raise_bits(double *bits, double *wanted_bits, const peri_worker *worker,
                     const peri_measured *modes, double log2_allowed_error);

/* The bits for the batch that follows the last lane of the modes, or precedes their first. */
void peri_next_bits(double *next, const double *bits, const peri_worker *worker,
                    const peri_measured *modes, double log2_allowed_error, bool backwards);

/* The bits with which the modes could safely have been solved. */
void peri_ample_bits(double *ample, const double *bits, const peri_worker *worker,
                     const peri_measured *modes, double log2_allowed_error);

#endif
