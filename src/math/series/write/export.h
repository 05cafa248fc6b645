/* The writers of whole files, one for each format, and what they share. */
#ifndef PERI_SERIES_EXPORT_H
#define PERI_SERIES_EXPORT_H

#include "math/series/write/print.h"

enum {
    PERI_LINE_WIDTH = 100,
    PERI_LONGEST_COMPILED_SUM = 200
};

typedef struct {
    const char *format, *ending;
    const char *head, *between, *foot;
    const char *list_head, *list_foot; /* if not NULL, these enclose all but a single series */
    void (*name)(peri_text *out, const char *name);                 /* as the format spells it */
    void (*write)(peri_text *out, const peri_named_series *series); /* within a peri_scope */
} peri_exporter;

extern const peri_exporter PERI_EXPORT_LATEX, PERI_EXPORT_LATEX_FRAGMENT, PERI_EXPORT_WOLFRAM,
    PERI_EXPORT_TOOLKIT, PERI_EXPORT_PYTHON, PERI_EXPORT_C;

/* The usual ending of a file in the format, such as "tex", or NULL if there is no such format. */
const char *peri_series_file_ending(const char *format);

/* Refuses a format that peri_series_export does not know. */
peri_status peri_series_check_format(const char *format, peri_error *error);

/* Appends the known terms of a between prefix and suffix, broken into indented lines. */
void peri_write_wrapped(peri_text *out, const char *prefix, const peri_notation *notation,
                        const peri_series *a, const char *suffix, const char *new_line);

/* Appends text on one line between open and close, unless it is NULL or empty. Nothing in it can
 * end the comment. */
void peri_write_comment(peri_text *out, const char *open, const char *text, const char *close);

/* The symbols of a in alphabetical order, each with text before and after it. */
void peri_write_arguments(peri_text *out, const peri_notation *notation, const peri_series *a,
                          const char *before, const char *between, const char *after);

/* "description; leaves out O(x^5)", or as much of it as there is. Release it with
 * peri_string_free. */
char *peri_series_summary(const peri_named_series *series);

/* For a language that would not know that je = 1 - e^2: a series with the terms of a, in one of two
 * tied symbols. Sets *dropped to the other, or to NULL. */
const peri_series *peri_independent_terms(const peri_series *a, const char **dropped);

/* A name as the Wolfram Language gets it. */
void peri_wolfram_name(peri_text *out, const char *name);

#endif
