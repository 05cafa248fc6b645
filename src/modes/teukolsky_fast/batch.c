#include "modes/teukolsky_fast/batch.h"

#include "modes/teukolsky_fast/crossing.h"
#include "modes/teukolsky_fast/ladder.h"
#include "modes/teukolsky_fast/nodes.h"
#include "modes/teukolsky_fast/polar.h"
#include "modes/teukolsky_fast/products.h"
#include "modes/teukolsky_fast/reexpansion.h"

enum {
    NUMBERS_PER_MULTIPOLE = 52
};

/* Far out, In and Up are nearly parallel, and their Wronskian loses the bits of (omega r/l)^4. The
 * rest keeps it from being all noise. */
static const double LEAST_BITS = 18, WAVE_POWER = 4;
/* The radial work loses about so many bits more than the polar. It only costs time. */
static const double RADIAL_LOSS_BITS = 4;

typedef struct {
    peri_wave wave;
    slong lmax;
    peri_kerr_multipole *by_l;
    peri_kerr_multipoles chosen;
    peri_lane_vector numbers;
    peri_spheroidal_lanes spheroidal;
    peri_polar_average polar;
    peri_wave_series series;
    peri_kerr_ladder *ladder;
    peri_kerr_window window;
    peri_kerr_panel panel;
    double last_radius;
} kerr_batch;

static peri_lanes *take_number(const kerr_batch *batch, slong *used)
{
    return peri_lanes_at(batch->wave.ar, batch->numbers.data, (*used)++);
}

static peri_complex take_complex(const kerr_batch *batch, slong *used)
{
    *used += 2;
    return peri_complex_at(batch->wave.ar, batch->numbers.data, *used - 2);
}

static void init_multipole(kerr_batch *batch, slong l, slong used)
{
    peri_kerr_multipole *multipole = &batch->by_l[l];
    multipole->l = l;
    multipole->lambda = take_number(batch, &used);
    for (int order = 0; order < PERI_SOURCE_ORDERS; order++) {
        for (int weight = order; weight < PERI_RADIAL_WEIGHTS; weight++) {
            multipole->source[order][weight].constant = take_complex(batch, &used);
            multipole->source[order][weight].by_r = take_complex(batch, &used);
        }
    }
    for (int side = 0; side < PERI_BOUNDARIES; side++) {
        multipole->solutions[side].y = take_complex(batch, &used);
        multipole->solutions[side].dy = take_complex(batch, &used);
    }
    multipole->Z_in = take_complex(batch, &used);
    multipole->Z_by_value = take_complex(batch, &used);
    multipole->Z_by_slope = take_complex(batch, &used);
    for (int i = 0; i < PERI_MAX_PRODUCTS; i++)
        multipole->products[i].value = take_number(batch, &used);
    multipole->products[PERI_PRODUCT_A].imaginary = take_number(batch, &used);
}

static void free_multipoles(kerr_batch *batch)
{
    if (batch->ladder)
        peri_kerr_ladder_free(batch->ladder);
    flint_free((void *)batch->chosen.list);
    flint_free(batch->by_l);
}

static void make_multipoles(kerr_batch *batch, slong lmax)
{
    free_multipoles(batch);
    batch->lmax = lmax;
    batch->ladder = peri_kerr_ladder_new(&batch->wave, &batch->series, lmax);
    batch->by_l = flint_calloc((size_t)lmax + 1, sizeof *batch->by_l);
    batch->chosen.list = flint_calloc((size_t)lmax + 1, sizeof(peri_kerr_multipole *));
    peri_lane_vector_reserve(batch->wave.ar, &batch->numbers, (lmax + 1) * NUMBERS_PER_MULTIPOLE);
    for (slong l = 0; l <= lmax; l++)
        init_multipole(batch, l, l * NUMBERS_PER_MULTIPOLE);
}

void *peri_kerr_batch_new(void *data, peri_arith *ar)
{
    peri_kerr_source *source = data;
    kerr_batch *batch = flint_calloc(1, sizeof *batch);
    peri_wave_init(&batch->wave, ar, source);
    peri_wave_series_init(&batch->series, ar);
    make_multipoles(batch, source->plan->lmax);
    return batch;
}

void peri_kerr_batch_free(void *data)
{
    kerr_batch *batch = data;
    const peri_arith *ar = batch->wave.ar;
    free_multipoles(batch);
    peri_kerr_panel_clear(&batch->panel, ar);
    peri_kerr_window_clear(&batch->window, ar);
    peri_wave_series_clear(&batch->series);
    peri_polar_average_clear(&batch->polar, ar);
    peri_spheroidal_lanes_clear(&batch->spheroidal, ar);
    peri_lane_vector_clear(ar, &batch->numbers);
    peri_wave_clear(&batch->wave);
    flint_free(batch);
}

static double least_bits(const kerr_batch *batch, slong l)
{
    const double wave_number = batch->wave.rough.largest_omega * batch->last_radius;
    return LEAST_BITS + WAVE_POWER * log2(1 + 2 * wave_number / (double)l);
}

