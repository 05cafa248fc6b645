#include "core/ranges.h"

#include "core/decimal.h"
#include "core/number.h"
#include "core/text.h"

#include <math.h>
#include <string.h>

enum {
    MAX_RANGE_DIGITS = 300, /* bounds the memory of a long range */
    MIN_LOG_DIGITS = 6,
    MIN_CHEBYSHEV_DIGITS = 17 /* so that a program in doubles may take them for the true nodes */
};

typedef enum {
    LINEAR,
    LOGARITHMIC,
    CHEBYSHEV,
    SPACING_COUNT
} spacing_kind;

static const char *const SPACING_NAMES[SPACING_COUNT] = {"lin", "log", "cheb"};

typedef struct {
    fmpq_t first, last, step;
    slong count;
    spacing_kind spacing;
} range;

static peri_status fail_too_long(slong max_count, peri_error *error)
{
    return peri_fail(error, PERI_ERR_LIMIT, "the list is past the limit of %ld numbers", max_count);
}

/* Makes room for count more numbers, and returns the first. */
static fmpq *extend(peri_number_list *list, slong count)
{
    list->values = flint_realloc(list->values, (size_t)(list->count + count) * sizeof(fmpq));
    for (slong i = 0; i < count; i++)
        fmpq_init(list->values + list->count++);
    return list->values + list->count - count;
}

static peri_status parse_range_number(fmpq_t value, const char *text, peri_error *error)
{
    const peri_status status = peri_number_parse(value, text, error);
    if (status == PERI_OK && (slong)fmpq_height_bits(value) > peri_digits_to_bits(MAX_RANGE_DIGITS))
        return peri_fail(error, PERI_ERR_LIMIT, "'%.60s' is past the limit of %d digits in a range",
                         text, MAX_RANGE_DIGITS);
    return status;
}

static peri_status count_steps(range *r, slong max_count, peri_error *error)
{
    if (fmpq_is_zero(r->step))
        return peri_fail(error, PERI_ERR_INPUT, "the step is zero");
    fmpq_t steps;
    fmpq_init(steps);
    fmpq_sub(steps, r->last, r->first);
    fmpq_div(steps, steps, r->step);
    peri_status status = PERI_OK;
    if (fmpq_sgn(steps) < 0)
        status = peri_fail(error, PERI_ERR_INPUT,
                           "the step leads away from the end; a range is FIRST:LAST:STEP");
    else if (fmpq_cmp_ui(steps, 1) < 0)
        status = peri_fail(error, PERI_ERR_INPUT,
                           "the step is longer than the range, which is FIRST:LAST:STEP");
    else if (fmpq_cmp_si(steps, max_count) >= 0)
        status = fail_too_long(max_count, error);
    fmpz_fdiv_q(fmpq_numref(steps), fmpq_numref(steps), fmpq_denref(steps));
    r->count = status == PERI_OK ? fmpz_get_si(fmpq_numref(steps)) + 1 : 0;
    fmpq_clear(steps);
    return status;
}

static peri_status parse_spacing(range *r, const char *text, slong max_count, peri_error *error)
{
    const char *name = NULL;
    for (spacing_kind kind = LINEAR; kind < SPACING_COUNT; kind++) {
        if (strncmp(text, SPACING_NAMES[kind], strlen(SPACING_NAMES[kind])) == 0) {
            r->spacing = kind;
            name = SPACING_NAMES[kind];
        }
    }
    if (!name) {
        const peri_status status = parse_range_number(r->step, text, error);
        return status == PERI_OK ? count_steps(r, max_count, error) : status;
    }
    if (peri_integer_parse(&r->count, text + strlen(name), 2, max_count, NULL) != PERI_OK)
        return peri_fail(error, PERI_ERR_INPUT,
                         "%s takes the number of points, from 2 to %ld, as in %s5", name, max_count,
                         name);
    if (fmpq_equal(r->first, r->last))
        return peri_fail(error, PERI_ERR_INPUT, "the two ends are equal");
    if (r->spacing == LOGARITHMIC && (fmpq_sgn(r->first) <= 0 || fmpq_sgn(r->last) <= 0))
        return peri_fail(error, PERI_ERR_INPUT, "a logarithmic range needs positive ends");
    fmpq_set_si(r->step, 1, (ulong)r->count - 1);
    fmpq_t width;
    fmpq_init(width);
    fmpq_sub(width, r->last, r->first);
    fmpq_mul(r->step, r->step, width);
    fmpq_clear(width);
    return PERI_OK;
}

static void fill_linear(fmpq *values, const range *r)
{
    fmpq_set(values, r->first);
    for (slong i = 1; i < r->count; i++)
        fmpq_add(values + i, values + i - 1, r->step);
}

