/* The running sums of one l in one part, and their errors. Each mode counts twice, since its
 * partner (-m, -k, -n) adds the same. */
#ifndef PERI_SUM_TALLY_H
#define PERI_SUM_TALLY_H

#include "sum/totals.h"
#include "sum/worker.h"

enum {
    PERI_LOG2_MODE_AND_PARTNER = 1,
    PERI_HISTORY = 4 * PERI_LANES /* the terms that are kept for doubling a stride */
};

/* A list judges each J by itself, and by its Edot. */
enum {
    PERI_VIEWS = 2
};

typedef struct {
    slong l;
    double log2_tolerances[PERI_MAX_TOTALS]; /* of one spectrum in n */
    peri_lane_vector sums;
    bool keeps_history;
    peri_lane_vector history, corrections;
    double errors[PERI_MAX_PRODUCTS]; /* in units of the tolerance */
    slong modes;
    double log2_largest[PERI_MAX_PRODUCTS][PERI_VIEWS]; /* only of a list */
} peri_tally;

/* The products of a solved l, measured in units of the tolerance. */
typedef struct {
    const peri_product *products;
    double log2_gains[PERI_MAX_PRODUCTS][PERI_LANES]; /* from a product to those units */
    double errors[PERI_MAX_PRODUCTS];                 /* of all lanes together */
    double log2_stage_errors[PERI_MAX_STAGES][PERI_LANES];
    /* From a product to units of what may be left out. Only in a list does it differ from the gain.
     */
    double log2_importance[PERI_MAX_PRODUCTS][PERI_LANES];
    double log2_largest[PERI_MAX_PRODUCTS][PERI_VIEWS]; /* of a list, with these modes */
    bool is_excited[PERI_LANES]; /* of a list: in its range, and not zero by symmetry */
} peri_measured;

/* The part's tolerance is shared among this many spectra. */
void peri_tally_init(peri_tally *tally, const peri_worker *worker, slong l, double spectra);
void peri_tally_clear(peri_tally *tally, const peri_worker *worker);

void peri_tally_measure(peri_measured *modes, const peri_tally *tally, peri_worker *worker);

/* The last PERI_HISTORY terms of a total, the newest in the last lane. */
static inline peri_lanes *peri_tally_history(const peri_tally *tally, const peri_arith *ar,
                                             int total)
{
    return peri_lanes_at(ar, tally->history.data, (slong)total * (PERI_HISTORY / PERI_LANES));
}

/* Adds the modes, each as often as their stride, and appends them to totals if the plan asks for
 * details. */
void peri_tally_add(peri_tally *tally, peri_totals *totals, peri_worker *worker,
                    const peri_measured *modes);

/* Adds this share of the tolerance to every error. */
void peri_tally_charge(peri_tally *tally, double share);

/* Stores the sums with their errors. */
void peri_tally_finish(peri_totals *totals, const peri_tally *tally, peri_worker *worker);

#endif
