#include "dynamics/stencil.h"

#include PERI_ARB_HEADER(arb_poly.h)

#include "core/calc.h"
#include "core/decimal.h"
#include "core/numeric.h"

#include <stdbool.h>

enum {
    OFFSET_BITS = 64,
    NODE_DIGITS = 5 /* of a node's distance from the centre */
};

/* As shares of the reach. Probes come closer as the step shrinks, which keeps those of a circular
 * orbit at a small e, where they are cheap. */
static const double LOG2_FARTHEST_PROBE = -4, LOG2_LONGEST_STEP = -8, PROBE_POWER_OF_STEP = 0.25;
static const double PROBE_PLACES[PERI_MAX_PROBES] = {1, -1, 0.5};
static const double ONE_SIDED_PROBE_PLACES[PERI_MAX_PROBES] = {1, 0.5, 0.75};

/* Whether the nodes have room on both sides, out to this share of the reach: s cannot go below 0.
 */
static bool is_two_sided(const peri_axis *axis, double log2_distance)
{
    if (axis->direction == PERI_ALONG_U)
        return true;
    arb_t e;
    arb_init(e);
    arb_set_fmpq(e, axis->centre, OFFSET_BITS);
    const bool has_room = 2 * peri_arb_log2(e) > axis->log2_reach + log2_distance + 1;
    arb_clear(e);
    return has_room;
}

/* In steps: 0, 1, -1, 2, -2, ... or 0, 1, 2, ... */
static double inner_place(int index, bool two_sided)
{
    const int pair = (index + 1) / 2;
    return !two_sided ? index : index % 2 ? pair : -pair;
}

/* The inner rule misses the next divided difference times the derivative of the product of all
 * x - x_i. If symmetry makes that 0, it misses the one after, times x and that product. */
static double longest_step(int order, int inner, bool two_sided, double log2_error)
{
    double product[PERI_MAX_INNER_NODES + 1] = {1};
    for (int i = 0; i < inner; i++)
        for (int k = i + 1; k >= 0; k--)
            product[k] = (k ? product[k - 1] : 0) - inner_place(i, two_sided) * product[k];
    const int power = product[order] != 0 ? order : order - 1;
    return (log2_error - log2(tgamma(order + 1) * fabs(product[power]))) / (inner - power);
}

void peri_axis_limit_step(peri_axis *axis, int order, int inner, double log2_error)
{
    double step = fmin(longest_step(order, inner, true, log2_error), LOG2_LONGEST_STEP);
    if (!is_two_sided(axis, step + log2(inner)))
        step = fmin(step, longest_step(order, inner, false, log2_error));
    axis->log2_step = fmin(axis->log2_step, step);
}

/* The p or e, as the centre plus a short decimal, at which u or s is greater by about
 * place 2^log2_unit times the reach. */
static void set_node(fmpq_t node, const peri_axis *axis, double place, double log2_unit)
{
    peri_calc calculator, *calc = &calculator;
    peri_calc_init(calc, OFFSET_BITS);
    const double size = axis->log2_reach + log2_unit;
    arb_ptr offset = NUM(place * exp2(size - floor(size)));
    arb_mul_2exp_si(offset, offset, (slong)floor(size));
    arb_srcptr centre = EXACT(axis->centre);
    arb_srcptr shift = axis->direction == PERI_ALONG_U
                           ? DIV(MUL(NEG(offset), SQR(centre)), ADD(NUM(1), MUL(offset, centre)))
                           : DIV(offset, ADD(SQRT(ADD(SQR(centre), offset)), centre));
    peri_round_to_decimal(node, shift, NODE_DIGITS);
    fmpq_add(node, node, axis->centre);
    peri_calc_clear(calc);
}

