#include "modes/teukolsky_fast/spheroidal.h"

enum {
    SPARE_DEGREES = 8, /* of the couplings, so that they are seldom made again */
    MOST_CORRECTIONS = 400
};

/* Doubles alone err by about 2^-DOUBLE_BITS times the condition of the eigenvector. A correction
 * gains as much as they do, less SLACK_BITS. */
static const double DOUBLE_BITS = 52, SLACK_BITS = 10, GUARD_BITS = 2;

void peri_spheroidal_lanes_clear(peri_spheroidal_lanes *spheroidal, const peri_arith *ar)
{
    peri_lane_vector_clear(ar, &spheroidal->couplings);
    peri_lane_vector_clear(ar, &spheroidal->matrix);
    peri_lane_vector_clear(ar, &spheroidal->vector);
    peri_band_eigen_clear(&spheroidal->eigen);
    flint_free(spheroidal->rough_matrix);
}

static double spherical_eigenvalue(slong j)
{
    return (double)(j * (j + 1) - 2);
}

/* -4 c z - c^2 z^2 lies between -(this - 1) and 4. */
static double most_lowering(double c)
{
    return c * c + 4 * fabs(c) + 1;
}

/* Off its diagonal, C is at most 0.6. */
slong peri_farthest_degree(const peri_wave *wave, slong l, slong step, double bits)
{
    const double c = wave->rough.largest_c;
    double log2_size = 0, ratio = 1;
    slong j = l;
    for (; log2_size > -bits - GUARD_BITS && j + step >= FLINT_MAX(wave->harmonics.m, 2);
         j += step) {
        const double gap =
            fabs(spherical_eigenvalue(j + step) - spherical_eigenvalue(l)) - most_lowering(c) - 4;
        const double coupling = 0.6 * c * (4 + 4 * c / (double)j) + 0.36 * c * c / ratio;
        ratio = gap > coupling ? peri_max(coupling / gap, 0x1p-500) : 1;
        log2_size += peri_rough_log2(ratio) + 0.09;
    }
    return j;
}

/* G_j = 2 m/(j (j + 1)) and F_j^2 = (j^2 - m^2)(j^2 - 4)/(j^2 (4 j^2 - 1)) */
static void set_cosine(const peri_spheroidal_lanes *spheroidal, slong j)
{
    peri_arith *ar = spheroidal->wave->ar;
    const double j2 = (double)(j * j), *m = spheroidal->wave->rough.m;
    peri_doubles above_F, above_G;
    PERI_FOR_LANES (lane) {
        above_F[lane] = peri_max(j2 - m[lane] * m[lane], 0) * (j2 - 4);
        above_G[lane] = m[lane] <= (double)j ? 2 * m[lane] : 0;
    }
    const peri_lanes *above = peri_lanes_new_doubles(ar, above_F);
    const peri_lanes *root = peri_lanes_new_inverse_root(ar, NEW(SCALED(j2 * (4 * j2 - 1), above)));
    const peri_lanes *divisor = peri_lanes_new_inverse(ar, NEW(SCALED(j * (j + 1), ar->one)));
    PERI_SUM(ar, peri_coupling_at(spheroidal, j, PERI_COUPLING_F), TIMES(above, root));
    PERI_SUM(ar, peri_coupling_at(spheroidal, j, PERI_COUPLING_INVERSE_F),
             SCALED(j2 * (4 * j2 - 1), root));
    PERI_SUM(ar, peri_coupling_at(spheroidal, j, PERI_COUPLING_G),
             TIMES(peri_lanes_new_doubles(ar, above_G), divisor));
}

