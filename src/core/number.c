#include "core/number.h"

#include "core/decimal.h"
#include "core/floats.h"
#include "core/text.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    MAX_LENGTH = 100000,
    MAX_EXPONENT = 100000
};

static const char DIGITS[] = "0123456789";

static bool skip(const char **cursor, const char *token)
{
    const size_t length = strlen(token);
    if (strncmp(*cursor, token, length) != 0)
        return false;
    *cursor += length;
    return true;
}

static void skip_blanks(const char **cursor)
{
    *cursor += strspn(*cursor, " \t\r\n");
}

static int read_sign(const char **cursor)
{
    if (skip(cursor, "-") || skip(cursor, "\xE2\x88\x92"))
        return -1;
    skip(cursor, "+");
    return 1;
}

static size_t read_digits(peri_text *digits, const char **cursor)
{
    const size_t count = strspn(*cursor, DIGITS);
    peri_text_append_bytes(digits, *cursor, count);
    *cursor += count;
    return count;
}

/* Mathematica's ` and `` give a precision, which an exact reading ignores. */
static void skip_precision_mark(const char **cursor)
{
    if (!skip(cursor, "`"))
        return;
    skip(cursor, "`");
    *cursor += strspn(*cursor, DIGITS);
    if (skip(cursor, "."))
        *cursor += strspn(*cursor, DIGITS);
}

static peri_status read_exponent(slong *exponent, const char **cursor)
{
    *exponent = 0;
    if (**cursor && strchr("eEdD", **cursor))
        ++*cursor;
    else if (!skip(cursor, "*^"))
        return PERI_OK;
    const int sign = read_sign(cursor);
    const size_t count = strspn(*cursor, DIGITS);
    for (size_t i = 0; i < count && *exponent <= MAX_EXPONENT; i++)
        *exponent = 10 * *exponent + ((*cursor)[i] - '0');
    *cursor += count;
    if (*exponent > MAX_EXPONENT)
        return PERI_ERR_LIMIT;
    *exponent *= sign;
    return count > 0 ? PERI_OK : PERI_ERR_INPUT;
}

static peri_status read_decimal(fmpq_t value, const char **cursor)
{
    peri_text digits = {0};
    slong exponent = 0;
    skip_blanks(cursor);
    const int sign = read_sign(cursor);
    read_digits(&digits, cursor);
    const slong decimals = skip(cursor, ".") ? (slong)read_digits(&digits, cursor) : 0;
    skip_precision_mark(cursor);
    const peri_status status = digits.length ? read_exponent(&exponent, cursor) : PERI_ERR_INPUT;
    skip_blanks(cursor);

    if (status == PERI_OK) {
        fmpq_t scale;
        fmpq_init(scale);
        fmpq_set_si(scale, 10, 1);
        fmpq_pow_si(scale, scale, exponent - decimals);
        fmpq_one(value);
        fmpz_set_str(fmpq_numref(value), digits.data, 10);
        fmpq_mul(value, value, scale);
        fmpq_mul_si(value, value, sign);
        fmpq_clear(scale);
    }
    peri_text_clear(&digits);
    return status;
}

peri_status peri_number_parse(fmpq_t value, const char *text, peri_error *error)
{
    PERI_OWN_FLOATS();
    text = peri_or_empty(text);
    if (strnlen(text, MAX_LENGTH + 1) > MAX_LENGTH)
        return peri_fail(error, PERI_ERR_LIMIT, "a number may have at most %d characters",
                         MAX_LENGTH);
    fmpq_t numerator, denominator;
    fmpq_init(numerator);
    fmpq_init(denominator);
    fmpq_one(denominator);

    const char *cursor = text;
    peri_status status = read_decimal(numerator, &cursor);
    if (status == PERI_OK && skip(&cursor, "/"))
        status = read_decimal(denominator, &cursor);

    if (status == PERI_ERR_LIMIT)
        peri_error_set(error, "the exponent of '%.60s' is beyond the limit of +-%d", text,
                       MAX_EXPONENT);
    else if (status != PERI_OK || *cursor)
        status = peri_fail(error, PERI_ERR_INPUT,
                           "'%.60s' is not a number; write it like 10, 0.25, 1/4 or 2.5e-1", text);
    else if (fmpq_is_zero(denominator))
        status = peri_fail(error, PERI_ERR_INPUT, "'%.60s' divides by zero", text);
    else
        fmpq_div(value, numerator, denominator);

    fmpq_clear(numerator);
    fmpq_clear(denominator);
    return status;
}

