/* With sn = sin(theta), the source holds the harmonic S and
 *
 *     S1 = dS/dtheta + (c sn - (m - 2 z)/sn) S
 *     S2 = 2 (c sn + (z - m)/sn) S1 - (lambda + 6 c z) S. */
#include "modes/teukolsky_fast/polar.h"

#include "modes/teukolsky/harmonic.h"
#include "modes/teukolsky_fast/separation.h"

enum {
    S,
    S1,
    S2,
    C_SINE,   /* c sn */
    S2_BY_S1, /* the factor of S1 in S2 */
    SIX_C_Z,
    WEIGHTS,
    NUMBERS_PER_NODE = WEIGHTS + PERI_POLAR_WEIGHTS
};

/* What each plain weight of grid.h multiplies. */
static const int WEIGHTED[PERI_PLAIN_WEIGHTS] = {S2, S1, S, S1, S, S};

void peri_polar_average_clear(peri_polar_average *average, const peri_arith *ar)
{
    for (int i = 0; i < PERI_KERR_GRID_SIZES; i++)
        peri_lane_vector_clear(ar, &average->tables[i].numbers);
    peri_lane_vector_clear(ar, &average->nodes);
}

static peri_lanes *at_node(const peri_polar_average *average, slong node, int number)
{
    return peri_lanes_at(average->spheroidal->wave->ar, average->nodes.data,
                         node * NUMBERS_PER_NODE + number);
}

/* Y_j for S, and for S1 its part without c. There is a row of zeros below the lowest j. */
static peri_lanes *harmonic(const peri_polar_average *average, slong node, slong j, int which)
{
    const peri_spheroidal_lanes *spheroidal = average->spheroidal;
    const slong rows = spheroidal->coupled - spheroidal->lowest + 2;
    return peri_lanes_at(spheroidal->wave->ar, average->table->numbers.data,
                         (2 * node + which) * rows + j - spheroidal->lowest + 1);
}

static peri_lanes *new_field(const peri_polar_average *average, slong node, int field,
                             const peri_lanes *factor)
{
    peri_arith *ar = average->spheroidal->wave->ar;
    return peri_node_sum(peri_lanes_scratch(ar, 1), ar, average->table->grid, node, field, factor,
                         1);
}

/* Sets the lanes whose lowest harmonic is Y_j. */
static void start_lanes(const peri_polar_average *average, peri_calc *calc, slong node, slong j,
                        const peri_lanes *z, const peri_lanes *sine)
{
    const peri_wave *wave = average->spheroidal->wave;
    const peri_arith *ar = wave->ar;
    peri_lanes *Y = harmonic(average, node, j, S), *Y1 = harmonic(average, node, j, S1);
    PERI_FOR_LANES (lane) {
        const slong m = peri_lane_m(&wave->harmonics, lane);
        if (FLINT_MAX(m, 2) != j)
            continue;
        if (lane > 0 && m == peri_lane_m(&wave->harmonics, lane - 1)) {
            ar->storage->copy_lane(ar, Y, lane, Y, lane - 1);
            ar->storage->copy_lane(ar, Y1, lane, Y1, lane - 1);
            continue;
        }
        arb_ptr own_z = peri_calc_new(calc), own_sine = peri_calc_new(calc);
        peri_lanes_get_lane(ar, own_z, z, 0);
        peri_lanes_get_lane(ar, own_sine, sine, 0);
        arb_srcptr value = peri_lowest_harmonic(calc, m, own_z);
        arb_srcptr slope = peri_lowest_harmonic_slope(calc, m, own_z, own_sine);
        peri_lanes_set_lane(ar, Y, lane, value);
        peri_lanes_set_lane(ar, Y1, lane, MUL(value, slope));
        peri_calc_reset(calc, 0);
    }
}

/* F_j Y_j = (z - G_(j-1)) Y_(j-1) - F_(j-1) Y_(j-2), and for Y1 the same less sn Y_(j-1). */
static void raise_degree(const peri_polar_average *average, slong node, slong j,
                         const peri_lanes *z, const peri_lanes *sine)
{
    const peri_spheroidal_lanes *spheroidal = average->spheroidal;
    peri_arith *ar = spheroidal->wave->ar;
    const peri_lanes *F = peri_coupling_at(spheroidal, j - 1, PERI_COUPLING_F);
    const peri_lanes *offset =
        NEW(PLUS(z), MINUS(peri_coupling_at(spheroidal, j - 1, PERI_COUPLING_G)));
    for (int which = S; which <= S1; which++) {
        peri_lanes *next = harmonic(average, node, j, which);
        PERI_SUM(ar, next, TIMES(offset, harmonic(average, node, j - 1, which)),
                 MINUS_TIMES(F, harmonic(average, node, j - 2, which)),
                 MINUS_TIMES(which == S ? ar->zero : sine, harmonic(average, node, j - 1, S)));
        PERI_SUM(ar, next, TIMES(next, peri_coupling_at(spheroidal, j, PERI_COUPLING_INVERSE_F)));
    }
    ar->scratch_used--;
}

