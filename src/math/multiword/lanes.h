/* Floating-point arithmetic on 16 numbers at once, at a precision that may change from one
 * operation to the next. It knows no physics and keeps no error bounds.
 *
 * A number is an unevaluated sum of up to 12 doubles, or up to 20 integer limbs with an exponent,
 * or an Arb midpoint. Code written against this header runs on all three. With doubles, all
 * instruction sets round alike. */
#ifndef PERI_LANES_LANES_H
#define PERI_LANES_LANES_H

#include "core/options.h"

#include <stddef.h>

enum {
    PERI_LANES = 16,
    PERI_MAX_WORDS = 12,
    /* Of a double's 53 bits, the rest are lost to sums that are not fully renormalised. */
    PERI_BITS_PER_WORD = 49,
    PERI_MAX_WORD_BITS = PERI_MAX_WORDS * PERI_BITS_PER_WORD,
    /* Below this, the last word of a product would underflow. */
    PERI_LOG2_LEAST_WORD_TOLERANCE = -600,
    PERI_MAX_LIMBS = 20,
    PERI_LIMB_BITS = 52,
    /* A product leaves out the columns past the last limb. */
    PERI_LOST_LIMB_BITS = 8,
    PERI_MAX_LIMB_BITS = PERI_MAX_LIMBS * PERI_LIMB_BITS - PERI_LOST_LIMB_BITS,
    PERI_MAX_TERMS = 24
};

typedef struct peri_lanes peri_lanes;
typedef struct peri_arith peri_arith;
typedef struct peri_complex_kernels peri_complex_kernels;

typedef enum {
    PERI_TERM_PRODUCT,
    PERI_TERM_SIGNED_PRODUCT,
    PERI_TERM_SCALED,
    PERI_TERM_SIGNED
} peri_term_kind;

typedef struct {
    peri_term_kind kind;
    double factor; /* exact; +-1 unless the kind is PERI_TERM_SCALED */
    const peri_lanes *a, *b;
} peri_term;

#define PLUS(a) ((peri_term){PERI_TERM_SIGNED, 1, (a), NULL})
#define MINUS(a) ((peri_term){PERI_TERM_SIGNED, -1, (a), NULL})
#define SCALED(factor, a) ((peri_term){PERI_TERM_SCALED, (double)(factor), (a), NULL})
#define TIMES(a, b) ((peri_term){PERI_TERM_PRODUCT, 1, (a), (b)})
#define MINUS_TIMES(a, b) ((peri_term){PERI_TERM_SIGNED_PRODUCT, -1, (a), (b)})

/* A row of a linear recurrence holds the factors i = 0, 1, ... of the terms k - 1 - i, and then the
 * parts of the varying factors that go with a parameter. */
enum {
    PERI_RECURRENCE_ORDER = 7,
    PERI_FIRST_VARYING = 1,
    PERI_VARYING_FACTORS = 4,
    PERI_RECURRENCE_ROW = PERI_RECURRENCE_ORDER + PERI_VARYING_FACTORS
};

static inline bool peri_factor_varies(int i)
{
    return i >= PERI_FIRST_VARYING && i < PERI_FIRST_VARYING + PERI_VARYING_FACTORS;
}

static inline int peri_varying_part(int i)
{
    return PERI_RECURRENCE_ORDER + i - PERI_FIRST_VARYING;
}

/* The operations that take the time. The output may be one of the inputs. */
typedef struct {
    /* The sum of 1 to PERI_MAX_TERMS terms, with an error relative to the largest. */
    void (*sum)(const peri_arith *ar, peri_lanes *out, const peri_term *terms, int count);
    /* The sum over i < count of scalar(first + i) vectors[i], where scalar(j) is lane j % 16 of
     * scalars[j / 16]. */
    void (*weighted_sum)(const peri_arith *ar, peri_lanes *out, const peri_lanes *scalars,
                         slong first, const peri_lanes *vectors, slong count);
    /* Sets next[0] and next[1], a term of two solutions, from the depth pairs before them. */
    void (*recur)(peri_arith *ar, peri_lanes *next, const peri_lanes *row, double parameter,
                  int depth);
    const peri_complex_kernels *fused; /* see complex_series.h; NULL if they would gain nothing */
} peri_kernels;

