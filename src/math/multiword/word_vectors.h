/* Multi-word arithmetic in vector registers, for the instruction set that is being compiled.
 *
 * Word k of a sum gathers the partial products of order 2^(-53 k) and the rounding errors of word
 * k - 1. A fused multiply-add is used only where its result is exact, so every instruction set
 * gives the same bits. */
#ifndef PERI_LANES_WORD_VECTORS_H
#define PERI_LANES_WORD_VECTORS_H

#include "math/multiword/lanes.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif
#include <math.h>
#include <stdint.h>

#if defined(__AVX512F__)
enum {
    WIDTH = 8,
    PAIRED_WORDS = 4
};
#elif defined(__AVX2__) && defined(__FMA__)
enum {
    WIDTH = 4,
    PAIRED_WORDS = 4
};
#else
enum {
    WIDTH = 2,
    PAIRED_WORDS = 2
};
#endif

enum {
    VECTORS = PERI_LANES / WIDTH
};

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));
typedef int64_t mask __attribute__((vector_size(sizeof(vector))));

/* The number of words must be a constant wherever these are used, so that the loops vanish. The
 * sanitizers would keep every word in memory; they check the callers and the Arb tier instead. */
#define UNCHECKED __attribute__((no_sanitize("address", "undefined")))
#define INLINE static inline __attribute__((always_inline)) UNCHECKED
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed" /* the one cold function is not unrolled */
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define UNROLL _Pragma("GCC unroll 8")
#endif
#define FOR_UNROLLED(i, first, end) UNROLL for (int(i) = (first); (i) < (end); (i)++)

INLINE vector splat(double x)
{
    return x - (vector){0};
}

/* a b - product, exactly. */
INLINE vector product_error(vector a, vector b, vector product)
{
#if defined(__AVX512F__)
    return _mm512_fmsub_pd(a, b, product);
#elif defined(__AVX2__) && defined(__FMA__)
    return _mm256_fmsub_pd(a, b, product);
#elif defined(FP_FAST_FMA)
    return (vector){fma(a[0], b[0], -product[0]), fma(a[1], b[1], -product[1])};
#else
    const vector splitter = splat(0x1p27 + 1); /* Dekker's product */
    const vector a_spread = splitter * a, b_spread = splitter * b;
    const vector a_high = a_spread - (a_spread - a), a_low = a - a_high;
    const vector b_high = b_spread - (b_spread - b), b_low = b - b_high;
    return a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
#endif
}

/* a - b. As a fused operation it gives the same bits, and runs on the otherwise idle multipliers.
 */
INLINE vector fused_difference(vector a, vector b)
{
#if defined(__AVX512F__)
    return _mm512_fmsub_pd(a, splat(1), b);
#elif defined(__AVX2__) && defined(__FMA__)
    return _mm256_fmsub_pd(a, splat(1), b);
#else
    return a - b;
#endif
}

/* Adds x to *sum and returns the rounding error: Dekker's way where one instruction orders two
 * magnitudes, and otherwise Knuth's. Both are exact. */
INLINE vector two_sum(vector *sum, vector x)
{
    const vector before = *sum, after = before + x;
    *sum = after;
#if defined(__AVX512DQ__)
    enum {
        SMALLER_WITH_SIGN = 6,
        LARGER_WITH_SIGN = 7
    };
    return _mm512_range_pd(before, x, SMALLER_WITH_SIGN) -
           (after - _mm512_range_pd(before, x, LARGER_WITH_SIGN));
#else
    const vector added = after - before;
    return fused_difference(before, after - added) + fused_difference(x, added);
#endif
}

INLINE void add_word(vector *sum, int words, int order, vector x)
{
    FOR_UNROLLED (k, order, words - 1)
        x = two_sum(&sum[k], x);
    sum[words - 1] += x;
}