static void set_table(peri_polar_average *average)
{
    const peri_spheroidal_lanes *spheroidal = average->spheroidal;
    peri_arith *ar = spheroidal->wave->ar;
    const slong lowest = spheroidal->lowest, nodes = average->table->grid->nodes;
    peri_calc calc;
    peri_calc_init(&calc, ar->max_bits + FLINT_BITS);
    peri_arith_set_bits(ar, INFINITY);
    peri_lane_vector_reserve(ar, &average->table->numbers,
                             2 * nodes * (spheroidal->coupled - lowest + 2));
    for (slong node = 0; node < nodes; node++) {
        const peri_lanes *z = new_field(average, node, PERI_FIELD_Z, ar->one);
        const peri_lanes *sine = new_field(average, node, PERI_FIELD_SINE, ar->one);
        for (int i = 0; i < 4; i++)
            PERI_SUM(ar, harmonic(average, node, lowest - i / 2, i % 2), PLUS(ar->zero));
        for (slong j = lowest; j <= spheroidal->coupled; j++) {
            if (j > lowest)
                raise_degree(average, node, j, z, sine);
            start_lanes(average, &calc, node, j, z, sine);
        }
        ar->scratch_used -= 2;
    }
    peri_calc_clear(&calc);
}

static int weight_count(const peri_polar_average *average)
{
    return average->table->grid->nodes > 1 ? PERI_POLAR_WEIGHTS : PERI_PLAIN_WEIGHTS;
}

/* Each weight comes with the phase exp(i (omega t - m phi + k Upsilon s)). */
static void set_node(const peri_polar_average *average, slong node)
{
    const peri_wave *wave = average->spheroidal->wave;
    peri_arith *ar = wave->ar;
    const slong mark = ar->scratch_used;
    const peri_lanes *angle = peri_node_sum(peri_lanes_scratch(ar, 1), ar, average->table->grid,
                                            node, 0, wave->indices[PERI_POLAR], PERI_PHASES);
    const peri_complex phase = peri_complex_new_turn(ar, &wave->source->turns, angle);
    for (int i = 0; i < weight_count(average); i++)
        peri_node_sum(at_node(average, node, WEIGHTS + i), ar, average->table->grid, node,
                      PERI_FIELD_POLAR_WEIGHTS + 2 * i, phase.re, 2);
    peri_lanes *c_sine = at_node(average, node, C_SINE);
    peri_node_sum(c_sine, ar, average->table->grid, node, PERI_FIELD_SINE, wave->c, 1);
    PERI_SUM(ar, at_node(average, node, S2_BY_S1), SCALED(2, c_sine),
             SCALED(2, new_field(average, node, PERI_FIELD_COTANGENT, ar->one)),
             SCALED(2, new_field(average, node, PERI_FIELD_COSECANT, wave->minus_m)));
    PERI_SUM(ar, at_node(average, node, SIX_C_Z),
             SCALED(6, new_field(average, node, PERI_FIELD_Z, wave->c)));
    ar->scratch_used = mark;
}

void peri_polar_average_set(peri_polar_average *average, const peri_spheroidal_lanes *spheroidal,
                            const peri_kerr_grid *grid, double bits)
{
    peri_arith *ar = spheroidal->wave->ar;
    average->spheroidal = spheroidal;
    peri_harmonic_table *table = average->tables;
    while (table->grid && table->grid != grid)
        table++;
    average->table = table;
    if (!table->grid || table->revision != spheroidal->revision) {
        table->grid = grid;
        table->revision = spheroidal->revision;
        set_table(average);
    }
    peri_lane_vector_reserve(ar, &average->nodes, grid->nodes * NUMBERS_PER_NODE);
    peri_arith_set_bits(ar, bits);
    for (slong node = 0; node < grid->nodes; node++)
        set_node(average, node);
}

/* Adds b_j Y_j over a range of j to S at each node, and likewise for S1. */
static void add_degrees(const peri_polar_average *average, const slong (*ranges)[2], int count,
                        bool is_first)
{
    const peri_spheroidal_lanes *spheroidal = average->spheroidal;
    const peri_arith *ar = spheroidal->wave->ar;
    for (slong node = 0; node < average->table->grid->nodes; node++) {
        for (int which = S; which <= S1; which++) {
            peri_long_sum sum;
            peri_long_sum_start(&sum, ar, at_node(average, node, which));
            if (!is_first)
                peri_long_sum_add(&sum, PLUS(sum.out));
            for (int i = 0; i < count; i++) {
                const peri_lanes *row = harmonic(average, node, ranges[i][0], which);
                const peri_lanes *b = peri_spheroidal_b(spheroidal, ranges[i][0]);
                for (slong j = 0; j <= ranges[i][1] - ranges[i][0]; j++)
                    peri_long_sum_add(&sum,
                                      TIMES(peri_lanes_at(ar, b, j), peri_lanes_at(ar, row, j)));
            }
            peri_long_sum_flush(&sum);
        }
    }
}

