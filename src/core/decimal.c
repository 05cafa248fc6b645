#include "core/decimal.h"

#include <periastra/number.h>

#include "core/text.h"

#include <flint/ulong_extras.h>
#include <math.h>
#include <string.h>

enum {
    GUARD_BITS = 96,
    MAX_LEADING_ZEROS = 3,
    MAX_TRAILING_ZEROS = 9,
    MAX_EXPONENT_BITS = 50,
    DOUBLE_EXPONENT_BITS = 10,
    QUICK_BITS = 64,
    MAX_EXACT_EXPONENT = 100,
    FIVES_PER_LIMB = 13 /* in 32 bits */
};

slong peri_digits_to_bits(slong digits)
{
    return (slong)ceil((double)digits * log2(10.0));
}

/* Short powers come exactly, from words. */
static void set_power_of_ten(arb_t power, ulong exponent, slong prec)
{
    if (exponent > MAX_EXACT_EXPONENT) {
        arb_ui_pow_ui(power, 10, exponent, prec);
        return;
    }
    mp_limb_t limbs[MAX_EXACT_EXPONENT / FIVES_PER_LIMB + 2] = {1};
    mp_size_t count = 1;
    for (ulong left = exponent; left > 0; left -= FLINT_MIN(left, FIVES_PER_LIMB)) {
        limbs[count] = mpn_mul_1(limbs, limbs, count, n_pow(5, FLINT_MIN(left, FIVES_PER_LIMB)));
        count += limbs[count] != 0;
    }
    arf_set_mpn(arb_midref(power), limbs, count, 0);
    arf_mul_2exp_si(arb_midref(power), arb_midref(power), (slong)exponent);
    mag_zero(arb_radref(power));
}

/* result = x * 10^exponent */
static void scale_by_ten(arb_t result, const arb_t x, slong exponent, slong prec)
{
    arb_t power;
    arb_init(power);
    set_power_of_ten(power, (ulong)FLINT_ABS(exponent), prec);
    if (exponent < 0)
        arb_div(result, x, power, prec);
    else
        arb_mul(result, x, power, prec);
    arb_clear(power);
}

/* floor(log10 |x|) for x != 0. Within 2^-96 of a power of ten it may be one less. */
static slong leading_exponent(const arf_t x)
{
    /* Doubles decide, unless x is out of their range or close to a power of ten. */
    if (!arf_is_special(x) && fmpz_bits(ARF_EXPREF(x)) < DOUBLE_EXPONENT_BITS) {
        mp_srcptr limbs = NULL;
        mp_size_t count = 0;
        ARF_GET_MPN_READONLY(limbs, count, x);
        const double rough = log10(ldexp((double)limbs[count - 1], (int)ARF_EXP(x) - FLINT_BITS));
        if (fabs(rough - round(rough)) > 1e-6)
            return (slong)floor(rough);
    }
    arb_t logarithm;
    arf_t lower;
    arb_init(logarithm);
    arf_init(lower);
    arb_set_arf(logarithm, x);
    arb_abs(logarithm, logarithm);
    arb_log_base_ui(logarithm, logarithm, 10, GUARD_BITS + MAX_EXPONENT_BITS);
    arb_get_lbound_arf(lower, logarithm, GUARD_BITS + MAX_EXPONENT_BITS);
    const slong exponent = arf_get_si(lower, ARF_RND_FLOOR);
    arb_clear(logarithm);
    arf_clear(lower);
    return exponent;
}

static bool is_printable(const arb_t x)
{
    return arb_is_finite(x) && fmpz_bits(ARF_EXPREF(arb_midref(x))) < MAX_EXPONENT_BITS &&
           fmpz_bits(MAG_EXPREF(arb_radref(x))) < MAX_EXPONENT_BITS;
}

void peri_digits_tolerance(mag_t tolerance, const arb_t x, slong digits)
{
    if (!is_printable(x) || arb_contains_zero(x)) {
        mag_zero(tolerance);
        return;
    }
    arb_t unit;
    arb_init(unit);
    arb_set_ui(unit, lround(10 * PERI_DIGIT_TOLERANCE));
    scale_by_ten(unit, unit, leading_exponent(arb_midref(x)) - digits, GUARD_BITS);
    arb_get_mag_lower(tolerance, unit);
    arb_clear(unit);
}

