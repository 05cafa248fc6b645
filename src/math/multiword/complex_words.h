/* The kernels of complex_series.h, for short words. */
#ifndef PERI_LANES_COMPLEX_WORDS_H
#define PERI_LANES_COMPLEX_WORDS_H

#include "math/multiword/complex_series.h"
#include "math/multiword/tiers.h"
#include "math/multiword/word_vectors.h"

enum {
    FUSED_WORDS = 4,
    PRODUCT_PARTS = 4
};

/* The four products of the parts have sums of their own, which do not wait for each other. */
typedef vector product_sums[PRODUCT_PARTS][FUSED_WORDS];

typedef struct {
    vector part[2][FUSED_WORDS];
} complex_vector;

INLINE int complex_together(int words)
{
    return words == 1 ? 2 : 1;
}

INLINE ptrdiff_t number_stride(const peri_arith *ar)
{
    return (ptrdiff_t)(ar->size / sizeof(vector));
}

INLINE complex_vector load_complex(const vector *x, ptrdiff_t stride, int words)
{
    complex_vector z = {0};
    FOR_UNROLLED (i, 0, 2)
        FOR_UNROLLED (k, 0, words)
            z.part[i][k] = x[i * stride + (ptrdiff_t)k * VECTORS];
    return z;
}

INLINE void add_complex_product(product_sums sums, const complex_vector *a, const vector *b,
                                ptrdiff_t stride, int words, bool fresh)
{
    FOR_UNROLLED (j, 0, PRODUCT_PARTS)
        add_product(sums[j], words, a->part[j % 2], b + j / 2 * stride, fresh);
}

INLINE void store_complex(vector *out, product_sums sums, ptrdiff_t stride, int words)
{
    FOR_UNROLLED (k, 0, words) {
        add_word(sums[0], words, k, -sums[3][k]);
        add_word(sums[1], words, k, sums[2][k]);
    }
    store(out, sums[0], words);
    store(out + stride, sums[1], words);
}

INLINE void complex_dot(const peri_arith *ar, vector *out, const peri_lanes *const *a,
                        const peri_lanes *const *b, int count, int words)
{
    const int together = complex_together(words);
    const ptrdiff_t stride = number_stride(ar);
    for (int first = 0; first < VECTORS; first += together) {
        product_sums sums[2] = {0};
        for (int i = 0; i < count; i++) {
            FOR_UNROLLED (part, 0, together) {
                const complex_vector x =
                    load_complex((const vector *)a[i] + first + part, stride, words);
                add_complex_product(sums[part], &x, (const vector *)b[i] + first + part, stride,
                                    words, false);
            }
        }
        FOR_UNROLLED (part, 0, together)
            store_complex(out + first + part, sums[part], stride, words);
    }
    pad(ar, out, words);
    pad(ar, out + stride, words);
}

/* The bits of a magnitude order as it does, and put NaN last. */
INLINE mask larger_bits(mask a, mask b)
{
    const mask is_larger = a > b;
    return (a & is_larger) | (b & ~is_larger);
}

INLINE mask complex_bits(const vector *z, ptrdiff_t stride)
{
    return larger_bits((mask)magnitude(z[0]), (mask)magnitude(z[stride]));
}

INLINE void store_sizes(double *sizes, mask bits, int part)
{
    FOR_UNROLLED (lane, 0, WIDTH)
        sizes[part * WIDTH + lane] = peri_word_log2((int32_t)(bits[lane] >> 32));
}

INLINE complex_vector load_factor(const peri_complex_recurrence *r, const vector *row,
                                  const vector *parameter, ptrdiff_t stride, int words, int i)
{
    complex_vector factor = load_complex(row + 2 * stride * i, stride, words);
    if (i != r->varying)
        return factor;
    const complex_vector gain =
        load_complex(row + PERI_SERIES_BY_PARAMETER * stride, stride, words);
    add_product(factor.part[0], words, gain.part[0], parameter, false);
    if (!r->is_gain_real)
        add_product(factor.part[1], words, gain.part[1], parameter, false);
    return factor;
}

/* The newest term comes last, so that the sums can start before it is ready. */
INLINE void set_term(vector *term, const peri_complex_recurrence *r, const vector *row,
                     const vector *parameter, ptrdiff_t stride, int words)
{
    product_sums sums;
    const ptrdiff_t back = 2 * stride * r->solutions;
    complex_vector factor = load_factor(r, row, parameter, stride, words, r->depth - 1);
    add_complex_product(sums, &factor, term - r->depth * back, stride, words, true);
    FOR_UNROLLED (j, 2, PERI_SERIES_DEPTH + 1) {
        const int i = PERI_SERIES_DEPTH - j;
        if (i > 0 && i >= r->depth - 1)
            continue;
        factor = load_factor(r, row, parameter, stride, words, i);
        add_complex_product(sums, &factor, term - (i + 1) * back, stride, words, false);
    }
    store_complex(term, sums, stride, words);
}

