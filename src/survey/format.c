#include "survey/format.h"

#include "core/floats.h"
#include "core/text.h"

#include <string.h>

peri_status peri_survey_table_init(peri_survey_table *table, const peri_survey *survey,
                                   const char *format, slong digits, peri_error *error)
{
    *table = (peri_survey_table){.survey = survey, .digits = digits};
    const peri_status status =
        peri_table_format_parse(&table->format, format ? format : "", digits, error);
    if (status != PERI_OK || table->format == PERI_TABLE_JSON)
        return status;
    for (slong i = 0; i < survey->plan.count; i++) {
        const peri_quantity *quantity = survey->plan.quantities[i];
        if (quantity->table && table->tabular)
            return peri_fail(
                error, PERI_ERR_INPUT,
                "%s and %s each give many rows; scan them apart, or in the format json",
                table->tabular->name, quantity->name);
        if (quantity->table)
            table->tabular = quantity;
    }
    return PERI_OK;
}

void peri_survey_table_clear(peri_survey_table *table)
{
    peri_table_writer_free(table->writer);
}

/* The writer sees them all, to learn their widths and whether any is a fraction. */
static void declare_inputs(const peri_survey_table *table)
{
    const peri_survey *survey = table->survey;
    peri_survey_orbit blank = {0};
    peri_orbit_params_init(&blank.params);
    for (slong i = -1; i < survey->count; i++) {
        peri_result inputs = {0};
        peri_survey_add_inputs(&inputs, survey, i < 0 ? &blank : &survey->orbits[i]);
        peri_table_expect_row(table->writer, &inputs);
        peri_result_empty(&inputs);
    }
    peri_orbit_params_clear(&blank.params);
}

static unsigned kinds_of_orbits(const peri_survey *survey)
{
    unsigned kinds = 0;
    for (slong i = 0; i < survey->count; i++) {
        const peri_orbit_params *orbit = &survey->orbits[i].params;
        if (survey->orbits[i].is_valid)
            kinds |= !peri_orbit_needs_kerr(orbit) ? PERI_ORBIT_SCHWARZSCHILD
                     : fmpq_is_pm1(orbit->x)       ? PERI_ORBIT_KERR
                                                   : PERI_ORBIT_INCLINED;
    }
    return kinds ? kinds : PERI_ORBIT_SCHWARZSCHILD;
}

static void declare_columns(const peri_survey_table *table, slong index)
{
    const peri_plan *plan = &table->survey->plan;
    const peri_quantity *quantity = plan->quantities[index];
    const unsigned kinds = kinds_of_orbits(table->survey);
    for (const peri_column *column = quantity->table_columns; column && column->key; column++)
        if (peri_column_orbits(column) & kinds)
            peri_table_add_column(table->writer, column->key, column->kind);
    const bool is_abridged = table->format == PERI_TABLE_LATEX && quantity->printed_columns > 0;
    for (int i = 0; quantity->columns && quantity->columns[i].key; i++) {
        if (is_abridged && i == quantity->printed_columns)
            break;
        if (!(peri_column_orbits(&quantity->columns[i]) & kinds))
            continue;
        char *key = peri_plan_key(plan, index, quantity->columns[i].key);
        peri_table_add_column(table->writer, key, quantity->columns[i].kind);
        peri_string_free(key);
    }
}

/* Further inputs, such as chi or l, are echoed and may add keys that the quantity does not list.
 * Declares the first or the second, as a result has them. */
static void declare_further(const peri_survey_table *table, const peri_result *result, bool echoes)
{
    const peri_plan *plan = &table->survey->plan;
    for (slong i = 0; result && plan->inputs.count > 0 && i < result->count; i++) {
        const peri_result one = {.entries = &result->entries[i], .count = 1};
        if (!echoes)
            peri_table_add_column(table->writer, one.entries->key, one.entries->kind);
        else if (peri_plan_takes(plan, one.entries->key))
            peri_table_expect_row(table->writer, &one);
    }
}

/* first is the result of the first orbit, or NULL. */
static void write_header(peri_text *out, peri_survey_table *table, const peri_result *first)
{
    if (table->format == PERI_TABLE_JSON) {
        peri_text_append(out, "{\n  \"orbits\": [");
        return;
    }
    table->writer = peri_table_writer_new(table->format, table->digits);
    declare_inputs(table);
    declare_further(table, first, true);
    for (slong i = 0; i < table->survey->plan.count; i++)
        declare_columns(table, i);
    declare_further(table, first, false);
    peri_table_write_header(out, table->writer);
}

/* What the rows of an orbit share: its inputs, and the entries of its result but for those that a
 * row has its own of. The entries are lent; release their array with flint_free. */
static peri_result shared_view(const peri_survey_table *table, const peri_result *inputs,
                               const peri_result *result)
{
    const peri_column *of_rows = table->tabular ? table->tabular->table_columns : NULL;
    peri_result view = {
        .entries = flint_malloc((size_t)(inputs->count + result->count) * sizeof(peri_entry))};
    for (slong i = 0; i < inputs->count; i++)
        view.entries[view.count++] = inputs->entries[i];
    for (slong i = 0; i < result->count; i++)
        if (!peri_columns_have(of_rows, result->entries[i].key))
            view.entries[view.count++] = result->entries[i];
    return view;
}

