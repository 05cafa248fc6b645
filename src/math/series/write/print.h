/* Writing a series as nested sums, in any notation.
 *
 * Terms are grouped as in print: by the power of the parameter, then by the other variables, then
 * by a symbol with a declared square and the symbols of that square, and last by constants. */
#ifndef PERI_SERIES_PRINT_H
#define PERI_SERIES_PRINT_H

#include "math/series/private.h"

#include "core/text.h"

/* Written sums carry a mark before each sign, for peri_wrap to act on. Within n brackets, the mark
 * is PERI_MAY_BREAK plus n. */
#define PERI_NEW_ORDER "\x01"
#define PERI_MAY_BREAK "\x02"

typedef struct {
    int generator;
    slong exponent;
} peri_factor;

/* coefficient * factors, or (a sum) * factors if coefficient is NULL. */
typedef struct {
    const peri_ring *ring;
    const fmpq *coefficient; /* positive */
    const peri_factor *factors;
    int count;
} peri_printed_product;

enum {
    PERI_BRACKET_SHAPES = 3
};

typedef struct peri_notation peri_notation;
struct peri_notation {
    void (*product)(peri_text *out, const peri_notation *notation,
                    const peri_printed_product *product);
    /* Around a sum, by the levels of brackets inside it. */
    const char *open[PERI_BRACKET_SHAPES], *close[PERI_BRACKET_SHAPES];
    slong
        longest_sum; /* if not zero, longer ones are written in parts: compilers recurse on them */

    /* For notations that compute in floats; may be NULL. Rewrites a sum of constants that cancel,
     * given its value. */
    void (*round_sum)(peri_text *sum, const char *decimal);

    /* For peri_write_inline_product. */
    void (*symbol)(peri_text *out, const char *name);
    void (*number)(peri_text *out, const fmpq_t value);
    void (*zeta)(peri_text *out, ulong n);
    void (*fractional_exponent)(peri_text *out, const fmpq_t value);
    bool negative_exponents; /* x^-2 for 1/x^2, where x^2 might overflow */
    const char *sqrt_open, *log_open, *call_close;
    const char *power_open, *power_middle, *power_close;
    const char *one; /* in 1/x */
};

extern const peri_notation PERI_TEXT_NOTATION;

/* The levels of grouping, from the outermost. */
enum {
    PERI_LEVEL_PARAMETER,
    PERI_LEVEL_VARIABLE,
    PERI_LEVEL_INNER_SYMBOL,
    PERI_LEVEL_CONSTANT
};

/* The terms of a series in the order of printing. */
typedef struct {
    const peri_series *series;
    slong *rows;
    int *columns; /* constants first, the parameter last */
    int *levels;  /* of those columns */
} peri_layout;

void peri_layout_init(peri_layout *layout, const peri_series *a);
void peri_layout_clear(peri_layout *layout);

/* Appends the known terms of a. peri_write_line leaves out the marks. */
void peri_write_sum(peri_text *out, const peri_notation *notation, const peri_series *a);
void peri_write_line(peri_text *out, const peri_notation *notation, const peri_series *a);

/* A product in a programming language: 3/4*nu^2/sqrt(j). */
void peri_write_inline_product(peri_text *out, const peri_notation *notation,
                               const peri_printed_product *product);
void peri_write_fraction(peri_text *out, const fmpq_t value);
void peri_write_grouped_fraction(peri_text *out, const fmpq_t value); /* (2/3) */
void peri_write_exponent(peri_text *out, slong exponent);             /* 3/2, in lowest terms */
void peri_write_float(peri_text *out, const arb_t value); /* with more digits than a double has */

/* " + O(x^5) + O(q^3)", in the text notation. */
void peri_write_remainders(peri_text *out, const peri_series *a);

typedef struct {
    double (*measure)(const char *text, size_t length); /* NULL: count the bytes */
    double width, first_indent, indent;
    const char *new_line; /* what stands for a break, the indentation included */
} peri_wrapping;

/* Appends marked text, broken into lines. */
void peri_wrap(peri_text *out, const char *marked, const peri_wrapping *wrapping);

#endif