peri_status peri_integer_parse(slong *value, const char *text, slong least, slong most,
                               peri_error *error)
{
    fmpq_t number;
    fmpq_init(number);
    const bool is_whole =
        peri_number_parse(number, text, NULL) == PERI_OK && fmpz_is_one(fmpq_denref(number));
    const bool fits = is_whole && fmpz_cmp_si(fmpq_numref(number), least) >= 0 &&
                      fmpz_cmp_si(fmpq_numref(number), most) <= 0;
    if (fits)
        *value = fmpz_get_si(fmpq_numref(number));
    fmpq_clear(number);
    if (fits)
        return PERI_OK;
    if (!is_whole && least <= -WORD_MAX) /* the range would tell nothing */
        return peri_fail(error, PERI_ERR_INPUT, "'%.60s' is not a whole number", text);
    return peri_fail(error, PERI_ERR_INPUT, "'%.60s' is not a whole number from %ld to %ld", text,
                     least, most);
}

/* Writes value as mantissa * 10^exponent, with no factor 10 in the mantissa, if it can be. */
static bool split_decimal(fmpz_t mantissa, slong *exponent, const fmpq_t value)
{
    fmpz_t rest, factor;
    fmpz_init(rest);
    fmpz_init_set_ui(factor, 5);
    const slong twos = (slong)fmpz_val2(fmpq_denref(value));
    fmpz_tdiv_q_2exp(rest, fmpq_denref(value), twos);
    const slong fives = fmpz_remove(rest, rest, factor);
    const bool is_decimal = fmpz_is_one(rest);
    if (is_decimal) {
        const slong decimals = FLINT_MAX(twos, fives);
        fmpz_set_ui(factor, 10);
        fmpz_pow_ui(rest, factor, decimals);
        fmpz_mul(rest, rest, fmpq_numref(value));
        fmpz_divexact(rest, rest, fmpq_denref(value));
        *exponent = fmpz_remove(mantissa, rest, factor) - decimals;
    }
    fmpz_clear(rest);
    fmpz_clear(factor);
    return is_decimal;
}

char *peri_number_string(const fmpq_t value)
{
    PERI_OWN_FLOATS();
    if (fmpq_is_zero(value))
        return peri_string_copy("0");
    fmpz_t mantissa;
    slong exponent = 0;
    fmpz_init(mantissa);
    char *string = split_decimal(mantissa, &exponent, value)
                       ? peri_decimal_string(mantissa, exponent, PERI_DECIMAL_EXACT)
                       : fmpq_get_str(NULL, 10, value);
    fmpz_clear(mantissa);
    return string;
}

peri_quoted peri_number_quote(const fmpq_t value)
{
    peri_quoted quoted;
    char *exact = peri_number_string(value);
    if (snprintf(quoted.text, sizeof quoted.text, "%s", exact) >= (int)sizeof quoted.text) {
        arb_t ball;
        arb_init(ball);
        arb_set_fmpq(ball, value, 128);
        peri_decimal rounded = peri_decimal_round(ball, 20);
        snprintf(quoted.text, sizeof quoted.text, "%s...", rounded.value);
        peri_decimal_clear(&rounded);
        arb_clear(ball);
    }
    peri_string_free(exact);
    return quoted;
}

/* MPFR converts both ways without regard to the locale or the processor's rounding mode. */
bool peri_number_set_d(fmpq_t number, double value)
{
    enum {
        LENGTH = 40
    };
    if (!isfinite(value))
        return false;
    mpfr_t exact, read_back;
    mpfr_init2(exact, DBL_MANT_DIG);
    mpfr_init2(read_back, DBL_MANT_DIG);
    mpfr_set_d(exact, value, MPFR_RNDN);
    char digits[LENGTH], text[2 * LENGTH];
    /* Every decimal of DBL_DIG digits survives as a double, so a shorter one shows as trailing
     * zeros. */
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        mpfr_exp_t exponent = 0;
        mpfr_get_str(digits, &exponent, 10, (size_t)count, exact, MPFR_RNDN);
        snprintf(text, sizeof text, "%se%ld", digits, (long)exponent - count);
        mpfr_set_str(read_back, text, 10, MPFR_RNDN);
        if (mpfr_equal_p(read_back, exact))
            break;
    }
    mpfr_clear(exact);
    mpfr_clear(read_back);
    return peri_number_parse(number, text, NULL) == PERI_OK;
}