static void choose(kerr_batch *batch, const peri_batch_request *request)
{
    const slong last_l = request->degrees[request->count - 1];
    batch->last_radius = peri_kerr_last_radius(
        &batch->wave, last_l, peri_max(request->bits[last_l][0], PERI_LEAST_WINDOWED_BITS));
    batch->chosen.count = request->count;
    batch->chosen.bits = 0;
    for (slong i = 0; i < request->count; i++) {
        const slong l = request->degrees[i];
        double *bits = request->bits[l];
        *bits = peri_min(peri_max(*bits, least_bits(batch, l)),
                         (double)batch->wave.source->ar.max_bits);
        batch->chosen.list[i] = &batch->by_l[l];
        batch->by_l[l].bits = *bits;
        batch->chosen.bits = peri_max(batch->chosen.bits, *bits);
    }
}

/* A spherical harmonic takes in every spheroidal one that reaches it. */
static void choose_neighbours(kerr_batch *batch, const peri_batch_request *request)
{
    const double bits = batch->chosen.bits;
    const slong lmax =
        peri_farthest_degree(&batch->wave, request->degrees[request->count - 1], 1, bits);
    if (lmax > batch->lmax)
        make_multipoles(batch, lmax);
    for (slong i = 0; i < request->count; i++)
        request->bits[request->degrees[i]][0] = bits;
    batch->chosen.count = 0;
    for (slong l = FLINT_MAX(request->harmonics->m, 2); l <= lmax; l++) {
        batch->by_l[l].bits = bits;
        batch->chosen.list[batch->chosen.count++] = &batch->by_l[l];
    }
}

/* The radial work need not be more precise than the polar averages that it multiplies, and those
 * cancel to almost nothing outside the band in k. */
static void lower_bits(const kerr_batch *batch, peri_kerr_multipole *multipole)
{
    double good_bits = 0;
    PERI_FOR_LANES (lane)
        good_bits = peri_max(good_bits,
                             multipole->log2_polar_size[lane] - multipole->log2_polar_error[lane]);
    multipole->bits = peri_min(
        peri_max(good_bits + RADIAL_LOSS_BITS, least_bits(batch, multipole->l)), multipole->bits);
}

static bool solve_harmonics(kerr_batch *batch)
{
    peri_kerr_multipoles *chosen = &batch->chosen;
    const peri_kerr_grid *grid = peri_kerr_polar_grid(&batch->wave, chosen);
    if (!grid)
        return false;
    peri_spheroidal_lanes_set(&batch->spheroidal, &batch->wave, chosen);
    peri_polar_average_set(&batch->polar, &batch->spheroidal, grid, chosen->bits);
    chosen->bits = 0;
    for (slong i = 0; i < chosen->count; i++) {
        peri_kerr_multipole *multipole = chosen->list[i];
        peri_spheroidal_lanes_solve(&batch->spheroidal, multipole);
        peri_polar_average_apply(&batch->polar, multipole);
        lower_bits(batch, multipole);
        chosen->bits = peri_max(chosen->bits, multipole->bits);
    }
    return true;
}

static bool solve_chosen(kerr_batch *batch, const peri_interrupt *interrupt)
{
    const peri_kerr_multipoles *chosen = &batch->chosen;
    const peri_kerr_grid *radial =
        solve_harmonics(batch) ? peri_kerr_radial_grid(&batch->window, &batch->wave, chosen) : NULL;
    if (!radial)
        return false;
    if (!peri_kerr_ladder_descend(batch->ladder, chosen, PERI_HORIZON, interrupt) ||
        !peri_kerr_ladder_descend(batch->ladder, chosen, PERI_INFINITY, interrupt) ||
        !peri_cross_kerr_orbit(chosen, &batch->panel, &batch->series, &batch->wave, radial,
                               interrupt))
        return false;
    peri_kerr_products_set(chosen, &batch->wave);
    return true;
}

/* Lanes beyond the count repeat the last, so that no stage need tell them apart. */
bool peri_kerr_batch_solve(void *data, const peri_batch_request *request)
{
    kerr_batch *batch = data;
    peri_arith *ar = batch->wave.ar;
    const bool is_spherical = batch->wave.source->plan->is_spherical;
    ar->count = PERI_LANES;
    peri_wave_set(&batch->wave, request->harmonics, request->omega);
    choose(batch, request);
    if (is_spherical)
        choose_neighbours(batch, request);
    const bool is_solved = solve_chosen(batch, request->interrupt);
    if (is_solved && is_spherical)
        peri_reexpand(&batch->chosen, &batch->spheroidal);
    ar->count = request->harmonics->count;
    return is_solved;
}

const peri_kerr_multipole *peri_kerr_batch_multipole(const void *data, slong l)
{
    const kerr_batch *batch = data;
    return &batch->by_l[l];
}

const peri_product *peri_kerr_batch_products(void *data, slong l)
{
    const kerr_batch *batch = data;
    const bool is_redshift = batch->wave.source->plan->kind == PERI_SUM_REDSHIFT;
    return batch->by_l[l].products + (is_redshift ? PERI_PRODUCT_H : 0);
}
