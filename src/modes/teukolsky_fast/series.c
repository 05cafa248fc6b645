#include "modes/teukolsky_fast/series.h"

#include "core/numeric.h"

/* Terms come in stretches, which aim at the next change of precision or at the end. Until a series
 * is seen to fall, it is taken to do so by this many bits a term. These cost only time. */
static const double SHORTEST_STRETCH = 3, LONGEST_STRETCH = 40, FIRST_RATE = 3, LEAST_RATE = 0.7;
/* Falling terms are computed with fewer bits, but with this many to spare. */
static const double SPARE_BITS = 3;
/* A lane whose terms are all zero is done at once. */
static const double LOWEST_PEAK = -300;

typedef struct {
    const double *bits;
    double log2_peak[PERI_SERIES_SOLUTIONS][PERI_LANES];
    peri_term_sizes sizes; /* of the last stretch */
} run;

void peri_wave_series_init(peri_wave_series *series, peri_arith *ar)
{
    *series = (peri_wave_series){.ar = ar};
    peri_lane_vector_reserve(ar, &series->constants, PERI_SERIES_CONSTANTS);
}

void peri_wave_series_clear(peri_wave_series *series)
{
    peri_lane_vector_clear(series->ar, &series->constants);
    peri_lane_vector_clear(series->ar, &series->rows);
    peri_lane_vector_clear(series->ar, &series->terms);
    peri_lane_vector_clear(series->ar, &series->shares);
    flint_free(series->row_bits);
    flint_free(series->term_bits);
}

static void reserve(peri_wave_series *series, slong count)
{
    if (count <= series->capacity)
        return;
    series->capacity = count + count / 2;
    const size_t size = (size_t)series->capacity * sizeof(double);
    peri_lane_vector_reserve(series->ar, &series->terms,
                             PERI_SERIES_ZEROS + 2 * series->capacity * PERI_SERIES_SOLUTIONS);
    peri_lane_vector_reserve(series->ar, &series->rows, series->capacity * PERI_SERIES_ROW);
    series->term_bits = flint_realloc(series->term_bits, size);
    series->row_bits = flint_realloc(series->row_bits, size);
}

void peri_wave_series_start(peri_wave_series *series, const peri_recurrence_form *form,
                            int solutions, double bits)
{
    series->form = *form;
    series->solutions = solutions;
    series->most_bits = bits;
    series->row_count = form->given;
    reserve(series, form->given);
    peri_arith_set_bits(series->ar, bits);
}

/* Rows taper as the terms of the first l to ask do. A later l that needs more makes them again. */
static void provide_rows(peri_wave_series *series, slong end, double bits, double spare_bits)
{
    peri_arith *ar = series->ar;
    const slong mark = ar->scratch_used;
    peri_arith_set_bits(ar, bits + spare_bits);
    for (slong k = series->count; k < end; k++) {
        if (k < series->row_count && series->row_bits[k] >= bits)
            continue;
        const peri_lanes *numbers = peri_lanes_at(ar, series->rows.data, k * PERI_SERIES_ROW);
        peri_series_row row = {.by_lambda = peri_complex_at(ar, numbers, PERI_SERIES_BY_PARAMETER)};
        for (slong i = 0; i < PERI_SERIES_DEPTH; i++)
            row.factors[i] = peri_complex_at(ar, numbers, 2 * i);
        series->form.set_row(&row, series, k);
        series->row_bits[k] = (double)ar->bits;
        ar->scratch_used = mark;
    }
    series->row_count = FLINT_MAX(series->row_count, end);
}

static void begin_run(peri_wave_series *series, run *r, double full)
{
    for (int i = 0; i < series->solutions; i++) {
        PERI_FOR_LANES (lane) {
            r->log2_peak[i][lane] = LOWEST_PEAK;
            series->log2_error[i][lane] = -INFINITY;
        }
        for (slong k = 0; k < series->form.given; k++) {
            double sizes[PERI_LANES];
            peri_complex_log2_each(series->ar, sizes, peri_series_term(series, k, i));
            PERI_FOR_LANES (lane)
                r->log2_peak[i][lane] = peri_max(r->log2_peak[i][lane], sizes[lane]);
            series->term_bits[k] = full;
        }
    }
    series->count = series->form.given;
}

/* Notes the peaks and the rounding of a stretch. Returns by how many bits its end lies above what
 * can be left out, in the worst lane. */
