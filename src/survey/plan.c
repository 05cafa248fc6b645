#include "survey/plan.h"

#include <string.h>

static peri_status add_quantity(peri_plan *plan, const char *name, peri_error *error)
{
    const peri_quantity *quantity = NULL;
    const peri_status status = peri_quantity_find(&quantity, name, error);
    if (status != PERI_OK)
        return status;
    if (!peri_quantity_input(quantity, "p"))
        return peri_fail(error, PERI_ERR_INPUT, "%s takes no orbit, so it cannot be scanned", name);
    for (slong i = 0; i < plan->count; i++)
        if (plan->quantities[i] == quantity)
            return peri_fail(error, PERI_ERR_INPUT, "the quantity %s is named twice", name);
    if (plan->count == PERI_PLAN_MAX_QUANTITIES)
        return peri_fail(error, PERI_ERR_LIMIT, "a survey has at most %d quantities",
                         PERI_PLAN_MAX_QUANTITIES);
    plan->quantities[plan->count++] = quantity;
    return PERI_OK;
}

static peri_status add_quantities(peri_plan *plan, const char *names, peri_error *error)
{
    for (;;) {
        peri_text name = {0};
        names += strspn(names, " ");
        const size_t length = strcspn(names, ",");
        peri_text_printf(&name, "%.*s", (int)length, names);
        const peri_status status = add_quantity(plan, name.data, error);
        peri_text_clear(&name);
        if (status != PERI_OK || !names[length])
            return status;
        names += length + 1;
    }
}

static peri_status check_further_input(const peri_plan *plan, const char *name, const char *names,
                                       peri_error *error)
{
    const bool is_of_orbit = strlen(name) == 1 && strchr("apex", name[0]);
    if (peri_plan_takes(plan, name) && !is_of_orbit)
        return PERI_OK;
    char *flag = peri_flag_of(name);
    if (is_of_orbit)
        peri_error_set(error, "%s belongs to the list of orbits", name);
    else
        peri_error_set(error, "%.60s is no input of %.100s", flag, names);
    peri_string_free(flag);
    return PERI_ERR_INPUT;
}

peri_status peri_plan_set(peri_plan *plan, const char *names, const peri_inputs *inputs,
                          peri_error *error)
{
    peri_plan chosen = {0};
    peri_status status = add_quantities(&chosen, names ? names : "", error);
    for (slong i = 0; status == PERI_OK && inputs && i < inputs->count; i++)
        status = check_further_input(&chosen, inputs->values[i].name, names, error);
    if (status != PERI_OK)
        return status;
    peri_inputs_set_all(&chosen.inputs, inputs);
    peri_inputs_clear(&plan->inputs);
    *plan = chosen;
    return PERI_OK;
}

bool peri_plan_takes(const peri_plan *plan, const char *name)
{
    for (slong i = 0; i < plan->count; i++)
        if (peri_quantity_input(plan->quantities[i], name))
            return true;
    return false;
}

/* The options that some quantity honours, or that stand for an input of the same name. */
static peri_option_set options_in_use(const peri_plan *plan)
{
    peri_option_set used = 0;
    for (slong i = 0; i < plan->count; i++)
        used |= plan->quantities[i]->options;
    for (peri_option option = 0; option < PERI_OPTION_COUNT; option++)
        if (peri_inputs_find(&plan->inputs, peri_option_table[option].name))
            used |= PERI_OPTION_BIT(option);
    return used;
}

/* A quantity is spared what is meant for another. What is meant for none reaches it, and is
 * refused; so are spin and inclination. */