bool peri_arb_has_digits(const arb_t x, slong digits)
{
    mag_t tolerance;
    mag_init(tolerance);
    peri_digits_tolerance(tolerance, x, digits);
    const bool has_digits = is_printable(x) && mag_cmp(arb_radref(x), tolerance) <= 0;
    mag_clear(tolerance);
    return has_digits;
}

bool peri_acb_has_digits(const acb_t z, slong digits)
{
    return peri_arb_has_digits(acb_realref(z), digits) &&
           peri_arb_has_digits(acb_imagref(z), digits);
}

static void append_zeros(peri_text *text, slong count)
{
    for (slong i = 0; i < count; i++)
        peri_text_append(text, "0");
}

/* They lie at the end of the buffer. */
static const char *word_digits(char buffer[FLINT_BITS], slong value)
{
    char *first = buffer + FLINT_BITS - 1;
    ulong rest = value < 0 ? -(ulong)value : (ulong)value;
    *first = '\0';
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--first = '-';
    return first;
}

static void append_with_point(peri_text *text, const char *digits, slong before_point)
{
    peri_text_append_bytes(text, digits, (size_t)before_point);
    peri_text_append(text, digits[before_point] ? "." : "");
    peri_text_append(text, digits + before_point);
}

char *peri_decimal_string(const fmpz_t mantissa, slong exponent, peri_decimal_style style)
{
    /* A large table would spend most of its time in GMP's general conversion. */
    peri_text text = {0};
    char word[FLINT_BITS],
        *long_digits = fmpz_fits_si(mantissa) ? NULL : fmpz_get_str(NULL, 10, mantissa);
    const char *signed_digits =
        long_digits ? long_digits : word_digits(word, fmpz_get_si(mantissa));
    const char *digits = signed_digits + (signed_digits[0] == '-');
    const slong count = (slong)strlen(digits);
    const slong before_point = count + exponent;
    const slong allowed_padding = style == PERI_DECIMAL_EXACT ? MAX_TRAILING_ZEROS : 0;

    peri_text_append(&text, digits == signed_digits ? "" : "-");
    if (style == PERI_DECIMAL_SCIENTIFIC || exponent > allowed_padding ||
        before_point < -MAX_LEADING_ZEROS) {
        append_with_point(&text, digits, 1);
        peri_text_append(&text, "e");
        peri_text_append(&text, word_digits(word, before_point - 1));
    } else if (exponent >= 0) {
        peri_text_append(&text, digits);
        append_zeros(&text, exponent);
    } else if (before_point > 0) {
        append_with_point(&text, digits, before_point);
    } else {
        peri_text_append(&text, "0.");
        append_zeros(&text, -before_point);
        peri_text_append(&text, digits);
    }
    peri_string_free(long_digits);
    return peri_text_release(&text);
}

/* The same as upper_bound_string, from doubles; NULL where their rounding could matter. */
static char *quick_bound_string(const arb_t x, slong shift)
{
    if (arf_cmpabs_2exp_si(arb_midref(x), QUICK_BITS) > 0 ||
        mag_cmp_2exp_si(arb_radref(x), QUICK_BITS) > 0)
        return NULL;
    double size = fabs(arf_get_d(arb_midref(x), ARF_RND_UP)) + mag_get_d(arb_radref(x));
    if (size < ldexp(1, -QUICK_BITS))
        return NULL;
    for (; size >= 100; shift++)
        size /= 10;
    for (; size < 10; shift--)
        size *= 10;
    const double above = ceil(size);
    if (above - size < 1e-9 || above - size > 1 - 1e-9)
        return NULL;
    const fmpz mantissa = above < 100 ? (fmpz)above : 10;
    return peri_decimal_string(&mantissa, shift + (above >= 100), PERI_DECIMAL_SCIENTIFIC);
}

