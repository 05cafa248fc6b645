/* From what a user gives to what a series needs: ranges, the masses, the eccentricity, the body. */
#include "pn/engine/point.h"

#include "core/decimal.h"
#include "core/number.h"
#include "core/options.h"
#include "core/result.h"
#include "core/text.h"
#include "math/series/fail.h"
#include "math/series/read/syntax.h"
#include "math/series/ties.h"

#include <string.h>

typedef struct {
    const char *names;
    const char *range; /* around the name */
    slong least;
    slong most_numerator, most_denominator; /* no bound if the denominator is zero */
    bool least_allowed, most_allowed;
} range;

static const range RANGES[] = {
    {"nu", "0 <= %s <= 1/4", 0, 1, 4, true, true},
    {"X1 X2", "0 <= %s <= 1", 0, 1, 1, true, true},
    {"Delta", "-1 <= %s <= 1", -1, 1, 1, true, true},
    {"e et", "0 <= %s < 1", 0, 1, 1, true, false},
    {"je", "0 < %s <= 1", 0, 1, 1, false, true},
    {"q eps x y vv ic2 G m1 m2 v1v1 v2v2", "%s >= 0", 0, 0, 0, true, false},
    {"p j iota lambda r r12 r0 r0p r0pp r1p r2p", "%s > 0", 0, 0, 0, false, false},
};

static const range *range_of(const char *name)
{
    for (size_t i = 0; i < sizeof RANGES / sizeof *RANGES; i++)
        if (peri_lists_word(RANGES[i].names, name))
            return &RANGES[i];
    return NULL;
}

static bool lies_in(const fmpq_t value, const range *r)
{
    if (fmpq_cmp_si(value, r->least) < !r->least_allowed)
        return false;
    const fmpq most = {r->most_numerator, r->most_denominator};
    return !r->most_denominator || fmpq_cmp(value, &most) < r->most_allowed;
}

static bool has_symbol(const peri_series *series, const char *name)
{
    const char *symbol;
    for (slong i = 0; (symbol = peri_series_symbol(series, i)); i++)
        if (!strcmp(symbol, name))
            return true;
    return false;
}

static const fmpq *given(const peri_pn_point *point, const char *name)
{
    for (slong i = 0; i < point->count; i++)
        if (!strcmp(point->assignments[i].name, name))
            return point->assignments[i].value;
    return NULL;
}

static bool has_masses(const peri_series *series)
{
    return peri_series_depends_on(series, "nu") || has_symbol(series, "X1") ||
           has_symbol(series, "X2") || has_symbol(series, "q");
}

static void append_wanted(peri_text *text, const char *symbol)
{
    const bool is_mass = peri_lists_word(PERI_PN_MASSES, symbol);
    const char *wanted = is_mass ? "nu (or q)" : !strcmp(symbol, "je") ? "e (or je)" : symbol;
    if (!is_mass || !text->length || !strstr(text->data, wanted))
        peri_text_printf(text, "%s%s", text->length ? ", " : "", wanted);
}

static peri_status refuse_name(const peri_series *series, const char *name, peri_error *error)
{
    peri_text wanted = {0};
    for (slong i = 0; peri_series_symbol(series, i); i++)
        append_wanted(&wanted, peri_series_symbol(series, i));
    peri_error_set(error, "there is no variable '%.60s'; the series takes %s", name,
                   wanted.length ? wanted.data : "none");
    peri_text_clear(&wanted);
    return PERI_ERR_INPUT;
}

static peri_status check_assignment(const peri_pn_point *point, slong index, peri_error *error)
{
    const peri_assignment *a = &point->assignments[index];
    const range *r = peri_is_name(a->name) ? range_of(a->name) : NULL;
    if (!r && strcmp(a->name, "rdot") != 0 && !has_symbol(point->all, a->name))
        return refuse_name(point->all, a->name, error);
    for (slong i = 0; i < index; i++)
        if (!strcmp(point->assignments[i].name, a->name))
            return peri_fail(error, PERI_ERR_INPUT, "%s is given twice", a->name);
    /* The values go in exactly, so the work grows with their length. */
    if ((slong)fmpq_height_bits(a->value) > peri_digits_to_bits(PERI_MAX_DIGITS))
        return peri_fail(error, PERI_ERR_LIMIT,
                         "%s is too long: as a fraction, it may have %d digits above and below",
                         a->name, PERI_MAX_DIGITS);
    if (!r && fmpq_sgn(a->value) < 0 && peri_ring_took_positive(point->ring, a->name))
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "%s = %s is out of range: under a root or a logarithm it counts as "
                         "positive",
                         a->name, peri_number_quote(a->value).text);
    if (!r || lies_in(a->value, r))
        return PERI_OK;
    const char *hole = strstr(r->range, "%s");
    return peri_fail(error, PERI_ERR_DOMAIN, "%s = %s is out of range: %.*s%s%s", a->name,
                     peri_number_quote(a->value).text, (int)(hole - r->range), r->range, a->name,
                     hole + 2);
}