/* The b_j far from l are small enough for one word. */
static void set_harmonics(const peri_polar_average *average, const peri_kerr_multipole *multipole)
{
    const peri_spheroidal_lanes *spheroidal = average->spheroidal;
    peri_arith *ar = spheroidal->wave->ar;
    slong near[2] = {spheroidal->first, spheroidal->last};
    const bool tapers = multipole->bits > PERI_BITS_PER_WORD;
    if (tapers) {
        for (int side = 0; side < 2; side++)
            near[side] = peri_farthest_degree(spheroidal->wave, multipole->l, side ? 1 : -1,
                                              multipole->bits - PERI_BITS_PER_WORD);
        const slong far[2][2] = {{spheroidal->first, near[0] - 1}, {near[1] + 1, spheroidal->last}};
        peri_arith_set_bits(ar, PERI_BITS_PER_WORD);
        add_degrees(average, far, 2, true);
    }
    peri_arith_set_bits(ar, multipole->bits);
    add_degrees(average, (const slong[1][2]){{near[0], near[1]}}, 1, !tapers);
    for (slong node = 0; node < average->table->grid->nodes; node++) {
        peri_lanes *value = at_node(average, node, S), *first = at_node(average, node, S1);
        PERI_SUM(ar, first, PLUS(first), TIMES(at_node(average, node, C_SINE), value));
        PERI_SUM(ar, at_node(average, node, S2), TIMES(at_node(average, node, S2_BY_S1), first),
                 MINUS_TIMES(multipole->lambda, value),
                 MINUS_TIMES(at_node(average, node, SIX_C_Z), value));
    }
}

/* Each derivative of S brings a factor of its degree, and S itself is below sqrt(degree). */
static void measure_averages(peri_kerr_multipole *multipole, const peri_polar_average *average,
                             const peri_lanes *const *averages)
{
    static const double DERIVATIVES[] = {[S] = 0, [S1] = 1, [S2] = 2};
    static const double POWERS_OF_M[PERI_PLAIN_WEIGHTS] = {0, 1, 2, 0, 1, 0};
    const peri_wave *wave = average->spheroidal->wave;
    const double log2_M = peri_rough_log2(wave->source->largest_M);
    double log2_degrees[PERI_LANES], log2_sizes[PERI_LANES];
    PERI_FOR_LANES (lane) {
        log2_degrees[lane] = peri_rough_log2(multipole->degree[lane] + 1);
        multipole->log2_polar_size[lane] = multipole->log2_polar_error[lane] =
            log2_degrees[lane] / 2 + multipole->log2_harmonic_error;
    }
    for (int i = 0; i < weight_count(average); i++) {
        const int plain = i % PERI_PLAIN_WEIGHTS;
        peri_lanes_log2_each(wave->ar, log2_sizes, averages[i]);
        PERI_FOR_LANES (lane)
            multipole->log2_polar_size[lane] =
                peri_max(multipole->log2_polar_size[lane],
                         log2_sizes[lane] - DERIVATIVES[WEIGHTED[plain]] * log2_degrees[lane] -
                             POWERS_OF_M[plain] * log2_M);
    }
}

void peri_polar_average_apply(peri_polar_average *average, peri_kerr_multipole *multipole)
{
    const peri_wave *wave = average->spheroidal->wave;
    peri_arith *ar = wave->ar;
    const slong mark = ar->scratch_used;
    const peri_lanes *averages[PERI_POLAR_WEIGHTS];
    set_harmonics(average, multipole);
    for (int i = 0; i < PERI_POLAR_WEIGHTS; i++) {
        peri_long_sum sum;
        peri_long_sum_start(&sum, ar, peri_lanes_scratch(ar, 1));
        for (slong node = 0; node < average->table->grid->nodes && i < weight_count(average);
             node++)
            peri_long_sum_add(&sum,
                              TIMES(at_node(average, node, WEIGHTS + i),
                                    at_node(average, node, WEIGHTED[i % PERI_PLAIN_WEIGHTS])));
        peri_long_sum_flush(&sum);
        averages[i] = sum.out;
    }
    measure_averages(multipole, average, averages);
    peri_separate_source(multipole, wave, averages);
    ar->scratch_used = mark;
}