/* An upper bound of |x| 10^shift in two digits. */
static char *upper_bound_string(const arb_t x, slong shift)
{
    if (arb_is_zero(x))
        return peri_string_copy("0");
    char *quick = quick_bound_string(x, shift);
    if (quick)
        return quick;
    arb_t bound;
    arf_t upper;
    fmpz_t mantissa;
    arb_init(bound);
    arf_init(upper);
    fmpz_init(mantissa);

    arb_get_abs_ubound_arf(upper, x, GUARD_BITS);
    slong exponent = leading_exponent(upper) - 1;
    arb_set_arf(bound, upper);
    scale_by_ten(bound, bound, -exponent, GUARD_BITS);
    arb_get_ubound_arf(upper, bound, GUARD_BITS);
    arf_get_fmpz(mantissa, upper, ARF_RND_CEIL);
    if (fmpz_cmp_ui(mantissa, 100) >= 0) {
        fmpz_cdiv_q_ui(mantissa, mantissa, 10);
        exponent++;
    }
    char *string = peri_decimal_string(mantissa, exponent + shift, PERI_DECIMAL_SCIENTIFIC);

    arb_clear(bound);
    arf_clear(upper);
    fmpz_clear(mantissa);
    return string;
}

/* The power of ten of the last digit worth printing. */
static slong last_digit_exponent(const arb_t x, slong digits)
{
    const slong leading = leading_exponent(arb_midref(x));
    const double log2_unit = (double)(leading + 1 - digits) * log2(10.0);
    if (mag_cmp_2exp_si(arb_radref(x), (slong)floor(log2_unit) - 3) < 0 ||
        peri_arb_has_digits(x, digits))
        return leading + 1 - digits;
    arf_t radius;
    arf_init(radius);
    arf_set_mag(radius, arb_radref(x));
    const slong uncertain = leading_exponent(radius);
    arf_clear(radius);
    return FLINT_MAX(leading + 1 - digits, FLINT_MIN(leading, uncertain + 1));
}

/* Rounds to a multiple of 10^exponent. */
static peri_decimal round_at(const arb_t x, slong exponent, slong digits)
{
    const slong prec = peri_digits_to_bits(digits) + GUARD_BITS;
    arb_t scaled;
    fmpz_t mantissa, overflow;
    arb_init(scaled);
    fmpz_init(mantissa);
    fmpz_init_set_ui(overflow, 10);

    scale_by_ten(scaled, x, -exponent, prec);
    arf_get_fmpz(mantissa, arb_midref(scaled), ARF_RND_NEAR);
    arb_sub_fmpz(scaled, scaled, mantissa, prec);
    char *error = upper_bound_string(scaled, exponent);
    fmpz_pow_ui(overflow, overflow, (ulong)digits);
    if (fmpz_cmpabs(mantissa, overflow) == 0) { /* 9.99... rounded up gained a digit */
        fmpz_divexact_ui(mantissa, mantissa, 10);
        exponent++;
    }
    const peri_decimal decimal = {peri_decimal_string(mantissa, exponent, PERI_DECIMAL_ROUNDED),
                                  error};
    arb_clear(scaled);
    fmpz_clear(mantissa);
    fmpz_clear(overflow);
    return decimal;
}

peri_decimal peri_decimal_round(const arb_t x, slong digits)
{
    if (!is_printable(x))
        return (peri_decimal){peri_string_copy("nan"), peri_string_copy("inf")};
    if (arb_contains_zero(x))
        return (peri_decimal){peri_string_copy("0"), upper_bound_string(x, 0)};
    return round_at(x, last_digit_exponent(x, digits), digits);
}

peri_decimal peri_decimal_round_to_error(const arb_t x, slong digits)
{
    if (!is_printable(x) || arb_is_exact(x) || arf_is_zero(arb_midref(x)))
        return peri_decimal_round(x, digits);
    arf_t radius;
    arf_init(radius);
    arf_set_mag(radius, arb_radref(x));
    const slong leading = leading_exponent(arb_midref(x)), second = leading_exponent(radius) - 1;
    arf_clear(radius);
    return leading < second ? peri_decimal_round(x, digits)
                            : round_at(x, FLINT_MAX(leading + 1 - digits, second), digits);
}

void peri_round_to_decimal(fmpq_t value, const arb_t ball, slong digits)
{
    peri_decimal decimal = peri_decimal_round(ball, digits);
    peri_number_parse(value, decimal.value, NULL);
    peri_decimal_clear(&decimal);
}

void peri_decimal_clear(peri_decimal *decimal)
{
    peri_string_free(decimal->value);
    peri_string_free(decimal->error);
    *decimal = (peri_decimal){0};
}