peri_status peri_plan_request(peri_request *request, const peri_plan *plan, slong index,
                              const peri_orbit_params *orbit, const peri_options *options,
                              peri_error *error)
{
    const peri_quantity *quantity = plan->quantities[index];
    peri_inputs inputs = {0};
    peri_inputs_set_all(&inputs, &plan->inputs);
    for (slong i = 0; i < plan->inputs.count; i++)
        if (!peri_quantity_input(quantity, plan->inputs.values[i].name))
            peri_inputs_set(&inputs, plan->inputs.values[i].name, NULL);
    peri_inputs_set_orbit(&inputs, orbit);
    if (!peri_quantity_input(quantity, "e") &&
        (fmpq_is_zero(orbit->e) || peri_plan_takes(plan, "e")))
        peri_inputs_set(&inputs, "e", NULL);

    peri_options heeded = *options;
    peri_options_reset(&heeded, options_in_use(plan) & ~quantity->options);
    const peri_status status = peri_request_init(request, quantity, &inputs, &heeded, error);
    peri_inputs_clear(&inputs);
    return status;
}

peri_status peri_plan_check(const peri_plan *plan, const peri_options *options, peri_error *error)
{
    peri_orbit_params any_orbit;
    peri_orbit_params_init(&any_orbit);
    peri_status status = PERI_OK;
    for (slong i = 0; status == PERI_OK && i < plan->count; i++) {
        peri_request request;
        status = peri_plan_request(&request, plan, i, &any_orbit, options, error);
        peri_request_clear(&request);
    }
    peri_orbit_params_clear(&any_orbit);
    return status;
}

bool peri_columns_have(const peri_column *columns, const char *key)
{
    for (const peri_column *column = columns; column && column->key; column++)
        if (strcmp(column->key, key) == 0)
            return true;
    return false;
}

bool peri_is_survey_key(const char *key)
{
    const peri_quantity *quantity = NULL;
    for (slong i = 0; (quantity = peri_quantity_at(i)); i++) {
        const size_t length = strlen(quantity->name);
        const bool is_prefixed = strncmp(key, quantity->name, length) == 0 && key[length] == '_';
        if (peri_columns_have(quantity->columns, is_prefixed ? key + length + 1 : key))
            return true;
    }
    return false;
}

static char *prefixed(const peri_quantity *quantity, const char *key)
{
    peri_text name = {0};
    peri_text_printf(&name, "%s_%s", quantity->name, key);
    return name.data;
}

char *peri_plan_key(const peri_plan *plan, slong index, const char *key)
{
    for (slong i = 0; i < plan->count; i++) {
        const peri_quantity *other = plan->quantities[i];
        if ((i < index && peri_columns_have(other->columns, key)) ||
            (i != index && peri_columns_have(other->table_columns, key)))
            return prefixed(plan->quantities[index], key);
    }
    return peri_string_copy(key);
}

static bool has_note(const peri_result *result, const char *note)
{
    for (slong i = 0; i < result->note_count; i++)
        if (strcmp(result->notes[i], note) == 0)
            return true;
    return false;
}

/* Leaves an entry that holds nothing but its key. */
static void move_entry(peri_result *joined, const char *key, peri_entry *entry)
{
    peri_result_add_text(joined, key, "");
    peri_entry *added = &joined->entries[joined->count - 1], blank = *added;
    *added = *entry;
    added->key = blank.key;
    blank.key = entry->key;
    *entry = blank;
}

void peri_plan_join(peri_result *joined, const peri_plan *plan, slong index, peri_result *result)
{
    for (slong i = 0; i < result->count; i++) {
        peri_entry *entry = &result->entries[i];
        char *key = peri_plan_key(plan, index, entry->key);
        const peri_entry *known = peri_result_find(joined, key);
        if (known) {
            peri_string_free(key);
            key = prefixed(plan->quantities[index], entry->key);
        }
        const bool is_echo =
            known && known->text && entry->text && strcmp(known->text, entry->text) == 0;
        if (!is_echo)
            move_entry(joined, key, entry);
        peri_string_free(key);
    }
    for (slong i = 0; i < result->note_count; i++)
        if (!has_note(joined, result->notes[i]))
            peri_result_add_note(joined, "%s", result->notes[i]);
    peri_result_empty(result);
}