/* The other operations of a kind of number; see the functions that wrap them below. */
typedef struct {
    void (*set_doubles)(const peri_arith *ar, peri_lanes *out, const double *values);
    void (*get_doubles)(const peri_arith *ar, double *values, const peri_lanes *x);
    void (*set_lane)(const peri_arith *ar, peri_lanes *out, int lane, const arf_t value);
    void (*get_lane)(const peri_arith *ar, arf_t value, const peri_lanes *x, int lane);
    void (*copy_lane)(const peri_arith *ar, peri_lanes *out, int to, const peri_lanes *x, int from);
    void (*transpose)(const peri_arith *ar, peri_lanes *out, const peri_lanes *x);
    void (*invert)(peri_arith *ar, peri_lanes *out, const peri_lanes *x);
    void (*normalize)(const peri_arith *ar, double *shifts, peri_lanes *const *numbers, int count);
    void (*log2_each)(const peri_arith *ar, double *sizes, const peri_lanes *x);
    double (*log2_max)(const peri_arith *ar, const peri_lanes *x);
    void (*clear)(const peri_arith *ar, peri_lanes *numbers, slong count);
} peri_storage;

typedef struct {
    peri_lanes *data;
    slong capacity;
} peri_lane_vector;

/* One thread's arithmetic. Numbers can pass between two that were made with the same arguments. */
struct peri_arith {
    peri_kernels kernels; /* for the current precision */
    const peri_storage *storage;
    const peri_kernels *word_kernels; /* by number of words; NULL for limbs and Arb */
    size_t size;                      /* of a number, in bytes */
    slong max_bits;
    slong bits;     /* the current precision, at least what was asked for */
    int words;      /* the same in words or limbs */
    int kept_words; /* see peri_arith_narrow */
    int max_words;
    int width; /* the lanes that a number has */
    int count; /* only the first count lanes need be computed */
    peri_lane_vector scratch, reciprocals;
    slong scratch_used, reciprocal_count;
    const peri_lanes *zero, *one;
};

/* The fastest arithmetic that this processor has, for PERI_ARITHMETIC_AUTO; otherwise the one asked
 * for, or PERI_ERR_INPUT if the processor lacks it. */
peri_status peri_arithmetic_resolve(peri_arithmetic *resolved, peri_arithmetic wanted,
                                    peri_error *error);

/* The arithmetic for work whose longest numbers have so many bits, and whose least absolute
 * tolerance is given. It is Arb if the one wanted, which can be resolved, does not reach that. */
peri_arithmetic peri_arithmetic_choose(peri_arithmetic wanted, double bits, double log2_tolerance);

/* The most bits that a resolved arithmetic can hold. */
double peri_arithmetic_capacity(peri_arithmetic arithmetic);

/* arithmetic is resolved, and max_bits is within its capacity. */
void peri_arith_init(peri_arith *ar, peri_arithmetic arithmetic, slong max_bits);
/* Arb with one lane, for work that cannot fill more. It has no weighted sum and no transpose. */
void peri_arith_init_single(peri_arith *ar, slong max_bits);
void peri_arith_clear(peri_arith *ar);

/* Sets the precision, up to max_bits. */
void peri_arith_set_bits(peri_arith *ar, double bits);

/* A result is normally padded with zeros, so that it can be read at any precision. This promises
 * that those from now on are read with at most the given bits, which spares the cache. INFINITY
 * withdraws the promise. */
void peri_arith_narrow(peri_arith *ar, double bits);

static inline peri_lanes *peri_lanes_at(const peri_arith *ar, const peri_lanes *numbers, slong i)
{
    return (peri_lanes *)((const char *)numbers + i * (ptrdiff_t)ar->size);
}

/* Temporaries, as a stack: release those taken since mark = ar->scratch_used by restoring it. */
peri_lanes *peri_lanes_scratch(peri_arith *ar, slong count);

