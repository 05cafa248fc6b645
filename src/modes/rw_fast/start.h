/* The expansions that fix a solution by its boundary condition, at one radius for each lane. */
#ifndef PERI_RW_FAST_START_H
#define PERI_RW_FAST_START_H

#include "modes/rw_fast/multipole.h"

/* What all l share at one radius. Start from {0}, with numbers reserved by the ladder. */
enum {
    PERI_START_NUMBERS = 12
};
typedef struct {
    const peri_frequencies *omega;
    const double *roots; /* of r - 2 */
    double bits;         /* of the table */
    peri_lane_vector numbers, table;
    slong rows;
} peri_start;

static inline peri_lanes *peri_start_at(const peri_start *start, const peri_arith *ar, int index)
{
    return peri_lanes_at(ar, start->numbers.data, index);
}

/* In each, bits has the accuracy that each lane needs, and may be negative. */
typedef struct {
    /* A forecast of the products that solve takes, which may stop at a value above enough. */
    double (*cost)(const peri_frequencies *omega, const double *roots, int lanes, slong l,
                   const double *bits, double enough);
    /* Called once omega, roots and bits are set. */
    void (*prepare)(peri_start *start, peri_arith *ar);
    /* Sets phi, slope and noise. */
    void (*solve)(peri_edge *edge, peri_start *start, peri_arith *ar, slong l, const double *bits);
    bool has_norm; /* solve sets the norm too */
} peri_expansion;

extern const peri_expansion peri_horizon_expansion, peri_infinity_expansion,
    peri_far_zone_expansion;

#endif
