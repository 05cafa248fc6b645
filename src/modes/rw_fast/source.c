#include "modes/rw_fast/source.h"

#include "core/numeric.h"
#include "modes/quadrature/window.h"
#include "orbit/domain.h"

enum {
    GUARD_BITS = 24,
    ROUGH_BITS = 48
};

/* The modulus of the anomaly tends to 1 at the separatrix and at e = 1, which cancels bits. */
static slong cancelled_bits(const fmpq_t p, const fmpq_t e)
{
    fmpq_t gap, factor;
    fmpq_init(gap);
    fmpq_init(factor);
    peri_separatrix_distance(gap, p, e);
    fmpq_div(gap, gap, p);
    fmpq_sub_si(factor, e, 1);
    fmpq_mul(gap, gap, factor);
    const slong bits = -peri_fmpq_log2(gap);
    fmpq_clear(gap);
    fmpq_clear(factor);
    return FLINT_MAX(bits, 0);
}

/* The orbit is analytic in t up to the imaginary time in which it falls from periastron to the
 * third root r_3 of its radial potential, less 2 pi for the horizon that lies behind that root. */
static double decay_in_n(const peri_geodesic *g)
{
    enum {
        STEPS = 128
    };
    const double p = peri_arb_double(g->shape.p), e = peri_arb_double(g->shape.e);
    const double r_3 = 2 * p / (p - 4), width = 2 * p * e / (1 - e * e);
    const double gap = p * peri_arb_double(g->shape.S2.peri) / ((1 + e) * (p - 4));
    const double binding = (1 - e * e) * (p - 4) / (p * (p - 3 - e * e)); /* 1 - E^2 */
    double mean = 0;
    for (int i = 0; i < STEPS; i++) {
        const double share = pow(cos(PERI_PI / 2 * (i + 0.5) / STEPS), 2);
        const double r = r_3 + gap * (1 - share);
        mean += pow(r, 2.5) / ((r - 2) * sqrt(binding * (width + gap * share))) / STEPS;
    }
    const double time = PERI_PI * (peri_arb_double(g->E) * mean - 2);
    return 2 * peri_arb_double(g->Omega_r) * time; /* a mode has two amplitudes */
}

static void set_constants(peri_source *source)
{
    const peri_geodesic *g = &source->geodesic;
    const double r_min = peri_arb_double(g->r_min), r_max = peri_arb_double(g->r_max);

    source->p = peri_arb_double(g->shape.p);
    source->roots[0] = sqrt(r_min - 2) * (1 - PERI_ROOT_CLEARANCE);
    source->roots[1] = sqrt(r_max - 2) * (1 + PERI_ROOT_CLEARANCE);
    source->omega_phi = peri_arb_double(g->Omega_phi);
    source->omega_r = g->circular ? 0 : peri_arb_double(g->Omega_r);
    source->decay = g->circular ? INFINITY : decay_in_n(g);
    source->periastron_rate = peri_geodesic_angular_velocity(g, r_min);
    source->apastron_rate = peri_geodesic_angular_velocity(g, r_max);

    peri_lane_vector_reserve(&source->ar, &source->p_number, 1);
    peri_lanes_set_arb(&source->ar, source->p_number.data, g->shape.p);
}

peri_source *peri_source_new(const peri_sum_plan *plan, peri_arithmetic arithmetic, slong max_bits)
{
    const fmpq *p = plan->orbit->p, *e = plan->orbit->e;
    peri_source *source = flint_calloc(1, sizeof *source);
    source->plan = plan;
    peri_arith_init(&source->ar, arithmetic, max_bits);
    pthread_mutex_init(&source->lock, NULL);

    slong prec = source->ar.max_bits + GUARD_BITS + (fmpq_is_zero(e) ? 0 : cancelled_bits(p, e));
    /* In edot, the terms in Edot and Ldot cancel to order e^2. */
    if (plan->rates > PERI_RATE_P && !fmpq_is_zero(e))
        prec -= peri_fmpq_log2(e);
    peri_geodesic_init(&source->geodesic, p, e, prec);
    if (!source->geodesic.circular) {
        /* The precise anomaly can take long, and waits until the job has passed its forecast. */
        peri_anomaly rough;
        peri_anomaly_init(&rough, &source->geodesic, ROUGH_BITS + cancelled_bits(p, e), ROUGH_BITS);
        peri_rw_strip_init(&source->strip, &rough, peri_plan_has_windows(plan));
        peri_anomaly_clear(&rough);
    }
    peri_weights_init(&source->weights, &source->ar, &source->geodesic);
    set_constants(source);
    return source;
}

void peri_source_free(peri_source *source)
{
    for (int i = 0; i < PERI_GRID_SIZES; i++)
        if (source->grids[i].nodes)
            peri_grid_clear(&source->grids[i], &source->ar);
    peri_lane_vector_clear(&source->ar, &source->p_number);
    peri_weights_clear(&source->weights, &source->ar);
    peri_strip_clear(&source->strip);
    if (source->anomaly.geodesic)
        peri_anomaly_clear(&source->anomaly);
    peri_geodesic_clear(&source->geodesic);
    pthread_mutex_destroy(&source->lock);
    peri_arith_clear(&source->ar);
    flint_free(source);
}

/* Two sizes for each doubling of the nodes: 4, 6, 8, 12, ... There are four in the range where many
 * batches share a grid that is quick to make. */
static slong intervals_of_size(int size)
{
    enum {
        FIRST_FINE_NODES = 96,
        LAST_FINE_NODES = 512
    };
    slong nodes = 4, octave = 4;
    for (int i = 0; i < size; i++) {
        nodes += nodes >= FIRST_FINE_NODES && nodes < LAST_FINE_NODES ? octave / 4 : octave / 2;
        octave = nodes == 2 * octave ? nodes : octave;
    }
    return nodes - 1;
}

const peri_grid *peri_source_grid(peri_source *source, double intervals)
{
    int size = 0;
    while (size < PERI_GRID_SIZES && !((double)intervals_of_size(size) >= intervals))
        size++;
    if (size == PERI_GRID_SIZES)
        return NULL;
    peri_grid *grid = &source->grids[size];
    pthread_mutex_lock(&source->lock);
    if (!source->geodesic.circular && !source->anomaly.geodesic)
        peri_anomaly_init(&source->anomaly, &source->geodesic, source->geodesic.prec,
                          source->ar.max_bits);
    if (!grid->nodes && source->geodesic.circular)
        peri_grid_init_circular(grid, &source->ar, &source->geodesic);
    else if (!grid->nodes)
        peri_grid_init(grid, &source->ar, &source->anomaly, intervals_of_size(size));
    pthread_mutex_unlock(&source->lock);
    return grid;
}
