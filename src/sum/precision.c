#include "sum/precision.h"

#include "core/numeric.h"

/* The last lanes of a batch predict the bits of the next. */
enum {
    PREDICTING_LANES = 4
};

static const double LEAST_BITS = 16, SPARE_BITS = 4, MOST_RISE = 14;

/* A batch that misses is solved again, which costs far more than a few bits. The error of a mode
 * that is lost in noise is the square of that noise, and so is a poor guide to the next. */
static const double NEXT_SPARE_BITS = 7, LEAST_NEXT_BITS = 30, LIST_FALL = 3;

static double clamp_bits(const peri_sum_source *source, double bits)
{
    return peri_min(peri_max(bits, LEAST_BITS), (double)source->max_bits);
}

/* A further word costs more than the risk of a miss, so bits that are only to spare do without. */
static double foretold_bits(const peri_sum_source *source, double bits, double spare)
{
    const double whole_words = PERI_BITS_PER_WORD * floor(bits / PERI_BITS_PER_WORD);
    const bool has_words =
        source->arithmetic != PERI_ARITHMETIC_ARB && source->arithmetic != PERI_ARITHMETIC_IFMA;
    const double chosen = has_words && bits - whole_words <= spare ? whole_words : bits;
    return clamp_bits(source, peri_max(chosen, LEAST_NEXT_BITS));
}

void peri_first_bits(double *bits, const peri_sum_source *source, slong l, slong m)
{
    const peri_mode_solver *solver = source->plan->solver;
    solver->guess_bits(bits, source->plan, l);
    if (solver->refine_bits && !peri_plan_is_circular(source->plan))
        solver->refine_bits(bits, source->plan, l, m);
    for (int stage = 0; stage < solver->stages; stage++)
        if (bits[stage] != 0)
            bits[stage] = clamp_bits(source, bits[stage]);
}

bool peri_raise_bits(double *bits, double *wanted_bits, const peri_worker *worker,
                     const peri_measured *modes, double log2_allowed_error)
{
    const peri_sum_source *source = worker->source;
    bool raised = false;
    for (int stage = 0; stage < source->plan->solver->stages; stage++) {
        const double shortfall =
            peri_largest(modes->log2_stage_errors[stage], worker->ar.count) - log2_allowed_error;
        const bool is_full = bits[stage] >= (double)source->max_bits;
        if (shortfall <= PERI_TOLERATED_BITS ||
            (is_full && source->fixed_bits && isfinite(shortfall)))
            continue;
        if (is_full || isinf(shortfall))
            *wanted_bits = peri_max(*wanted_bits, bits[stage] + shortfall + SPARE_BITS);
        bits[stage] = clamp_bits(source, bits[stage] + shortfall + SPARE_BITS);
        raised = true;
    }
    return raised;
}

void peri_next_bits(double *next, const double *bits, const peri_worker *worker,
                    const peri_measured *modes, double log2_allowed_error, bool backwards)
{
    const int far = PERI_LANES - PREDICTING_LANES;
    for (int stage = 0; stage < worker->source->plan->solver->stages; stage++) {
        const double *log2_errors = modes->log2_stage_errors[stage];
        const double early = peri_largest(log2_errors + (backwards ? far : 0), PREDICTING_LANES);
        const double late = peri_largest(log2_errors + (backwards ? 0 : far), PREDICTING_LANES);
        const double rise = peri_min(peri_max(late - early, 0), MOST_RISE);
        double wanted = bits[stage] + (late - log2_allowed_error) + rise + NEXT_SPARE_BITS;
        /* A list's errors are relative to its largest mode so far, and so foretell little. */
        if (peri_plan_has_fixed_range(worker->source->plan))
            wanted = peri_max(wanted - rise / 2, bits[stage] - LIST_FALL);
        next[stage] = bits[stage] != 0
                          ? foretold_bits(worker->source, wanted, NEXT_SPARE_BITS + rise / 2)
                          : 0;
    }
}

void peri_ample_bits(double *ample, const double *bits, const peri_worker *worker,
                     const peri_measured *modes, double log2_allowed_error)
{
    for (int stage = 0; stage < worker->source->plan->solver->stages; stage++) {
        const double excess =
            peri_largest(modes->log2_stage_errors[stage], worker->ar.count) - log2_allowed_error;
        const double wanted = peri_max(bits[stage] + excess + SPARE_BITS, bits[stage] - MOST_RISE);
        ample[stage] = bits[stage] != 0 ? foretold_bits(worker->source, wanted, SPARE_BITS) : 0;
    }
}
