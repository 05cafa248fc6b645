/* Products of Laurent polynomials, without the terms that a remainder would hide. */
#include "math/series/packing.h"

#include "core/watch.h"

#include <flint/fmpz_vec.h>

/* Bounds on one product, which keep FLINT and GMP from running out of memory. */
static const double MAX_PAIRS = 3e7;
static const double MAX_LIMBS = 1 << 19;

/* Sets product, which is empty, to the biased product of x and y, which are not. */
static void multiply(fmpz_mpoly_t product, const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                     const peri_series *like)
{
    const fmpz_mpoly_ctx_struct *context = peri_context(like)->zctx;
    const slong words = peri_words(like->width);
    if (x->length == 1) {
        fmpz_mpoly_fit_length(product, y->length, context);
        product->length = y->length;
        _fmpz_vec_scalar_mul_fmpz(product->coeffs, y->coeffs, y->length, x->coeffs);
        for (slong t = 0; t < y->length; t++)
            for (slong w = 0; w < words; w++)
                product->exps[words * t + w] = y->exps[words * t + w] + x->exps[w];
    } else {
        /* The underscored form skips a survey of the exponents, whose sums are known to fit. */
        static const ulong plain_order[PERI_MAX_EXPONENT_WORDS] = {0};
        fmpz_mpoly_fit_length(product, x->length + y->length, context);
        product->length = _fmpz_mpoly_mul_johnson(&product->coeffs, &product->exps, &product->alloc,
                                                  x->coeffs, x->exps, x->length, y->coeffs, y->exps,
                                                  y->length, PERI_FIELD_BITS, words, plain_order);
    }
    for (slong i = 0; i < words * product->length; i++)
        product->exps[i] -= PERI_BIAS_WORD;
}

static bool afford(const peri_series *like, slong x_length, slong y_length, double limbs)
{
    if (!peri_watch_tick(like->ring->watch, 0))
        return peri_ring_fail(like->ring, PERI_ERR_CANCELLED, "stopped on request");
    const double pairs = (double)x_length * (double)y_length;
    const double size = pairs * ((double)peri_words(like->width) + limbs);
    if (pairs <= MAX_PAIRS && size <= 8 * MAX_PAIRS && limbs <= MAX_LIMBS)
        return peri_ring_charge(like->ring, size + 64 * FLINT_MAX(limbs - 8, 0));
    peri_ring_fail(like->ring, PERI_ERR_LIMIT, "the expansion is too large");
    return false;
}

/* The exponents first, first + stride, ..., last. */
typedef struct {
    slong first, last, stride;
} orders;

/* Multiplies each order of x by as much of y as the limit leaves. */
static bool multiply_by_orders(peri_series *product, const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                               const peri_remainder *limit, orders of_x, double limbs)
{
    const fmpz_mpoly_ctx_struct *context = peri_context(product)->zctx;
    const int column = peri_column(product, limit->generator);
    fmpz_mpoly_t slice, allowed, part, sum;
    fmpz_mpoly_struct *scratch[] = {slice, allowed, part, sum};
    for (int i = 0; i < 4; i++)
        fmpz_mpoly_init3(scratch[i], 1, PERI_FIELD_BITS, context);
    bool affordable = true;
    for (slong k = of_x.first; k <= of_x.last && affordable; k += of_x.stride) {
        fmpz_mpoly_zero(slice, context);
        peri_select_into(slice, x, product, column, k, k);
        if (!slice->length)
            continue;
        const slong edge = limit->sign * (limit->order - 1) - k;
        fmpz_mpoly_zero(allowed, context);
        peri_select_into(allowed, y, product, column, limit->sign > 0 ? WORD_MIN : edge,
                         limit->sign > 0 ? edge : WORD_MAX);
        affordable = afford(product, slice->length, allowed->length, limbs);
        if (!affordable || !allowed->length)
            continue;
        fmpz_mpoly_zero(part, context);
        multiply(part, slice, allowed, product);
        fmpz_mpoly_add(sum, product->poly->zpoly, part, context);
        fmpz_mpoly_swap(sum, product->poly->zpoly, context);
    }
    for (int i = 0; i < 4; i++)
        fmpz_mpoly_clear(scratch[i], context);
    return affordable;
}

/* Whether some term of a*b lies beyond the limit. If so, also gives a's exponents. */
static bool passes_limit(orders *of_a, const peri_series *a, const peri_series *b,
                         const peri_remainder *limit)
{
    slong least, greatest;
    peri_terms_range(&of_a->first, &of_a->last, a, limit->generator);
    peri_terms_range(&least, &greatest, b, limit->generator);
    if ((limit->sign > 0 ? of_a->last + greatest : -of_a->first - least) < limit->order)
        return false;
    of_a->stride = peri_terms_stride(a, limit->generator);
    return true;
}

peri_series *peri_terms_mul(const peri_series *a, const peri_series *b, const peri_remainder *limit)
{
    if (!a || !b)
        return NULL;
    if (peri_series_length(a) > peri_series_length(b))
        return peri_terms_mul(b, a, limit);
    if (!peri_series_length(a))
        return peri_terms_copy(a);
    peri_series *product = peri_terms_joint(a, b);
    if (!product)
        return NULL;

    const double limbs = peri_terms_limbs(a) + peri_terms_limbs(b);
    fmpq_mpoly_t x, y;
    peri_view_init(x, a, product);
    peri_view_init(y, b, product);
    orders of_a;
    const bool partial = limit && passes_limit(&of_a, a, b, limit);
    const bool affordable =
        partial ? multiply_by_orders(product, x->zpoly, y->zpoly, limit, of_a, limbs)
                : afford(product, x->zpoly->length, y->zpoly->length, limbs);
    if (affordable && !partial)
        multiply(product->poly->zpoly, x->zpoly, y->zpoly, product);
    peri_view_clear(x, a);
    peri_view_clear(y, b);
    if (!affordable) {
        peri_series_destroy(product);
        return NULL;
    }

    fmpq_mul(product->poly->content, a->poly->content, b->poly->content);
    if (partial) /* a whole product of primitive polynomials is primitive */
        fmpq_mpoly_reduce(product->poly, peri_context(product));
    return peri_terms_finish(product);
}
