#include "sum/rows.h"

#include "core/numeric.h"
#include "sum/forecast.h"
#include "sum/margins.h"
#include "sum/parts.h"
#include "sum/precision.h"

/* A sum in k that goes on for this many times as long as forecast is taken to be endless. */
static const double RUNAWAY = 30;

typedef struct {
    peri_walk *walk;
    slong m, k, step;
    double log2_small;
    int *small_rows; /* by l: in a row, so far */
    slong top;       /* the last l that the next row is expected to need */
} row;

slong peri_central_k(const peri_sum_source *source, slong l, slong m)
{
    slong band[2] = {0, 0};
    if (peri_plan_is_inclined(source->plan) && m > 0 && !peri_plan_has_fixed_range(source->plan))
        peri_counted_band(band, source, l, m);
    return (band[0] + band[1]) / 2;
}

static bool goes_on(const row *r, slong l)
{
    return r->small_rows[l] < PERI_LEAST_SMALL_ROWS;
}

/* The batches that hold a range of n, if the first starts at -below. */
static slong batches_over(const slong range[PERI_DIRECTIONS], slong below)
{
    return 1 + FLINT_MAX(range[PERI_UP] + below, 0) / PERI_LANES +
           FLINT_MAX(PERI_LANES - 1 - below - range[PERI_DOWN], 0) / PERI_LANES;
}

/* Places the first batch so that the fewest would have covered the row before. A batch costs as
 * much as a few l do. Ranges move from row to row, and so are also tried a little wider. */
static slong best_first_n(const peri_walk *walk)
{
    enum {
        SHARED_COST = 3,
        WIDENINGS = 3
    };
    slong best = 0, least_cost = WORD_MAX;
    for (slong below = 0; below < PERI_LANES; below++) {
        slong cost = 0;
        for (slong wider = 0; wider < WIDENINGS; wider++) {
            slong most = 0;
            for (slong l = walk->lmin; l <= walk->lmax; l++) {
                const peri_degree *degree = &walk->degrees[l];
                const slong range[] = {[PERI_UP] = degree->needed[PERI_UP] + wider,
                                       [PERI_DOWN] = degree->needed[PERI_DOWN] - wider};
                const slong batches = degree->is_wanted ? batches_over(range, below) : 0;
                cost += batches;
                most = FLINT_MAX(most, batches);
            }
            cost += SHARED_COST * most;
        }
        cost = PERI_LANES * cost + FLINT_ABS(below - PERI_LANES / 2);
        best = cost < least_cost ? below : best;
        least_cost = FLINT_MIN(cost, least_cost);
    }
    return -best;
}

static peri_walk_end sum_degrees(const row *r, slong first_l, slong last_l)
{
    peri_walk *walk = r->walk;
    const peri_sum_plan *plan = walk->worker->source->plan;
    for (slong l = walk->lmin; l <= walk->lmax; l++)
        walk->degrees[l].is_wanted = l >= first_l && l <= last_l && goes_on(r, l);
    peri_harmonics first = peri_part_harmonics(plan, r->m, r->k);
    if (!peri_plan_has_fixed_range(plan))
        first.n = best_first_n(walk);
    return peri_spectrum_sum(walk, &first);
}

/* At fixed m + k a flux falls steeply with l, but for its harmonic, which may still rise. So it has
 * ended once the last few l would be small even at the full height of that. */
static bool flux_ends_at(const row *r, slong last_l)
{
    const peri_sum_source *source = r->walk->worker->source;
    const slong first_l = last_l - PERI_LEAST_SMALL_DEGREES + 1;
    if (source->plan->kind != PERI_SUM_FLUX || first_l < r->walk->lmin)
        return false;
    for (slong l = first_l; l <= last_l; l++) {
        const double spare_bits = r->log2_small - r->walk->degrees[l].log2_largest;
        if (!goes_on(r, l) || !(spare_bits > 0))
            return false;
        slong band[2];
        source->plan->solver->polar_band(band, source->data, l, r->m, spare_bits);
        if (r->k < band[0] || r->k > band[1])
            return false;
    }
    return true;
}

/* The l past the end are charged as if their spectra had been summed. */
static peri_walk_end sum_row(row *r)
{
    peri_walk *walk = r->walk;
    slong summed = walk->lmin - 1, last_l = walk->lmin;
    for (slong top = r->top; summed < walk->lmax && last_l > summed; top += 2) {
        top = FLINT_MIN(top, walk->lmax);
        const peri_walk_end end = sum_degrees(r, summed + 1, top);
        if (end != PERI_WALK_DONE)
            return end;
        summed = top;
        while (last_l <= summed && !flux_ends_at(r, last_l))
            last_l++;
    }
    r->top = last_l + 1;
    for (slong l = summed + 1; l <= walk->lmax; l++) {
        walk->degrees[l].log2_largest = -INFINITY;
        if (goes_on(r, l))
            peri_tally_charge(&walk->degrees[l].tally, PERI_DIRECTIONS * PERI_END_SHARE);
    }
    return PERI_WALK_DONE;
}

/* A row counts as small only beyond the band. Returns whether any l goes on. */
static bool count_small_rows(const row *r)
{
    const peri_walk *walk = r->walk;
    bool any = false;
    for (slong l = walk->lmin; l <= walk->lmax; l++) {
        if (!goes_on(r, l))
            continue;
        slong band[2];
        peri_counted_band(band, walk->worker->source, l, r->m);
        const bool is_beyond = r->step > 0 ? r->k > band[1] : r->k < band[0];
        const bool is_small = is_beyond && walk->degrees[l].log2_largest < r->log2_small;
        r->small_rows[l] = is_small ? r->small_rows[l] + 1 : 0;
        any |= goes_on(r, l);
    }
    return any;
}

/* The last few rows are small throughout, so what their ends were charged covers those that follow.
 */
static peri_walk_end sum_until_small(row *r)
{
    const peri_sum_source *source = r->walk->worker->source;
    const double farthest =
        RUNAWAY * peri_forecast_spectra(source, r->walk->lmax, r->m) + 2 * (double)r->m;
    for (; fabs((double)r->k) <= farthest; r->k += r->step) {
        const peri_walk_end end = sum_row(r);
        if (end != PERI_WALK_DONE || !count_small_rows(r))
            return end;
    }
    return PERI_WALK_ENDLESS;
}

static peri_walk_end sum_range(row *r, slong kmax)
{
    peri_walk_end end = PERI_WALK_DONE;
    for (; end == PERI_WALK_DONE && r->step * r->k <= kmax; r->k += r->step)
        end = sum_row(r);
    return end;
}

peri_walk_end peri_rows_sum(peri_walk *walk, slong m, slong step)
{
    const peri_sum_source *source = walk->worker->source;
    row r = {.walk = walk,
             .m = m,
             .k = peri_central_k(source, walk->lmin, m) + step,
             .step = step,
             .log2_small = peri_ending_of(source).log2_small,
             .small_rows = flint_calloc((size_t)walk->lmax + 1, sizeof(int)),
             .top = walk->lmax};
    for (slong l = walk->lmin; l <= walk->lmax; l++) {
        peri_degree *degree = &walk->degrees[l];
        peri_first_bits(degree->first_bits, source, l, m);
        memset(degree->ample_bits, 0, sizeof degree->ample_bits);
    }
    const peri_walk_end end = peri_plan_has_fixed_range(source->plan)
                                  ? sum_range(&r, source->plan->range.kmax)
                                  : sum_until_small(&r);
    flint_free(r.small_rows);
    return end;
}