/* A harmonic that an orbit does not have, as k on the equator, is 0. A row's own goes first. */
static void add_absent_harmonics(peri_result *shared, const peri_quantity *tabular)
{
    for (const peri_column *c = tabular ? tabular->table_columns : NULL; c && c->key; c++)
        if (c->kind == PERI_ENTRY_INTEGER && peri_column_orbits(c) == PERI_ORBIT_INCLINED)
            peri_result_add_integer(shared, c->key, 0);
}

static void write_rows(peri_text *out, const peri_survey_table *table,
                       const peri_survey_orbit *orbit, const peri_result *result)
{
    peri_result inputs = {0};
    peri_survey_add_inputs(&inputs, table->survey, orbit);
    add_absent_harmonics(&inputs, table->tabular);
    const peri_result shared = shared_view(table, &inputs, result);
    const peri_entry *rows =
        table->tabular ? peri_result_find(result, table->tabular->table) : NULL;
    if (!rows)
        peri_table_write_row(out, table->writer, &shared, NULL);
    for (slong i = 0; rows && i < rows->row_count; i++)
        peri_table_write_row(out, table->writer, rows->rows[i], &shared);
    flint_free(shared.entries);
    peri_result_empty(&inputs);
}

static void write_json(peri_text *out, const peri_survey_table *table, const peri_result *result)
{
    char *json = NULL;
    peri_result_format(&json, result, "json", table->digits, NULL);
    peri_text_append(out, table->orbit_count ? "," : "");
    for (const char *line = json; *line; line += strcspn(line, "\n") + 1)
        peri_text_printf(out, "\n    %.*s", (int)strcspn(line, "\n"), line);
    peri_string_free(json);
}

void peri_survey_table_add(peri_text *out, peri_survey_table *table, const peri_survey_orbit *orbit,
                           const peri_result *result)
{
    if (table->orbit_count == 0)
        write_header(out, table, result);
    if (table->format == PERI_TABLE_JSON)
        write_json(out, table, result);
    else
        write_rows(out, table, orbit, result);
    table->orbit_count++;
}

const char *peri_survey_table_omits(const peri_survey_table *table, const peri_result *result)
{
    for (slong i = 0; table->format != PERI_TABLE_JSON && i < result->count; i++) {
        const peri_entry *entry = &result->entries[i];
        if (entry->kind == PERI_ENTRY_TABLE &&
            !(table->tabular && strcmp(entry->key, table->tabular->table) == 0))
            return entry->key;
    }
    return NULL;
}

static void write_json_failure(peri_text *out, const peri_survey *survey,
                               const peri_survey_orbit *orbit)
{
    peri_result inputs = {0};
    peri_text_append(out, "\n    {");
    if (orbit->line > 0)
        peri_text_printf(out, "\"line\": %d, ", orbit->line);
    else
        peri_survey_add_inputs(&inputs, survey, orbit);
    for (slong i = 0; i < inputs.count; i++)
        peri_text_printf(out, "\"%s\": \"%s\", ", inputs.entries[i].key, inputs.entries[i].text);
    peri_text_append(out, "\"message\": ");
    peri_text_append_json(out, orbit->problem + orbit->place_length);
    peri_text_append(out, "}");
    peri_result_empty(&inputs);
}

void peri_survey_table_end(peri_text *out, peri_survey_table *table)
{
    if (table->orbit_count == 0)
        write_header(out, table, NULL);
    if (table->format != PERI_TABLE_JSON) {
        peri_table_write_end(out, table->writer);
        return;
    }
    const peri_survey *survey = table->survey;
    slong failures = 0;
    peri_text_printf(out, "%s],\n  \"failures\": [", table->orbit_count ? "\n  " : "");
    for (slong i = 0; i < survey->count; i++) {
        if (survey->orbits[i].problem) {
            peri_text_append(out, failures++ ? "," : "");
            write_json_failure(out, survey, &survey->orbits[i]);
        }
    }
    peri_text_printf(out, "%s]\n}\n", failures ? "\n  " : "");
}

peri_status peri_survey_format(char **output, const peri_survey *survey, const char *format,
                               slong digits, peri_error *error)
{
    PERI_OWN_FLOATS();
    format = peri_or_empty(format);
    peri_survey_table table;
    const peri_status status = peri_survey_table_init(&table, survey, format, digits, error);
    *output = NULL;
    if (status == PERI_OK) {
        peri_text text = {0};
        for (slong i = 0; i < survey->count; i++)
            if (survey->orbits[i].result)
                peri_survey_table_add(&text, &table, &survey->orbits[i], survey->orbits[i].result);
        peri_survey_table_end(&text, &table);
        *output = peri_text_release(&text);
    }
    peri_survey_table_clear(&table);
    return status;
}
