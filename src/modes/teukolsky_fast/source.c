#include "modes/teukolsky_fast/source.h"

#include "core/numeric.h"
#include "modes/quadrature/window.h"

enum {
    ROUGH_BITS = 48
};

/* Half the least relative width of the range of s; a narrower one would cost bits in the slopes. */
static const double LEAST_REACH = 0x1p-5;

static void set_numbers(peri_kerr_source *source)
{
    peri_kerr_geodesic *g = &source->geodesic;
    const peri_kerr_constants *c = &g->constants;
    peri_calc *calc = &g->calc;
    arb_ptr pi = peri_calc_new(calc);
    arb_const_pi(pi, calc->prec);
    const arb_srcptr values[PERI_KERR_NUMBERS] = {[PERI_KERR_A] = c->a,
                                                  [PERI_KERR_D] = c->d,
                                                  [PERI_KERR_R_PLUS] = c->r_plus,
                                                  [PERI_KERR_ENERGY] = c->E,
                                                  [PERI_KERR_U_0] = g->U_0,
                                                  [PERI_KERR_INVERSE_PI] = INV(pi),
                                                  [PERI_KERR_INVERSE_SIGMA] = INV(g->Sigma),
                                                  [PERI_KERR_AMPLITUDE_SCALE] = DIV(pi, g->Gamma)};
    peri_lane_vector_reserve(&source->ar, &source->numbers, PERI_KERR_NUMBERS);
    for (int i = 0; i < PERI_KERR_NUMBERS; i++)
        peri_lanes_set_arb(&source->ar, peri_kerr_source_number(source, (peri_kerr_number)i),
                           values[i]);
}

static void set_doubles(peri_kerr_source *source)
{
    peri_kerr_geodesic *g = &source->geodesic;
    const peri_kerr_constants *c = &g->constants;
    peri_calc *calc = &g->calc;
    source->a = peri_arb_double(c->a);
    source->d = peri_arb_double(c->d);
    source->r_plus = peri_arb_double(c->r_plus);
    source->x = peri_arb_double(c->x);
    source->frequencies[PERI_INDEX_M] = peri_arb_double(g->Omega_phi);
    source->frequencies[PERI_INDEX_K] = peri_arb_double(g->Omega_theta);
    source->frequencies[PERI_INDEX_N] = peri_arb_double(g->Omega_r);
    source->largest_M = peri_arb_double(c->Lambda) + fabs(source->a) * peri_arb_double(c->E);
    for (int i = 0; i < PERI_KERR_RATE_SAMPLES; i++)
        source->rates[i] = peri_kerr_rates_at(g, 1 - 2.0 * i / (PERI_KERR_RATE_SAMPLES - 1));

    const double inner = peri_arb_double(SUB(c->r_min, c->r_plus));
    const double outer = peri_arb_double(SUB(c->r_max, c->r_plus)), middle = sqrt(inner * outer);
    source->edges[PERI_HORIZON] = peri_short_number(peri_min(inner, middle * (1 - LEAST_REACH)));
    source->edges[PERI_INFINITY] = -peri_short_number(-peri_max(outer, middle * (1 + LEAST_REACH)));
}

/* The precise cycles can take long, and wait until the job has passed its forecast. */
static void set_strips(peri_kerr_source *source)
{
    peri_kerr_geodesic rough;
    peri_kerr_geodesic_init(&rough, source->plan->orbit, ROUGH_BITS);
    for (int kind = 0; kind < PERI_MOTIONS; kind++) {
        peri_kerr_cycle cycle;
        peri_kerr_cycle_init(&cycle, &rough, (peri_motion_kind)kind, ROUGH_BITS);
        source->motions[kind].is_still = cycle.is_still;
        if (!cycle.is_still)
            peri_kerr_strip_init(&source->motions[kind].strip, &cycle,
                                 peri_plan_has_windows(source->plan));
        peri_kerr_cycle_clear(&cycle);
    }
    peri_kerr_geodesic_clear(&rough);
}

peri_kerr_source *peri_kerr_source_new(const peri_sum_plan *plan, peri_arithmetic arithmetic,
                                       slong max_bits)
{
    peri_kerr_source *source = flint_calloc(1, sizeof *source);
    source->plan = plan;
    peri_arith_init(&source->ar, arithmetic, max_bits);
    peri_turns_init(&source->turns, &source->ar);
    pthread_mutex_init(&source->lock, NULL);
    peri_kerr_geodesic_init(&source->geodesic, plan->orbit, source->ar.max_bits);
    set_numbers(source);
    set_doubles(source);
    set_strips(source);
    return source;
}

void peri_kerr_source_free(peri_kerr_source *source)
{
    for (int kind = 0; kind < PERI_MOTIONS; kind++) {
        peri_kerr_sampling *motion = &source->motions[kind];
        for (int i = 0; i < PERI_KERR_GRID_SIZES; i++)
            peri_kerr_grid_clear(&motion->grids[i], &source->ar);
        peri_strip_clear(&motion->strip);
        peri_kerr_cycle_clear(&motion->cycle);
    }
    peri_kerr_geodesic_clear(&source->geodesic);
    pthread_mutex_destroy(&source->lock);
    peri_lane_vector_clear(&source->ar, &source->numbers);
    peri_turns_clear(&source->turns, &source->ar);
    peri_arith_clear(&source->ar);
    flint_free(source);
}

double peri_kerr_source_nodes(const peri_kerr_source *source, peri_motion_kind kind,
                              const peri_strip_batch *batch, const peri_window *window)
{
    const peri_kerr_sampling *motion = &source->motions[kind];
    return motion->is_still
               ? 1
               : peri_strip_intervals(&motion->strip, batch, window) + (kind == PERI_RADIAL);
}

/* 4, 5, 6, 8, 10, 12, 16, ... */
static slong nodes_of_size(int size)
{
    return (slong)(4 + size % 3) << (size / 3);
}

const peri_kerr_grid *peri_kerr_source_grid(peri_kerr_source *source, peri_motion_kind kind,
                                            double nodes)
{
    int size = 0;
    while (size < PERI_KERR_GRID_SIZES && !((double)nodes_of_size(size) >= nodes))
        size++;
    if (size == PERI_KERR_GRID_SIZES)
        return NULL;
    peri_kerr_sampling *motion = &source->motions[kind];
    peri_kerr_grid *grid = &motion->grids[size];
    pthread_mutex_lock(&source->lock);
    if (!motion->cycle.geodesic)
        peri_kerr_cycle_init(&motion->cycle, &source->geodesic, kind, source->ar.max_bits);
    if (!grid->nodes)
        peri_kerr_grid_init(grid, &source->ar, &motion->cycle,
                            motion->is_still ? 1 : nodes_of_size(size));
    pthread_mutex_unlock(&source->lock);
    return grid;
}
