/* Rayleigh quotient iteration finds an eigenvalue. Where the bounds do not show that it is the one
 * wanted, the signs of the pivots of L D L^T count those below it, and bisection finds a better
 * start. */
#include "modes/teukolsky_fast/eigen.h"

#include "core/numeric.h"

enum {
    PAD = PERI_BAND - 1,
    MOST_ITERATIONS = 8,
    BISECTIONS = 12,
    MOST_ATTEMPTS = 5
};

/* Relative to the largest eigenvalue in play. */
static const double SETTLED = 0x1p-26, CLEARANCE = 0x1p-22, OFFSET = 0x1p-46;

struct peri_band_factor {
    peri_doubles inverse_pivot, lower[PAD], upper[PAD]; /* L, and L times the pivot */
};

void peri_band_eigen_clear(peri_band_eigen *eigen)
{
    flint_free(eigen->factors);
    flint_free(eigen->memory);
}

/* Each array has zeros beyond its ends. */
static void prepare(peri_band_eigen *eigen, const peri_band_row *rows, slong size)
{
    if (size > eigen->capacity) {
        peri_band_eigen_clear(eigen);
        eigen->capacity = 2 * size;
        const size_t padded = (size_t)eigen->capacity + 2 * (size_t)PAD;
        eigen->factors = flint_calloc(padded, sizeof(peri_band_factor));
        eigen->memory = flint_calloc(2 * padded, sizeof(peri_doubles));
        eigen->vector = eigen->memory + PAD;
        eigen->change = eigen->vector + padded;
    }
    eigen->rows = rows;
    eigen->size = size;
    memset(eigen->vector, 0, (size_t)size * sizeof(peri_doubles));
    memset(eigen->change + size, 0, PAD * sizeof(peri_doubles));
}

static void factor_row(peri_band_factor *restrict own, const peri_band_factor *restrict before,
                       const peri_band_row *restrict row, const double *restrict shifts)
{
    PERI_FOR_LANES (lane) {
        const double rounding = DBL_EPSILON * (fabs(shifts[lane]) + 1);
        const double pivot = row->at[0][lane] - shifts[lane] -
                             before[1].lower[0][lane] * before[1].upper[0][lane] -
                             before[0].lower[1][lane] * before[0].upper[1][lane];
        /* A pivot below its own rounding error would swamp the rows that follow. */
        own->inverse_pivot[lane] = 1 / copysign(peri_max(fabs(pivot), rounding), pivot);
        own->upper[0][lane] =
            row->at[1][lane] - before[1].lower[1][lane] * before[1].upper[0][lane];
        own->upper[1][lane] = row->at[2][lane];
        own->lower[0][lane] = own->upper[0][lane] * own->inverse_pivot[lane];
        own->lower[1][lane] = own->upper[1][lane] * own->inverse_pivot[lane];
    }
}

static void factor(peri_band_eigen *eigen, const double *values, double offset)
{
    peri_doubles shifts;
    PERI_FOR_LANES (lane)
        shifts[lane] = values[lane] + offset;
    for (slong i = 0; i < eigen->size; i++)
        factor_row(&eigen->factors[PAD + i], &eigen->factors[i], &eigen->rows[i], shifts);
}

static void count_below(double *counts, peri_band_eigen *eigen, const double *values, double offset)
{
    factor(eigen, values, offset);
    memset(counts, 0, sizeof(peri_doubles));
    for (slong i = 0; i < eigen->size; i++)
        PERI_FOR_LANES (lane)
            counts[lane] += eigen->factors[PAD + i].inverse_pivot[lane] < 0 ? 1 : 0;
}

/* Applies the inverse of the factored matrix to change. */
static void solve(peri_band_eigen *eigen)
{
    const peri_band_factor *restrict f = eigen->factors + PAD;
    peri_doubles *restrict x = eigen->change;
    for (slong i = 0; i < eigen->size; i++)
        PERI_FOR_LANES (lane)
            x[i][lane] -=
                f[i - 1].lower[0][lane] * x[i - 1][lane] + f[i - 2].lower[1][lane] * x[i - 2][lane];
    for (slong i = eigen->size - 1; i >= 0; i--)
        PERI_FOR_LANES (lane)
            x[i][lane] = x[i][lane] * f[i].inverse_pivot[lane] -
                         f[i].lower[0][lane] * x[i + 1][lane] -
                         f[i].lower[1][lane] * x[i + 2][lane];
}

