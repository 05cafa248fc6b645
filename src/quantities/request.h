/* A quantity with inputs and options that have been checked against its entry in the table. */
#ifndef PERI_QUANTITIES_REQUEST_H
#define PERI_QUANTITIES_REQUEST_H

#include "quantities/inputs.h"
#include "quantities/quantity.h"

struct peri_request {
    const peri_quantity *quantity;
    peri_inputs inputs;      /* parsed, in the quantity's order, without those at their fallback */
    peri_orbit_params orbit; /* what the inputs give of it; not yet known to exist */
    peri_options options;
};

/* Refuses an input or option that the quantity does not take, unless it has its default: a = 0,
 * x = 1, gauge = rwz. Clear the request whatever the status. options may be NULL. */
peri_status peri_request_init(peri_request *request, const peri_quantity *quantity,
                              const peri_inputs *inputs, const peri_options *options,
                              peri_error *error);
void peri_request_clear(peri_request *request);

/* Every quantity is computed through here. */
peri_status peri_request_run(peri_result *result, const peri_request *request, peri_error *error);

/* The three steps above in one. The ignored options, which could not change the answer, are first
 * set to their defaults. */
peri_status peri_quantity_call(peri_result *result, const peri_quantity *quantity,
                               const peri_inputs *inputs, const peri_options *options,
                               peri_option_set ignored, peri_error *error);

/* The same for inputs to which p and e are added; they are cleared afterwards, and may be NULL. */
peri_status peri_quantity_call_pe(peri_result *result, const peri_quantity *quantity,
                                  const fmpq_t p, const fmpq_t e, peri_inputs *inputs,
                                  const peri_options *options, peri_option_set ignored,
                                  peri_error *error);

/* An input of each kind: NULL, or `otherwise`, if it was not given. */
const fmpq *peri_request_number(const peri_request *request, const char *name);
slong peri_request_integer(const peri_request *request, const char *name, slong otherwise);
const char *peri_request_text(const peri_request *request, const char *name);
bool peri_request_has(const peri_request *request, const char *name);

/* PERI_ERR_INPUT, with the quantity's example, if the input was not given. */
peri_status peri_request_require(const peri_request *request, const char *name, peri_error *error);

#endif
