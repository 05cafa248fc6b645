#include "modes/rw_fast/batch.h"

#include "modes/rw_fast/crossing.h"
#include "modes/rw_fast/ladder.h"
#include "modes/rw_fast/products.h"

#include <math.h>

enum {
    NUMBERS_PER_MULTIPOLE = 23,
    SHARED_NUMBERS = PERI_SIDES + 2 * PERI_MAX_PRODUCTS
};

typedef struct {
    peri_source *source;
    peri_arith *ar;
    peri_multipole *multipoles, **chosen;
    peri_solved solved;
    peri_product products[PERI_MAX_PRODUCTS];
    peri_lane_vector numbers;
    peri_panel panel;
    peri_crossing crossing;
    peri_ladder ladder;
} batch;

static peri_lanes *take_number(batch *b, slong *used)
{
    return peri_lanes_at(b->ar, b->numbers.data, (*used)++);
}

static void init_multipole(batch *b, slong l, slong *used)
{
    peri_multipole *multipole = &b->multipoles[l];
    multipole->l = l;
    multipole->scaled_for_m = -1;
    multipole->H_scale = take_number(b, used);
    multipole->J_scale = take_number(b, used);
    multipole->A_scale = take_number(b, used);
    for (int side = 0; side < PERI_SIDES; side++) {
        peri_edge *edge = &multipole->edge[side];
        edge->phi.re = take_number(b, used);
        edge->phi.im = take_number(b, used);
        edge->slope.re = take_number(b, used);
        edge->slope.im = take_number(b, used);
        edge->current = take_number(b, used);
        edge->norm = take_number(b, used);
        for (int j = 0; j < 2; j++) {
            multipole->transfer[side][j] = take_number(b, used);
            multipole->amplitude[side][j] = take_number(b, used);
        }
    }
}

static void set_edge_cube(batch *b, int side, double root)
{
    peri_lanes *cube = b->solved.cubes[side];
    peri_arith_set_bits(b->ar, INFINITY);
    peri_lanes_invert(b->ar, cube, b->source->p_number.data);
    peri_inverse_cube(b->ar, cube, root, cube);
}

void *peri_rw_batch_new(void *source, peri_arith *ar)
{
    batch *b = flint_calloc(1, sizeof *b);
    b->source = source;
    b->ar = ar;
    b->solved.source = source;
    b->ladder.remembers = b->source->plan->kind == PERI_SUM_MODES;
    const slong lmax = b->source->plan->lmax;
    b->multipoles = flint_calloc((size_t)lmax + 1, sizeof(peri_multipole));
    b->chosen = flint_calloc((size_t)lmax + 1, sizeof(peri_multipole *));
    peri_panel_init(&b->panel, ar);
    peri_lane_vector_reserve(ar, &b->numbers, (lmax + 1) * NUMBERS_PER_MULTIPOLE + SHARED_NUMBERS);

    slong used = 0;
    for (slong l = 0; l <= lmax; l++)
        init_multipole(b, l, &used);
    for (int j = 0; j < PERI_MAX_PRODUCTS; j++) {
        b->products[j].value = take_number(b, &used);
        b->products[j].imaginary = take_number(b, &used);
    }
    for (int side = 0; side < PERI_SIDES; side++) {
        b->solved.cubes[side] = take_number(b, &used);
        set_edge_cube(b, side, b->source->roots[side]);
    }
    return b;
}

void peri_rw_batch_free(void *data)
{
    batch *b = data;
    peri_ladder_clear(&b->ladder, b->ar);
    peri_crossing_clear(&b->crossing, b->ar);
    peri_panel_clear(&b->panel, b->ar);
    peri_lane_vector_clear(b->ar, &b->numbers);
    flint_free(b->chosen);
    flint_free(b->multipoles);
    flint_free(b);
}

/* The amplitudes are linear in the solution. So the orbit is crossed first, with two real
 * solutions, and the boundary conditions then only say how to combine them. */
bool peri_rw_batch_solve(void *data, const peri_batch_request *request)
{
    batch *b = data;
    b->solved.harmonics = *request->harmonics;
    b->solved.omega = request->omega->number;
    for (slong i = 0; i < request->count; i++) {
        b->chosen[i] = &b->multipoles[request->degrees[i]];
        b->chosen[i]->bits = request->bits[request->degrees[i]];
    }
    bool solved = peri_cross_orbit(b->chosen, request, b->ar, b->source, &b->panel, &b->crossing);
    const double roots[PERI_SIDES] = {b->source->roots[PERI_INNER], b->crossing.last_root};
    if (peri_plan_has_windows(b->source->plan))
        set_edge_cube(b, PERI_OUTER, roots[PERI_OUTER]);
    for (peri_stage side = 0; side < (peri_stage)PERI_SIDES && solved; side++)
        solved =
            peri_ladder_solve(b->chosen, request, side, roots[side], &b->ladder, &b->panel, b->ar);
    return solved;
}

const peri_product *peri_rw_batch_products(void *data, slong l)
{
    batch *b = data;
    peri_products_set(b->products, b->ar, &b->multipoles[l], &b->solved);
    return b->products;
}
