/* The kernels of lanes.h for multi-word numbers. It is compiled once for each instruction set. */
#include "math/multiword/complex_words.h"
#include "math/multiword/long_words.h"
#include "math/multiword/tiers.h"

/* Up to here, a multiplication by a sign is worth avoiding. */
enum {
    SHORT_WORDS = 4
};

INLINE void add_part(vector *sum, int words, const peri_term *term, peri_term_kind kind, int part,
                     bool fresh)
{
    const vector factor = splat(term->factor), *a = (const vector *)term->a + part;
    if (kind == PERI_TERM_SCALED) {
        add_row(sum, words, 0, factor, a, fresh);
        return;
    }
    vector signed_a[PERI_MAX_WORDS];
    FOR_UNROLLED (k, 0, words) {
        signed_a[k] = a[(ptrdiff_t)k * VECTORS];
        if (kind != PERI_TERM_PRODUCT)
            signed_a[k] *= factor;
    }
    if (kind != PERI_TERM_SIGNED) {
        add_product(sum, words, signed_a, (const vector *)term->b + part, fresh);
        return;
    }
    FOR_UNROLLED (k, 0, words) {
        if (fresh)
            sum[k] = signed_a[k];
        else
            add_word(sum, words, k, signed_a[k]);
    }
}

/* As many vectors at a time as the registers hold, which shares the cost of reading the terms. */
INLINE int vectors_together(int words)
{
    const int most = words == 1 ? 4 : words <= PAIRED_WORDS ? 2 : 1;
    return most < VECTORS ? most : VECTORS;
}

INLINE void add_term(vector (*sums)[PERI_MAX_WORDS], int words, const peri_term *term, int part,
                     bool fresh)
{
    const int together = vectors_together(words);
    if (term->kind == PERI_TERM_PRODUCT && words <= SHORT_WORDS) {
        FOR_UNROLLED (i, 0, together)
            add_part(sums[i], words, term, PERI_TERM_PRODUCT, part + i, fresh);
    } else if (term->kind <= PERI_TERM_SIGNED_PRODUCT) {
        FOR_UNROLLED (i, 0, together)
            add_part(sums[i], words, term, PERI_TERM_SIGNED_PRODUCT, part + i, fresh);
    } else if (term->kind == PERI_TERM_SCALED) {
        FOR_UNROLLED (i, 0, together)
            add_part(sums[i], words, term, PERI_TERM_SCALED, part + i, fresh);
    } else {
        FOR_UNROLLED (i, 0, together)
            add_part(sums[i], words, term, PERI_TERM_SIGNED, part + i, fresh);
    }
}

INLINE void sum_terms(const peri_arith *ar, vector *out, const peri_term *terms, int count,
                      int words)
{
    const int together = vectors_together(words);
    for (int part = 0; part < VECTORS; part += together) {
        vector sums[VECTORS][PERI_MAX_WORDS];
        add_term(sums, words, terms, part, true);
        for (const peri_term *term = terms + 1; term < terms + count; term++)
            add_term(sums, words, term, part, false);
        FOR_UNROLLED (i, 0, together)
            store(out + part + i, sums[i], words);
    }
    pad(ar, out, words);
}

INLINE void sum_weighted(const peri_arith *ar, vector *out, const double *scalars, size_t first,
                         const vector *vectors, size_t count, int words)
{
    const int together = vectors_together(words);
    const size_t doubles = ar->size / sizeof(double), stride = ar->size / sizeof(vector);
    for (int part = 0; part < VECTORS; part += together) {
        vector sums[VECTORS][PERI_MAX_WORDS];
        FOR_UNROLLED (i, 0, together)
            FOR_UNROLLED (k, 0, words)
                sums[i][k] = splat(0);
        for (size_t j = 0; j < count;) {
            const size_t lane = (first + j) % PERI_LANES;
            const size_t end = FLINT_MIN(count, j + PERI_LANES - lane);
            for (const double *scalar = scalars + (first + j) / PERI_LANES * doubles + lane;
                 j < end; j++, scalar++) {
                vector factor[PERI_MAX_WORDS];
                FOR_UNROLLED (k, 0, words)
                    factor[k] = splat(scalar[(ptrdiff_t)k * PERI_LANES]);
                FOR_UNROLLED (i, 0, together)
                    add_product(sums[i], words, factor, vectors + j * stride + part + i, false);
            }
            /* Longer runs would let the lower words outgrow their order. */
            if (j == count && words <= 2)
                break;
            FOR_UNROLLED (i, 0, together)
                renormalize(sums[i], words);
        }
        FOR_UNROLLED (i, 0, together)
            store(out + part + i, sums[i], words);
    }
    pad(ar, out, words);
}

/* One term of both solutions, each factor formed in registers. */
INLINE void add_step(vector (*sums)[2][PERI_MAX_WORDS], int words, int together, const vector *next,
                     const vector *row, ptrdiff_t stride, vector parameter, int i)
{
    FOR_UNROLLED (part, 0, together) {
        vector factor[PERI_MAX_WORDS];
        FOR_UNROLLED (k, 0, words)
            factor[k] = row[i * stride + (ptrdiff_t)k * VECTORS + part];
        if (peri_factor_varies(i))
            add_row(factor, words, 0, parameter, row + peri_varying_part(i) * stride + part, false);
        FOR_UNROLLED (solution, 0, 2)
            add_product(sums[part][solution], words, factor,
                        next + (solution - 2 * (i + 1)) * stride + part, false);
    }
}

