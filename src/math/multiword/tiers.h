/* The three kinds of number under lanes.h. */
#ifndef PERI_LANES_TIERS_H
#define PERI_LANES_TIERS_H

#include "math/multiword/lanes.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

/* The kernel recur, for numbers so long that a fused one would gain nothing. */
void peri_recur_by_sums(peri_arith *ar, peri_lanes *next, const peri_lanes *row, double parameter,
                        int depth);

/* Words: double[words][PERI_LANES], the largest word first. Kernels are indexed by words - 1. */
extern const peri_storage peri_word_storage;
extern const peri_kernels peri_word_kernels_portable[PERI_MAX_WORDS];
extern const peri_kernels peri_word_kernels_avx2[PERI_MAX_WORDS];
extern const peri_kernels peri_word_kernels_avx512[PERI_MAX_WORDS];

enum {
    PERI_HIGH_FRACTION_BITS = DBL_MANT_DIG - 33
};

/* log2 |x| from the upper half of the bits of |x|: from below, to within 0.09. */
static inline double peri_word_log2(int32_t high)
{
    const double size = high * (1.0 / (1 << PERI_HIGH_FRACTION_BITS)) - (DBL_MAX_EXP - 1);
    return size + (size < DBL_MAX_EXP ? 0 : INFINITY);
}

/* Limbs: see limbs.h. Kernels are indexed by limbs - 1, from two limbs on. */
extern const peri_storage peri_limb_storage;
extern const peri_kernels peri_limb_kernels[PERI_MAX_LIMBS];

/* Arb: arb_struct[PERI_LANES], with radius zero. */
extern const peri_storage peri_arb_storage;
extern const peri_kernels peri_arb_kernels;

#endif
