/* A user's values beside ours. The table of quantities says which names can be compared. */
#include <periastra/report.h>

#include "core/decimal.h"
#include "core/floats.h"
#include "survey/plan.h"
#include "table/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPARE_DIGITS = 3, /* so that our error is at most a hundredth of theirs */
    LEAST_DIGITS = 4,
    GUARD_BITS = 64,
    FAR_BARS = 3
};

/* A name that a table may use: a real key, a part of a complex one, or a mode number. */
typedef struct {
    const char *key;
    bool is_imaginary, is_mode_number;
    bool was_unused;             /* a mode number, beside a value that does not depend on it */
    const peri_quantity *source; /* for the present row: NULL, or what computes it */
} meaning;

typedef struct {
    char **names; /* ends with NULL */
    meaning *meanings;
    slong count;
    slong most_digits;
    peri_store *store;
    peri_options options;
    peri_result *rows, *notes;
    slong values, within, far, lacking, failures, digits;
} comparison;

static void add_name(comparison *c, const char *suffix, meaning m)
{
    peri_text name = {0};
    peri_text_printf(&name, "%s%s", m.key, suffix);
    for (slong i = 0; i < c->count; i++) {
        if (strcmp(c->names[i], name.data) == 0) {
            peri_text_clear(&name);
            return;
        }
    }
    c->names = flint_realloc(c->names, (size_t)(c->count + 2) * sizeof(char *));
    c->meanings = flint_realloc(c->meanings, (size_t)(c->count + 1) * sizeof(meaning));
    c->meanings[c->count] = m;
    c->names[c->count++] = name.data;
    c->names[c->count] = NULL;
}

static void list_names(comparison *c)
{
    add_name(c, "", (meaning){.key = "U_gsf"}); /* what a table without a header holds */
    const peri_quantity *quantity = NULL;
    for (slong i = 0; (quantity = peri_quantity_at(i)); i++) {
        if (!peri_quantity_input(quantity, "p"))
            continue;
        for (const peri_column *column = quantity->columns; column->key; column++) {
            if (column->kind == PERI_ENTRY_REAL)
                add_name(c, "", (meaning){.key = column->key});
            if (column->kind != PERI_ENTRY_COMPLEX)
                continue;
            add_name(c, "_re", (meaning){.key = column->key});
            add_name(c, "_im", (meaning){.key = column->key, .is_imaginary = true});
        }
        for (const peri_input *input = quantity->inputs; input->name; input++)
            if (input->kind == PERI_INPUT_INTEGER && strlen(input->name) == 1)
                add_name(c, "", (meaning){.key = input->name, .is_mode_number = true});
    }
}

/* Edot_inf is that of one mode if the row has mode numbers, and else the total. Of quantities that
 * suit equally, the geodesic is taken, which needs no mode sum, and then the first. */
static const peri_quantity *source_of(const comparison *c, const peri_table_row *row,
                                      const char *key)
{
    const peri_quantity *quantity = NULL, *best = NULL;
    slong best_merit = WORD_MIN;
    for (slong i = 0; (quantity = peri_quantity_at(i)); i++) {
        if (!peri_columns_have(quantity->columns, key) || !peri_quantity_input(quantity, "p"))
            continue;
        slong merit = quantity == &peri_orbit_quantity;
        for (slong k = 0; k < c->count; k++)
            if (c->meanings[k].is_mode_number && peri_quantity_input(quantity, c->names[k]))
                merit += row->values[k].is_present ? 8 : -2;
        if (merit > best_merit) {
            best = quantity;
            best_merit = merit;
        }
    }
    return best;
}

static slong digits_for(const comparison *c, const peri_table_value *theirs)
{
    arb_t ball;
    arb_init(ball);
    peri_table_value_get_arb(ball, theirs);
    const slong bits = arb_is_zero(ball) ? 0 : arb_rel_accuracy_bits(ball) + 2;
    const double theirs_digits = log10(2) * (double)FLINT_MAX(bits, 0);
    arb_clear(ball);
    const double wanted = fmax(ceil(theirs_digits) + SPARE_DIGITS, LEAST_DIGITS);
    return (slong)fmin(wanted, (double)(c->most_digits ? c->most_digits : PERI_MAX_DIGITS));
}

