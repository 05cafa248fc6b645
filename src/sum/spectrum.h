/* One spectrum: the modes of one m and k, in batches of n outwards from n = 0 until they are
 * negligible, for many l at once. On a circular inclined orbit, k takes the place of n. */
#ifndef PERI_SUM_SPECTRUM_H
#define PERI_SUM_SPECTRUM_H

#include "sum/ending.h"

typedef enum {
    PERI_WALK_DONE,
    PERI_WALK_SHORT_OF_BITS, /* the source's numbers are too short, or overflowed */
    PERI_WALK_ENDLESS,       /* the modes do not fall, or need too many nodes */
    PERI_WALK_STOPPED
} peri_walk_end;

/* What is kept for each l. */
typedef struct {
    peri_tally tally;
    bool is_wanted;                     /* in the next spectrum */
    double first_bits[PERI_MAX_STAGES]; /* for its first batch */
    /* Of the last spectrum, which foretells the next. */
    double log2_largest;                /* of its modes, in units of the tolerance */
    slong needed[PERI_DIRECTIONS];      /* the n at which it could have ended */
    double ample_bits[PERI_MAX_STAGES]; /* for any of its batches; 0 if there was none */

    double most_bits[PERI_MAX_STAGES]; /* to try in this one */
    double log2_recent;                /* the largest mode of the last batch */
    double log2_allowed_error;         /* of each stage of one mode */
    struct {
        double bits[PERI_MAX_STAGES];
        double small_modes; /* in a row, so far */
    } ends[PERI_DIRECTIONS];
} peri_degree;

typedef struct {
    peri_worker *worker;
    peri_totals *totals;
    peri_degree *degrees; /* by l */
    slong lmin, lmax;
    double wanted_bits; /* if short of bits: what would do, or INFINITY on overflow */
} peri_walk;

/* Adds the spectrum that starts from the batch first to the tally of each wanted l. */
peri_walk_end peri_spectrum_sum(peri_walk *walk, const peri_harmonics *first);

#endif
