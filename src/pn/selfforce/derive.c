#include "pn/selfforce/derive.h"

#include "core/error.h"
#include "core/parallel.h"
#include "core/resources.h"
#include "core/watch.h"
#include "pn/selfforce/checkpoint.h"
#include "pn/selfforce/forecast.h"
#include "pn/selfforce/logarithms.h"
#include "pn/selfforce/modular/prime.h"

#include <math.h>

static const double MAX_SECONDS = 30 * 86400, GIGABYTE = 1e9;

typedef struct {
    const peri_sf_plan *plan;
    const peri_options *options;
    bool portable;
    peri_sf_cost cost;
    peri_watch watch;
    atomic_bool needless;

    /* More than can be needed; the first few may have come from a store. */
    slong prime_count, stored;
    ulong *moduli;
    peri_sf_image *images;
    atomic_bool *arrived;

    peri_sf_rationals rationals;
    peri_status status;
    peri_error *error;
} job;

/* Takes as many threads as there are primes for, and memory. */
static peri_status choose_threads(slong *threads, const job *work)
{
    const peri_sf_cost *cost = &work->cost;
    const double seconds = cost->primes * cost->seconds_per_prime + cost->seconds_after;
    const double needed = cost->bytes_of_result + cost->bytes_per_thread;
    const double available = peri_available_bytes();
    if (seconds > MAX_SECONDS)
        return peri_fail(work->error, PERI_ERR_LIMIT,
                         "this would take about %.0f days of one core, past the limit of %.0f; ask "
                         "for a lower order in 1/p or in e",
                         seconds / 86400, MAX_SECONDS / 86400);
    if (needed > available)
        return peri_fail(work->error, PERI_ERR_LIMIT,
                         "this would need about %.1f GB of memory, and there are %.1f GB; ask for "
                         "a lower order in 1/p or in e",
                         needed / GIGABYTE, available / GIGABYTE);
    const double affordable = 1 + (available - needed) / cost->bytes_per_thread;
    *threads = (slong)fmin((double)work->options->threads, fmin(cost->primes, affordable));
    return PERI_OK;
}

static peri_status absorb(job *work, const peri_sf_image *image)
{
    if (image->fault)
        return peri_fail(work->error, PERI_ERR_CHECK, "modulo %lu it is not true that %s",
                         (unsigned long)image->modulus, image->fault);
    if (!peri_sf_rationals_absorb(&work->rationals, image))
        return peri_fail(work->error, PERI_ERR_CHECK,
                         "the series has other terms modulo %lu than modulo the first prime",
                         (unsigned long)image->modulus);
    return PERI_OK;
}

static peri_status resume(job *work)
{
    peri_status status = PERI_OK;
    while (status == PERI_OK && work->stored < work->prime_count &&
           !peri_sf_rationals_complete(&work->rationals)) {
        peri_sf_image image;
        status = peri_sf_checkpoint_load(&image, work->moduli[work->stored], work->plan,
                                         &work->rationals, work->options, work->error);
        if (!image.modulus)
            break;
        status = absorb(work, &image);
        peri_sf_image_clear(&image);
        work->stored++;
    }
    return status;
}

static bool is_over(const job *work)
{
    return work->status != PERI_OK || peri_sf_rationals_complete(&work->rationals);
}

/* Keeps and absorbs the images that have arrived, in order. Only the calling thread may. */
static void collect(job *work)
{
    while (!is_over(work) && work->rationals.primes < work->prime_count &&
           atomic_load(&work->arrived[work->rationals.primes])) {
        peri_sf_image *image = &work->images[work->rationals.primes];
        if (!image->fault)
            work->status = peri_sf_checkpoint_save(image, work->plan, &work->rationals,
                                                   work->options, work->error);
        if (work->status == PERI_OK)
            work->status = absorb(work, image);
        peri_sf_image_clear(image);
    }
    atomic_store(&work->needless, is_over(work));
}

static bool tick(void *data, double share)
{
    job *work = data;
    return !atomic_load(&work->needless) &&
           peri_watch_tick(&work->watch, share * work->cost.seconds_per_prime);
}

/* The number of primes is known only afterwards, so the caller looks up from its own. */
static bool collect_and_tick(void *data, double share)
{
    collect(data);
    return tick(data, share);
}

static void run_prime(void *data, slong task, slong worker)
{
    job *work = data;
    const slong index = work->stored + task;
    peri_sf_progress progress = {worker == 0 ? collect_and_tick : tick, work, 0};
    if (peri_sf_is_wanted(&progress) &&
        peri_sf_image_compute(&work->images[index], work->plan, work->moduli[index], work->portable,
                              &progress))
        atomic_store(&work->arrived[index], true);
}

static peri_status run_primes(job *work, slong threads)
{
    const double primes_left = fmax(work->cost.primes - (double)work->stored, 1);
    peri_watch_start_forecast(&work->watch, work->options, "expanding",
                              primes_left * work->cost.seconds_per_prime + work->cost.seconds_after,
                              threads);
    work->images = flint_calloc((size_t)work->prime_count, sizeof *work->images);
    work->arrived = flint_calloc((size_t)work->prime_count, sizeof *work->arrived);
    peri_run_tasks(&(peri_tasks){work->prime_count - work->stored, run_prime, NULL, work}, threads);
    collect(work);
    for (slong i = 0; i < work->prime_count; i++)
        peri_sf_image_clear(&work->images[i]);
    flint_free(work->images);
    flint_free(work->arrived);

    if (is_over(work))
        return work->status;
    if (peri_watch_status(&work->watch, work->error) != PERI_OK)
        return PERI_ERR_CANCELLED;
    return peri_fail(work->error, PERI_ERR_CHECK, "%ld primes do not determine the coefficients",
                     (long)work->prime_count);
}

static peri_status find_rationals(job *work, slong threads)
{
    work->prime_count = 4 * (slong)work->cost.primes + 16;
    work->moduli = flint_malloc((size_t)work->prime_count * sizeof *work->moduli);
    for (slong i = 0; i < work->prime_count; i++)
        work->moduli[i] = peri_prime_after(i ? work->moduli[i - 1] : 0);
    peri_status status = resume(work);
    if (status == PERI_OK && !peri_sf_rationals_complete(&work->rationals))
        status = run_primes(work, threads);
    flint_free(work->moduli);
    return status;
}

peri_status peri_sf_derive(const peri_series **value, peri_ring *ring, const peri_sf_plan *plan,
                           const peri_options *options, peri_error *error)
{
    job work = {.plan = plan, .options = options, .error = error};
    work.portable = options->arithmetic != PERI_ARITHMETIC_AUTO &&
                    options->arithmetic != PERI_ARITHMETIC_AVX512 &&
                    options->arithmetic != PERI_ARITHMETIC_IFMA;
    work.cost = peri_sf_forecast(plan, work.portable);
    slong threads = 1;
    peri_status status = choose_threads(&threads, &work);
    if (status != PERI_OK)
        return status;

    peri_sf_rationals_init(&work.rationals, plan->z_order + 1);
    status = find_rationals(&work, threads);
    if (status == PERI_OK) {
        const slong mark = peri_ring_mark(ring);
        const peri_series *series = peri_sf_split_logarithms(ring, &work.rationals);
        series =
            peri_ring_keep(ring, mark, peri_series_truncate(series, "1/sqrt(p)", plan->top + 1));
        *value =
            peri_ring_keep(ring, mark, peri_series_truncate(series, "e", 2 * plan->z_order + 2));
        status = *value ? PERI_OK : peri_ring_status(ring, error);
    }
    peri_sf_rationals_clear(&work.rationals);
    return status;
}
