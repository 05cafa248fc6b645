#include "sum/mode_sum.h"

#include "core/error.h"
#include "core/numeric.h"
#include "core/parallel.h"
#include "core/watch.h"
#include "sum/checkpoint.h"
#include "sum/forecast.h"
#include "sum/limits.h"
#include "sum/margins.h"
#include "sum/part_sum.h"
#include "sum/parts.h"

#include <stdatomic.h>

enum {
    MAX_RESTARTS = 4
};

typedef struct {
    peri_totals totals;
    bool loaded;
    peri_walk_end end;
    double wanted_bits;
    peri_part_cost cost;
} part;

typedef struct run run;

typedef struct {
    run *owner;
    peri_worker *worker;
    const part *current;
    double reported; /* of the seconds that were forecast for it */
} thread;

struct run {
    const peri_sum_source *source;
    const peri_options *options;
    peri_error *error;
    thread *threads;
    part *parts;
    slong part_count, thread_count;
    peri_totals totals;
    double wanted_bits;
    peri_watch watch;
    atomic_bool failed;
};

static bool report_share(thread *self, double share)
{
    const double seconds = self->current->cost.seconds * peri_min(share, 1);
    const double work = seconds - self->reported;
    self->reported = seconds;
    return peri_watch_tick(&self->owner->watch, work);
}

static bool must_stop(void *data)
{
    thread *self = data;
    const double finished = (double)FLINT_MAX(self->worker->batches - 1, 0);
    return !report_share(self, finished / self->current->cost.batches) || self->owner->failed;
}

static void run_part(void *data, slong index, slong thread_number)
{
    run *r = data;
    part *own = &r->parts[index];
    thread *self = &r->threads[thread_number];
    if (own->loaded)
        return;
    *self = (thread){.owner = r, .worker = self->worker, .current = own};
    if (!self->worker)
        self->worker = peri_worker_new(r->source, (peri_interrupt){must_stop, self});
    self->worker->batches = 0;
    peri_totals_init(&own->totals, r->source->plan->lmax);
    own->end = peri_part_sum(&own->totals, &own->wanted_bits, self->worker, index);
    report_share(self, 1);
}

static peri_status take_part(run *r, slong index)
{
    part *own = &r->parts[index];
    r->wanted_bits = own->wanted_bits;
    if (own->end == PERI_WALK_STOPPED)
        return peri_watch_status(&r->watch, r->error);
    if (own->end != PERI_WALK_DONE)
        return peri_fail(r->error, PERI_ERR_ACCURACY, "the modes with m = %ld %s",
                         (long)peri_part_harmonics(r->source->plan, index, 0).m,
                         own->end == PERI_WALK_ENDLESS ? "do not converge in n"
                                                       : "need too many bits");
    peri_totals_add(&r->totals, &own->totals, r->source->prec);
    const peri_status status =
        own->loaded ? PERI_OK
                    : peri_checkpoint_save(&own->totals, r->source, index, r->options, r->error);
    peri_totals_clear(&own->totals);
    return status;
}

static peri_status collect_part(void *data, slong index)
{
    run *r = data;
    const peri_status status = take_part(r, index);
    if (status != PERI_OK)
        r->failed = true;
    return status;
}

/* Loads the parts that a store has, forecasts the others, and starts the watch. */
static peri_status prepare_parts(run *r)
{
    double seconds = 0, bytes = 0, kept_bytes = 0;
    for (slong i = 0; i < r->part_count; i++) {
        part *own = &r->parts[i];
        const peri_status status =
            peri_checkpoint_load(&own->totals, &own->loaded, r->source, i, r->options, r->error);
        if (status != PERI_OK)
            return status;
        own->cost = peri_forecast_part(r->source, i);
        seconds += own->loaded ? 0 : own->cost.seconds;
        bytes = peri_max(bytes, own->cost.bytes);
        kept_bytes += own->cost.kept_bytes;
    }
    const peri_status status =
        peri_check_sum_cost(seconds, kept_bytes + bytes * (double)r->thread_count, r->error);
    if (status == PERI_OK)
        peri_watch_start_forecast(&r->watch, r->options, "summing modes", seconds, r->thread_count);
    return status;
}

