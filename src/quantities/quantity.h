/* The table of quantities. The command, scans, the store, MPI and bindings know a quantity through
 * this table alone; each entry is a file of this folder, listed in catalogue.c. */
#ifndef PERI_QUANTITIES_QUANTITY_H
#define PERI_QUANTITIES_QUANTITY_H

#include "core/options.h"
#include "core/result.h"

typedef enum {
    PERI_INPUT_NUMBER,
    PERI_INPUT_INTEGER,
    PERI_INPUT_TEXT /* a word, a list or a phase, which the quantity reads itself */
} peri_input_kind;

typedef struct {
    const char *name;  /* p has the flag -p, and omega_r has --omega-r */
    const char *value; /* what the help calls its value */
    const char *help;
    peri_input_kind kind;
    bool required;
    const char *fallback; /* NULL, or the value, as an integer or word, that is as good as none */
} peri_input;

/* clang-format off */
#define PERI_INPUT_P(required)                                                                     \
    {"p", "P", "semi-latus rectum, in units of the black hole's mass", PERI_INPUT_NUMBER,          \
     (required), NULL}
#define PERI_INPUT_E(required)                                                                     \
    {"e", "E", "eccentricity, 0 <= e < 1", PERI_INPUT_NUMBER, (required), NULL}
#define PERI_INPUT_SPIN                                                                            \
    {"a", "A", "spin of the black hole, |a| < 1; negative is retrograde (default 0)",              \
     PERI_INPUT_NUMBER, false, "0"}
#define PERI_INPUT_INCLINATION                                                                     \
    {"x", "X", "cosine of the inclination, -1 to 1 (default 1)", PERI_INPUT_NUMBER, false, "1"}
#define PERI_INPUTS_FREQUENCIES                                                                    \
    {"omega_r", "W", "radial frequency, instead of p and e", PERI_INPUT_NUMBER, false, NULL},      \
    {"omega_phi", "W", "azimuthal frequency, instead of p and e", PERI_INPUT_NUMBER, false, NULL}
/* clang-format on */

/* A key of the result that is not an echoed input. It may be absent for some orbits. */
typedef struct {
    const char *key;
    peri_kind kind;
    const char *help;
} peri_column;

typedef enum {
    PERI_ORBIT_SCHWARZSCHILD = 1, /* a = 0 and x = 1 */
    PERI_ORBIT_KERR = 2,          /* any other equatorial orbit */
    PERI_ORBIT_INCLINED = 4
} peri_orbit_kind;

/* The help of a key that only some kinds have ends in one of these. */
#define PERI_ONLY_SCHWARZSCHILD "; only without a and x"
#define PERI_ONLY_KERR "; only with a or x"
#define PERI_ONLY_EQUATORIAL_KERR "; only with a, and not inclined"
#define PERI_ONLY_INCLINED "; only if inclined"

/* The set of the kinds that have the key. A table without such an orbit leaves it out. */
unsigned peri_column_orbits(const peri_column *column);

typedef struct peri_request peri_request;

typedef struct {
    const char *name;
    const char *summary;     /* one line for the list of commands */
    const char *usage;       /* what follows the name of the command */
    const char *description; /* lines of at most 80 columns, without a final newline */
    const char *example;     /* what follows the name of the command */

    const peri_input *inputs;   /* ends with {0} */
    peri_option_set options;    /* those it honours besides digits and threads */
    const peri_column *columns; /* ends with {0} */
    const char *table;          /* NULL, or the key of a table that every result has */
    const peri_column *table_columns;
    int printed_columns; /* so many of the columns fit a scan's table in LaTeX; 0 for all */

    /* Raise it when a change corrects or adds values: stored ones are then computed again. */
    int revision;

    /* result is empty, and the request has passed peri_request_init. */
    peri_status (*compute)(peri_result *result, const peri_request *request, peri_error *error);
} peri_quantity;

/* NULL once index is past the last. */
const peri_quantity *peri_quantity_at(slong index);

/* PERI_ERR_INPUT, listing the names, if there is no such quantity. */
peri_status peri_quantity_find(const peri_quantity **quantity, const char *name, peri_error *error);

/* NULL if the quantity has no such input. */
const peri_input *peri_quantity_input(const peri_quantity *quantity, const char *name);

extern const peri_quantity peri_redshift_quantity, peri_flux_quantity, peri_orbit_quantity,
    peri_modes_quantity, peri_mode_quantity, peri_radial_quantity, peri_dynamics_quantity,
    peri_eob_quantity, peri_isco_quantity;

#endif
