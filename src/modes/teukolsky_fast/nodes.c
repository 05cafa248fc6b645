#include "modes/teukolsky_fast/nodes.h"

/* A narrower range of s would cost bits in the slopes. */
static const double LEAST_RATIO = 1.0625;

void peri_kerr_window_clear(peri_kerr_window *window, const peri_arith *ar)
{
    peri_window_factors_clear(&window->factors, ar);
    flint_free(window->grid.rough);
}

static const peri_strip *radial_strip(const peri_wave *wave)
{
    return &wave->source->motions[PERI_RADIAL].strip;
}

double peri_kerr_last_radius(const peri_wave *wave, slong l, double bits)
{
    const peri_strip_batch batch = peri_wave_extremes(wave, l, bits);
    const peri_window window = peri_window_plan(radial_strip(wave), &batch);
    return isinf(window.end) ? wave->source->edges[PERI_INFINITY]
                             : peri_window_radius(radial_strip(wave), &window);
}

static peri_strip_batch extremes_of(const peri_wave *wave, const peri_kerr_multipoles *multipoles)
{
    return peri_wave_extremes(wave, multipoles->list[multipoles->count - 1]->l, multipoles->bits);
}

const peri_kerr_grid *peri_kerr_polar_grid(const peri_wave *wave,
                                           const peri_kerr_multipoles *multipoles)
{
    const peri_strip_batch batch = extremes_of(wave, multipoles);
    return peri_kerr_source_grid(
        wave->source, PERI_POLAR,
        peri_kerr_source_nodes(wave->source, PERI_POLAR, &batch, &PERI_NO_WINDOW));
}

static void cut_grid(peri_kerr_window *cut, const peri_kerr_grid *whole)
{
    const slong nodes = cut->factors.nodes;
    peri_rough_node *rough = flint_realloc(cut->grid.rough, (size_t)nodes * sizeof *rough);
    for (slong j = 0; j < nodes; j++) {
        rough[j] = whole->rough[j];
        rough[j].weight *= cut->factors.rough[j];
        rough[j].fast_weight *= cut->factors.rough[j];
    }
    cut->grid = *whole;
    cut->grid.nodes = nodes;
    cut->grid.rough = rough;
    cut->grid.window = cut->factors.numbers.data;
}

const peri_kerr_grid *peri_kerr_radial_grid(peri_kerr_window *cut, peri_wave *wave,
                                            const peri_kerr_multipoles *multipoles)
{
    peri_kerr_source *source = wave->source;
    const peri_strip_batch batch = extremes_of(wave, multipoles);
    const peri_window window = peri_window_plan(radial_strip(wave), &batch);
    const peri_kerr_grid *whole = peri_kerr_source_grid(
        source, PERI_RADIAL, peri_kerr_source_nodes(source, PERI_RADIAL, &batch, &window));
    if (!whole || isinf(window.end))
        return whole;
    peri_window_factors_set(&cut->factors, wave->ar, &window, whole->nodes, multipoles->bits);
    cut_grid(cut, whole);
    const double last = cut->grid.rough[cut->grid.nodes - 1].s;
    wave->edges[PERI_INFINITY] =
        -peri_short_number(-peri_max(last, LEAST_RATIO * wave->edges[PERI_HORIZON]));
    return &cut->grid;
}
