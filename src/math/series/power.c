/* Powers, logarithms and exponentials: exact for a single term, and expanded about the first. */
#include "math/series/private.h"

#include "core/floats.h"

#include <flint/fmpz_factor.h>
#include <flint/ulong_extras.h>

enum {
    MAX_POWER = 1 << 24, /* of the numerator and the denominator of an exponent */
    MAX_NUMBER_BITS = 1 << 25,
    TRIAL_PRIMES = 1000
};

const peri_series *peri_lowest_terms(const peri_series *a, const peri_remainders *parameters)
{
    for (int i = 0; a && i < parameters->count; i++) {
        const peri_remainder parameter = parameters->item[i];
        const slong exponent = parameter.sign * peri_valuation(a, parameter);
        a = peri_terms_select(a, parameter.generator, exponent, exponent, 0);
    }
    return a;
}

const peri_series *peri_split_first(const peri_series *a, const peri_remainders *parameters,
                                    const peri_series **others)
{
    const peri_series *first;
    *others = a;
    do {
        a = *others;
        first = peri_lowest_terms(a, parameters);
        *others = peri_series_sub(a, first);
    } while (peri_series_length(a) && peri_series_is_zero(first));
    if (!*others)
        return NULL;
    if (!peri_series_length(a) && !a->rest.count)
        return peri_ring_fail(a->ring, PERI_ERR_DOMAIN, "division by zero");
    bool known = peri_series_length(a) > 0;
    for (int i = 0; known && i < parameters->count; i++)
        known =
            peri_valuation(first, parameters->item[i]) == peri_valuation(a, parameters->item[i]);
    if (!known)
        return peri_ring_fail(a->ring, PERI_ERR_ORDER, "the first term of %s is not determined",
                              peri_series_brief(a).text);
    return first;
}

/* The primes of a positive rational, those of its denominator with negative exponents. A factor too
 * large to split counts as a prime. */
typedef struct {
    fmpz_factor_t found;
    slong numerator_count;
} primes;

static void append_primes(fmpz_factor_t found, const fmpz_t n)
{
    fmpz_t rest, factor;
    fmpz_init_set(rest, n);
    fmpz_init(factor);
    n_primes_t sieve;
    n_primes_init(sieve);
    for (int i = 0; i < TRIAL_PRIMES && !fmpz_abs_fits_ui(rest); i++) {
        fmpz_set_ui(factor, n_primes_next(sieve));
        const slong count = fmpz_remove(rest, rest, factor);
        if (count)
            _fmpz_factor_append(found, factor, (ulong)count);
    }
    n_primes_clear(sieve);
    if (fmpz_abs_fits_ui(rest)) {
        n_factor_t small;
        n_factor_init(&small);
        if (!fmpz_is_one(rest))
            n_factor(&small, fmpz_get_ui(rest), 1);
        for (int i = 0; i < small.num; i++)
            _fmpz_factor_append_ui(found, small.p[i], (ulong)small.exp[i]);
    } else {
        ulong count = 1;
        for (; fmpz_is_square(rest); count *= 2)
            fmpz_sqrt(rest, rest);
        _fmpz_factor_append(found, rest, count);
    }
    fmpz_clear(rest);
    fmpz_clear(factor);
}

static void primes_init(primes *list, peri_ring *ring, const fmpq_t value)
{
    fmpz_factor_init(list->found);
    list->numerator_count = 0;
    const double bits = (double)fmpq_height_bits(value);
    if (!peri_ring_charge(ring, bits > 32 ? 20000 + 16 * bits : bits))
        return;
    append_primes(list->found, fmpq_numref(value));
    list->numerator_count = list->found->num;
    append_primes(list->found, fmpq_denref(value));
}

static const peri_series *prime_at(slong *exponent, peri_ring *ring, const primes *list, slong i)
{
    *exponent = (i < list->numerator_count ? 1 : -1) * (slong)list->found->exp[i];
    const fmpq prime = {list->found->p[i], WORD(1)};
    return peri_series_number(ring, &prime);
}