static void set_square(const peri_spheroidal_lanes *spheroidal, slong j)
{
    const peri_arith *ar = spheroidal->wave->ar;
    const peri_lanes *F[PERI_BAND], *G[PERI_BAND];
    for (int i = 0; i < PERI_BAND; i++) {
        F[i] = peri_coupling_at(spheroidal, j + i, PERI_COUPLING_F);
        G[i] = peri_coupling_at(spheroidal, j + i, PERI_COUPLING_G);
    }
    PERI_SUM(ar, peri_coupling_at(spheroidal, j, PERI_COUPLING_SQUARE), TIMES(F[0], F[0]),
             TIMES(G[0], G[0]), TIMES(F[1], F[1]));
    PERI_SUM(ar, peri_coupling_at(spheroidal, j, PERI_COUPLING_SQUARE + 1), TIMES(F[1], G[0]),
             TIMES(F[1], G[1]));
    PERI_SUM(ar, peri_coupling_at(spheroidal, j, PERI_COUPLING_SQUARE + 2), TIMES(F[1], F[2]));
}

static void set_couplings(peri_spheroidal_lanes *spheroidal)
{
    peri_arith *ar = spheroidal->wave->ar;
    const slong mark = ar->scratch_used, top = spheroidal->highest + SPARE_DEGREES;
    spheroidal->orders = spheroidal->wave->harmonics;
    spheroidal->coupled = top;
    spheroidal->revision++;
    peri_lane_vector_reserve(ar, &spheroidal->couplings, (top + PERI_BAND) * PERI_COUPLINGS);
    peri_lane_vector_reserve(ar, &spheroidal->matrix, (top + 1) * PERI_BAND);
    peri_lane_vector_reserve(ar, &spheroidal->vector, top + 1);
    spheroidal->rough_matrix =
        flint_realloc(spheroidal->rough_matrix, (size_t)(top + 1) * sizeof(peri_band_row));
    peri_arith_set_bits(ar, INFINITY);
    for (slong j = spheroidal->lowest; j < top + PERI_BAND; j++) {
        set_cosine(spheroidal, j);
        ar->scratch_used = mark;
    }
    for (slong j = spheroidal->lowest; j <= top; j++)
        set_square(spheroidal, j);
}

static peri_lanes *entry(const peri_spheroidal_lanes *spheroidal, slong j, int band)
{
    return peri_lanes_at(spheroidal->wave->ar, spheroidal->matrix.data, j * PERI_BAND + band);
}

/* A row with j < m is not coupled. It is lowered, so that it comes first among the eigenvalues. */
static void set_row(peri_spheroidal_lanes *spheroidal, slong j, const peri_lanes *four_c,
                    const peri_lanes *c2)
{
    const peri_wave *wave = spheroidal->wave;
    peri_arith *ar = wave->ar;
    peri_doubles spherical;
    PERI_FOR_LANES (lane)
        spherical[lane] =
            spherical_eigenvalue(j) -
            (wave->rough.m[lane] > (double)j ? most_lowering(wave->rough.largest_c) : 0);
    const peri_lanes *square = peri_coupling_at(spheroidal, j, PERI_COUPLING_SQUARE);
    PERI_SUM(ar, entry(spheroidal, j, 0), PLUS(peri_lanes_new_doubles(ar, spherical)),
             MINUS_TIMES(four_c, peri_coupling_at(spheroidal, j, PERI_COUPLING_G)),
             MINUS_TIMES(c2, square));
    PERI_SUM(ar, entry(spheroidal, j, 1),
             MINUS_TIMES(four_c, peri_coupling_at(spheroidal, j + 1, PERI_COUPLING_F)),
             MINUS_TIMES(c2, peri_lanes_at(ar, square, 1)));
    PERI_SUM(ar, entry(spheroidal, j, 2), MINUS_TIMES(c2, peri_lanes_at(ar, square, 2)));
    for (int band = 0; band < PERI_BAND; band++)
        peri_lanes_get_doubles(ar, spheroidal->rough_matrix[j].at[band],
                               entry(spheroidal, j, band));
    ar->scratch_used--;
}

