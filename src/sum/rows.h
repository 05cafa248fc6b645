/* The sum over k of an eccentric, inclined orbit. Each k has a row: one spectrum for each l. */
#ifndef PERI_SUM_ROWS_H
#define PERI_SUM_ROWS_H

#include "sum/spectrum.h"

/* The k at which a sum starts: the middle of the band. With m = 0, those below are partners. */
slong peri_central_k(const peri_sum_source *source, slong l, slong m);

/* Adds the rows beyond the central one, which has been summed, in steps of +-1. */
peri_walk_end peri_rows_sum(peri_walk *walk, slong m, slong step);

#endif
