/* The inside of peri_data. */
#ifndef PERI_FIT_DATA_H
#define PERI_FIT_DATA_H

#include <periastra/fit.h>

#include "orbit/params.h"

#include <stdbool.h>

typedef struct {
    peri_orbit_params orbit; /* without spin, since the PN series here have none */
    arb_t U_gsf;
    slong line;       /* in the table that it came from, or 0 */
    bool lacks_error; /* that table stated none */
} peri_point;

struct peri_data {
    peri_point *points;
    slong count, capacity;
    peri_result *notes; /* of the table reader */
};

/* As peri_data_add_file, for a table in memory. */
peri_status peri_data_parse(peri_data *data, const char *text, peri_error *error);

/* Copies the orbits and their values only. */
void peri_data_append(peri_data *data, const peri_data *more);

/* The points in order of p, then of e, then of addition. Release the array with flint_free. */
const peri_point **peri_data_sorted(const peri_data *data);

/* The tables in data/, which the build turns into strings. */
extern const char peri_pn_text_akcay2015_table2[];
extern const char peri_pn_text_akcay2015_table3[];

#endif