static void set_nodes(peri_rule *rule, const peri_axis *axis)
{
    const double step = axis->log2_step;
    const double probe = fmin(LOG2_FARTHEST_PROBE, PROBE_POWER_OF_STEP * step);
    const bool two_sided = is_two_sided(axis, step + log2(rule->inner));
    const double *places = is_two_sided(axis, probe) ? PROBE_PLACES : ONE_SIDED_PROBE_PLACES;
    fmpq_set(rule->nodes, axis->centre);
    for (int i = 1; i < rule->inner; i++)
        set_node(rule->nodes + i, axis, inner_place(i, two_sided), step);
    for (int i = 0; i < FLINT_MIN(rule->probes, PERI_MAX_PROBES); i++)
        set_node(rule->nodes + rule->inner + i, axis, places[i], probe);
}

/* u or s at a node, less that at the centre. */
static void set_offset(arb_t offset, const peri_axis *axis, const fmpq_t node, slong prec)
{
    const slong power = axis->direction == PERI_ALONG_U ? -1 : 2;
    fmpq_t there, here;
    fmpq_init(there);
    fmpq_init(here);
    fmpq_pow_si(there, node, power);
    fmpq_pow_si(here, axis->centre, power);
    fmpq_sub(there, there, here);
    arb_set_fmpq(offset, there, prec);
    fmpq_clear(there);
    fmpq_clear(here);
}

/* Newton's term k is f[x_0 .. x_k] (x - x_0) .. (x - x_(k-1)), and the divided difference is the
 * sum over i <= k of f_i / product of (x_i - x_j). Sets the weights of its derivative at 0. */
static void set_newton_term(arb_ptr weights, arb_srcptr offsets, int k, int order, slong prec)
{
    arb_poly_t product;
    arb_t derivative, factor;
    arb_poly_init(product);
    arb_init(derivative);
    arb_init(factor);
    arb_poly_product_roots(product, offsets, k, prec);
    arb_poly_get_coeff_arb(derivative, product, order);
    arb_fac_ui(factor, (ulong)order, prec);
    arb_mul(derivative, derivative, factor, prec);
    for (int i = 0; i <= k; i++) {
        arb_set(weights + i, derivative);
        for (int j = 0; j <= k; j++) {
            if (j == i)
                continue;
            arb_sub(factor, offsets + i, offsets + j, prec);
            arb_div(weights + i, weights + i, factor, prec);
        }
    }
    arb_poly_clear(product);
    arb_clear(derivative);
    arb_clear(factor);
}

void peri_rule_init(peri_rule *rule, const peri_axis *axis, int order, int inner, slong prec)
{
    /* Two terms count, in case one is small by chance. Symmetry may void one of an even order. */
    const int probes = order == 0 ? 0 : order % 2 ? 2 : 3;
    *rule = (peri_rule){.inner = order ? inner : 1, .probes = probes};
    for (int i = 0; i < PERI_MAX_NODES; i++)
        fmpq_init(rule->nodes + i);
    set_nodes(rule, axis);

    arb_ptr offsets = _arb_vec_init(PERI_MAX_NODES), inner_term = _arb_vec_init(PERI_MAX_NODES);
    rule->weights = _arb_vec_init(PERI_MAX_NODES);
    for (int k = 0; k < rule->inner + probes; k++) {
        arb_ptr term = inner_term;
        if (k >= rule->inner)
            term = rule->probe_terms[k - rule->inner] = _arb_vec_init(PERI_MAX_NODES);
        set_offset(offsets + k, axis, rule->nodes + k, prec);
        set_newton_term(term, offsets, k, order, prec);
        _arb_vec_add(rule->weights, rule->weights, term, k + 1, prec);
    }
    _arb_vec_clear(offsets, PERI_MAX_NODES);
    _arb_vec_clear(inner_term, PERI_MAX_NODES);
}

void peri_rule_clear(peri_rule *rule)
{
    for (int i = 0; i < PERI_MAX_NODES; i++)
        fmpq_clear(rule->nodes + i);
    _arb_vec_clear(rule->weights, PERI_MAX_NODES);
    for (int i = 0; i < rule->probes; i++)
        _arb_vec_clear(rule->probe_terms[i], PERI_MAX_NODES);
}