/* Start a vector from {0}. Growing keeps its numbers but may move them. */
void peri_lane_vector_reserve(const peri_arith *ar, peri_lane_vector *vector, slong count);
void peri_lane_vector_clear(const peri_arith *ar, peri_lane_vector *vector);

/* 1/k for k >= 1. The pointer holds until the next call. */
const peri_lanes *peri_lanes_reciprocal(peri_arith *ar, slong k);

#define PERI_SUM(ar, out, ...)                                                                     \
    do {                                                                                           \
        const peri_term terms_[] = {__VA_ARGS__};                                                  \
        (ar)->kernels.sum((ar), (out), terms_, (int)(sizeof terms_ / sizeof *terms_));             \
    } while (0)

/* One double for each lane. */
static inline void peri_lanes_set_doubles(const peri_arith *ar, peri_lanes *out,
                                          const double *values)
{
    ar->storage->set_doubles(ar, out, values);
}

/* To about 50 bits. Lanes that need not be computed may give anything. */
static inline void peri_lanes_get_doubles(const peri_arith *ar, double *values, const peri_lanes *x)
{
    ar->storage->get_doubles(ar, values, x);
}

/* The midpoint of value, at the highest precision: in one lane, or in all. */
static inline void peri_lanes_set_lane(const peri_arith *ar, peri_lanes *out, int lane,
                                       const arb_t value)
{
    ar->storage->set_lane(ar, out, lane, arb_midref(value));
}
void peri_lanes_set_arb(const peri_arith *ar, peri_lanes *out, const arb_t value);

/* Exactly, with radius zero. */
static inline void peri_lanes_get_lane(const peri_arith *ar, arb_t value, const peri_lanes *x,
                                       int lane)
{
    ar->storage->get_lane(ar, arb_midref(value), x, lane);
    mag_zero(arb_radref(value));
}

/* Lane j of out[i] becomes lane i of x[j], for 16 numbers that do not overlap. */
static inline void peri_lanes_transpose(const peri_arith *ar, peri_lanes *out, const peri_lanes *x)
{
    ar->storage->transpose(ar, out, x);
}

static inline void peri_lanes_invert(peri_arith *ar, peri_lanes *out, const peri_lanes *x)
{
    ar->storage->invert(ar, out, x);
}

/* Divides the numbers by 2^shifts[lane], which brings the largest of each lane near 1. */
static inline void peri_lanes_normalize(const peri_arith *ar, double *shifts,
                                        peri_lanes *const *numbers, int count)
{
    ar->storage->normalize(ar, shifts, numbers, count);
}

/* log2 |x| to within 1, for each lane or the largest. Zero gives a very negative number, and an
 * overflow or a NaN gives INFINITY. */
static inline void peri_lanes_log2_each(const peri_arith *ar, double *sizes, const peri_lanes *x)
{
    ar->storage->log2_each(ar, sizes, x);
}
static inline double peri_lanes_log2(const peri_arith *ar, const peri_lanes *x)
{
    return ar->storage->log2_max(ar, x);
}

typedef struct {
    peri_lanes *re, *im;
} peri_complex;

/* Numbers i and i + 1 of an array. */
static inline peri_complex peri_complex_at(const peri_arith *ar, const peri_lanes *numbers, slong i)
{
    return (peri_complex){peri_lanes_at(ar, numbers, i), peri_lanes_at(ar, numbers, i + 1)};
}

static inline peri_complex peri_complex_scratch(peri_arith *ar)
{
    return peri_complex_at(ar, peri_lanes_scratch(ar, 2), 0);
}

/* The terms of the real and the imaginary part of a product. */
#define RE_TIMES(a, b) TIMES((a).re, (b).re), MINUS_TIMES((a).im, (b).im)
#define IM_TIMES(a, b) TIMES((a).re, (b).im), TIMES((a).im, (b).re)

/* The output may be one of the inputs. */
void peri_complex_mul(peri_arith *ar, peri_complex out, peri_complex a, peri_complex b);
void peri_complex_invert(peri_arith *ar, peri_complex out, peri_complex z);
void peri_complex_log2_each(const peri_arith *ar, double *sizes, peri_complex z);

#endif
