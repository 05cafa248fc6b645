#include "modes/lorenz/terms/sampling.h"

static peri_lorenz_nodes *cached_nodes(peri_lorenz_sampling *sampling, slong intervals)
{
    for (peri_lorenz_nodes *nodes = sampling->cache; nodes; nodes = nodes->next)
        if (nodes->samples.intervals == intervals)
            return nodes;

    peri_lorenz_nodes *nodes = flint_malloc(sizeof *nodes);
    peri_orbit_samples_init(&nodes->samples, &sampling->orbit, intervals, NULL);
    nodes->cosines = flint_malloc((size_t)(intervals + 1) * sizeof(peri_pair));
    fmpq_t angle;
    arb_t cosine;
    fmpq_init(angle);
    arb_init(cosine);
    for (slong k = 0; k <= intervals; k++) {
        fmpq_set_si(angle, k, (ulong)intervals);
        arb_cos_pi_fmpq(cosine, angle, sampling->orbit.prec);
        nodes->cosines[k] = peri_pair_from_arb(cosine);
    }
    fmpq_clear(angle);
    arb_clear(cosine);
    nodes->next = sampling->cache;
    sampling->cache = nodes;
    return nodes;
}

void peri_lorenz_sampling_init(peri_lorenz_sampling *sampling, const peri_orbit_params *params,
                               slong points, slong prec)
{
    *sampling = (peri_lorenz_sampling){.params = params, .points = points};
    peri_geodesic_init(&sampling->orbit, params->p, params->e, prec);
    pthread_mutex_init(&sampling->lock, NULL);
    if (points > 0)
        sampling->grid = cached_nodes(sampling, points);
}

void peri_lorenz_sampling_clear(peri_lorenz_sampling *sampling)
{
    while (sampling->cache) {
        peri_lorenz_nodes *nodes = sampling->cache;
        sampling->cache = nodes->next;
        peri_orbit_samples_clear(&nodes->samples);
        flint_free(nodes->cosines);
        flint_free(nodes);
    }
    pthread_mutex_destroy(&sampling->lock);
    peri_geodesic_clear(&sampling->orbit);
}

const peri_lorenz_nodes *peri_lorenz_nodes_for(peri_lorenz_sampling *sampling, slong intervals)
{
    slong rounded = 1;
    while (rounded < intervals)
        rounded += 1 + rounded / 6;
    pthread_mutex_lock(&sampling->lock);
    const peri_lorenz_nodes *nodes = cached_nodes(sampling, rounded);
    pthread_mutex_unlock(&sampling->lock);
    return nodes;
}
