/* What all threads of a sum share: the orbit, and its grids. */
#ifndef PERI_TEUKOLSKY_FAST_SOURCE_H
#define PERI_TEUKOLSKY_FAST_SOURCE_H

#include "modes/solver/solver.h"
#include "modes/teukolsky_fast/grid.h"
#include "modes/teukolsky_fast/strip.h"

#include <math.h>
#include <pthread.h>

typedef enum {
    PERI_KERR_A,
    PERI_KERR_D,
    PERI_KERR_R_PLUS,
    PERI_KERR_ENERGY,
    PERI_KERR_U_0,
    PERI_KERR_INVERSE_PI,
    PERI_KERR_INVERSE_SIGMA,
    PERI_KERR_AMPLITUDE_SCALE, /* pi/(U_0 [Sigma]) */
    PERI_KERR_NUMBERS
} peri_kerr_number;

enum {
    PERI_KERR_GRID_SIZES = 48,
    PERI_KERR_RATE_SAMPLES = 17
};

typedef struct {
    peri_kerr_cycle cycle; /* made when the first grid is */
    peri_strip strip;
    bool is_still;
    peri_kerr_grid grids[PERI_KERR_GRID_SIZES];
} peri_kerr_sampling;

typedef struct {
    const peri_sum_plan *plan;
    peri_arith ar;
    peri_kerr_geodesic geodesic;
    peri_kerr_sampling motions[PERI_MOTIONS];
    peri_lane_vector numbers;
    peri_turns turns;
    pthread_mutex_t lock;

    double a, d, r_plus, x;
    double frequencies[PERI_INDICES];
    double edges[PERI_BOUNDARIES]; /* short numbers s = r - r_plus, between which the orbit lies */
    double largest_M;              /* see grid.h */
    peri_kerr_rates rates[PERI_KERR_RATE_SAMPLES]; /* from r_min to r_max */
} peri_kerr_source;

peri_kerr_source *peri_kerr_source_new(const peri_sum_plan *plan, peri_arithmetic arithmetic,
                                       slong max_bits);
void peri_kerr_source_free(peri_kerr_source *source);

static inline peri_lanes *peri_kerr_source_number(const peri_kerr_source *source,
                                                  peri_kerr_number number)
{
    return peri_lanes_at(&source->ar, source->numbers.data, number);
}

/* The nodes of a whole grid that a batch needs, with the window. */
double peri_kerr_source_nodes(const peri_kerr_source *source, peri_motion_kind kind,
                              const peri_strip_batch *batch, const peri_window *window);

/* A grid with at least these nodes, or NULL if they are too many. Any thread may ask. */
const peri_kerr_grid *peri_kerr_source_grid(peri_kerr_source *source, peri_motion_kind kind,
                                            double nodes);

/* x rounded down to a number so short that its products with others like it are exact. */
static inline double peri_short_number(double x)
{
    int exponent = 0;
    const double mantissa = frexp(x, &exponent);
    return ldexp(floor(mantissa * 0x1p16), exponent - 16);
}

#endif
