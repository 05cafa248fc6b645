/* Where a spectrum ends. Sizes are in units of the tolerance of one spectrum. */
#ifndef PERI_SUM_ENDING_H
#define PERI_SUM_ENDING_H

#include "sum/tally.h"

typedef enum {
    PERI_UP,
    PERI_DOWN,
    PERI_DIRECTIONS
} peri_direction;

/* Whether the lanes of a batch run against the direction. */
static inline bool peri_is_backwards(const peri_harmonics *harmonics, peri_direction direction)
{
    return (direction == PERI_UP) != (harmonics->n_step + harmonics->k_step > 0);
}

typedef struct {
    double log2_small; /* a mode below this is small */
    double run;        /* so many small modes in a row end a spectrum */
} peri_ending;

peri_ending peri_ending_of(const peri_sum_source *source);

/* About how far the largest mode of l lies above what may be left out. */
double peri_bits_of_depth(const peri_sum_plan *plan, slong l);

/* The least and the greatest k that count in any case; a sum goes on from there until the modes are
 * small. */
void peri_counted_band(slong k[2], const peri_sum_source *source, slong l, slong m);

/* The length of the run of small modes after those of l, which was run before them. */
double peri_ending_count(const peri_ending *ending, double run, const peri_worker *worker,
                         const peri_measured *modes, slong l, peri_direction direction);

#endif
