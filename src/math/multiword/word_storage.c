/* Multi-word numbers: everything but the hot kernels. */
#include "math/multiword/tiers.h"

#include "core/numeric.h"

typedef double word[PERI_LANES];

static void set_doubles(const peri_arith *ar, peri_lanes *out, const double *values)
{
    word *words = (word *)out;
    memcpy(words[0], values, sizeof(word));
    memset(words + 1, 0, (size_t)(ar->max_words - 1) * sizeof(word));
}

static void get_doubles(const peri_arith *ar, double *values, const peri_lanes *x)
{
    const word *words = (const word *)x;
    for (int lane = 0; lane < PERI_LANES; lane++)
        values[lane] = words[0][lane] + (ar->words > 1 ? words[1][lane] : 0);
}

static void set_lane(const peri_arith *ar, peri_lanes *out, int lane, const arf_t value)
{
    word *words = (word *)out;
    arf_t rest, taken;
    arf_init(rest);
    arf_init(taken);
    arf_set(rest, value);
    for (int k = 0; k < ar->max_words; k++) {
        words[k][lane] = arf_get_d(rest, ARF_RND_NEAR);
        arf_set_d(taken, words[k][lane]);
        arf_sub(rest, rest, taken, (slong)DBL_MANT_DIG * ar->max_words, ARF_RND_DOWN);
    }
    arf_clear(rest);
    arf_clear(taken);
}

static void get_lane(const peri_arith *ar, arf_t value, const peri_lanes *x, int lane)
{
    arf_t term;
    arf_init(term);
    arf_zero(value);
    for (int k = 0; k < ar->max_words; k++) {
        arf_set_d(term, ((const word *)x)[k][lane]);
        arf_add(value, value, term, ARF_PREC_EXACT, ARF_RND_DOWN);
    }
    arf_clear(term);
}

static void copy_lane(const peri_arith *ar, peri_lanes *out, int to, const peri_lanes *x, int from)
{
    for (int k = 0; k < ar->max_words; k++)
        ((word *)out)[k][to] = ((const word *)x)[k][from];
}

static void transpose(const peri_arith *ar, peri_lanes *out, const peri_lanes *x)
{
    for (int k = 0; k < ar->kept_words; k++)
        for (int i = 0; i < PERI_LANES; i++)
            for (int j = 0; j < PERI_LANES; j++)
                ((word *)peri_lanes_at(ar, out, i))[k][j] =
                    ((const word *)peri_lanes_at(ar, x, j))[k][i];
}

/* Newton's iteration, which doubles the words each time. */
static void invert(peri_arith *ar, peri_lanes *out, const peri_lanes *x)
{
    const slong mark = ar->scratch_used;
    peri_lanes *inverse = peri_lanes_scratch(ar, 1), *defect = peri_lanes_scratch(ar, 1);
    word guess;
    for (int lane = 0; lane < PERI_LANES; lane++)
        guess[lane] = 1 / ((const word *)x)[0][lane];
    set_doubles(ar, inverse, guess);
    for (int good = 1; good < ar->words; good *= 2) {
        PERI_SUM(ar, defect, PLUS(ar->one), MINUS_TIMES(x, inverse));
        PERI_SUM(ar, inverse, PLUS(inverse), TIMES(defect, inverse));
    }
    PERI_SUM(ar, out, PLUS(inverse));
    ar->scratch_used = mark;
}

enum {
    FRACTION_BITS = DBL_MANT_DIG - 1,
    EXPONENT_BIAS = DBL_MAX_EXP - 1
};

/* The upper half of the bits of |x|, which orders like |x| and puts NaN last. Every vector unit can
 * compare and convert integers of this width. */
static int32_t high_bits(const peri_lanes *x, int lane)
{
    uint64_t bits = 0;
    memcpy(&bits, (const double *)x + lane, sizeof bits);
    return (int32_t)(bits >> 32 & INT32_MAX);
}

static void normalize(const peri_arith *ar, double *shifts, peri_lanes *const *numbers, int count)
{
    int32_t largest[PERI_LANES] = {0};
    word scale;
    for (int i = 0; i < count; i++)
        for (int lane = 0; lane < PERI_LANES; lane++)
            largest[lane] = FLINT_MAX(largest[lane], high_bits(numbers[i], lane));
    for (int lane = 0; lane < PERI_LANES; lane++) {
        const int32_t exponent =
            FLINT_MAX(2 * EXPONENT_BIAS - (largest[lane] >> PERI_HIGH_FRACTION_BITS), 1);
        const uint64_t bits = (uint64_t)exponent << FRACTION_BITS;
        shifts[lane] = EXPONENT_BIAS - exponent;
        memcpy(&scale[lane], &bits, sizeof bits);
    }
    for (int i = 0; i < count; i++)
        for (int k = 0; k < ar->max_words; k++)
            for (int lane = 0; lane < PERI_LANES; lane++)
                ((word *)numbers[i])[k][lane] *= scale[lane];
}

static void log2_each(const peri_arith *ar, double *restrict sizes, const peri_lanes *x)
{
    const int count = ar->count;
    for (int lane = 0; lane < count; lane++)
        sizes[lane] = peri_word_log2(high_bits(x, lane));
}

static double log2_max(const peri_arith *ar, const peri_lanes *x)
{
    int32_t largest = 0;
    for (int lane = 0; lane < ar->count; lane++)
        largest = FLINT_MAX(largest, high_bits(x, lane));
    return peri_word_log2(largest);
}

const peri_storage peri_word_storage = {
    .set_doubles = set_doubles,
    .get_doubles = get_doubles,
    .set_lane = set_lane,
    .get_lane = get_lane,
    .copy_lane = copy_lane,
    .transpose = transpose,
    .invert = invert,
    .normalize = normalize,
    .log2_each = log2_each,
    .log2_max = log2_max,
};