/* The inner points are rounded to short decimals, with three digits more than tell them apart. */
static void fill_logarithmic(fmpq *values, const range *r)
{
    const slong prec = 3 * peri_digits_to_bits(MAX_RANGE_DIGITS);
    arb_t factor, point;
    arb_init(factor);
    arb_init(point);
    fmpq_div(values, r->last, r->first);
    arb_set_fmpq(factor, values, prec);
    arb_log(factor, factor, prec);
    arb_div_si(factor, factor, r->count - 1, prec);
    const double log2_spacing = (double)arf_abs_bound_lt_2exp_si(arb_midref(factor));
    const slong digits = FLINT_MAX(MIN_LOG_DIGITS, 5 - (slong)(log2_spacing * log10(2.0)));
    arb_exp(factor, factor, prec);

    fmpq_set(values, r->first);
    fmpq_set(values + r->count - 1, r->last);
    arb_set_fmpq(point, r->first, prec);
    for (slong i = 1; i < r->count - 1; i++) {
        arb_mul(point, point, factor, prec);
        peri_round_to_decimal(values + i, point, digits);
    }
    arb_clear(factor);
    arb_clear(point);
}

/* The extrema of the Chebyshev polynomial T_(N-1), which include the ends:
 *
 *     x_i = first + (last - first) sin^2(pi i / (2 (N - 1))).
 *
 * The inner ones are rounded, to more digits if the range is narrow beside its ends. */
static void fill_chebyshev(fmpq *values, const range *r)
{
    arb_t first, width, point;
    fmpq_t angle;
    arb_init(first);
    arb_init(width);
    arb_init(point);
    fmpq_init(angle);
    const slong prec = 3 * peri_digits_to_bits(MAX_RANGE_DIGITS);
    arb_set_fmpq(first, r->first, prec);
    arb_set_fmpq(width, r->last, prec);
    arb_sub(width, width, first, prec);
    arb_div(point, first, width, prec);
    const slong log2_narrowness = FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(point)));
    const slong digits = MIN_CHEBYSHEV_DIGITS + (slong)((double)log2_narrowness * log10(2.0));

    fmpq_set(values, r->first);
    fmpq_set(values + r->count - 1, r->last);
    for (slong i = 1; i < r->count - 1; i++) {
        fmpq_set_si(angle, i, 2 * ((ulong)r->count - 1));
        arb_sin_pi_fmpq(point, angle, 2 * peri_digits_to_bits(digits));
        arb_sqr(point, point, prec);
        arb_mul(point, point, width, prec);
        arb_add(point, point, first, prec);
        peri_round_to_decimal(values + i, point, digits);
    }
    arb_clear(first);
    arb_clear(width);
    arb_clear(point);
    fmpq_clear(angle);
}

static void (*const FILL[SPACING_COUNT])(fmpq *values, const range *r) = {
    fill_linear, fill_logarithmic, fill_chebyshev};

/* item is FIRST:LAST:SPACING, and is cut to pieces. */
static peri_status append_range(peri_number_list *list, char *item, slong max_count,
                                peri_error *error)
{
    char *last = strchr(item, ':'), *spacing = strrchr(item, ':');
    if (strchr(last + 1, ':') != spacing)
        return peri_fail(error, PERI_ERR_INPUT,
                         "a range has three parts, as in 10:50:5, 0:0.4:lin5 or 10:1e4:log7");
    *last++ = *spacing++ = '\0';
    range r = {.count = 0};
    fmpq_init(r.first);
    fmpq_init(r.last);
    fmpq_init(r.step);
    peri_status status = parse_range_number(r.first, item, error);
    if (status == PERI_OK)
        status = parse_range_number(r.last, last, error);
    if (status == PERI_OK)
        status = parse_spacing(&r, spacing, max_count, error);
    if (status == PERI_OK && list->count + r.count > max_count)
        status = fail_too_long(max_count, error);
    if (status == PERI_OK)
        FILL[r.spacing](extend(list, r.count), &r);
    fmpq_clear(r.first);
    fmpq_clear(r.last);
    fmpq_clear(r.step);
    return status;
}

static peri_status append_item(peri_number_list *list, const char *text, size_t length,
                               slong max_count, peri_error *error)
{
    if (length == 0)
        return peri_fail(error, PERI_ERR_INPUT, "the list has an empty item");
    if (list->count == max_count)
        return fail_too_long(max_count, error);
    peri_text item = {0};
    peri_text_append_bytes(&item, text, length);
    const bool is_range = strchr(item.data, ':');
    const peri_status status = is_range ? append_range(list, item.data, max_count, error)
                                        : peri_number_parse(extend(list, 1), item.data, error);
    if (status != PERI_OK && is_range)
        peri_error_prefix(error, "%.*s", (int)FLINT_MIN(length, 60), text);
    else if (status == PERI_ERR_INPUT)
        peri_error_prefix(error, "a list is like 10,20,30 or 10:50:5");
    peri_text_clear(&item);
    return status;
}

peri_status peri_number_list_parse(peri_number_list *list, const char *text, slong max_count,
                                   peri_error *error)
{
    *list = (peri_number_list){0};
    for (;;) {
        const size_t length = strcspn(text, ",");
        const peri_status status = append_item(list, text, length, max_count, error);
        if (status != PERI_OK || !text[length])
            return status;
        text += length + 1;
    }
}

void peri_number_list_clear(peri_number_list *list)
{
    for (slong i = 0; i < list->count; i++)
        fmpq_clear(list->values + i);
    flint_free(list->values);
    *list = (peri_number_list){0};
}
