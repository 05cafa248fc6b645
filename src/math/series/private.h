/* The inside of rings and series. Here every exponent and order counts in units of 1/PERI_WHOLE.
 *
 * Functions that return a series follow the public ones: the ring owns the result, and NULL passes
 * through. */
#ifndef PERI_SERIES_PRIVATE_H
#define PERI_SERIES_PRIVATE_H

#include "math/series/fail.h"
#include "math/series/ties.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpz_mpoly.h>

enum {
    PERI_WHOLE = 24, /* the exponent 1: it admits x^(3/2), Omega^(2/3) and tau^(-1/8) */
    PERI_HALF = PERI_WHOLE / 2,
    PERI_MAX_EXPONENT = 2000 * PERI_WHOLE,
    PERI_MAX_WIDTH = 1024, /* generators in one series */
    PERI_MAX_GENERATORS = 4096,
    PERI_MAX_NESTING = 16, /* of brackets and logarithms */
    PERI_MAX_REMAINDERS = 3,
    PERI_FIELD_BITS = 21,
    PERI_FIELDS_PER_WORD = FLINT_BITS / PERI_FIELD_BITS,
    PERI_MAX_EXPONENT_WORDS = PERI_MAX_WIDTH / PERI_FIELDS_PER_WORD + 1,
};

typedef enum {
    PERI_SYMBOL,
    PERI_ROOT,    /* the integer base, of which only powers below 1 occur */
    PERI_BRACKET, /* the sum base, which has no factor that is a single term */
    PERI_LOG,     /* log(base) */
    PERI_ZETA,    /* zeta(base), for an odd base >= 3 */
} peri_generator_kind;

typedef struct {
    peri_generator_kind kind;
    char *name;        /* of a symbol */
    peri_series *base; /* of a symbol: its declared square, if any */
    peri_series *self; /* the generator to the power 1, or sqrt(base) for a root */
    slong period;      /* if not zero, the power that products replace by base */
    int nesting;
    bool is_signed;
    bool was_taken_positive; /* by some root or logarithm */
} peri_generator;

struct peri_ring {
    peri_generator *generators; /* a base holds only earlier ones; may move when one is added */
    int generator_count;
    peri_series **values;
    slong count, capacity;
    double work, work_limit;  /* in products of two small terms */
    struct peri_watch *watch; /* NULL, or what may cancel: every product fails from then on */
    peri_status status;
    peri_error error;
    const peri_tie *ties;
    peri_series **pinned;
    slong pinned_count;
    /* By the words that a term's exponents take; made when first needed. */
    fmpq_mpoly_ctx_struct *contexts[PERI_MAX_EXPONENT_WORDS];
    slong context_count;
};

/* O(generator^(sign*order)) */
typedef struct {
    int generator;
    int sign;
    slong order;
} peri_remainder;

typedef struct {
    int count;
    peri_remainder item[PERI_MAX_REMAINDERS];
} peri_remainders;

/* No term lies beyond a remainder, and no generator varies with a remainder's parameter. Only
 * terms.c and product.c know how poly holds the exponents. */
struct peri_series {
    peri_ring *ring;
    slong slot;       /* in ring->values; negative if it is pinned, or a generator owns it */
    bool is_together; /* printed with the common factors of each order taken out */
    peri_remainders rest;
    fmpq_mpoly_t poly;
    int width;
    int generators[]; /* those that occur, ascending */
};

/* generator^step */
typedef struct {
    int generator;
    slong step;
} peri_variable;