INLINE void complex_recur(const peri_arith *ar, peri_term_sizes *sizes,
                          const peri_complex_recurrence *recurrence, slong first, slong end,
                          int words)
{
    const peri_complex_recurrence r = *recurrence; /* which no store can change */
    const ptrdiff_t stride = number_stride(ar), back = 2 * stride * r.solutions;
    mask largest[PERI_SERIES_SOLUTIONS][VECTORS] = {0};
    for (slong k = first; k < end; k++) {
        const vector *row = (const vector *)r.rows + k * PERI_SERIES_ROW * stride;
        for (int i = 0; i < r.solutions; i++) {
            vector *term = (vector *)r.terms + k * back + 2 * stride * i;
            for (int part = 0; part < VECTORS; part++) {
                set_term(term + part, &r, row + part, (const vector *)r.parameter + part, stride,
                         words);
                largest[i][part] = larger_bits(largest[i][part], complex_bits(term + part, stride));
            }
            pad(ar, term, words);
            pad(ar, term + stride, words);
        }
    }
    for (int i = 0; i < r.solutions; i++) {
        const vector *last = (const vector *)r.terms + (end - 1) * back + 2 * stride * i;
        for (int part = 0; part < VECTORS; part++) {
            store_sizes(sizes->largest[i], largest[i][part], part);
            store_sizes(sizes->last[i],
                        larger_bits(complex_bits(last + part, stride),
                                    complex_bits(last - back + part, stride)),
                        part);
        }
    }
}

/* From the last term, which is the smallest, to the first. */
INLINE void add_terms(const peri_arith *ar, vector *out, const peri_term_range *range, int words)
{
    const ptrdiff_t stride = number_stride(ar);
    for (int part = 0; part < VECTORS; part++) {
        complex_vector plain = load_complex(out + part, stride, words);
        complex_vector scaled = load_complex(out + 2 * stride + part, stride, words);
        for (slong j = range->count - 1; j >= 0; j--) {
            const vector *term = (const vector *)range->terms + j * range->stride * stride + part;
            const vector k = splat((double)(range->first + j * range->step));
            FOR_UNROLLED (i, 0, 2) {
                FOR_UNROLLED (word, 0, words)
                    add_word(plain.part[i], words, word,
                             term[i * stride + (ptrdiff_t)word * VECTORS]);
                add_row(scaled.part[i], words, 0, k, term + i * stride, false);
            }
        }
        FOR_UNROLLED (i, 0, 2) {
            store(out + i * stride + part, plain.part[i], words);
            store(out + (2 + i) * stride + part, scaled.part[i], words);
        }
    }
    for (int i = 0; i < 4; i++)
        pad(ar, out + i * stride, words);
}

#define DEFINE_COMPLEX_KERNELS(words)                                                              \
    UNCHECKED static void complex_dot_##words(const peri_arith *ar, peri_lanes *out,               \
                                              const peri_lanes *const *a,                          \
                                              const peri_lanes *const *b, int count)               \
    {                                                                                              \
        complex_dot(ar, (vector *)out, a, b, count, words);                                        \
    }                                                                                              \
    UNCHECKED static void complex_recur_##words(peri_arith *ar, peri_term_sizes *sizes,            \
                                                const peri_complex_recurrence *recurrence,         \
                                                slong first, slong end)                            \
    {                                                                                              \
        complex_recur(ar, sizes, recurrence, first, end, words);                                   \
    }                                                                                              \
    UNCHECKED static void add_terms_##words(const peri_arith *ar, peri_lanes *sums,                \
                                            const peri_term_range *range)                          \
    {                                                                                              \
        add_terms(ar, (vector *)sums, range, words);                                               \
    }                                                                                              \
    static const peri_complex_kernels complex_kernels_##words = {                                  \
        complex_dot_##words, complex_recur_##words, add_terms_##words};

DEFINE_COMPLEX_KERNELS(1)
DEFINE_COMPLEX_KERNELS(2)
DEFINE_COMPLEX_KERNELS(3)
DEFINE_COMPLEX_KERNELS(4)

#endif