void peri_spheroidal_lanes_set(peri_spheroidal_lanes *spheroidal, const peri_wave *wave,
                               const peri_kerr_multipoles *multipoles)
{
    peri_arith *ar = wave->ar;
    const peri_harmonics *now = &wave->harmonics, *before = &spheroidal->orders;
    spheroidal->wave = wave;
    spheroidal->lowest = FLINT_MAX(now->m, 2);
    spheroidal->highest = 0;
    for (slong i = 0; i < multipoles->count; i++) {
        const peri_kerr_multipole *multipole = multipoles->list[i];
        const slong last = peri_farthest_degree(wave, multipole->l, 1, multipole->bits);
        spheroidal->highest = FLINT_MAX(spheroidal->highest, last);
    }
    if (spheroidal->highest > spheroidal->coupled || now->m != before->m ||
        peri_lane_m(now, PERI_LANES - 1) != peri_lane_m(before, PERI_LANES - 1))
        set_couplings(spheroidal);

    peri_arith_set_bits(ar, multipoles->bits);
    const peri_lanes *four_c = NEW(SCALED(4, wave->c)), *c2 = NEW(TIMES(wave->c, wave->c));
    for (slong j = spheroidal->lowest; j <= spheroidal->highest; j++)
        set_row(spheroidal, j, four_c, c2);
    ar->scratch_used -= 2;
}

static void get_scaled(double *values, peri_arith *ar, peri_lanes *x, const peri_lanes *scale)
{
    if (scale)
        PERI_SUM(ar, x, TIMES(x, scale));
    peri_lanes_get_doubles(ar, values, x);
}

/* Sets the eigen's change to (M - E) b, and excess to |b|^2 - 1, both times scale unless that is
 * NULL. */
static void set_residuals(peri_spheroidal_lanes *spheroidal, double *excess, const peri_lanes *E,
                          const peri_lanes *scale)
{
    peri_arith *ar = spheroidal->wave->ar;
    peri_lanes *residual = peri_lanes_scratch(ar, 1), *length = peri_lanes_scratch(ar, 1);
    peri_long_sum squares;
    peri_long_sum_start(&squares, ar, length);
    for (slong j = spheroidal->first; j <= spheroidal->last; j++) {
        const peri_lanes *b = peri_spheroidal_b(spheroidal, j);
        peri_term terms[2 * PERI_BAND] = {MINUS_TIMES(E, b)};
        int count = 1;
        for (slong i = FLINT_MAX(j - 2, spheroidal->first); i <= FLINT_MIN(j + 2, spheroidal->last);
             i++)
            terms[count++] = TIMES(entry(spheroidal, FLINT_MIN(i, j), (int)FLINT_ABS(i - j)),
                                   peri_spheroidal_b(spheroidal, i));
        ar->kernels.sum(ar, residual, terms, count);
        get_scaled(spheroidal->eigen.change[j - spheroidal->first], ar, residual, scale);
        peri_long_sum_add(&squares, TIMES(b, b));
    }
    peri_long_sum_add(&squares, MINUS(ar->one));
    peri_long_sum_flush(&squares);
    get_scaled(excess, ar, length, scale);
    ar->scratch_used -= 2;
}

static void subtract(peri_arith *ar, peri_lanes *x, const double *change, const peri_lanes *unit)
{
    const peri_lanes *number = peri_lanes_new_doubles(ar, change);
    PERI_SUM(ar, x, PLUS(x), unit ? MINUS_TIMES(number, unit) : MINUS(number));
    ar->scratch_used--;
}

static peri_lanes *new_power_of_two(peri_arith *ar, double exponent)
{
    peri_doubles exponents;
    PERI_FOR_LANES (lane)
        exponents[lane] = exponent;
    peri_lanes *power = NEW(PLUS(ar->one));
    peri_lanes_ldexp(ar, power, exponents);
    return power;
}

