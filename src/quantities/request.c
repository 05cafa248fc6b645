#include "quantities/request.h"

#include "core/flint_version.h"
#include "core/floats.h"
#include "core/number.h"

#include <string.h>

static const peri_input SPIN = PERI_INPUT_SPIN, INCLINATION = PERI_INPUT_INCLINATION;

/* Gives the value the form of its kind. */
static peri_status parse_given(peri_given *given, peri_input_kind kind, peri_error *error)
{
    if (kind == PERI_INPUT_TEXT) {
        if (!given->text)
            given->text = peri_number_string(given->number);
        return PERI_OK;
    }
    peri_status status = PERI_OK;
    if (given->text)
        status = peri_number_parse(given->number, given->text, error);
    peri_string_free(given->text);
    given->text = NULL;
    if (status == PERI_OK && kind == PERI_INPUT_INTEGER) {
        char *text = peri_number_string(given->number);
        slong integer = 0;
        status = peri_integer_parse(&integer, text, WORD_MIN, WORD_MAX, error);
        peri_string_free(text);
    }
    if (status != PERI_OK)
        peri_error_prefix(error, "%s", given->name);
    return status;
}

static bool is_fallback(const peri_given *given, const peri_input *input)
{
    if (!input->fallback)
        return false;
    if (given->text)
        return strcmp(given->text, input->fallback) == 0;
    char *number = peri_number_string(given->number);
    const bool same = strcmp(number, input->fallback) == 0;
    peri_string_free(number);
    return same;
}

/* Appends a parsed copy of given to parsed, unless it is as good as none. */
static peri_status add_parsed(peri_inputs *parsed, const peri_given *given, const peri_input *input,
                              peri_error *error)
{
    if (given->text)
        peri_inputs_set(parsed, input->name, given->text);
    else
        peri_inputs_set_fmpq(parsed, input->name, given->number);
    peri_given *copy = &parsed->values[parsed->count - 1];
    const peri_status status = parse_given(copy, input->kind, error);
    if (status == PERI_OK && is_fallback(copy, input))
        peri_inputs_set(parsed, input->name, NULL);
    return status;
}

static peri_status refuse_unknown_input(const peri_quantity *quantity, const char *name,
                                        peri_error *error)
{
    for (peri_option option = 0; option < PERI_OPTION_COUNT; option++)
        if (strcmp(name, peri_option_table[option].name) == 0)
            return peri_fail(error, PERI_ERR_INPUT,
                             "%s is an option, not an input; peri_options_set takes it", name);
    peri_text names = {0};
    for (const peri_input *input = quantity->inputs; input->name; input++)
        peri_text_printf(&names, "%s%s", names.length ? ", " : "", input->name);
    peri_error_set(error, "%s has no input '%.60s'; its inputs are %s", quantity->name, name,
                   names.data);
    peri_text_clear(&names);
    return PERI_ERR_INPUT;
}

/* For an input that the quantity does not list. */
static peri_status check_foreign_input(const peri_quantity *quantity, const peri_given *given,
                                       peri_error *error)
{
    const bool is_spin = strcmp(given->name, SPIN.name) == 0;
    if (!is_spin && strcmp(given->name, INCLINATION.name) != 0)
        return refuse_unknown_input(quantity, given->name, error);
    peri_inputs parsed = {0};
    peri_status status = add_parsed(&parsed, given, is_spin ? &SPIN : &INCLINATION, error);
    if (status == PERI_OK && parsed.count > 0)
        status = peri_fail(error, PERI_ERR_INPUT, "%s has no version for %s", quantity->name,
                           is_spin ? "a spinning (Kerr) black hole: it needs a = 0"
                                   : "an inclined orbit: it needs x = 1");
    peri_inputs_clear(&parsed);
    return status;
}