static peri_status check_speeds(const peri_pn_point *point, peri_error *error)
{
    const fmpq *vv = given(point, "vv"), *rdot = given(point, "rdot");
    if (!vv || !rdot)
        return PERI_OK;
    fmpq_t square;
    fmpq_init(square);
    fmpq_mul(square, rdot, rdot);
    const bool possible = fmpq_cmp(square, vv) <= 0;
    fmpq_clear(square);
    return possible ? PERI_OK
                    : peri_fail(error, PERI_ERR_DOMAIN, "rdot = %s is out of range: rdot^2 <= vv",
                                peri_number_quote(rdot).text);
}

peri_status peri_pn_check_point(const peri_pn_point *point, peri_error *error)
{
    if (point->body != 1 && point->body != 2)
        return peri_fail(error, PERI_ERR_DOMAIN, "the body must be 1 or 2, not %d", point->body);
    if (point->body == 2 && !has_masses(point->all))
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "the series holds no mass ratio, so it is for body 1 alone");
    peri_status status = PERI_OK;
    for (slong i = 0; i < point->count && status == PERI_OK; i++)
        status = check_assignment(point, i, error);
    return status == PERI_OK ? check_speeds(point, error) : status;
}

/* The formula in the one variable called name, if that was given; otherwise NULL. */
static const peri_series *from_given(const peri_pn_point *point, const char *name,
                                     const char *formula)
{
    const fmpq *value = given(point, name);
    if (!value)
        return NULL;
    return peri_series_parse(point->ring, formula,
                             PERI_WITH({name, peri_series_number(point->ring, value)}));
}

static void refuse_pair(const peri_pn_point *point, const char *first, const char *second)
{
    peri_ring_fail(point->ring, PERI_ERR_DOMAIN, "%s = %s contradicts %s = %s", second,
                   peri_number_quote(given(point, second)).text, first,
                   peri_number_quote(given(point, first)).text);
}

/* Delta for the chosen body, or NULL if no mass was given. */
static const peri_series *mass_difference(const peri_pn_point *point)
{
    /* nu comes last, since it leaves the sign open. */
    static const char *const ways[][2] = {{"Delta", "Delta"},
                                          {"q", "(1 - q)/(1 + q)"},
                                          {"X1", "1 - 2*X1"},
                                          {"X2", "2*X2 - 1"},
                                          {"nu", "sqrt(1 - 4*nu)"}};
    const peri_series *delta = NULL;
    const char *source = NULL;
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        const peri_series *value = from_given(point, ways[i][0], ways[i][1]);
        if (value && !delta) {
            delta = value;
            source = ways[i][0];
        } else if (value && !peri_series_equal(value, delta) &&
                   (strcmp(ways[i][0], "nu") != 0 ||
                    !peri_series_is_zero(peri_series_add(value, delta)))) {
            refuse_pair(point, source, ways[i][0]);
        }
    }
    return point->body == 2 ? peri_series_scale(delta, -1, 1) : delta;
}

static const peri_series *mass_value(peri_ring *ring, const char *symbol, const peri_series *delta)
{
    const char *formula = !strcmp(symbol, "nu")   ? "(1 - d^2)/4"
                          : !strcmp(symbol, "q")  ? "(1 - d)/(1 + d)"
                          : !strcmp(symbol, "X1") ? "(1 - d)/2"
                          : !strcmp(symbol, "X2") ? "(1 + d)/2"
                                                  : "d";
    return delta ? peri_series_parse(ring, formula, PERI_WITH({"d", delta})) : NULL;
}

const char *peri_pn_partner_of_e(const peri_series *series)
{
    const peri_tie *tie = peri_tie_of(series);
    return tie ? tie->complement : "je";
}