static void set_inputs(peri_inputs *inputs, comparison *c, const peri_table_row *row,
                       const peri_quantity *quantity)
{
    const bool is_circular = row->has_e && fmpq_is_zero(row->orbit.e);
    peri_inputs_set_orbit(inputs, &row->orbit);
    if (!row->has_e || (is_circular && !peri_quantity_input(quantity, "e")))
        peri_inputs_set(inputs, "e", NULL);
    if (is_circular && peri_quantity_input(quantity, "n"))
        peri_inputs_set_si(inputs, "n", 0);
    for (slong k = 0; k < c->count; k++) {
        meaning *m = &c->meanings[k];
        if (!m->is_mode_number || !row->values[k].is_present)
            continue;
        if (peri_quantity_input(quantity, m->key)) {
            peri_inputs_set_fmpq(inputs, m->key, row->values[k].value);
        } else if (!m->was_unused) {
            m->was_unused = true;
            peri_result_add_note(c->notes, "the values of `%s` do not depend on the column %s",
                                 quantity->name, m->key);
        }
    }
}

static peri_result *start_row(comparison *c, const peri_table_row *row, slong index)
{
    peri_result *out = peri_result_add_row(c->rows, "comparisons");
    peri_result_add_integer(out, "line", row->line);
    peri_result_add_exact(out, "p", row->orbit.p);
    if (row->has_e)
        peri_result_add_exact(out, "e", row->orbit.e);
    if (row->has_a)
        peri_result_add_exact(out, "a", row->orbit.a);
    if (row->has_x)
        peri_result_add_exact(out, "x", row->orbit.x);
    for (slong k = 0; k < c->count; k++)
        if (c->meanings[k].is_mode_number && row->values[k].is_present)
            peri_result_add_exact(out, c->names[k], row->values[k].value);
    peri_result_add_text(out, "key", c->names[index]);
    peri_result_add_exact(out, "theirs", row->values[index].value);
    peri_result_add_exact(out, "theirs_error", row->values[index].error);
    return out;
}

/* The errors of the difference and of bars are ours alone. */
static void add_comparison(comparison *c, const peri_table_row *row, slong index,
                           const peri_entry *entry, slong digits)
{
    const peri_table_value *theirs = &row->values[index];
    const slong prec = peri_digits_to_bits(digits) + GUARD_BITS;
    peri_result *out = start_row(c, row, index);
    arb_t x, bar, other;
    arb_init(x);
    arb_init(bar);
    arb_init(other);
    arb_set_fmpq(bar, theirs->error, prec);
    arb_set(x, c->meanings[index].is_imaginary ? acb_imagref(entry->value)
                                               : acb_realref(entry->value));
    /* Digits far below their error would only lengthen the row. */
    arb_div_ui(other, bar, 1000, prec);
    if (!arb_is_exact(x))
        arb_add_error(x, other);
    peri_result_add_real(out, "ours", x, entry->bound);
    arb_set_fmpq(other, theirs->value, prec);
    arb_sub(x, other, x, prec);
    peri_result_add_real(out, "difference", x, entry->bound);
    arb_zero(other);
    if (!arb_is_zero(x))
        arb_div(other, x, bar, prec);
    if (arb_is_finite(other)) /* not beside an exact zero of theirs that ours misses */
        peri_result_add_real(out, "bars", other, entry->bound);

    c->values++;
    c->lacking += theirs->lacks_error;
    c->digits = FLINT_MAX(c->digits, digits);
    arb_abs(x, x);
    c->within += arb_le(x, bar);
    arb_mul_ui(bar, bar, FAR_BARS, prec);
    c->far += arb_gt(x, bar);
    arb_clear(x);
    arb_clear(bar);
    arb_clear(other);
}

static void report_row(comparison *c, const peri_table_row *row, const char *key, const char *cause)
{
    c->failures++;
    peri_result_add_note(c->notes, "line %ld: %s%s%s", row->line, key ? key : "", key ? ": " : "",
                         cause);
}