static peri_status read_inputs(peri_request *request, const peri_inputs *inputs, peri_error *error)
{
    const peri_quantity *quantity = request->quantity;
    peri_status status = PERI_OK;
    for (slong i = 0; status == PERI_OK && inputs && i < inputs->count; i++)
        if (!peri_quantity_input(quantity, inputs->values[i].name))
            status = check_foreign_input(quantity, &inputs->values[i], error);
    for (const peri_input *input = quantity->inputs; status == PERI_OK && input->name; input++) {
        const peri_given *given = peri_inputs_find(inputs, input->name);
        if (given)
            status = add_parsed(&request->inputs, given, input, error);
        else if (input->required)
            status = peri_request_require(request, input->name, error);
    }
    return status;
}

static void read_orbit(peri_request *request)
{
    peri_orbit_params *orbit = &request->orbit;
    fmpq *const values[] = {orbit->a, orbit->p, orbit->e, orbit->x};
    static const char *const names[] = {"a", "p", "e", "x"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const fmpq *value = peri_request_number(request, names[i]);
        if (value)
            fmpq_set(values[i], value);
    }
}

peri_status peri_request_init(peri_request *request, const peri_quantity *quantity,
                              const peri_inputs *inputs, const peri_options *options,
                              peri_error *error)
{
    *request = (peri_request){.quantity = quantity, .options = peri_options_resolve(options)};
    peri_orbit_params_init(&request->orbit);
    const peri_status status = read_inputs(request, inputs, error);
    if (status != PERI_OK)
        return status;
    read_orbit(request);
    return peri_options_check(&request->options, quantity->options, quantity->name, error);
}

void peri_request_clear(peri_request *request)
{
    peri_inputs_clear(&request->inputs);
    peri_orbit_params_clear(&request->orbit);
}

peri_status peri_request_run(peri_result *result, const peri_request *request, peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_result_empty(result);
    peri_status status = peri_check_flint_version(error);
    if (status == PERI_OK)
        status = peri_floats_check(error);
    if (status == PERI_OK)
        status = request->quantity->compute(result, request, error);
    if (!peri_status_has_result(status))
        peri_result_empty(result);
    return status;
}

peri_status peri_quantity_call(peri_result *result, const peri_quantity *quantity,
                               const peri_inputs *inputs, const peri_options *options,
                               peri_option_set ignored, peri_error *error)
{
    peri_options heeded = peri_options_resolve(options);
    peri_options_reset(&heeded, ignored);
    peri_request request;
    peri_result_empty(result);
    peri_status status = peri_request_init(&request, quantity, inputs, &heeded, error);
    if (status == PERI_OK)
        status = peri_request_run(result, &request, error);
    peri_request_clear(&request);
    return status;
}

peri_status peri_quantity_call_pe(peri_result *result, const peri_quantity *quantity,
                                  const fmpq_t p, const fmpq_t e, peri_inputs *inputs,
                                  const peri_options *options, peri_option_set ignored,
                                  peri_error *error)
{
    peri_inputs none = {0};
    if (!inputs)
        inputs = &none;
    peri_inputs_set_fmpq(inputs, "p", p);
    peri_inputs_set_fmpq(inputs, "e", e);
    const peri_status status =
        peri_quantity_call(result, quantity, inputs, options, ignored, error);
    peri_inputs_clear(inputs);
    return status;
}

const fmpq *peri_request_number(const peri_request *request, const char *name)
{
    const peri_given *given = peri_inputs_find(&request->inputs, name);
    return given && !given->text ? given->number : NULL;
}

slong peri_request_integer(const peri_request *request, const char *name, slong otherwise)
{
    const fmpq *value = peri_request_number(request, name);
    return value ? fmpz_get_si(fmpq_numref(value)) : otherwise;
}

const char *peri_request_text(const peri_request *request, const char *name)
{
    const peri_given *given = peri_inputs_find(&request->inputs, name);
    return given ? given->text : NULL;
}

bool peri_request_has(const peri_request *request, const char *name)
{
    return peri_inputs_find(&request->inputs, name) != NULL;
}

peri_status peri_request_require(const peri_request *request, const char *name, peri_error *error)
{
    if (peri_request_has(request, name))
        return PERI_OK;
    char *flag = peri_flag_of(name);
    peri_error_set(error, "%s is missing; for example: periastra %s %s", flag,
                   request->quantity->name, request->quantity->example);
    peri_string_free(flag);
    return PERI_ERR_INPUT;
}
