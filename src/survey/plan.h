/* What a survey computes for each orbit: one quantity or several, with their further inputs. */
#ifndef PERI_SURVEY_PLAN_H
#define PERI_SURVEY_PLAN_H

#include "quantities/request.h"

enum {
    PERI_PLAN_MAX_QUANTITIES = 16
};

typedef struct {
    const peri_quantity *quantities[PERI_PLAN_MAX_QUANTITIES];
    slong count;
    peri_inputs inputs; /* each goes to the quantities that take it */
} peri_plan;

/* names has commas between them, and inputs may be NULL. On failure the plan is unchanged. */
peri_status peri_plan_set(peri_plan *plan, const char *names, const peri_inputs *inputs,
                          peri_error *error);

/* Whether some quantity has this input. */
bool peri_plan_takes(const peri_plan *plan, const char *name);

/* Refuses, before any work, an option that no quantity honours and an input that one lacks. */
peri_status peri_plan_check(const peri_plan *plan, const peri_options *options, peri_error *error);

/* The request for the quantity at index. Clear it whatever the status. */
peri_status peri_plan_request(peri_request *request, const peri_plan *plan, slong index,
                              const peri_orbit_params *orbit, const peri_options *options,
                              peri_error *error);

/* The name in a survey of a key of the quantity at index: flux_l_max, if l_max is another's.
 * Release it with peri_string_free. */
char *peri_plan_key(const peri_plan *plan, slong index, const char *key);

/* Moves the result of the quantity at index into that of its orbit, under those names. */
void peri_plan_join(peri_result *joined, const peri_plan *plan, slong index, peri_result *result);

bool peri_columns_have(const peri_column *columns, const char *key);

/* Whether some survey has a computed value under this key. */
bool peri_is_survey_key(const char *key);

#endif
