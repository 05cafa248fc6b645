/* The list of quantities, and what it tells of them. */
#include <periastra/compute.h>

#include "core/floats.h"
#include "core/text.h"
#include "quantities/quantity.h"

#include <string.h>

/* In the order of the help. */
static const peri_quantity *const CATALOGUE[] = {
    &peri_redshift_quantity, &peri_flux_quantity, &peri_dynamics_quantity,
    &peri_eob_quantity,      &peri_isco_quantity, &peri_orbit_quantity,
    &peri_modes_quantity,    &peri_mode_quantity, &peri_radial_quantity,
};

const peri_quantity *peri_quantity_at(slong index)
{
    const slong count = sizeof CATALOGUE / sizeof(const peri_quantity *);
    return index >= 0 && index < count ? CATALOGUE[index] : NULL;
}

const char *peri_quantity_name(slong index)
{
    const peri_quantity *quantity = peri_quantity_at(index);
    return quantity ? quantity->name : NULL;
}

peri_status peri_quantity_find(const peri_quantity **quantity, const char *name, peri_error *error)
{
    for (slong i = 0; (*quantity = peri_quantity_at(i)); i++)
        if (name && strcmp((*quantity)->name, name) == 0)
            return PERI_OK;
    peri_text names = {0};
    for (slong i = 0; peri_quantity_name(i); i++)
        peri_text_printf(&names, "%s%s", i ? ", " : "", peri_quantity_name(i));
    peri_error_set(error, "there is no quantity '%.60s'; the quantities are %s", name ? name : "",
                   names.data);
    peri_text_clear(&names);
    return PERI_ERR_INPUT;
}

const peri_input *peri_quantity_input(const peri_quantity *quantity, const char *name)
{
    for (const peri_input *input = quantity->inputs; input->name; input++)
        if (strcmp(input->name, name) == 0)
            return input;
    return NULL;
}

static void describe_inputs(peri_result *result, const peri_input *inputs)
{
    static const char *const kinds[] = {[PERI_INPUT_NUMBER] = "number",
                                        [PERI_INPUT_INTEGER] = "integer",
                                        [PERI_INPUT_TEXT] = "text"};
    for (const peri_input *input = inputs; input->name; input++) {
        peri_result *row = peri_result_add_row(result, "inputs");
        peri_result_add_text(row, "name", input->name);
        peri_result_add_text(row, "kind", kinds[input->kind]);
        peri_result_add_text(row, "required", input->required ? "yes" : "no");
        peri_result_add_text(row, "help", input->help);
    }
}

static void describe_options(peri_result *result, peri_option_set honoured)
{
    for (peri_option option = 0; option < PERI_OPTION_COUNT; option++) {
        if (!((honoured | PERI_COMMON_OPTIONS) & PERI_OPTION_BIT(option)))
            continue;
        peri_result *row = peri_result_add_row(result, "options");
        peri_result_add_text(row, "name", peri_option_table[option].name);
        peri_result_add_text(row, "help", peri_option_table[option].help);
    }
}

unsigned peri_column_orbits(const peri_column *column)
{
    static const struct {
        const char *phrase;
        unsigned kinds;
    } LIMITS[] = {{PERI_ONLY_SCHWARZSCHILD, PERI_ORBIT_SCHWARZSCHILD},
                  {PERI_ONLY_KERR, PERI_ORBIT_KERR | PERI_ORBIT_INCLINED},
                  {PERI_ONLY_EQUATORIAL_KERR, PERI_ORBIT_KERR},
                  {PERI_ONLY_INCLINED, PERI_ORBIT_INCLINED}};
    for (size_t i = 0; i < sizeof LIMITS / sizeof *LIMITS; i++)
        if (strstr(column->help, LIMITS[i].phrase))
            return LIMITS[i].kinds;
    return PERI_ORBIT_SCHWARZSCHILD | PERI_ORBIT_KERR | PERI_ORBIT_INCLINED;
}

static void describe_columns(peri_result *result, const peri_column *columns, const char *table)
{
    static const char *const kinds[] = {[PERI_ENTRY_EXACT] = "exact",
                                        [PERI_ENTRY_INTEGER] = "integer",
                                        [PERI_ENTRY_TEXT] = "text",
                                        [PERI_ENTRY_REAL] = "real",
                                        [PERI_ENTRY_COMPLEX] = "complex"};
    for (const peri_column *column = columns; column && column->key; column++) {
        peri_result *row = peri_result_add_row(result, "columns");
        peri_result_add_text(row, "key", column->key);
        peri_result_add_text(row, "kind", kinds[column->kind]);
        peri_result_add_text(row, "help", column->help);
        if (table)
            peri_result_add_text(row, "table", table);
    }
}

peri_status peri_quantity_describe(peri_result *result, const char *quantity, peri_error *error)
{
    PERI_OWN_FLOATS();
    const peri_quantity *found = NULL;
    peri_result_empty(result);
    const peri_status status = peri_quantity_find(&found, quantity, error);
    if (status != PERI_OK)
        return status;
    peri_result_add_text(result, "name", found->name);
    peri_result_add_text(result, "summary", found->summary);
    peri_result_add_text(result, "description", found->description);
    describe_inputs(result, found->inputs);
    describe_options(result, found->options);
    describe_columns(result, found->columns, NULL);
    describe_columns(result, found->table_columns, found->table);
    return PERI_OK;
}