/* NULL if neither e nor its partner was given. */
static const peri_series *squared_eccentricity(const peri_pn_point *point, const char *partner)
{
    const peri_series *direct = from_given(point, "e", "e^2");
    const fmpq *other = given(point, partner);
    if (!other)
        return direct;
    const peri_series *implied = peri_series_parse(
        point->ring, "1 - k", PERI_WITH({"k", peri_series_number(point->ring, other)}));
    if (direct && !peri_series_equal(direct, implied))
        refuse_pair(point, "e", partner);
    return implied;
}

typedef struct {
    const peri_series *delta, *e_squared;
    const char *partner;
} implied_values;

/* The value is NULL if it is missing. */
static peri_binding bind(const peri_pn_point *point, const implied_values *implied,
                         const char *symbol)
{
    peri_ring *ring = point->ring;
    if (peri_lists_word(PERI_PN_MASSES, symbol))
        return (peri_binding){symbol, mass_value(ring, symbol, implied->delta)};
    if (!strcmp(symbol, "e")) /* j > 1 on a circular orbit, where e^2 = 1 - j is negative */
        return (peri_binding){"e^2", implied->e_squared};
    if (!strcmp(symbol, implied->partner))
        return (peri_binding){
            symbol, peri_series_sub(peri_series_fraction(ring, 1, 1), implied->e_squared)};
    const char *source = symbol;
    if (point->body == 2 && peri_lists_word("r1p r2p", symbol))
        source = strcmp(symbol, "r1p") ? "r1p" : "r2p";
    const fmpq *value = given(point, source);
    if (!value && peri_lists_word("G ic2", symbol))
        return (peri_binding){symbol, peri_series_fraction(ring, 1, 1)};
    return (peri_binding){value ? symbol : source, value ? peri_series_number(ring, value) : NULL};
}

static void note_unused(peri_result *result, const peri_pn_point *point, const char *partner)
{
    const peri_series *series = point->all;
    const bool has_e = has_symbol(series, "e") || has_symbol(series, partner);
    for (slong i = 0; i < point->count; i++) {
        const char *name = point->assignments[i].name;
        if (!has_symbol(series, name) &&
            !(peri_lists_word(PERI_PN_MASSES, name) && has_masses(series)) &&
            !(has_e && (!strcmp(name, "e") || !strcmp(name, partner))) &&
            !(point->body == 2 && peri_lists_word("r1p r2p", name)))
            peri_result_add_note(result, "the series does not depend on %s", name);
    }
}

/* A series in 1/p is not refused there, since p = 1 gives the sum of its coefficients. */
static void note_plunge(peri_result *result, const peri_pn_point *point)
{
    const fmpq *p = given(point, "p");
    if (!p || !has_symbol(point->all, "p"))
        return;
    const peri_series *e_squared = squared_eccentricity(point, "je");
    const peri_series *margin = peri_series_parse(
        point->ring, "(p - 6)^2 - 4*e2",
        PERI_WITH({"p", peri_series_number(point->ring, p)},
                  {"e2", e_squared ? e_squared : peri_series_fraction(point->ring, 0, 1)}));
    fmpq_t value;
    fmpq_init(value);
    if (fmpq_cmp_si(p, 6) <= 0 || (peri_series_get_fmpq(value, margin) && fmpq_sgn(value) <= 0))
        peri_result_add_note(result, "there is no stable orbit with p <= 6 + 2e");
    fmpq_clear(value);
}

void peri_pn_note_point(peri_result *result, const peri_pn_point *point)
{
    note_unused(result, point, peri_pn_partner_of_e(point->series));
    note_plunge(result, point);
}

peri_binding *peri_pn_bindings(const peri_pn_point *point)
{
    const peri_series *series = point->series;
    implied_values implied = {.delta = mass_difference(point),
                              .partner = peri_pn_partner_of_e(series)};
    implied.e_squared = squared_eccentricity(point, implied.partner);

    slong count = 0;
    while (peri_series_symbol(series, count))
        count++;
    peri_binding *bindings = flint_calloc((size_t)count + 1, sizeof *bindings);
    peri_text missing = {0};
    for (slong i = 0; i < count; i++) {
        bindings[i] = bind(point, &implied, peri_series_symbol(series, i));
        const bool is_e = !strcmp(bindings[i].name, "e^2");
        if (!bindings[i].value && !(is_e && has_symbol(series, implied.partner)))
            append_wanted(&missing, is_e ? "e" : bindings[i].name);
    }
    if (missing.length)
        peri_ring_fail(point->ring, PERI_ERR_INPUT, "a value is missing for %s", missing.data);
    peri_text_clear(&missing);
    return bindings;
}
