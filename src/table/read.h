/* Users' tables of orbits and values, however they were typed or saved: see
 * docs/reference/tables.md.
 *
 * Every number of a file is used, or lies in a column or line that a note names, or makes a problem
 * of its row; only our own results go unused without a note. Every guess gets a note. */
#ifndef PERI_TABLE_READ_H
#define PERI_TABLE_READ_H

#include <periastra/flint_compat.h>
#include <periastra/result.h>

#include "orbit/params.h"

#include <stdbool.h>

enum {
    PERI_TABLE_MAX_BYTES = 64 << 20,
    PERI_TABLE_MAX_LINES = 2000000,
    PERI_TABLE_MAX_COLUMNS = 1000
};

typedef struct {
    bool is_present;
    bool lacks_error; /* the table states none, so error is a unit of the last digit */
    fmpq_t value;
    fmpq_t error; /* absolute; zero for a fraction that states none, and for an exact zero */
} peri_table_value;

/* The ball with its error as the radius. */
void peri_table_value_get_arb(arb_t ball, const peri_table_value *value);

/* Lent until the next row. */
typedef struct {
    slong line;               /* counted from 1 */
    const char *problem;      /* NULL, or why the row cannot be read, without its line */
    peri_orbit_params orbit;  /* as written: whether such an orbit exists is not checked */
    bool has_e, has_a, has_x; /* otherwise e = 0, a = 0, x = 1. A circular table has e */
    peri_table_value *values; /* one for each key; unless there is a problem, one is present */
} peri_table_row;

/* Start from {0}, which asks for orbits alone. */
typedef struct {
    const char *columns;     /* NULL, or the user's names for them, as in "r0,U_gsf,-,a=0.9" */
    const char *const *keys; /* NULL, or the values to read, ending with NULL. The first is assumed
                                where the table names none */
    bool keys_are_alternatives; /* only the first key that the table has is read */
    bool e_is_optional;
    /* May be NULL. Whether we write such a key: in a table of ours, it is passed over unnoted. */
    bool (*is_our_key)(const char *key);
    peri_result *notes; /* NULL, or what receives the notes */
    /* A failure ends the reading, and its message gains the line. */
    peri_status (*take_row)(void *data, const peri_table_row *row, peri_error *error);
    void *data;
} peri_table_request;

/* Reads UTF-8 text with \n line ends. A table that is empty or ambiguous as a whole gives
 * PERI_ERR_INPUT before any row is taken. Memory is a few times the text, and none for a row. */
peri_status peri_table_parse(const peri_table_request *request, const char *text,
                             peri_error *error);

/* The same for a file in any encoding, or standard input for "-". Messages and notes start with the
 * path. */
peri_status peri_table_read(const peri_table_request *request, const char *path, peri_error *error);

#endif