static const peri_series *refuse_root(const peri_series *a, slong numerator, slong denominator)
{
    return peri_ring_fail(a->ring, PERI_ERR_DOMAIN,
                          "the power %ld/%ld of %s has an exponent that is no multiple of 1/%d",
                          (long)numerator, (long)denominator, peri_series_brief(a).text,
                          PERI_WHOLE);
}

/* generator^exponent, reduced. */
static const peri_series *generator_power(peri_ring *ring, int index, slong exponent)
{
    if (index < 0)
        return NULL;
    const peri_generator generator = ring->generators[index];
    if (!generator.period)
        return peri_monomial(ring, index, exponent);
    const slong turns = peri_floor_div(exponent, generator.period);
    return peri_series_mul(peri_monomial(ring, index, exponent - turns * generator.period),
                           peri_series_pow(generator.base, turns, 1));
}

static const peri_series *number_root(peri_ring *ring, const fmpq_t value, slong numerator,
                                      slong denominator)
{
    primes list;
    primes_init(&list, ring, value);
    const peri_series *root =
        ring->work > ring->work_limit ? NULL : peri_series_fraction(ring, 1, 1);
    for (slong i = 0; root && i < list.found->num; i++) {
        slong exponent;
        const peri_series *prime = prime_at(&exponent, ring, &list, i);
        exponent *= PERI_WHOLE * numerator;
        if (exponent % denominator)
            root = refuse_root(peri_series_number(ring, value), numerator, denominator);
        else if (exponent / denominator % PERI_WHOLE)
            root =
                peri_series_mul(root, generator_power(ring, peri_ring_generator(PERI_ROOT, prime),
                                                      exponent / denominator));
        else
            root = peri_series_mul(root,
                                   peri_series_pow(prime, exponent / denominator / PERI_WHOLE, 1));
    }
    fmpz_factor_clear(list.found);
    return root;
}

static const peri_series *number_power(peri_ring *ring, const fmpq_t value, slong numerator,
                                       slong denominator)
{
    const double bits = (double)(fmpq_height_bits(value) - 1) * (double)FLINT_ABS(numerator);
    if (bits > (double)MAX_NUMBER_BITS * (double)denominator)
        return peri_ring_fail(ring, PERI_ERR_LIMIT, "a power has too many digits");
    if (!peri_ring_charge(ring, bits / (double)denominator))
        return NULL;
    if (denominator > 1)
        return number_root(ring, value, numerator, denominator);
    fmpq_t power;
    fmpq_init(power);
    fmpq_pow_si(power, value, numerator);
    const peri_series *result = peri_series_number(ring, power);
    fmpq_clear(power);
    return result;
}

/* Refuses a single term that is negative, or may be. what is "root" or "logarithm". */
static bool check_positive(const peri_series *term, const char *what)
{
    for (int i = 0; i < term->width; i++)
        if (peri_generator_at(term, i)->is_signed)
            return peri_ring_fail(term->ring, PERI_ERR_DOMAIN,
                                  "cannot take the %s of %s, since %s may be negative", what,
                                  peri_series_brief(term).text,
                                  peri_series_brief(peri_generator_at(term, i)->self).text);
    for (int i = 0; i < term->width; i++)
        term->ring->generators[term->generators[i]].was_taken_positive = true;
    if (fmpq_sgn(term->poly->content) > 0)
        return true;
    return peri_ring_fail(term->ring, PERI_ERR_DOMAIN, "cannot take the %s of %s", what,
                          peri_series_brief(term).text);
}