static void dot(double *restrict out, peri_doubles *x, peri_doubles *y, slong size)
{
    memset(out, 0, sizeof(peri_doubles));
    for (slong i = 0; i < size; i++)
        PERI_FOR_LANES (lane)
            out[lane] += x[i][lane] * y[i][lane];
}

/* One step of inverse iteration. Returns the largest move of the eigenvalue. */
static double iterate(peri_band_eigen *eigen, slong index, double offset)
{
    peri_doubles overlaps, scales;
    double largest = 0;
    factor(eigen, eigen->value, offset);
    memcpy(eigen->change, eigen->vector, (size_t)eigen->size * sizeof(peri_doubles));
    solve(eigen);
    dot(overlaps, eigen->change, eigen->vector, eigen->size);
    dot(scales, eigen->change, eigen->change, eigen->size);
    PERI_FOR_LANES (lane) {
        const double move = offset + overlaps[lane] / scales[lane];
        eigen->value[lane] += move;
        largest = peri_max(largest, fabs(move));
        scales[lane] = copysign(1 / sqrt(scales[lane]), eigen->change[index][lane]);
    }
    for (slong i = 0; i < eigen->size; i++)
        PERI_FOR_LANES (lane)
            eigen->vector[i][lane] = eigen->change[i][lane] * scales[lane];
    return largest;
}

static bool is_wanted(peri_band_eigen *eigen, const peri_eigen_bounds *bounds, double scale)
{
    bool is_alone = true;
    PERI_FOR_LANES (lane)
        is_alone &= eigen->value[lane] > bounds->below && eigen->value[lane] < bounds->above;
    for (int side = 0; side < 2 && !is_alone; side++) {
        peri_doubles counts;
        count_below(counts, eigen, eigen->value, (side ? CLEARANCE : -CLEARANCE) * scale);
        PERI_FOR_LANES (lane)
            if (counts[lane] != (double)(bounds->index + side))
                return false;
    }
    return true;
}

/* Narrows the brackets, and starts again from their middles. */
static void bisect(peri_band_eigen *eigen, double *least, double *width, slong index)
{
    for (int i = 0; i < BISECTIONS; i++) {
        peri_doubles counts;
        *width /= 2;
        count_below(counts, eigen, least, *width);
        PERI_FOR_LANES (lane)
            least[lane] += counts[lane] <= (double)index ? *width : 0;
    }
    PERI_FOR_LANES (lane) {
        eigen->value[lane] = least[lane] + *width / 2;
        for (slong i = 0; i < eigen->size; i++)
            eigen->vector[i][lane] = 1 / (double)(1 + FLINT_ABS(i - index));
    }
}

void peri_band_eigen_find(peri_band_eigen *eigen, const peri_band_row *rows, slong size,
                          const peri_eigen_bounds *bounds)
{
    const double scale = peri_max(fabs(bounds->least), fabs(bounds->most));
    double width = bounds->most - bounds->least;
    peri_doubles least;
    prepare(eigen, rows, size);
    PERI_FOR_LANES (lane) {
        least[lane] = bounds->least;
        eigen->value[lane] = rows[bounds->index].at[0][lane];
        eigen->vector[bounds->index][lane] = 1;
    }
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        if (attempt > 0)
            bisect(eigen, least, &width, bounds->index);
        bool is_settled = false;
        for (int i = 0; i < MOST_ITERATIONS && !is_settled; i++)
            is_settled = iterate(eigen, bounds->index, OFFSET * scale) < SETTLED * scale;
        if (is_settled && is_wanted(eigen, bounds, scale))
            break;
    }
    iterate(eigen, bounds->index, OFFSET * scale);
}

static void add_vector(peri_band_eigen *eigen, const double *restrict amounts)
{
    for (slong i = 0; i < eigen->size; i++)
        PERI_FOR_LANES (lane)
            eigen->change[i][lane] += amounts[lane] * eigen->vector[i][lane];
}

void peri_band_eigen_correct(peri_band_eigen *eigen, const double *excess)
{
    peri_doubles along;
    dot(along, eigen->change, eigen->vector, eigen->size);
    PERI_FOR_LANES (lane)
        eigen->value_change[lane] = -along[lane];
    add_vector(eigen, eigen->value_change);
    solve(eigen);
    dot(along, eigen->change, eigen->vector, eigen->size);
    PERI_FOR_LANES (lane)
        along[lane] = excess[lane] / 2 - along[lane];
    add_vector(eigen, along);
}