static double measure_stretch(peri_wave_series *series, run *r, double term_bits)
{
    double excess[PERI_LANES], most = -INFINITY;
    for (int i = 0; i < series->solutions; i++) {
        double *peaks = r->log2_peak[i], *errors = series->log2_error[i];
        PERI_FOR_LANES (lane) {
            peaks[lane] = peri_max(peaks[lane], r->sizes.largest[i][lane]);
            errors[lane] = peri_max(errors[lane], r->sizes.largest[i][lane] - term_bits);
            excess[lane] = r->sizes.last[i][lane] - peaks[lane] + r->bits[lane];
        }
        PERI_FOR_LANES (lane)
            most = peri_max(excess[lane], most); /* an overflow gives NaN, and no more terms */
    }
    return most;
}

static void end_run(peri_wave_series *series, const run *r)
{
    const double log2_count = peri_rough_log2((double)series->count) / 2; /* as random errors add */
    for (int i = 0; i < series->solutions; i++) {
        double *errors = series->log2_error[i];
        PERI_FOR_LANES (lane) {
            const double left_out =
                peri_max(r->sizes.last[i][lane], r->log2_peak[i][lane] - r->bits[lane]);
            errors[lane] = peri_max(errors[lane], left_out) + log2_count;
        }
    }
}

static slong stretch_length(double excess, double rate)
{
    const double fewer_words = PERI_BITS_PER_WORD * floor(excess / PERI_BITS_PER_WORD);
    const double fall = excess - peri_max(fewer_words - SPARE_BITS, 0);
    return (slong)peri_min(peri_max(fall / rate + 1, SHORTEST_STRETCH), LONGEST_STRETCH);
}

void peri_wave_series_run(peri_wave_series *series, const peri_lanes *lambda, const double *bits,
                          slong most)
{
    peri_arith *ar = series->ar;
    const peri_recurrence_form *form = &series->form;
    const double full = peri_largest(bits, PERI_LANES);
    run r = {.bits = bits};
    begin_run(series, &r, full);
    double excess = full, rate = FIRST_RATE;
    do {
        const double term_bits = peri_min(excess + SPARE_BITS, full);
        const slong length =
            FLINT_MAX(FLINT_MIN(stretch_length(excess, rate), most - series->count), 2);
        const slong end = series->count + length;
        reserve(series, end);
        provide_rows(series, end, term_bits, peri_max(series->most_bits - full, 0));
        const peri_complex_recurrence recurrence = {series->rows.data,
                                                    lambda,
                                                    form->depth,
                                                    form->lambda_place,
                                                    form->is_lambda_real,
                                                    series->solutions,
                                                    peri_series_term(series, 0, 0).re};
        peri_arith_set_bits(ar, term_bits);
        peri_arith_narrow(ar, full);
        peri_complex_recur(ar, &r.sizes, &recurrence, series->count, end);
        peri_arith_narrow(ar, INFINITY);
        for (; series->count < end; series->count++)
            series->term_bits[series->count] = term_bits;
        const double before = excess;
        excess = measure_stretch(series, &r, term_bits);
        rate = peri_max(1.2 * (before - excess) / (double)length, peri_max(rate / 2, LEAST_RATE));
    } while (excess > 0 && series->count < most);
    end_run(series, &r);
    peri_arith_set_bits(ar, full);
}

/* From the smallest terms to the largest, each run of them with the bits that it needs. */
peri_series_sums peri_wave_series_sum(const peri_wave_series *series, int solution, slong first,
                                      slong step)
{
    peri_arith *ar = series->ar;
    peri_lanes *sums = peri_lanes_scratch(ar, 4);
    const double zeros[PERI_LANES] = {0};
    for (slong i = 0; i < 4; i++)
        peri_lanes_set_doubles(ar, peri_lanes_at(ar, sums, i), zeros);
    peri_term_range range = {.stride = 2 * step * series->solutions, .step = step};
    double bits = 0;
    for (slong k = first + (series->count - 1 - first) / step * step; k >= first;) {
        bits = peri_max(bits, series->term_bits[k]);
        peri_arith_set_bits(ar, bits);
        const double held = peri_max((double)ar->bits, bits);
        for (range.count = 0; k >= first && series->term_bits[k] <= held; k -= step)
            range.count++;
        range.first = k + step;
        range.terms = peri_series_term(series, range.first, solution).re;
        peri_complex_add_terms(ar, sums, &range);
    }
    peri_arith_set_bits(ar, series->term_bits[0]);
    return (peri_series_sums){peri_complex_at(ar, sums, 0), peri_complex_at(ar, sums, 2)};
}
