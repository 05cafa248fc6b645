/* The one writer of tables: columns declared up front, then rows one at a time.
 *
 * Each call appends to out, which the caller may print and empty between calls. */
#ifndef PERI_TABLE_WRITE_H
#define PERI_TABLE_WRITE_H

#include "core/decimal.h"
#include "core/result.h"
#include "core/text.h"

#include <stdbool.h>

typedef enum {
    PERI_TABLE_CSV,   /* values with their errors, then the kinds of bound, then KEY_exact */
    PERI_TABLE_JSON,  /* an array with one object for each row */
    PERI_TABLE_DAT,   /* numbers only, between blanks, under a header that is a comment */
    PERI_TABLE_LATEX, /* a tabular with errors in parentheses */
    PERI_TABLE_TEXT   /* aligned for reading, inside the text of a result */
} peri_table_format;

/* Takes csv, json, dat, latex, and text as another name of dat. Also checks the digits. */
peri_status peri_table_format_parse(peri_table_format *format, const char *name, slong digits,
                                    peri_error *error);

typedef struct peri_table_writer peri_table_writer;

peri_table_writer *peri_table_writer_new(peri_table_format format, slong digits);
void peri_table_writer_free(peri_table_writer *writer);

/* Declares a column, unless it is known. A real gives KEY and KEY_error, and a complex number
 * KEY_re, KEY_re_error, KEY_im and KEY_im_error. */
void peri_table_add_column(peri_table_writer *writer, const char *key, peri_kind kind);

/* Declares the columns of a row that is to come, and widens them to hold it. If an exact value is a
 * fraction, such as 40/3, CSV gains the column KEY_exact; KEY itself is always a decimal. A caller
 * that streams shows only its inputs in this way. */
void peri_table_expect_row(peri_table_writer *writer, const peri_result *row);

void peri_table_write_header(peri_text *out, peri_table_writer *writer);

/* A column that row lacks is taken from shared, which may be NULL, or else left empty. Entries
 * without a column are not written. */
void peri_table_write_row(peri_text *out, peri_table_writer *writer, const peri_result *row,
                          const peri_result *shared);

void peri_table_write_end(peri_text *out, peri_table_writer *writer);

/* A part of an entry's value, with the digits that the entry shows. */
peri_decimal peri_entry_round(const peri_entry *entry, const arb_t part, slong digits);

/* An entry as a member of a JSON object, "key": value. */
void peri_entry_append_json(peri_text *out, const peri_entry *entry, slong digits);

const char *peri_bound_name(peri_bound bound);

#endif
