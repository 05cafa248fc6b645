#include "fit/data.h"

#include <periastra/orbit.h>
#include <periastra/redshift.h>

#include "core/floats.h"
#include "core/number.h"
#include "core/options.h"
#include "core/result.h"
#include "orbit/domain.h"
#include "survey/plan.h"
#include "table/read.h"

#include <stdlib.h>
#include <string.h>

peri_data *peri_data_new(void)
{
    peri_data *data = flint_calloc(1, sizeof(peri_data));
    data->notes = peri_result_new();
    return data;
}

static void truncate_data(peri_data *data, slong count)
{
    while (data->count > count) {
        peri_point *point = &data->points[--data->count];
        peri_orbit_params_clear(&point->orbit);
        arb_clear(point->U_gsf);
    }
}

void peri_data_free(peri_data *data)
{
    if (!data)
        return;
    truncate_data(data, 0);
    peri_result_free(data->notes);
    flint_free(data->points);
    flint_free(data);
}

static void append_point(peri_data *data, const peri_orbit_params *orbit, const arb_t U_gsf)
{
    if (data->count == data->capacity) {
        data->capacity = 2 * data->capacity + 16;
        data->points = flint_realloc(data->points, (size_t)data->capacity * sizeof(peri_point));
    }
    peri_point *point = &data->points[data->count++];
    *point = (peri_point){0};
    peri_orbit_params_init(&point->orbit);
    arb_init(point->U_gsf);
    peri_orbit_params_set(&point->orbit, orbit);
    arb_set(point->U_gsf, U_gsf);
}

static peri_status add_orbit(peri_data *data, const peri_orbit_params *orbit, const arb_t U_gsf,
                             peri_error *error)
{
    if (!fmpq_is_zero(orbit->a))
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "the spin is a = %s, but the PN series of fits and figures have none",
                         peri_number_quote(orbit->a).text);
    if (fmpz_cmpabs(fmpq_numref(orbit->x), fmpq_denref(orbit->x)) > 0)
        return peri_fail(error, PERI_ERR_DOMAIN, "x = %s is not the cosine of an inclination",
                         peri_number_quote(orbit->x).text);
    const peri_status status = peri_check_source_orbit(orbit->p, orbit->e, error);
    if (status != PERI_OK)
        return status;
    if (!arb_is_finite(U_gsf) || arb_is_exact(U_gsf) || arb_contains_zero(U_gsf))
        return peri_fail(error, PERI_ERR_INPUT,
                         "the error of U_gsf must be positive and smaller than the value");
    append_point(data, orbit, U_gsf);
    return PERI_OK;
}

peri_status peri_data_add(peri_data *data, const fmpq_t p, const fmpq_t e, const arb_t U_gsf,
                          peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_orbit_params orbit;
    peri_orbit_params_init_pe(&orbit, p, e);
    const peri_status status = add_orbit(data, &orbit, U_gsf, error);
    peri_orbit_params_clear(&orbit);
    return status;
}

void peri_data_append(peri_data *data, const peri_data *more)
{
    for (slong i = 0; i < more->count; i++)
        append_point(data, &more->points[i].orbit, more->points[i].U_gsf);
}

/* U_gsf = -U_0^2 z_1, since z = 1/<U>. */
static peri_status redshift_from_z(arb_t value, const peri_orbit_params *orbit, peri_error *error)
{
    enum {
        SPARE_DIGITS = 12
    };
    peri_options options = peri_options_resolve(NULL);
    const slong digits = FLINT_MAX(FLINT_MIN(arb_rel_accuracy_bits(value), 40000), 0) / 3;
    options.digits = FLINT_MIN(digits + SPARE_DIGITS, PERI_MAX_DIGITS);
    const slong prec = 4 * options.digits;
    peri_result *geodesic = peri_result_new();
    arb_t U_0;
    arb_init(U_0);
    peri_status status = peri_orbit(geodesic, orbit->p, orbit->e, &options, error);
    if (status == PERI_OK)
        status = peri_result_get_arb(U_0, NULL, geodesic, "U_0", error);
    arb_sqr(U_0, U_0, prec);
    arb_mul(value, value, U_0, prec);
    arb_neg(value, value);
    arb_clear(U_0);
    peri_result_free(geodesic);
    return status;
}

static const char *const KEYS[] = {"U_gsf", "z_1", NULL};