static const peri_series *exact_power(const peri_series *a, slong numerator, slong denominator)
{
    const peri_series *term = peri_as_term(a);
    if (!term)
        return NULL;
    peri_ring *ring = term->ring;
    if (!peri_series_length(term))
        return numerator > 0 ? term : peri_ring_fail(ring, PERI_ERR_DOMAIN, "division by zero");
    if (denominator > 1 && !check_positive(term, "root"))
        return NULL;
    const peri_series *power = number_power(ring, term->poly->content, numerator, denominator);
    for (int i = 0; power && i < term->width; i++) {
        const slong exponent = peri_term_exponent(term, 0, i) * numerator;
        if (exponent % denominator)
            return refuse_root(a, numerator, denominator);
        power = peri_series_mul(power,
                                generator_power(ring, term->generators[i], exponent / denominator));
    }
    return power;
}

static const peri_series *whole_power(const peri_series *a, slong exponent)
{
    if (exponent == 1)
        return a;
    const peri_series *half = whole_power(a, exponent / 2);
    const peri_series *square = peri_series_mul(half, half);
    return exponent % 2 ? peri_series_mul(square, a) : square;
}

/* The sum over k >= 1 of c_k u^k for small u, where c_1 = first and
 * c_(k+1) = c_k (offset + slope k)/(scale (k + 1)). */
typedef struct {
    slong first_numerator, offset, slope, scale;
} taylor_rule;

static const peri_series *taylor_sum(const peri_series *u, taylor_rule rule)
{
    if (!u)
        return NULL;
    const slong mark = peri_ring_mark(u->ring);
    const peri_series *state[2]; /* the term and the sum */
    state[0] = state[1] = peri_series_scale(u, rule.first_numerator, rule.scale);
    for (slong k = 1; state[1] && peri_series_length(state[0]); k++) {
        state[0] = peri_series_scale(peri_mul_cut(state[0], u, &u->rest),
                                     rule.offset + rule.slope * k, rule.scale * (k + 1));
        state[1] = peri_series_add(state[1], state[0]);
        peri_ring_keep_all(u->ring, mark, state, 2);
    }
    return state[1];
}

static const peri_series *series_power(const peri_series *a, slong numerator, slong denominator)
{
    const peri_series *others, *first = peri_split_first(a, &a->rest, &others);
    if (!first)
        return NULL;
    first = peri_as_term(first);
    const peri_series *power = exact_power(first, numerator, denominator);
    if (!power)
        return NULL;
    const taylor_rule binomial = {numerator, numerator, -denominator, denominator};
    const peri_series *sum = taylor_sum(peri_series_div(others, first), binomial);
    return peri_series_mul(power, peri_series_add(peri_series_fraction(a->ring, 1, 1), sum));
}

const peri_series *peri_series_pow(const peri_series *a, slong numerator, slong denominator)
{
    PERI_OWN_FLOATS();
    if (!a)
        return NULL;
    peri_ring *ring = a->ring;
    if (!denominator)
        return peri_ring_fail(ring, PERI_ERR_DOMAIN, "division by zero");
    if (numerator < -MAX_POWER || numerator > MAX_POWER || denominator < -MAX_POWER ||
        denominator > MAX_POWER)
        return peri_ring_fail(ring, PERI_ERR_LIMIT, "the exponent is too large");
    if (!numerator)
        return peri_series_fraction(ring, 1, 1);
    const slong common = (slong)n_gcd((ulong)FLINT_ABS(numerator), (ulong)FLINT_ABS(denominator));
    numerator /= denominator < 0 ? -common : common;
    denominator = FLINT_ABS(denominator) / common;
    if (numerator == 1 && denominator == 1)
        return a;

    const slong mark = peri_ring_mark(ring);
    const peri_series *power;
    if (denominator == 1 && numerator > 0 && (a->rest.count || peri_series_length(a) > 1))
        power = whole_power(a, numerator);
    else
        power = (a->rest.count ? series_power : exact_power)(a, numerator, denominator);
    return peri_ring_keep(ring, mark, power);
}

static const peri_series *log_generator(const peri_series *base)
{
    const int index = peri_ring_generator(PERI_LOG, base);
    return index < 0 ? NULL : base->ring->generators[index].self;
}

