/* Expressions, long sums and elementary functions of lanes, at the current precision.
 *
 * The macros use the peri_arith *ar that is in scope. What is called new lies on its scratch stack.
 */
#ifndef PERI_LANES_FUNCTIONS_H
#define PERI_LANES_FUNCTIONS_H

#include "math/multiword/lanes.h"

#define PERI_FOR_LANES(lane) for (int(lane) = 0; (lane) < PERI_LANES; (lane)++)

#define PERI_LIST(type, ...)                                                                       \
    (const type[]){__VA_ARGS__}, (int)(sizeof((const type[]){__VA_ARGS__}) / sizeof(type))

static inline peri_lanes *peri_lanes_new_sum(peri_arith *ar, const peri_term *terms, int count)
{
    peri_lanes *out = peri_lanes_scratch(ar, 1);
    ar->kernels.sum(ar, out, terms, count);
    return out;
}
#define NEW(...) peri_lanes_new_sum(ar, PERI_LIST(peri_term, __VA_ARGS__))

peri_lanes *peri_lanes_new_doubles(peri_arith *ar, const double *values);
peri_lanes *peri_lanes_new_inverse(peri_arith *ar, const peri_lanes *x);

/* 1/sqrt(x), for x in the range of doubles. Lanes with x <= 0 get some finite value. */
peri_lanes *peri_lanes_new_inverse_root(peri_arith *ar, const peri_lanes *x);

/* x becomes x 2^exponents[lane], for finite whole exponents. */
void peri_lanes_ldexp(peri_arith *ar, peri_lanes *x, const double *exponents);

/* A sum of any number of terms. Only the first may read out. */
typedef struct {
    const peri_arith *ar;
    peri_lanes *out;
    int count;
    peri_term terms[PERI_MAX_TERMS];
} peri_long_sum;

static inline void peri_long_sum_start(peri_long_sum *sum, const peri_arith *ar, peri_lanes *out)
{
    sum->ar = ar;
    sum->out = out;
    sum->count = 0;
}

/* Brings out up to date; more terms may follow. */
static inline void peri_long_sum_flush(peri_long_sum *sum)
{
    if (sum->count == 0)
        sum->terms[sum->count++] = PLUS(sum->ar->zero);
    sum->ar->kernels.sum(sum->ar, sum->out, sum->terms, sum->count);
    sum->terms[0] = PLUS(sum->out);
    sum->count = 1;
}

static inline void peri_long_sum_add(peri_long_sum *sum, peri_term term)
{
    if (sum->count == PERI_MAX_TERMS)
        peri_long_sum_flush(sum);
    sum->terms[sum->count++] = term;
}

/* In a complex term, a part that is NULL is zero. */
#define REAL(x) ((peri_complex){(peri_lanes *)(x), NULL})
#define IMAGINARY(x) ((peri_complex){NULL, (peri_lanes *)(x)})

/* factor a b if b has a part, and then factor is +-1; otherwise factor a. */
typedef struct {
    double factor;
    peri_complex a, b;
} peri_complex_term;

#define C_PLUS(a) ((peri_complex_term){1, (a), {NULL, NULL}})
#define C_MINUS(a) ((peri_complex_term){-1, (a), {NULL, NULL}})
#define C_SCALED(factor, a) ((peri_complex_term){(double)(factor), (a), {NULL, NULL}})
#define C_TIMES(a, b) ((peri_complex_term){1, (a), (b)})
#define C_MINUS_TIMES(a, b) ((peri_complex_term){-1, (a), (b)})

/* At most PERI_MAX_TERMS / 2 terms. out is no factor of a product. Returns out. */
peri_complex peri_complex_sum(const peri_arith *ar, peri_complex out,
                              const peri_complex_term *terms, int count);
#define C_SUM(out, ...) peri_complex_sum(ar, (out), PERI_LIST(peri_complex_term, __VA_ARGS__))
#define C_NEW(...) C_SUM(peri_complex_scratch(ar), __VA_ARGS__)

/* What exp(i x) needs: pi/2 and the inverse factorials. */
typedef struct {
    peri_lane_vector numbers;
    slong count;
} peri_turns;

void peri_turns_init(peri_turns *turns, const peri_arith *ar);
void peri_turns_clear(peri_turns *turns, const peri_arith *ar);

/* exp(i angle), with an absolute error of |angle| units of the precision. |angle| < 2^40. */
peri_complex peri_complex_new_turn(peri_arith *ar, const peri_turns *turns,
                                   const peri_lanes *angle);

#endif
