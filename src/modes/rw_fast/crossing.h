/* Across the orbit, panel by panel: the transfer matrix and the amplitudes of each multipole. */
#ifndef PERI_RW_FAST_CROSSING_H
#define PERI_RW_FAST_CROSSING_H

#include "modes/quadrature/window.h"
#include "modes/rw_fast/moments.h"

/* Work space; start from {0}. */
typedef struct {
    peri_moments moments;
    peri_window_factors factors;
    peri_grid windowed; /* the nodes up to the end of a window; it borrows from the whole grid */
    double *weights;    /* of that */
    double last_root;   /* of r - 2, at the outer edge of what was crossed */
} peri_crossing;

void peri_crossing_clear(peri_crossing *work, const peri_arith *ar);

/* The multipoles are those of the request. Returns false if interrupted, or if the quadrature would
 * need more nodes than can be held. */
bool peri_cross_orbit(peri_multipole *const *multipoles, const peri_batch_request *request,
                      peri_arith *ar, peri_source *source, peri_panel *panel, peri_crossing *work);

#endif