/* A part whose spectrum ended before a term's n has left out as much as its end was charged. */
static void charge_absent_parts(peri_totals *totals, const peri_sum_plan *plan)
{
    if (peri_plan_is_circular(plan) && !peri_plan_is_inclined(plan))
        return;
    mag_t error;
    mag_init(error);
    for (slong i = 0; i < totals->term_count; i++) {
        peri_sum_term *term = &totals->terms[i];
        const double absent = (double)(peri_parts_of_degree(plan, term->l) - term->parts);
        peri_mag_set_log2(error, peri_part_log2_tolerance(plan, term->l, 0) +
                                     log2(PERI_END_SHARE * peri_max(absent, 0)));
        /* An inclined part also ends in k, and its many spectra end at different n. */
        if (peri_plan_is_inclined(plan))
            peri_mag_set_log2(error, (double)plan->log2_tolerances[term->l][0]);
        arb_add_error_mag(term->value, error);
    }
    mag_clear(error);
}

/* Sets *wanted_bits above zero if it failed for want of them. */
static peri_status run_parts(peri_totals *totals, double *wanted_bits,
                             const peri_sum_source *source, const peri_options *options,
                             peri_error *error)
{
    run r = {.source = source,
             .options = options,
             .error = error,
             .part_count = peri_part_count(source->plan)};
    r.thread_count = FLINT_MIN(options->threads, r.part_count);
    r.threads = flint_calloc((size_t)r.thread_count, sizeof(thread));
    r.parts = flint_calloc((size_t)r.part_count, sizeof(part));
    peri_totals_init(&r.totals, source->plan->lmax);

    peri_status status = prepare_parts(&r);
    if (status == PERI_OK)
        status = peri_run_watched_tasks(&(peri_tasks){r.part_count, run_part, collect_part, &r},
                                        r.thread_count, &r.watch, error);
    if (status == PERI_OK) {
        charge_absent_parts(&r.totals, source->plan);
        peri_totals_add(totals, &r.totals, source->prec);
    }
    *wanted_bits = r.wanted_bits;

    peri_totals_clear(&r.totals);
    for (slong i = 0; i < r.part_count; i++)
        peri_totals_clear(&r.parts[i].totals);
    for (slong i = 0; i < r.thread_count; i++)
        peri_worker_free(r.threads[i].worker);
    flint_free(r.parts);
    flint_free(r.threads);
    return status;
}

static double least_tolerance(const peri_sum_plan *plan)
{
    double least = INFINITY;
    for (slong l = plan->lmin; l <= plan->lmax; l++)
        for (int total = 0; total < peri_total_count(plan); total++)
            least = peri_min(least, (double)plan->log2_tolerances[l][total]);
    return least;
}

static peri_status sum_with_enough_bits(peri_totals *totals, const peri_sum_plan *plan,
                                        const peri_options *options, peri_error *error)
{
    peri_arithmetic arithmetic = PERI_ARITHMETIC_AUTO;
    peri_status status = peri_arithmetic_resolve(&arithmetic, options->arithmetic, error);
    if (status != PERI_OK)
        return status;
    double bits = options->bits ? (double)options->bits : peri_forecast_max_bits(plan);
    peri_arithmetic wanted = options->arithmetic;
    for (int attempt = 0;; attempt++) {
        arithmetic = peri_arithmetic_choose(wanted, bits, least_tolerance(plan));
        /* Room costs little, since each operation uses only the bits that it needs. */
        double room = options->bits ? bits : 1.2 * bits + PERI_BITS_PER_WORD / 2.0;
        if (arithmetic != PERI_ARITHMETIC_ARB && !options->bits)
            room = peri_min(ceil(room / PERI_BITS_PER_WORD) * PERI_BITS_PER_WORD,
                            peri_arithmetic_capacity(arithmetic));
        peri_sum_source source;
        peri_sum_source_init(&source, plan, arithmetic, (slong)room);
        source.fixed_bits = options->bits > 0;
        double wanted_bits = 0;
        status = run_parts(totals, &wanted_bits, &source, options, error);
        peri_sum_source_clear(&source);

        const bool overflowed = isinf(wanted_bits);
        if (wanted_bits == 0 || attempt == MAX_RESTARTS ||
            (!overflowed && wanted_bits > 2 * room) ||
            (overflowed && arithmetic == PERI_ARITHMETIC_ARB))
            return status;
        if (overflowed)
            wanted = PERI_ARITHMETIC_ARB;
        else
            bits = wanted_bits;
    }
}

peri_status peri_mode_sum(peri_totals *totals, const peri_sum_plan *plan,
                          const peri_options *options, peri_error *error)
{
    peri_sum_plan chosen = *plan;
    chosen.skips_nothing |= options->harmonics != 0;
    return sum_with_enough_bits(totals, &chosen, options, error);
}
