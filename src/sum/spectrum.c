#include "sum/spectrum.h"

#include "core/numeric.h"
#include "sum/forecast.h"
#include "sum/margins.h"
#include "sum/precision.h"
#include "sum/strides.h"

#include <string.h>

/* A spectrum that is this many times as wide as forecast is taken to be endless. */
static const double RUNAWAY = 30;
/* The share of the tolerance that the errors of all modes together aim for. */
static const double NOISE_SHARE = 0.25;

typedef struct {
    peri_walk *walk;
    peri_ending ending;
    slong *pending, count;      /* the l of the next batch */
    bool ends[PERI_DIRECTIONS]; /* the directions in which that batch is the last so far */
    bool is_first;
} spectrum;

static void note_largest(peri_degree *degree, const peri_worker *worker, const peri_measured *modes)
{
    degree->log2_recent = -INFINITY;
    for (int j = 0; j < peri_product_count(worker->source->plan); j++)
        for (int lane = 0; lane < worker->ar.count; lane++)
            degree->log2_recent =
                peri_max(degree->log2_recent,
                         modes->products[j].log2_size[lane] + modes->log2_importance[j][lane]);
    degree->log2_largest = peri_max(degree->log2_largest, degree->log2_recent);
}

/* The last n of the batch, less what its run of small modes has to spare. */
static slong needed_n(const spectrum *s, peri_direction direction, double run)
{
    const peri_harmonics *harmonics = &s->walk->worker->harmonics;
    const int last = peri_is_backwards(harmonics, direction) ? 0 : PERI_LANES - 1;
    const slong spare = (slong)peri_min(peri_max(run - s->ending.run, 0), PERI_LANES);
    return peri_lane_n(harmonics, last) + (direction == PERI_UP ? -spare : spare);
}

/* Adds the solved l to its sums, unless it must be solved again with more bits. */
static bool accept(spectrum *s, slong l)
{
    peri_worker *worker = s->walk->worker;
    peri_degree *degree = &s->walk->degrees[l];
    double *bits = worker->bits[l];
    peri_measured modes;
    peri_tally_measure(&modes, &degree->tally, worker);
    if (peri_raise_bits(bits, &s->walk->wanted_bits, worker, &modes, degree->log2_allowed_error))
        return false;
    peri_tally_add(&degree->tally, s->walk->totals, worker, &modes);
    note_largest(degree, worker, &modes);
    double ample[PERI_MAX_STAGES];
    peri_ample_bits(ample, bits, worker, &modes, degree->log2_allowed_error);
    for (int stage = 0; stage < worker->source->plan->solver->stages; stage++) {
        degree->ample_bits[stage] = peri_max(degree->ample_bits[stage], ample[stage]);
        degree->first_bits[stage] = s->is_first ? ample[stage] : degree->first_bits[stage];
    }
    for (peri_direction direction = 0; direction < PERI_DIRECTIONS; direction++) {
        if (!s->ends[direction])
            continue;
        double *run = &degree->ends[direction].small_modes;
        *run = peri_ending_count(&s->ending, *run, worker, &modes, l, direction);
        degree->needed[direction] = needed_n(s, direction, *run);
        peri_next_bits(degree->ends[direction].bits, bits, worker, &modes,
                       degree->log2_allowed_error,
                       peri_is_backwards(&worker->harmonics, direction));
    }
    return true;
}

/* Lists the l that still go on in the direction, and returns whether there are any. */
static bool list_pending(spectrum *s, peri_direction direction)
{
    const peri_walk *walk = s->walk;
    s->count = 0;
    for (slong l = walk->lmin; l <= walk->lmax; l++) {
        const peri_degree *degree = &walk->degrees[l];
        if (!degree->is_wanted || degree->ends[direction].small_modes >= s->ending.run)
            continue;
        s->pending[s->count++] = l;
        for (int stage = 0; stage < PERI_MAX_STAGES; stage++)
            walk->worker->bits[l][stage] =
                peri_min(degree->ends[direction].bits[stage], degree->most_bits[stage]);
    }
    return s->count > 0;
}

static peri_walk_end add_batch(spectrum *s, const peri_harmonics *harmonics)
{
    peri_worker *worker = s->walk->worker;
    peri_worker_set(worker, harmonics);
    while (s->count > 0) {
        if (!peri_worker_solve(worker, s->pending, s->count))
            return peri_is_interrupted(&worker->interrupt) ? PERI_WALK_STOPPED : PERI_WALK_ENDLESS;
        slong again = 0;
        for (slong i = 0; i < s->count; i++)
            if (!accept(s, s->pending[i]))
                s->pending[again++] = s->pending[i];
        if (s->walk->wanted_bits > 0)
            return PERI_WALK_SHORT_OF_BITS;
        s->count = again;
    }
    return PERI_WALK_DONE;
}

/* The batch whose first lane lies one step beyond the given lane of another. */
static peri_harmonics batch_beyond(const peri_harmonics *before, int lane, slong step)
{
    peri_harmonics next = *before;
    next.k_step = before->k_step ? step : 0;
    next.n_step = before->n_step ? step : 0;
    next.k = peri_lane_k(before, lane) + next.k_step;
    next.n = peri_lane_n(before, lane) + next.n_step;
    return next;
}

