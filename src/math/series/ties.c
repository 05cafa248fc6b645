#include "math/series/private.h"

#include <string.h>

void peri_ring_tie(peri_ring *ring, const peri_tie *ties)
{
    ring->ties = ties;
}

static bool is_in_terms(const peri_series *a, const char *symbol)
{
    const int index = peri_ring_find_symbol(a->ring, symbol);
    return index >= 0 && peri_holds(a, index);
}

static bool is_parameter(const peri_series *a, const char *symbol)
{
    return peri_remainder_of(&a->rest, peri_ring_find_symbol(a->ring, symbol)) != NULL;
}

bool peri_series_mentions(const peri_series *a, const char *symbol)
{
    return a && (is_in_terms(a, symbol) || is_parameter(a, symbol));
}

bool peri_ring_took_positive(const peri_ring *ring, const char *symbol)
{
    const int index = peri_ring_find_symbol(ring, symbol);
    return index >= 0 && ring->generators[index].was_taken_positive;
}

const peri_tie *peri_tie_of(const peri_series *a)
{
    const peri_tie *ties = a->ring->ties;
    for (const peri_tie *tie = ties; tie && tie->root; tie++)
        if ((!tie->witness || is_parameter(a, tie->root)) && !tie->needs_witness &&
            peri_series_mentions(a, tie->complement))
            return tie;
    for (const peri_tie *tie = ties; tie && tie->root; tie++)
        if (tie->witness && is_parameter(a, tie->root) && peri_series_mentions(a, tie->witness))
            return tie;
    return ties;
}

const char *peri_tie_other(const peri_tie *tie, const char *symbol)
{
    if (tie && !strcmp(symbol, tie->root))
        return tie->complement;
    return tie && !strcmp(symbol, tie->complement) ? tie->root : NULL;
}

static const peri_series *one_minus(const peri_series *a)
{
    return a ? peri_series_sub(peri_series_fraction(a->ring, 1, 1), a) : NULL;
}

static peri_variable power_of(peri_ring *ring, const char *symbol, slong exponent)
{
    return (peri_variable){peri_ring_symbol(ring, symbol), exponent * PERI_WHOLE};
}

static const peri_series *value_of(peri_ring *ring, peri_variable variable)
{
    return peri_monomial(ring, variable.generator, variable.step);
}

/* a with from replaced by the bracket (1 - to). */
static const peri_series *complement(const peri_series *a, peri_variable from, peri_variable to)
{
    const peri_series *bracket = peri_as_term(one_minus(value_of(a->ring, to)));
    return peri_replace(a, &from, &bracket, 1);
}

const peri_series *peri_series_untied(const peri_series *a, const char **dropped)
{
    const peri_tie *tie = peri_tie_of(a);
    const peri_series *known = peri_series_known(a);
    *dropped = NULL;
    if (!known || !tie || !is_in_terms(a, tie->root) || !is_in_terms(a, tie->complement))
        return known;
    /* A complement with a witness may exceed 1, which no real root would give. */
    const peri_variable square = power_of(a->ring, tie->root, 2);
    const peri_variable other = power_of(a->ring, tie->complement, 1);
    *dropped = tie->witness ? tie->root : tie->complement;
    return tie->witness ? complement(known, square, other) : complement(known, other, square);
}

/* A substitution that grows by the symbols that follow. */
typedef struct {
    peri_variable *variables;
    const peri_series **values;
    int count;
} replacements;

static bool replaces(const replacements *list, int generator)
{
    for (int i = 0; i < list->count; i++)
        if (list->variables[i].generator == generator)
            return true;
    return false;
}

/* Adds variable = formula, with the formula's own symbols replaced. */
static void follow(replacements *list, peri_variable variable, const peri_series *formula)
{
    list->values[list->count] = peri_replace(formula, list->variables, list->values, list->count);
    list->variables[list->count++] = variable;
}

static void follow_tie(replacements *list, const peri_series *a)
{
    const peri_tie *tie = peri_tie_of(a);
    if (!tie)
        return;
    const peri_variable square = power_of(a->ring, tie->root, 2);
    const peri_variable other = power_of(a->ring, tie->complement, 1);
    const bool has_root = replaces(list, square.generator);
    if (has_root != replaces(list, other.generator) &&
        peri_series_mentions(a, has_root ? tie->complement : tie->root))
        follow(list, has_root ? other : square,
               one_minus(value_of(a->ring, has_root ? square : other)));
}

