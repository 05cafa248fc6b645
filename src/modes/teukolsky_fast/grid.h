/* The nodes of the averages over half a cycle: the trapezoidal rule in the radial motion, and
 * midpoints, which never meet a pole, in the polar one. A node's fields lie across the lanes. */
#ifndef PERI_TEUKOLSKY_FAST_GRID_H
#define PERI_TEUKOLSKY_FAST_GRID_H

#include "math/multiword/functions.h"
#include "orbit/kerr/cycle.h"

/* Both kinds of node start with their PERI_PHASES. A weight holds the node's share of the average.
 * The way back has the opposite phase and speed, so a weight comes as a pair of fields, for the
 * cosine and the sine of the phase. */

/* The radial weights are N^2, N, 1 and 1/Delta, with N = (P + dr/ds)/Delta. */
typedef enum {
    PERI_BY_N2,
    PERI_BY_N,
    PERI_BY_ONE,
    PERI_BY_INVERSE_DELTA,
    PERI_RADIAL_WEIGHTS
} peri_radial_weight;

enum {
    PERI_FIELD_TORTOISE = PERI_PHASES, /* two: Psi = omega first - m second */
    PERI_FIELD_RADIAL_WEIGHTS = PERI_FIELD_TORTOISE + 2,
    PERI_RADIAL_FIELDS = PERI_FIELD_RADIAL_WEIGHTS + 2 * PERI_RADIAL_WEIGHTS
};

/* The polar weights are 1, M/i, M^2, sigma, sigma M/i and sigma^2, and then a z times each, with
 * M = i (L/sin(theta) - a E sin(theta)) - dtheta/ds and sigma = a sin(theta). */
enum {
    PERI_PLAIN_WEIGHTS = 6,
    PERI_POLAR_WEIGHTS = 2 * PERI_PLAIN_WEIGHTS,
    PERI_FIELD_Z = PERI_PHASES,
    PERI_FIELD_SINE,
    PERI_FIELD_COSECANT,
    PERI_FIELD_COTANGENT,
    PERI_FIELD_POLAR_WEIGHTS,
    PERI_POLAR_FIELDS = PERI_FIELD_POLAR_WEIGHTS + 2 * PERI_POLAR_WEIGHTS
};

/* Of a radial node, for planning: s = r - r_plus, the share times r + 1, and that times (N + 1)^2.
 */
typedef struct {
    double s, weight, fast_weight;
} peri_rough_node;

typedef struct {
    slong nodes, numbers_per_node;
    peri_lane_vector fields;
    peri_lane_vector heights; /* radial: s, which increases, 16 nodes to a number */
    peri_rough_node *rough;   /* radial */
    const peri_lanes *window; /* NULL, or a further factor of each node's weights */
} peri_kerr_grid;

/* A cycle that is still has one node. */
void peri_kerr_grid_init(peri_kerr_grid *grid, const peri_arith *ar, const peri_kerr_cycle *cycle,
                         slong nodes);
void peri_kerr_grid_clear(peri_kerr_grid *grid, const peri_arith *ar);

/* out is the sum over i < count of the node's field first + i times factors[i]. */
static inline peri_lanes *peri_node_sum(peri_lanes *out, const peri_arith *ar,
                                        const peri_kerr_grid *grid, slong node, slong first,
                                        const peri_lanes *factors, slong count)
{
    const peri_lanes *fields = peri_lanes_at(ar, grid->fields.data, node * grid->numbers_per_node);
    ar->kernels.weighted_sum(ar, out, fields, first, factors, count);
    return out;
}

#endif
