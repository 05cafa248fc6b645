/* Series in the notation of formula files, and of programming languages like it. */
#include "math/series/write/print.h"

#include "core/floats.h"

#include <math.h>
#include <string.h>

void peri_write_line(peri_text *out, const peri_notation *notation, const peri_series *a)
{
    peri_text marked = {0};
    peri_write_sum(&marked, notation, a);
    peri_wrap(out, marked.data, &(peri_wrapping){.width = HUGE_VAL});
    peri_text_clear(&marked);
}

void peri_write_fraction(peri_text *out, const fmpq_t value)
{
    char *digits = fmpq_get_str(NULL, 10, value);
    peri_text_append(out, digits);
    flint_free(digits);
}

void peri_write_float(peri_text *out, const arb_t value)
{
    char *digits = arb_get_str(value, 20, ARB_STR_NO_RADIUS);
    peri_text_printf(out, "%s%s", digits, strpbrk(digits, ".e") ? "" : ".0");
    flint_free(digits);
}

void peri_write_grouped_fraction(peri_text *out, const fmpq_t value)
{
    peri_text_append(out, "(");
    peri_write_fraction(out, value);
    peri_text_append(out, ")");
}

static void write_zeta(peri_text *out, ulong n)
{
    peri_text_printf(out, "zeta(%lu)", (unsigned long)n);
}

void peri_write_exponent(peri_text *out, slong exponent)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, exponent, PERI_WHOLE);
    peri_write_fraction(out, value);
    fmpq_clear(value);
}

/* enclosed: whether brackets stand around it already. */
static void write_generator(peri_text *out, const peri_notation *n, const peri_generator *generator,
                            bool enclosed)
{
    if (generator->kind == PERI_SYMBOL) {
        n->symbol(out, generator->name);
    } else if (generator->kind == PERI_ZETA) {
        n->zeta(out, fmpz_get_ui(fmpq_numref(generator->base->poly->content)));
    } else {
        const bool is_log = generator->kind == PERI_LOG;
        const bool bare = enclosed || generator->kind == PERI_ROOT;
        peri_text_append(out, is_log ? n->log_open : bare ? "" : "(");
        peri_write_line(out, n, generator->base);
        peri_text_append(out, is_log ? n->call_close : bare ? "" : ")");
    }
}

static void write_factor(peri_text *out, const peri_notation *n, const peri_generator *generator,
                         slong exponent)
{
    const bool is_sqrt = FLINT_ABS(exponent % PERI_WHOLE) == PERI_HALF;
    fmpq_t power;
    fmpq_init(power);
    fmpq_set_si(power, exponent, is_sqrt ? PERI_HALF : PERI_WHOLE);
    peri_text_append(out, fmpq_is_one(power) ? "" : n->power_open);
    peri_text_append(out, is_sqrt ? n->sqrt_open : "");
    write_generator(out, n, generator, is_sqrt);
    peri_text_append(out, is_sqrt ? n->call_close : "");
    if (!fmpq_is_one(power)) {
        peri_text_append(out, n->power_middle);
        (exponent % PERI_HALF ? n->fractional_exponent : peri_write_fraction)(out, power);
        peri_text_append(out, n->power_close);
    }
    fmpq_clear(power);
}

void peri_write_inline_product(peri_text *out, const peri_notation *notation,
                               const peri_printed_product *product)
{
    bool started = !product->coefficient;
    if (product->coefficient && (!fmpq_is_one(product->coefficient) || !product->count)) {
        notation->number(out, product->coefficient);
        started = true;
    }
    for (slong sign = 1; sign >= -1; sign -= 2) {
        for (int i = 0; i < product->count; i++) {
            const peri_factor factor = product->factors[i];
            if (sign * factor.exponent < 0)
                continue;
            const bool divides =
                sign < 0 && (!notation->negative_exponents || factor.exponent >= -PERI_WHOLE);
            peri_text_append(out, divides && !started ? notation->one : "");
            peri_text_append(out, divides ? "/" : started ? "*" : "");
            write_factor(out, notation, &product->ring->generators[factor.generator],
                         divides ? -factor.exponent : factor.exponent);
            started = true;
        }
    }
}

const peri_notation PERI_TEXT_NOTATION = {
    .product = peri_write_inline_product,
    .open = {"("},
    .close = {")"},
    .symbol = peri_text_append,
    .number = peri_write_fraction,
    .zeta = write_zeta,
    .fractional_exponent = peri_write_grouped_fraction,
    .sqrt_open = "sqrt(",
    .log_open = "log(",
    .call_close = ")",
    .power_open = "",
    .power_middle = "^",
    .power_close = "",
    .one = "1",
};

/* The x^5 of O(x^5). */
static void write_order(peri_text *out, const peri_ring *ring, peri_remainder remainder)
{
    const fmpq one = {WORD(1), WORD(1)};
    const peri_factor power = {remainder.generator, remainder.sign * remainder.order};
    peri_write_inline_product(out, &PERI_TEXT_NOTATION,
                              &(peri_printed_product){ring, &one, &power, power.exponent != 0});
}

void peri_write_remainders(peri_text *out, const peri_series *a)
{
    for (int i = 0; i < a->rest.count; i++) {
        /* O(1) names no parameter and O(1/x) names 1/x, so such orders are written as quotients. */
        peri_remainder r = a->rest.item[i];
        const slong shift = r.order > 0 ? 0 : PERI_WHOLE - r.order;
        r.order += shift;
        peri_text_append(out, " + O(");
        write_order(out, a->ring, r);
        peri_text_append(out, shift ? ")/(" : ")");
        if (shift) {
            r.order = shift;
            write_order(out, a->ring, r);
            peri_text_append(out, ")");
        }
    }
}

char *peri_series_string(const peri_series *a)
{
    PERI_OWN_FLOATS();
    if (!a)
        return NULL;
    peri_text text = {0};
    peri_write_line(&text, &PERI_TEXT_NOTATION, a);
    peri_write_remainders(&text, a);
    if (!peri_series_length(a) && a->rest.count)
        memmove(text.data, text.data + strlen("0 + "), text.length + 1 - strlen("0 + "));
    return peri_text_release(&text);
}

peri_brief peri_series_brief(const peri_series *a)
{
    peri_brief brief = {"a long expression"};
    char *text = a && peri_series_length(a) < 1000 ? peri_series_string(a) : NULL;
    if (text && snprintf(brief.text, sizeof brief.text, "%s", text) >= (int)sizeof brief.text)
        memcpy(brief.text + sizeof brief.text - sizeof "...", "...", sizeof "...");
    peri_string_free(text);
    return brief;
}