/* Computes a quantity once, for all the values of the row that come from it. */
static peri_status compare_quantity(comparison *c, const peri_table_row *row,
                                    const peri_quantity *quantity, peri_error *error)
{
    peri_options options = c->options;
    if (quantity == &peri_orbit_quantity) /* no choice of a gauge or a sum changes a geodesic */
        peri_options_reset(&options, PERI_ALL_OPTIONS);
    options.digits = 0;
    for (slong k = 0; k < c->count; k++)
        if (c->meanings[k].source == quantity)
            options.digits = FLINT_MAX(options.digits, digits_for(c, &row->values[k]));
    if (options.digits == 0)
        return PERI_OK;
    peri_inputs inputs = {0};
    peri_result *ours = peri_result_new();
    peri_error cause;
    set_inputs(&inputs, c, row, quantity);
    const peri_status status =
        peri_compute(ours, quantity->name, &inputs, c->store, &options, &cause);
    const bool ends_all = status == PERI_ERR_CANCELLED || status == PERI_ERR_SYSTEM;
    if (status != PERI_OK && !ends_all)
        report_row(c, row, quantity->name, cause.message);
    for (slong k = 0; k < c->count && peri_status_has_result(status); k++) {
        const peri_entry *entry = peri_result_find(ours, c->meanings[k].key);
        if (c->meanings[k].source == quantity && entry)
            add_comparison(c, row, k, entry, options.digits);
        else if (c->meanings[k].source == quantity)
            report_row(c, row, c->names[k], "this orbit has no such value");
    }
    peri_result_free(ours);
    peri_inputs_clear(&inputs);
    return ends_all ? peri_fail(error, status, "%s", cause.message) : PERI_OK;
}

static peri_status take_row(void *data, const peri_table_row *row, peri_error *error)
{
    comparison *c = data;
    const slong before = c->values + c->failures;
    if (row->problem) {
        report_row(c, row, NULL, row->problem);
        return PERI_OK;
    }
    for (slong k = 0; k < c->count; k++) {
        meaning *m = &c->meanings[k];
        const bool is_value = row->values[k].is_present && !m->is_mode_number;
        const bool is_bare =
            is_value && row->values[k].lacks_error && fmpq_is_zero(row->values[k].error);
        if (is_bare)
            report_row(c, row, c->names[k], "a fraction needs an error beside it");
        m->source = is_value && !is_bare ? source_of(c, row, m->key) : NULL;
    }
    peri_status status = PERI_OK;
    const peri_quantity *quantity = NULL;
    for (slong i = 0; status == PERI_OK && (quantity = peri_quantity_at(i)); i++)
        status = compare_quantity(c, row, quantity, error);
    if (status == PERI_OK && c->values + c->failures == before)
        report_row(c, row, NULL, "it has no value to compare");
    return status;
}

/* Puts the counts before the table, which it takes over. */
static void summarise(peri_result *result, comparison *c)
{
    peri_result_add_integer(result, "values", c->values);
    peri_result_add_integer(result, "within_1", c->within);
    peri_result_add_integer(result, "beyond_3", c->far);
    peri_result_add_integer(result, "digits", c->digits);
    const peri_entry *table = peri_result_find(c->rows, "comparisons");
    for (slong i = 0; i < table->row_count; i++)
        peri_result_swap(peri_result_add_row(result, "comparisons"), table->rows[i]);
    if (c->lacking > 0)
        peri_result_add_note(result,
                             "%ld of the values state no error, so it is taken to be a unit "
                             "of their last digit",
                             c->lacking);
}

peri_status peri_compare_file(peri_result *result, const char *path, const char *columns,
                              slong most_digits, peri_store *store, const peri_options *options,
                              peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_result_empty(result);
    if (!path || most_digits < 0 || most_digits > PERI_MAX_DIGITS)
        return peri_fail(error, PERI_ERR_INPUT, "a comparison needs a path, and 0 to %d digits",
                         PERI_MAX_DIGITS);
    comparison c = {.most_digits = most_digits,
                    .store = store,
                    .options = peri_options_resolve(options),
                    .rows = peri_result_new(),
                    .notes = result};
    list_names(&c);
    const peri_table_request request = {.columns = columns,
                                        .keys = (const char *const *)c.names,
                                        .e_is_optional = true,
                                        .is_our_key = peri_is_survey_key,
                                        .notes = result,
                                        .take_row = take_row,
                                        .data = &c};
    peri_status status = peri_table_read(&request, path, error);
    if (status == PERI_OK && c.values > 0)
        summarise(result, &c);
    if (status == PERI_OK && c.values == 0)
        status = peri_fail(error, PERI_ERR_INPUT, "no row of the table could be compared");
    else if (status == PERI_OK && c.failures > 0)
        status =
            peri_fail(error, PERI_ERR_CHECK, "not every row was compared in full: see the notes");
    for (slong i = 0; i < c.count; i++)
        peri_string_free(c.names[i]);
    flint_free(c.names);
    flint_free(c.meanings);
    peri_result_free(c.rows);
    return status;
}
