/* A spectrum costs its number of modes times the time of one. That time leaps by a factor of 100 or
 * more at the l where pairs of doubles no longer suffice, so a long job first tries a few modes. */
#include "sum/lorenz/forecast.h"

#include "core/numeric.h"
#include "core/parallel.h"

enum {
    PROBES = 5,
    PATIENCE_SECONDS = 2, /* for the trials, before a forecast is made from those so far */
    LEAST_MODES_TO_PROBE = 2000,
    PROVEN_MODE = 10 /* as dear as this many in pairs of doubles: a static one, or one with l < 2 */
};

/* Past its resonant range a wing falls about as the fourth power of a Kepler orbit's harmonics. The
 * power is fitted to spectra at p = 10 with e from 0.1 to 0.8. */
static double expected_modes(const peri_lorenz_spectrum *spectrum,
                             const peri_lorenz_sampling *sampling)
{
    const peri_geodesic *orbit = &sampling->orbit;
    const double first = spectrum->m == 0 ? PROVEN_MODE : 1;
    if (orbit->circular || (spectrum->l < 2 && sampling->points == 0))
        return first;
    const double bits_per_n = 4 * peri_kepler_bits_per_harmonic(orbit->e);
    double modes = 0;
    for (int direction = 1; direction >= (spectrum->m == 0 ? 1 : -1); direction -= 2)
        modes += 3 + (double)spectrum->tolerance_bits / bits_per_n +
                 (double)peri_lorenz_resonant_range(orbit, spectrum->m, direction);
    return first + (spectrum->l < 2 ? PROVEN_MODE : 1) * modes;
}

/* The mean of a mode near the middle of a spectrum of middling m, and of one out in its longer
 * wing. */
static double time_of_a_mode(const peri_lorenz_spectrum *like, peri_lorenz_sampling *sampling,
                             const peri_options *options)
{
    const peri_lorenz_spectrum probe = {
        .l = like->l, .m = (like->l + 1) / 2, .tolerance_bits = like->tolerance_bits};
    const double started = peri_seconds();
    peri_lorenz_spectrum_try_mode(&probe, 0, sampling, options);
    if (!sampling->orbit.circular)
        peri_lorenz_spectrum_try_mode(&probe, (slong)(expected_modes(&probe, sampling) / 3),
                                      sampling, options);
    return fmax(peri_seconds() - started, 1e-6) / (sampling->orbit.circular ? 1 : 2);
}

/* Times a few l, evenly spaced from l = 2 on, and interpolates geometrically between them. */
static void weigh_by_probes(peri_lorenz_spectrum *spectra, slong count, double modes,
                            peri_lorenz_sampling *sampling, const peri_options *options)
{
    const double started = peri_seconds();
    const slong first = FLINT_MAX(spectra[0].l, 2), last = spectra[count - 1].l;
    const slong stride = FLINT_MAX((last - first + PROBES - 2) / (PROBES - 1), 1);
    slong below = 0, above = 0, probed = 0;
    double time_below = 0, time_above = 0;
    for (slong i = 0; i < count; i++) {
        const slong l = FLINT_MAX(spectra[i].l, first);
        if (l > above) {
            const slong next = above ? above + stride : first;
            while (probed + 1 < count && spectra[probed].l < next)
                probed++;
            below = above;
            time_below = time_above;
            above = FLINT_MAX(spectra[probed].l, l);
            time_above = time_of_a_mode(&spectra[probed], sampling, options);
            if (peri_seconds() - started > PATIENCE_SECONDS) /* later l only add to this */
                sampling->watch->forecast_pace = modes * time_above / (double)options->threads;
        }
        const double lag = (double)(above - l) / (double)(above - below);
        spectra[i].work *= time_above * (below ? pow(time_below / time_above, lag) : 1);
    }
}

peri_lorenz_cost peri_lorenz_forecast_work(peri_lorenz_spectrum *spectra, slong count,
                                           peri_lorenz_sampling *sampling,
                                           const peri_options *options)
{
    double modes = 0, total = 0;
    for (slong i = 0; i < count; i++) {
        spectra[i].work = expected_modes(&spectra[i], sampling);
        modes += spectra[i].work;
    }
    const bool probes = options->progress && modes >= LEAST_MODES_TO_PROBE;
    if (probes)
        weigh_by_probes(spectra, count, modes, sampling, options);
    for (slong i = 0; i < count; i++) {
        if (!probes) /* higher l have longer series */
            spectra[i].work *= (double)(8 + spectra[i].l);
        total += spectra[i].work;
    }
    return (peri_lorenz_cost){.work = total, .is_in_seconds = probes};
}
