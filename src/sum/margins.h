/* The constants of the sums that enter an error bar. For each term of an error,
 * tests/bounds/sums.ini names the test that fails without it. All other constants only cost time.
 */
#ifndef PERI_SUM_MARGINS_H
#define PERI_SUM_MARGINS_H

/* The share of the tolerance that each end of a spectrum is charged, and the factor by which the
 * modes left out are expected to stay below that. */
static const double PERI_END_SHARE = 0.25, PERI_END_SAFETY = 2;

/* Spectra have zeros, so one ends only after this many small modes in a row, and this many e-folds
 * of its expected decay. A sum in k ends after this many small spectra in a row. */
static const double PERI_LEAST_SMALL_MODES = 4, PERI_LEAST_SMALL_FOLDS = 4;
enum {
    PERI_LEAST_SMALL_ROWS = 2
};

/* An inclined flux of one k ends in l after this many small spectra: one of each parity, and one
 * more, since a harmonic has zeros. */
enum {
    PERI_LEAST_SMALL_DEGREES = 3
};

/* A k counts if its harmonic leaves the largest mode of l less than this far below negligible. */
static const double PERI_BAND_MARGIN_BITS = 4;

/* The share of the tolerance that each doubling of the stride is charged, and must stay below. */
static const double PERI_STRIDE_SHARE = 1.0 / 64;

/* The l that a flux leaves out are charged this many times their geometric series. */
static const double PERI_FLUX_TAIL_SAFETY = 2;

/* A flux at a tiny e is taken from a larger one. Their relative difference is charged as this many
 * bits more than the square of e over the solver's scale of eccentricity. */
static const double PERI_STAND_IN_MARGIN_BITS = 10;

/* A listed frequency errs by this many bits more than the rounding of its largest term. */
enum {
    PERI_WEIGHT_MARGIN_BITS = 2
};

#endif
