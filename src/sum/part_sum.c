#include "sum/part_sum.h"

#include "core/numeric.h"
#include "sum/forecast.h"
#include "sum/margins.h"
#include "sum/parts.h"
#include "sum/precision.h"
#include "sum/rows.h"

static peri_walk_end sum_range_of_l(peri_walk *walk, slong part, slong m)
{
    const peri_sum_source *source = walk->worker->source;
    const peri_harmonics first =
        peri_part_harmonics(source->plan, part, peri_central_k(source, walk->lmin, m));
    const bool has_rows = peri_plan_is_inclined(source->plan) && first.n_step;
    for (slong l = walk->lmin; l <= walk->lmax; l++) {
        peri_degree *degree = &walk->degrees[l];
        *degree = (peri_degree){.is_wanted = true};
        peri_tally_init(&degree->tally, walk->worker, l, peri_forecast_spectra(source, l, m));
        peri_first_bits(degree->first_bits, source, l, m);
    }
    peri_walk_end end = peri_spectrum_sum(walk, &first);
    if (end == PERI_WALK_DONE && has_rows)
        end = peri_rows_sum(walk, m, 1);
    if (end == PERI_WALK_DONE && has_rows && m > 0)
        end = peri_rows_sum(walk, m, -1);
    for (slong l = walk->lmin; l <= walk->lmax; l++) {
        if (end == PERI_WALK_DONE)
            peri_tally_finish(walk->totals, &walk->degrees[l].tally, walk->worker);
        peri_tally_clear(&walk->degrees[l].tally, walk->worker);
    }
    return end;
}

/* At fixed m an equatorial flux falls steeply with l. Once the last l of both parities are
 * negligible, the rest are only charged as errors. */
static bool close_if_negligible(const peri_walk *walk)
{
    const peri_sum_plan *plan = walk->worker->source->plan;
    for (slong l = walk->lmax - 1; l <= walk->lmax; l++)
        for (int total = 0; total < peri_total_count(plan); total++)
            if (peri_arb_log2(peri_total(walk->totals, l, total)) >
                peri_part_log2_tolerance(plan, l, total) + log2(PERI_END_SHARE))
                return false;
    for (slong l = walk->lmax + 1; l <= plan->lmax; l++)
        for (int total = 0; total < peri_total_count(plan); total++)
            peri_mag_set_log2(arb_radref(peri_total(walk->totals, l, total)),
                              peri_part_log2_tolerance(plan, l, total) + log2(PERI_END_SHARE));
    return true;
}

peri_walk_end peri_part_sum(peri_totals *totals, double *wanted_bits, peri_worker *worker,
                            slong part)
{
    const peri_sum_plan *plan = worker->source->plan;
    const slong m = peri_part_harmonics(plan, part, 0).m;
    peri_walk walk = {.worker = worker,
                      .totals = totals,
                      .degrees = flint_malloc(((size_t)plan->lmax + 1) * sizeof(peri_degree)),
                      .lmin = FLINT_MAX(plan->lmin, m),
                      .lmax = peri_forecast_last_l(plan, m)};
    peri_walk_end end = sum_range_of_l(&walk, part, m);
    while (end == PERI_WALK_DONE && walk.lmax < plan->lmax && !close_if_negligible(&walk)) {
        walk.lmin = walk.lmax + 1;
        walk.lmax = FLINT_MIN(walk.lmax + 2 + (walk.lmax - m) / 4, plan->lmax);
        end = sum_range_of_l(&walk, part, m);
    }
    *wanted_bits = walk.wanted_bits;
    flint_free(walk.degrees);
    return end;
}
