/* Power series whose terms obey a linear recurrence. Its rows are shared by all l: lambda enters
 * one factor of each, linearly. The series are scaled so that they are wanted at +-1. */
#ifndef PERI_TEUKOLSKY_FAST_SERIES_H
#define PERI_TEUKOLSKY_FAST_SERIES_H

#include "math/multiword/complex_series.h"
#include "math/multiword/functions.h"

enum {
    PERI_SERIES_CONSTANTS = 24,
    PERI_SERIES_ZEROS = 2 * PERI_SERIES_SOLUTIONS * PERI_SERIES_DEPTH /* before the first term */
};

typedef struct peri_wave_series peri_wave_series;

/* Term k is the sum over i < depth of factors[i] times term k - 1 - i, where
 * factors[lambda_place] gains lambda times by_lambda. */
typedef struct {
    peri_complex factors[PERI_SERIES_DEPTH], by_lambda;
} peri_series_row;

typedef struct {
    int given; /* the first terms, which the caller sets */
    int depth, lambda_place;
    bool is_lambda_real; /* then by_lambda.im is not read */
    /* Sets the row of term k from the series' constants. */
    void (*set_row)(const peri_series_row *row, peri_wave_series *series, slong k);
} peri_recurrence_form;

struct peri_wave_series {
    peri_arith *ar;
    peri_recurrence_form form;
    double most_bits; /* of any run */
    slong row_count;
    double *row_bits; /* with which each row was computed */
    peri_lane_vector constants, rows, terms;
    peri_lane_vector shares; /* what chart.c keeps of each k */
    slong share_count;

    /* Of the last run. */
    int solutions;
    slong count;
    double *term_bits; /* with which each term was computed */
    slong capacity;
    /* Of a sum, or of that of k times term k. */
    double log2_error[PERI_SERIES_SOLUTIONS][PERI_LANES];
};

void peri_wave_series_init(peri_wave_series *series, peri_arith *ar);
void peri_wave_series_clear(peri_wave_series *series);

/* Starts a new recurrence, whose constants the caller then sets. Leaves the precision at bits. */
void peri_wave_series_start(peri_wave_series *series, const peri_recurrence_form *form,
                            int solutions, double bits);

static inline peri_lanes *peri_series_constant(const peri_wave_series *series, slong i)
{
    return peri_lanes_at(series->ar, series->constants.data, i);
}

static inline peri_complex peri_series_term(const peri_wave_series *series, slong k, int solution)
{
    return peri_complex_at(series->ar, series->terms.data,
                           PERI_SERIES_ZEROS + 2 * (k * series->solutions + solution));
}

/* Goes on from the given terms until, in each lane, they lie that lane's bits below their peak, or
 * until there are most of them. Leaves the precision at the most bits of any lane. */
void peri_wave_series_run(peri_wave_series *series, const peri_lanes *lambda, const double *bits,
                          slong most);

typedef struct {
    peri_complex value, slope;
} peri_series_sums;

/* The sums of term k and of k times term k, over k = first, first + step, ..., as new numbers. */
peri_series_sums peri_wave_series_sum(const peri_wave_series *series, int solution, slong first,
                                      slong step);

#endif