/* One correction, expected to be about 2^log2_size. Returns the size that it had. */
static double correct(peri_spheroidal_lanes *spheroidal, peri_lanes *E, double log2_size)
{
    peri_arith *ar = spheroidal->wave->ar;
    peri_band_eigen *eigen = &spheroidal->eigen;
    const slong mark = ar->scratch_used;
    const double shift = log2_size < DBL_MIN_EXP / 2.0 ? floor(log2_size) : 0;
    const peri_lanes *unit = shift != 0 ? new_power_of_two(ar, shift) : NULL;
    peri_doubles excess, largest = {0};
    set_residuals(spheroidal, excess, E, unit ? new_power_of_two(ar, -shift) : NULL);
    peri_band_eigen_correct(eigen, excess);
    subtract(ar, E, eigen->value_change, unit);
    for (slong i = 0; i < eigen->size; i++) {
        subtract(ar, peri_spheroidal_b(spheroidal, spheroidal->first + i), eigen->change[i], unit);
        PERI_FOR_LANES (lane)
            largest[lane] = peri_max(largest[lane], fabs(eigen->change[i][lane]));
    }
    ar->scratch_used = mark;
    return shift + peri_rough_log2(peri_largest(largest, PERI_LANES));
}

/* Takes the vector and E from doubles to the bits, and returns the error of the vector. */
static double refine(peri_spheroidal_lanes *spheroidal, peri_lanes *E, double bits)
{
    const double log2_first = peri_max(correct(spheroidal, E, 0), -DOUBLE_BITS);
    const double log2_floor = log2_first + DOUBLE_BITS - (double)spheroidal->wave->ar->bits;
    const double gain = -log2_first - SLACK_BITS;
    double log2_error = log2_first - gain;
    for (int i = 0; i < MOST_CORRECTIONS && gain > 1 && log2_error > peri_max(-bits, log2_floor);
         i++)
        log2_error = correct(spheroidal, E, log2_error) - gain;
    return peri_max(log2_error, log2_floor);
}

static void find_in_doubles(peri_spheroidal_lanes *spheroidal, slong l)
{
    const double lowering = most_lowering(spheroidal->wave->rough.largest_c), raising = 4;
    const peri_eigen_bounds bounds = {
        .index = l - spheroidal->first,
        .least = spherical_eigenvalue(l) - lowering - 1,
        .most = spherical_eigenvalue(l) + raising,
        .below = l > spheroidal->lowest ? spherical_eigenvalue(l - 1) + raising : -INFINITY,
        .above = spherical_eigenvalue(l + 1) - lowering - 1};
    peri_band_eigen_find(&spheroidal->eigen, spheroidal->rough_matrix + spheroidal->first,
                         spheroidal->last - spheroidal->first + 1, &bounds);
}

/* lambda = E + c^2 - 2 m c */
void peri_spheroidal_lanes_solve(peri_spheroidal_lanes *spheroidal, peri_kerr_multipole *multipole)
{
    const peri_wave *wave = spheroidal->wave;
    peri_arith *ar = wave->ar;
    const slong l = multipole->l;
    spheroidal->first = peri_farthest_degree(wave, l, -1, multipole->bits);
    spheroidal->last = peri_farthest_degree(wave, l, 1, multipole->bits);
    find_in_doubles(spheroidal, l);

    peri_arith_set_bits(ar, multipole->bits);
    peri_lanes *E = peri_lanes_new_doubles(ar, spheroidal->eigen.value);
    for (slong j = spheroidal->first; j <= spheroidal->last; j++)
        peri_lanes_set_doubles(ar, peri_spheroidal_b(spheroidal, j),
                               spheroidal->eigen.vector[j - spheroidal->first]);
    const double log2_error = refine(spheroidal, E, multipole->bits);
    PERI_SUM(ar, multipole->lambda, PLUS(E), TIMES(wave->c, wave->c), TIMES(wave->c, wave->minus_m),
             TIMES(wave->c, wave->minus_m));
    ar->scratch_used--;

    peri_lanes_get_doubles(ar, multipole->rough_lambda, multipole->lambda);
    multipole->log2_harmonic_error = peri_max(log2_error, -multipole->bits);
    PERI_FOR_LANES (lane)
        multipole->degree[lane] = sqrt(fabs(multipole->rough_lambda[lane])) + 1;
}