static const peri_series *exact_log(const peri_series *a)
{
    const peri_series *term = peri_as_term(a);
    if (!term || !check_positive(term, "logarithm"))
        return NULL;
    peri_ring *ring = term->ring;
    peri_sum sum = {0};
    primes list;
    primes_init(&list, ring, term->poly->content);
    for (slong i = 0; i < list.found->num; i++) {
        slong exponent;
        const peri_series *prime = prime_at(&exponent, ring, &list, i);
        peri_sum_add(&sum, peri_series_scale(log_generator(prime), exponent, 1));
    }
    fmpz_factor_clear(list.found);
    for (int i = 0; i < term->width; i++) {
        const peri_generator generator = *peri_generator_at(term, i);
        const bool is_its_base = generator.kind == PERI_ROOT || generator.kind == PERI_BRACKET;
        const peri_series *log = log_generator(is_its_base ? generator.base : generator.self);
        peri_sum_add(&sum, peri_series_scale(log, peri_term_exponent(term, 0, i), PERI_WHOLE));
    }
    return ring->work > ring->work_limit ? NULL : peri_sum_total(ring, &sum);
}

const peri_series *peri_series_log(const peri_series *a)
{
    PERI_OWN_FLOATS();
    if (!a)
        return NULL;
    const slong mark = peri_ring_mark(a->ring);
    if (!a->rest.count)
        return peri_ring_keep(a->ring, mark, exact_log(a));
    const peri_series *others, *first = peri_as_term(peri_split_first(a, &a->rest, &others));
    const peri_series *log = exact_log(first);
    const taylor_rule mercator = {1, 0, -1, 1};
    if (log)
        log = peri_series_add(log, taylor_sum(peri_series_div(others, first), mercator));
    return peri_ring_keep(a->ring, mark, log);
}

/* The exponential of a rational combination of logarithms. */
static const peri_series *exact_exp(const peri_series *a)
{
    if (!a)
        return NULL;
    const peri_series *product = peri_series_fraction(a->ring, 1, 1);
    for (slong t = 0; product && t < peri_series_length(a); t++) {
        const peri_series *term = peri_series_term(a, t);
        const fmpq *weight = term->poly->content;
        if (term->width != 1 || peri_generator_at(term, 0)->kind != PERI_LOG ||
            peri_term_exponent(term, 0, 0) != PERI_WHOLE || fmpq_height_bits(weight) > 30)
            return peri_ring_fail(a->ring, PERI_ERR_DOMAIN,
                                  "cannot take the exponential of %s, which is neither small nor a "
                                  "logarithm",
                                  peri_series_brief(term).text);
        product = peri_series_mul(product, peri_series_pow(peri_generator_at(term, 0)->base,
                                                           fmpz_get_si(fmpq_numref(weight)),
                                                           fmpz_get_si(fmpq_denref(weight))));
    }
    return product;
}

const peri_series *peri_series_exp(const peri_series *a)
{
    PERI_OWN_FLOATS();
    if (!a)
        return NULL;
    peri_ring *ring = a->ring;
    const slong mark = peri_ring_mark(ring);
    a = peri_series_simplify(a);
    const peri_series *constant = a;
    for (int i = 0; constant && i < a->rest.count; i++) {
        const peri_remainder r = a->rest.item[i];
        if (r.order <= 0 || peri_valuation(a, r) < 0)
            constant = peri_ring_fail(ring, PERI_ERR_DOMAIN, "cannot expand the exponential of %s",
                                      peri_series_brief(a).text);
        constant = peri_terms_select(constant, r.generator, 0, 0, 0);
    }
    const taylor_rule exponential = {1, 1, 0, 1};
    const peri_series *sum = taylor_sum(peri_series_sub(a, constant), exponential);
    sum = peri_series_add(peri_series_fraction(ring, 1, 1), sum);
    return peri_ring_keep(ring, mark, peri_series_mul(exact_exp(constant), sum));
}
