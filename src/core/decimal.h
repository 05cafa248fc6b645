/* Balls as decimal digits with an error, and what it means to have D digits. */
#ifndef PERI_CORE_DECIMAL_H
#define PERI_CORE_DECIMAL_H

#include <periastra/flint_compat.h>

#include <stdbool.h>

/* In units of the last digit. Rounding adds at most 0.5, so a printed value is within one unit. */
#define PERI_DIGIT_TOLERANCE 0.4

/* The largest radius with which x has the given digits. Zero if the ball contains zero. */
void peri_digits_tolerance(mag_t tolerance, const arb_t x, slong digits);

/* An exact zero has any number of digits. A complex number needs them in both parts. */
bool peri_arb_has_digits(const arb_t x, slong digits);
bool peri_acb_has_digits(const acb_t z, slong digits);

/* The bits that carry the given digits, without any guard. */
slong peri_digits_to_bits(slong digits);

typedef struct {
    char *value;
    char *error; /* covers the radius and the rounding of value */
} peri_decimal;

/* Rounds x to the given digits, or to fewer if it has fewer. A ball that contains zero has the
 * value "0", and one that is not finite has "nan" with the error "inf". */
peri_decimal peri_decimal_round(const arb_t x, slong digits);

/* The same, but as far as the second digit of the error, as in -1575.63 +/- 0.33. */
peri_decimal peri_decimal_round_to_error(const arb_t x, slong digits);

void peri_decimal_clear(peri_decimal *decimal);

/* The value of peri_decimal_round, as a number. The ball is finite. */
void peri_round_to_decimal(fmpq_t value, const arb_t ball, slong digits);

typedef enum {
    PERI_DECIMAL_EXACT,      /* may pad with zeros, as in 1000 */
    PERI_DECIMAL_ROUNDED,    /* shows the mantissa's digits and no more */
    PERI_DECIMAL_SCIENTIFIC, /* always with an exponent */
} peri_decimal_style;

/* mantissa * 10^exponent. Release with peri_string_free. */
char *peri_decimal_string(const fmpz_t mantissa, slong exponent, peri_decimal_style style);

#endif
