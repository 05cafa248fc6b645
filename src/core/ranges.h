/* Lists of numbers as typed on the command line: see peri_survey_add_grid. */
#ifndef PERI_CORE_RANGES_H
#define PERI_CORE_RANGES_H

#include <periastra/flint_compat.h>
#include <periastra/status.h>

typedef struct {
    fmpq *values;
    slong count;
} peri_number_list;

/* More than max_count numbers give PERI_ERR_LIMIT. Clear the list in any case. */
peri_status peri_number_list_parse(peri_number_list *list, const char *text, slong max_count,
                                   peri_error *error);
void peri_number_list_clear(peri_number_list *list);

#endif