/* sum += a b, where the single word a has the given order; or sum = a b if it is fresh. */
INLINE void add_row(vector *sum, int words, int order, vector a, const vector *b, bool fresh)
{
    if (fresh) {
        FOR_UNROLLED (k, 0, words)
            sum[k] = a * b[(ptrdiff_t)k * VECTORS];
    }
    FOR_UNROLLED (i, order, words) {
        const int k = words - 1 + order - i;
        const vector word = b[(ptrdiff_t)(k - order) * VECTORS], product = a * word;
        if (!fresh)
            add_word(sum, words, k, product);
        if (k + 1 < words)
            add_word(sum, words, k + 1, product_error(a, word, product));
    }
}

/* sum += a b; or sum = a b if it is fresh. */
INLINE void add_product(vector *sum, int words, const vector *a, const vector *b, bool fresh)
{
    if (words != 2) {
        FOR_UNROLLED (k, 0, words)
            add_row(sum, words, k, a[k], b, fresh && k == 0);
        return;
    }
    /* The same operations, in an order that waits for the sum only once. */
    const vector product = a[0] * b[0];
    const vector low = a[0] * b[VECTORS] + a[1] * b[0] + product_error(a[0], b[0], product);
    if (fresh) {
        sum[0] = product;
        sum[1] = low;
    } else {
        sum[1] += low + two_sum(sum, product);
    }
}

/* Upwards, so that the first word holds the sum if up to two words cancelled; then downwards, to
 * grade. */
INLINE void renormalize(vector *sum, int words)
{
    FOR_UNROLLED (k, 1, words)
        sum[words - k] = two_sum(&sum[words - k - 1], sum[words - k]);
    FOR_UNROLLED (k, words > 2 ? 1 : words, words)
        sum[k] = two_sum(&sum[k - 1], sum[k]);
}

INLINE vector magnitude(vector x)
{
    return (vector)((mask)x & INT64_MAX);
}

/* The lanes in which, after a cancellation, a word is too large for its place. Such a number would
 * lose bits when it is read with fewer words. */
INLINE mask hollow_lanes(const vector *sum, int words)
{
    vector bound = magnitude(sum[0]);
    mask hollow = {0};
    FOR_UNROLLED (k, 1, words) {
        bound *= 1.0 / (double)((int64_t)1 << PERI_BITS_PER_WORD);
        hollow |= magnitude(sum[k]) > bound;
    }
    return hollow;
}

INLINE bool any(mask lanes)
{
#if defined(__AVX512F__)
    return _mm512_test_epi64_mask((__m512i)lanes, (__m512i)lanes);
#elif defined(__AVX2__) && defined(__FMA__)
    return _mm256_movemask_pd((vector)lanes);
#else
    return lanes[0] | lanes[1];
#endif
}

/* Each pass lifts the sum by a word. Other lanes keep their bits, whatever the width. */
UNCHECKED __attribute__((noinline, cold)) static void lift_hollow_lanes(vector *out, int words)
{
    vector sum[PERI_MAX_WORDS] = {0};
    for (int pass = 0; pass < 2 * words; pass++) {
        for (ptrdiff_t k = 0; k < words; k++)
            sum[k] = out[k * VECTORS];
        const mask hollow = hollow_lanes(sum, words);
        if (!any(hollow))
            return;
        renormalize(sum, words);
        for (ptrdiff_t k = 0; k < words; k++)
            out[k * VECTORS] =
                (vector)(((mask)sum[k] & hollow) | ((mask)out[k * VECTORS] & ~hollow));
    }
}

INLINE void pad(const peri_arith *ar, vector *out, int words)
{
    for (ptrdiff_t k = words; k < ar->kept_words; k++) {
        FOR_UNROLLED (i, 0, VECTORS)
            out[k * VECTORS + i] = splat(0);
        __asm__(""); /* or this short loop becomes a call of memset */
    }
}

/* Sizes are read from the first word alone, and a number may be read with any number of words. */
INLINE void store(vector *out, vector *sum, int words)
{
    renormalize(sum, words);
    FOR_UNROLLED (k, 0, words)
        out[(ptrdiff_t)k * VECTORS] = sum[k];
    if (words > 2 && any(hollow_lanes(sum, words)))
        lift_hollow_lanes(out, words);
}

#endif