/* The one symbol of a square that is linear in it, or -1. */
static int linear_symbol(const peri_series *square)
{
    slong least = 0, greatest = 0;
    if (square->width == 1 && peri_generator_at(square, 0)->kind == PERI_SYMBOL)
        peri_terms_range(&least, &greatest, square, square->generators[0]);
    const bool linear = least >= 0 && greatest == PERI_WHOLE &&
                        peri_terms_stride(square, square->generators[0]) == PERI_WHOLE;
    return linear ? square->generators[0] : -1;
}

/* For Delta^2 = c0 + c1 nu: Delta follows nu as the positive root, and nu follows Delta. */
static void follow_square(replacements *list, const peri_series *a, int index)
{
    peri_ring *ring = a->ring;
    const peri_generator root = ring->generators[index];
    const int inner = linear_symbol(root.base);
    if (inner < 0 || replaces(list, index) == replaces(list, inner))
        return;
    if (replaces(list, inner)) {
        if (peri_holds(a, index))
            follow(list, (peri_variable){index, PERI_WHOLE}, peri_series_pow(root.base, 1, 2));
        return;
    }
    const peri_series *value = peri_replace(root.self, list->variables, list->values, list->count);
    const peri_series *c0 = peri_terms_select(root.base, inner, 0, 0, 0);
    const peri_series *c1 = peri_terms_select(root.base, inner, PERI_WHOLE, PERI_WHOLE, PERI_WHOLE);
    list->values[list->count] =
        peri_series_div(peri_series_sub(peri_series_pow(value, 2, 1), c0), c1);
    list->variables[list->count++] = (peri_variable){inner, PERI_WHOLE};
}

static bool has_square(const peri_generator *generator)
{
    return generator->kind == PERI_SYMBOL && generator->period;
}

static bool take_all(replacements *list, peri_ring *ring, const peri_variable *variables,
                     const peri_series *const *values, int count)
{
    for (int i = 0; i < count; i++) {
        if (replaces(list, variables[i].generator))
            return peri_ring_fail(
                ring, PERI_ERR_INPUT, "%s is replaced twice",
                peri_series_brief(ring->generators[variables[i].generator].self).text);
        list->variables[list->count] = variables[i];
        list->values[list->count++] = values[i];
    }
    return true;
}

const peri_series *peri_replace_tied(const peri_series *a, const peri_variable *variables,
                                     const peri_series *const *values, int count)
{
    if (!a)
        return NULL;
    peri_ring *ring = a->ring;
    const int generator_count = ring->generator_count;
    const size_t room = (size_t)generator_count + (size_t)count + 1;
    replacements list = {flint_malloc(room * sizeof(peri_variable)),
                         flint_malloc(room * sizeof(peri_series *)), 0};
    const peri_series *result = NULL;
    if (take_all(&list, ring, variables, values, count)) {
        follow_tie(&list, a);
        for (int i = 0; i < generator_count; i++)
            if (has_square(&ring->generators[i]))
                follow_square(&list, a, i);
        result = peri_replace(a, list.variables, list.values, list.count);
    }
    flint_free(list.variables);
    flint_free(list.values);
    return result;
}

static bool holds_a_square(const peri_series *a)
{
    for (int i = 0; i < a->ring->generator_count; i++)
        if (has_square(&a->ring->generators[i]) && peri_holds(a, i))
            return true;
    return false;
}

const peri_series *peri_series_in_terms_of(const peri_series *a, const char *symbol)
{
    if (!a)
        return NULL;
    const peri_tie *tie = peri_tie_of(a);
    const char *other = peri_tie_other(tie, symbol);
    if (!(other && peri_series_mentions(a, other)) && !holds_a_square(a))
        return a;
    /* The remainder in the root says nothing of an expansion in the complement. */
    if (other && other == tie->root && is_parameter(a, other))
        return peri_ring_fail(a->ring, PERI_ERR_ORDER,
                              "the series is expanded in %s^2 = 1 - %s, so not known as one in %s",
                              other, symbol, symbol);
    const peri_variable variable = power_of(a->ring, symbol, 1);
    const peri_series *itself = value_of(a->ring, variable);
    return peri_replace_tied(a, &variable, &itself, 1);
}