static peri_status take_row(void *target, const peri_table_row *row, peri_error *error)
{
    peri_data *data = target;
    if (row->problem)
        return peri_fail(error, PERI_ERR_INPUT, "%s", row->problem);
    const bool is_z = !row->values[0].is_present;
    const peri_table_value *given = &row->values[is_z];
    if (given->lacks_error && fmpq_is_zero(given->error))
        return peri_fail(error, PERI_ERR_INPUT, "%s: a fraction needs an error beside it",
                         KEYS[is_z]);
    arb_t value;
    arb_init(value);
    peri_table_value_get_arb(value, given);
    const bool converts = is_z && fmpq_is_zero(row->orbit.a);
    peri_status status = converts ? redshift_from_z(value, &row->orbit, error) : PERI_OK;
    if (status == PERI_OK)
        status = add_orbit(data, &row->orbit, value, error);
    if (status == PERI_OK) {
        data->points[data->count - 1].line = row->line;
        data->points[data->count - 1].lacks_error = given->lacks_error;
    }
    arb_clear(value);
    return status;
}

typedef peri_status (*table_source)(const peri_table_request *, const char *, peri_error *);

static peri_status add_table(peri_data *data, table_source read, const char *source,
                             const char *columns, peri_result *notes, peri_error *error)
{
    const peri_table_request request = {.columns = columns,
                                        .keys = KEYS,
                                        .keys_are_alternatives = true,
                                        .is_our_key = peri_is_survey_key,
                                        .notes = notes,
                                        .take_row = take_row,
                                        .data = data};
    const slong count = data->count;
    const peri_status status = read(&request, source, error);
    if (status != PERI_OK)
        truncate_data(data, count);
    return status;
}

peri_status peri_data_parse(peri_data *data, const char *text, peri_error *error)
{
    return add_table(data, peri_table_parse, text, NULL, NULL, error);
}

peri_status peri_data_add_columns(peri_data *data, const char *path, const char *columns,
                                  peri_error *error)
{
    PERI_OWN_FLOATS();
    if (!path)
        return peri_fail(error, PERI_ERR_INPUT, "the table has no path");
    return add_table(data, peri_table_read, path, columns, data->notes, error);
}

peri_status peri_data_add_file(peri_data *data, const char *path, peri_error *error)
{
    PERI_OWN_FLOATS();
    return peri_data_add_columns(data, path, NULL, error);
}

const char *peri_data_note(const peri_data *data, slong index)
{
    PERI_OWN_FLOATS();
    return peri_result_note(data->notes, index);
}

peri_status peri_data_add_paper(peri_data *data, peri_error *error)
{
    PERI_OWN_FLOATS();
    return peri_data_parse(data, peri_pn_text_akcay2015_table2, error);
}

static int compare_points(const void *first, const void *second)
{
    const peri_point *a = *(const peri_point *const *)first;
    const peri_point *b = *(const peri_point *const *)second;
    const int by_p = fmpq_cmp(a->orbit.p, b->orbit.p), by_e = fmpq_cmp(a->orbit.e, b->orbit.e);
    return by_p ? by_p : by_e ? by_e : (a > b) - (a < b);
}

const peri_point **peri_data_sorted(const peri_data *data)
{
    const size_t size = sizeof(const peri_point *);
    const peri_point **sorted = flint_malloc((size_t)(data->count + 1) * size);
    for (slong i = 0; i < data->count; i++)
        sorted[i] = &data->points[i];
    qsort(sorted, (size_t)data->count, size, compare_points);
    return sorted;
}

static peri_status add_circular_orbit(peri_data *data, const fmpq_t p, slong bits,
                                      const peri_options *options, peri_error *error)
{
    peri_options finer = peri_options_resolve(options);
    finer.digits = FLINT_MIN(bits * 3 / 10 + 4, PERI_MAX_DIGITS);
    peri_result *result = peri_result_new();
    fmpq_t zero;
    arb_t value;
    fmpq_init(zero);
    arb_init(value);
    peri_status status = peri_redshift(result, p, zero, &finer, error);
    if (status == PERI_OK)
        status = peri_result_get_arb(value, NULL, result, "U_gsf", error);
    if (status == PERI_OK)
        status = peri_data_add(data, p, zero, value, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "the circular orbit at p = %s", peri_number_quote(p).text);
    fmpq_clear(zero);
    arb_clear(value);
    peri_result_free(result);
    return status;
}

peri_status peri_data_add_circular(peri_data *data, const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    const peri_point **sorted = peri_data_sorted(data);
    peri_data *circular = peri_data_new();
    peri_status status = PERI_OK;
    for (slong first = 0, end = 0; first < data->count && status == PERI_OK; first = end) {
        slong bits = 0;
        for (; end < data->count && fmpq_equal(sorted[end]->orbit.p, sorted[first]->orbit.p); end++)
            bits = FLINT_MAX(bits, arb_rel_accuracy_bits(sorted[end]->U_gsf));
        if (!fmpq_is_zero(sorted[first]->orbit.e))
            status = add_circular_orbit(circular, sorted[first]->orbit.p, bits, options, error);
    }
    if (status == PERI_OK)
        peri_data_append(data, circular);
    peri_data_free(circular);
    flint_free(sorted);
    return status;
}