/* All l that go on share their batches, so the stride doubles for all or for none. */
static bool double_stride(spectrum *s, int kept)
{
    peri_worker *worker = s->walk->worker;
    peri_degree *degrees = s->walk->degrees;
    const peri_harmonics from =
        batch_beyond(&worker->harmonics, PERI_LANES - 1, worker->harmonics.n_step);
    if (!peri_stride_can_grow(worker->source, FLINT_ABS(from.n_step)))
        return false;
    for (const slong *l = s->pending; l < s->pending + s->count; l++)
        if (!peri_stride_is_safe(worker->source, *l, &from, degrees[*l].log2_recent))
            return false;
    for (slong i = s->count - 1; i >= 0; i--)
        if (!peri_stride_is_smooth(&degrees[s->pending[i]].tally, worker, kept))
            return false;
    for (slong i = 0; i < s->count; i++)
        peri_stride_double(&degrees[s->pending[i]].tally, worker);
    return true;
}

static peri_walk_end walk_outwards(spectrum *s, const peri_harmonics *first,
                                   peri_direction direction)
{
    const peri_walk *walk = s->walk;
    const peri_sum_source *source = walk->worker->source;
    const slong lmax = source->plan->lmax;
    slong step = direction == PERI_UP ? 1 : -1;
    const double farthest = RUNAWAY * peri_forecast_harmonics(source, lmax, lmax, first->k);
    peri_harmonics next = batch_beyond(first, direction == PERI_UP ? PERI_LANES - 1 : 0, step);
    s->ends[direction] = true;
    s->ends[1 - direction] = false;
    for (int kept = 0; list_pending(s, direction);
         kept = FLINT_MIN(kept + PERI_LANES, PERI_HISTORY)) {
        if (kept > 0 && double_stride(s, kept)) {
            step *= 2;
            next = batch_beyond(&walk->worker->harmonics, PERI_LANES - 1, step);
            kept = 0;
        }
        if (fabs((double)(next.n + next.k - first->k)) > farthest &&
            !peri_plan_has_fixed_range(source->plan))
            return PERI_WALK_ENDLESS;
        const peri_walk_end end = add_batch(s, &next);
        if (end != PERI_WALK_DONE)
            return end;
        next = batch_beyond(&next, PERI_LANES - 1, step);
    }
    for (slong l = walk->lmin; l <= walk->lmax; l++)
        if (walk->degrees[l].is_wanted)
            peri_tally_charge(&walk->degrees[l].tally, PERI_END_SHARE);
    return PERI_WALK_DONE;
}

static void start_degree(const spectrum *s, slong l, const peri_harmonics *first)
{
    peri_degree *degree = &s->walk->degrees[l];
    const double modes =
        peri_forecast_harmonics(s->walk->worker->source, l, first->m, first->k) + PERI_LANES;
    /* Noise must not pass for a mode that is not yet small. */
    degree->log2_allowed_error =
        peri_min(log2(NOISE_SHARE / modes), s->ending.log2_small - PERI_TOLERATED_BITS);
    if (peri_plan_has_fixed_range(s->walk->worker->source->plan))
        degree->log2_allowed_error = -PERI_TOLERATED_BITS;
    degree->log2_largest = -INFINITY;
    degree->tally.keeps_history = peri_stride_can_grow(s->walk->worker->source, 1);
    /* The errors of H peak within the band, but those of a flux go on rising with omega. */
    const bool is_peaked = s->walk->worker->source->plan->kind == PERI_SUM_REDSHIFT;
    for (int stage = 0; stage < PERI_MAX_STAGES; stage++) {
        const double ample = degree->ample_bits[stage];
        degree->most_bits[stage] = is_peaked && ample > 0 ? ample : INFINITY;
        degree->ample_bits[stage] = 0;
    }
    memset(degree->ends, 0, sizeof degree->ends);
    memcpy(degree->ends[PERI_UP].bits, degree->first_bits, sizeof degree->first_bits);
}

peri_walk_end peri_spectrum_sum(peri_walk *walk, const peri_harmonics *first)
{
    /* Below m = k = n = 0 lie only partners. */
    const bool walks[PERI_DIRECTIONS] = {!first->m_step,
                                         !first->m_step && (first->m || first->k || first->n)};
    spectrum s = {.walk = walk,
                  .is_first = true,
                  .ending = peri_ending_of(walk->worker->source),
                  .pending = flint_malloc(((size_t)walk->lmax + 1) * sizeof(slong)),
                  .ends = {walks[PERI_UP], walks[PERI_DOWN]}};
    for (slong l = walk->lmin; l <= walk->lmax; l++)
        if (walk->degrees[l].is_wanted)
            start_degree(&s, l, first);
    peri_walk_end end = list_pending(&s, PERI_UP) ? add_batch(&s, first) : PERI_WALK_DONE;
    s.is_first = false;
    for (peri_direction direction = 0; direction < PERI_DIRECTIONS; direction++)
        if (walks[direction] && end == PERI_WALK_DONE)
            end = walk_outwards(&s, first, direction);
    flint_free(s.pending);
    return end;
}