static inline slong peri_floor_div(slong a, slong b)
{
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

static inline const peri_generator *peri_generator_at(const peri_series *a, int column)
{
    return &a->ring->generators[a->generators[column]];
}

/* ring.c */

peri_series *peri_ring_adopt(peri_ring *ring, peri_series *a);

/* Counts work; false, with the failure recorded, once there has been too much. */
bool peri_ring_charge(peri_ring *ring, double work);

/* These find a generator or add it. They return -1 on failure, or if the symbol is not found. */
int peri_ring_find_symbol(const peri_ring *ring, const char *name);
int peri_ring_symbol(peri_ring *ring, const char *name);
int peri_ring_generator(peri_generator_kind kind, const peri_series *base);

/* zeta(n) for n >= 2; for an even n, that is a rational times Pi^n. */
const peri_series *peri_zeta(peri_ring *ring, slong n);

bool peri_is_constant_name(const char *name);

/* Whether a holds the generator target, and whether the generator is or holds it, at any depth. */
bool peri_holds(const peri_series *a, int target);
bool peri_generator_holds(const peri_ring *ring, int generator, int target);

/* Whether the generator holds the parameter other than as log(parameter). */
bool peri_generator_varies(const peri_ring *ring, int generator, int parameter);

/* terms.c: these see the known terms only, and return exact series. */

void peri_series_destroy(peri_series *a);
peri_series *peri_terms_copy(const peri_series *a);
peri_series *peri_terms_detach(const peri_series *a); /* a copy that the ring does not own */
bool peri_terms_identical(const peri_series *a, const peri_series *b);

/* generator^exponent, not reduced by the generator's period. */
const peri_series *peri_monomial(peri_ring *ring, int generator, slong exponent);

slong peri_term_exponent(const peri_series *a, slong term, int column);
void peri_term_coefficient(fmpq_t value, const peri_series *a, slong term);
int peri_term_sign(const peri_series *a, slong term);
int peri_column(const peri_series *a, int generator); /* -1 if it does not occur */

/* Of the exponents of a generator; both zero if it does not occur. */
void peri_terms_range(slong *least, slong *greatest, const peri_series *a, int generator);

/* The greatest common divisor of those exponents; PERI_WHOLE if it does not occur. */
slong peri_terms_stride(const peri_series *a, int generator);

/* The terms with least <= exponent <= greatest, divided by generator^shift. */
peri_series *peri_terms_select(const peri_series *a, int generator, slong least, slong greatest,
                               slong shift);
peri_series *peri_terms_scale(const peri_series *a, const fmpq_t factor);
peri_series *peri_terms_add(const peri_series *a, const peri_series *b, int sign);

/* product.c */

/* Leaves out the terms beyond limit, which may be NULL, and does not reduce by periods. */
peri_series *peri_terms_mul(const peri_series *a, const peri_series *b,
                            const peri_remainder *limit);

/* arithmetic.c */

const peri_remainder *peri_remainder_of(const peri_remainders *rest, int generator);

/* Adds a remainder to rest, where the lower order wins; false on failure. */
bool peri_remainders_add(peri_ring *ring, peri_remainders *rest, peri_remainder more);
bool peri_remainders_merge(peri_ring *ring, peri_remainders *rest, const peri_remainders *more);

/* The lowest power of the parameter in a, its remainder included. */
slong peri_valuation(const peri_series *a, peri_remainder parameter);

/* a plus the remainders. */
const peri_series *peri_cut(const peri_series *a, const peri_remainders *rest);

/* Expands the brackets of a in the parameters of other, as far as a product needs. */
const peri_series *peri_expand_like(const peri_series *a, const peri_series *other);

/* a*b plus the remainders cap, which may be NULL. */
const peri_series *peri_mul_cut(const peri_series *a, const peri_series *b,
                                const peri_remainders *cap);
const peri_series *peri_mul_fmpq(const peri_series *a, const fmpq_t factor);

/* Adds many series in a balanced tree. Start from `peri_sum sum = {0};`. */
typedef struct {
    const peri_series *partial[FLINT_BITS];
    ulong count;
} peri_sum;
void peri_sum_add(peri_sum *sum, const peri_series *a);
const peri_series *peri_sum_total(peri_ring *ring, const peri_sum *sum);

/* brackets.c */

/* The known terms of a as numerator * (*factor), where the numerator holds brackets only as
 * roots and *factor is a single term. The numerator is empty if a vanishes. */
const peri_series *peri_together(const peri_series *a, const peri_series **factor);

/* The known terms of a as one term or none, at the cost of a new bracket. */
const peri_series *peri_as_term(const peri_series *a);

/* division.c */

/* Sets *left to a - quotient*b, for exact a and b; it is empty if b divides a. */
const peri_series *peri_divide(const peri_series *a, const peri_series *b,
                               const peri_series **left);

/* power.c */

/* The terms of lowest order in the first of the parameters, then in the second, and so on. */
const peri_series *peri_lowest_terms(const peri_series *a, const peri_remainders *parameters);

/* The first term of a, whose other terms go to *others. Fails unless it is known and not zero. */
const peri_series *peri_split_first(const peri_series *a, const peri_remainders *parameters,
                                    const peri_series **others);

/* substitute.c */

/* Expands the generators that hold the parameter, each to the relative order parameter.order. */
const peri_series *peri_expand(const peri_series *a, peri_remainder parameter);
bool peri_needs_expansion(const peri_series *a, int parameter);

/* Substitution, with variables in place of their names. */
const peri_series *peri_replace(const peri_series *a, const peri_variable *variables,
                                const peri_series *const *values, int count);

/* ties.c */

/* The same, but a symbol that depends on a replaced one follows it. */
const peri_series *peri_replace_tied(const peri_series *a, const peri_variable *variables,
                                     const peri_series *const *values, int count);

/* inspect.c */

/* Sets seen[g] for the generators of a, and for those inside its brackets and logarithms. */
void peri_mark_generators(bool *seen, const peri_series *a);

const peri_series *peri_coefficient(const peri_series *a, int generator, slong exponent);
bool peri_variable_of(peri_variable *variable, const peri_series *a);
bool peri_variable_parse(peri_variable *variable, peri_ring *ring, const char *text);

/* The remainder O(variable^order). */
bool peri_remainder_at(peri_remainder *remainder, peri_ring *ring, peri_variable variable,
                       slong order);

#endif