INLINE void recur(const peri_arith *ar, vector *next, const vector *row, double parameter,
                  int depth, int words)
{
    const int together = words == 1 ? vectors_together(1) : 1;
    const ptrdiff_t stride = (ptrdiff_t)(ar->size / sizeof(vector));
    for (int first = 0; first < VECTORS; first += together) {
        vector sums[VECTORS][2][PERI_MAX_WORDS];
        FOR_UNROLLED (i, 0, 2 * together)
            FOR_UNROLLED (k, 0, words)
                sums[i / 2][i % 2][k] = splat(0);
        FOR_UNROLLED (i, 1, PERI_RECURRENCE_ORDER + 1)
            if (PERI_RECURRENCE_ORDER - i < depth)
                add_step(sums, words, together, next + first, row + first, stride, splat(parameter),
                         PERI_RECURRENCE_ORDER - i);
        FOR_UNROLLED (i, 0, 2 * together)
            store(next + i % 2 * stride + first + i / 2, sums[i / 2][i % 2], words);
    }
    pad(ar, next, words);
    pad(ar, next + stride, words);
}

#define DEFINE_RECUR(words)                                                                        \
    UNCHECKED static void recur_##words(peri_arith *ar, peri_lanes *next, const peri_lanes *row,   \
                                        double parameter, int depth)                               \
    {                                                                                              \
        recur(ar, (vector *)next, (const vector *)row, parameter, depth, words);                   \
    }

DEFINE_RECUR(1)
DEFINE_RECUR(2)
DEFINE_RECUR(3)
DEFINE_RECUR(4)

UNCHECKED static void sum_long(const peri_arith *ar, peri_lanes *out, const peri_term *terms,
                               int count)
{
    for (int part = 0; part < VECTORS; part += TOGETHER) {
        vector_pair sum[PERI_MAX_WORDS] = {0};
        for (int i = 0; i < count; i++)
            add_long_term(sum, ar->words, &terms[i], part);
        store_long((vector *)out + part, sum, ar->words);
    }
    pad(ar, (vector *)out, ar->words);
}

UNCHECKED static void weighted_sum_long(const peri_arith *ar, peri_lanes *out,
                                        const peri_lanes *scalars, slong first,
                                        const peri_lanes *numbers, slong count)
{
    for (int part = 0; part < VECTORS; part += TOGETHER) {
        vector_pair sum[PERI_MAX_WORDS] = {0}, factor[PERI_MAX_WORDS];
        for (slong j = 0; j < count; j++) {
            const slong lane = (first + j) % PERI_LANES;
            const double *scalar =
                (const double *)peri_lanes_at(ar, scalars, (first + j) / PERI_LANES) + lane;
            for (ptrdiff_t k = 0; k < ar->words; k++)
                FOR_UNROLLED (i, 0, TOGETHER)
                    factor[k].part[i] = splat(scalar[k * PERI_LANES]);
            add_long_product(sum, ar->words, factor, ar->words,
                             (const vector *)peri_lanes_at(ar, numbers, j) + part);
            if (lane == PERI_LANES - 1)
                renormalize_long(sum, ar->words);
        }
        store_long((vector *)out + part, sum, ar->words);
    }
    pad(ar, (vector *)out, ar->words);
}

#define DEFINE_KERNELS(words)                                                                      \
    UNCHECKED static void sum_##words(const peri_arith *ar, peri_lanes *out,                       \
                                      const peri_term *terms, int count)                           \
    {                                                                                              \
        sum_terms(ar, (vector *)out, terms, count, words);                                         \
    }                                                                                              \
    UNCHECKED static void weighted_sum_##words(const peri_arith *ar, peri_lanes *out,              \
                                               const peri_lanes *scalars, slong first,             \
                                               const peri_lanes *vectors, slong count)             \
    {                                                                                              \
        sum_weighted(ar, (vector *)out, (const double *)scalars, (size_t)first,                    \
                     (const vector *)vectors, (size_t)count, words);                               \
    }

DEFINE_KERNELS(1)
DEFINE_KERNELS(2)
DEFINE_KERNELS(3)
DEFINE_KERNELS(4)
DEFINE_KERNELS(5)
DEFINE_KERNELS(6)
DEFINE_KERNELS(7)
DEFINE_KERNELS(8)

const peri_kernels PERI_WORD_KERNELS[PERI_MAX_WORDS] = {
    {sum_1, weighted_sum_1, recur_1, &complex_kernels_1},
    {sum_2, weighted_sum_2, recur_2, &complex_kernels_2},
    {sum_3, weighted_sum_3, recur_3, &complex_kernels_3},
    {sum_4, weighted_sum_4, recur_4, &complex_kernels_4},
    {sum_5, weighted_sum_5, peri_recur_by_sums, NULL},
    {sum_6, weighted_sum_6, peri_recur_by_sums, NULL},
    {sum_7, weighted_sum_7, peri_recur_by_sums, NULL},
    {sum_8, weighted_sum_8, peri_recur_by_sums, NULL},
    {sum_long, weighted_sum_long, peri_recur_by_sums, NULL},
    {sum_long, weighted_sum_long, peri_recur_by_sums, NULL},
    {sum_long, weighted_sum_long, peri_recur_by_sums, NULL},
    {sum_long, weighted_sum_long, peri_recur_by_sums, NULL},
};
