/* The quasi-Keplerian orbit of Eqs. (4.19)-(4.25), without trigonometry.
 *
 * With chi = 1 - et cos u and w = 1 - et^2, each order of r, rdot^2 and vv is a polynomial in chi
 * and 1/chi. The printed elements hold sqrt(1 - j), which is imaginary on a circular orbit; the
 * ratios er/et and ephi/et, and the coefficients of sin(kV) divided by ephi^k, are free of it.
 * Lengths are in units of 1/eps, and squared velocities in units of eps. */
#include "pn/steps/steps.h"

const char *const peri_pn_time_harmonics[] = {NULL, "ft", "it", "ht", NULL, NULL};
const char *const peri_pn_angle_harmonics[] = {NULL, NULL, "fphi", "gphi", "iphi", "hphi"};

void peri_pn_published_frequencies(const peri_pn_step *step)
{
    peri_pn_put(step, "published_motion",
                FORMULA(step, "Omega_r/sqrt(eps)^3 + O(eps^4)",
                        {"Omega_r", peri_pn_input(step, "Omega_r")}));
    peri_pn_put(step, "published_advance", peri_pn_input_to(step, "K", "eps", 4));
}

/* a/b, for a quotient that is free of the powers of 1 - j in a and b. */
static series regular_quotient(const peri_pn_step *step, const char *name, series a, series b)
{
    series clear = SYMBOLIC(step, "sqrt(1 - j)");
    slong least, greatest;
    peri_series_range(&least, &greatest, a, "sqrt(1 - j)");
    clear = peri_series_pow(clear, least < 0 ? -least : 0, 1);
    a = peri_series_simplify(peri_series_mul(a, clear));
    b = peri_series_mul(b, peri_series_simplify(clear));
    if (!a || !b)
        return NULL;
    series quotient = peri_series_div_exact(a, b);
    peri_error cause;
    const peri_status status = quotient ? PERI_OK : peri_ring_status(step->ring, &cause);
    if (status == PERI_ERR_DOMAIN)
        return peri_ring_fail(step->ring, status,
                              "the %s elements contradict each other: %s does not vanish with et2 "
                              "and ephi2 on circular orbits",
                              step->gauge, name);
    if (status != PERI_OK)
        return peri_ring_fail(step->ring, status, "%s", cause.message);
    return quotient;
}

/* The step for MH coordinates takes over what the one for ADM has read. */
static series adm_element(const peri_pn_step *step, const char *name, slong order)
{
    if (peri_pn_in_gauge(step, "MH"))
        return peri_pn_get(step, LABEL("published_%s_ADM", name));
    return peri_pn_input_to(step, LABEL("%s_ADM", name), "eps", order);
}

static void put_element(const peri_pn_step *step, const char *name, slong order)
{
    series value = adm_element(step, name, order);
    if (peri_pn_in_gauge(step, "MH"))
        value = peri_series_add(value, peri_pn_input(step, LABEL("d_%s", name)));
    peri_pn_put(step, LABEL("published_%s_@", name), value);
}

/* The paper gives the squares in ADM coordinates, but the differences of the eccentricities. */
static void put_eccentricity(const peri_pn_step *step, const char *name)
{
    series square = adm_element(step, LABEL("%s2", name), 4);
    if (peri_pn_in_gauge(step, "MH")) {
        series difference = peri_pn_input_to(step, LABEL("d_%s", name), "eps", 4);
        series root = peri_series_pow(peri_series_truncate(square, "eps", 2), 1, 2);
        series change = FORMULA(step, "(2*e + d)*d", {"e", root}, {"d", difference});
        square = peri_series_add(
            square, regular_quotient(step, LABEL("d_%s", name), change, SYMBOLIC(step, "1")));
    }
    peri_pn_put(step, LABEL("published_%s2_@", name), square);
}

void peri_pn_published_elements(const peri_pn_step *step)
{
    put_element(step, "ar", 3);
    put_element(step, "gt", 4);
    put_eccentricity(step, "et");
    put_eccentricity(step, "er");
    put_eccentricity(step, "ephi");
    for (int k = 1; k < PERI_PN_HARMONICS; k++) {
        if (peri_pn_time_harmonics[k])
            put_element(step, peri_pn_time_harmonics[k], 4);
        if (peri_pn_angle_harmonics[k])
            put_element(step, peri_pn_angle_harmonics[k], 4);
    }
}

static series element(const peri_pn_step *step, const char *name)
{
    return peri_pn_get(step, LABEL("published_%s_@", name));
}

void peri_pn_cosines(series *cosines, const peri_pn_step *step, series first, series ephi2)
{
    cosines[0] = SYMBOLIC(step, "1");
    cosines[1] = first;
    for (int k = 2; k < PERI_PN_HARMONICS; k++)
        cosines[k] =
            FORMULA(step, "2*first*last - ephi2*before", {"first", first}, {"last", cosines[k - 1]},
                    {"before", cosines[k - 2]}, {"ephi2", ephi2});
}

/* d/dV of the sum of the named elements times sin(kV), in terms of e_cos_V = ephi cos V. */
static series harmonics_rate(const peri_pn_step *step, const char *const *names)
{
    /* The harmonics start at 2PN, so the 1PN eccentricity is enough. */
    series ephi2 = peri_series_truncate(element(step, "ephi2"), "eps", 2);
    series ephi = peri_series_pow(ephi2, 1, 2), sum = SYMBOLIC(step, "0");
    series cosines[PERI_PN_HARMONICS];
    peri_pn_cosines(cosines, step, SYMBOLIC(step, "e_cos_V"), ephi2);
    for (int k = 1; k < PERI_PN_HARMONICS; k++) {
        if (!names[k])
            continue;
        series numerator = element(step, names[k]);
        if (k % 2)
            numerator = peri_series_mul(numerator, ephi);
        series regular =
            regular_quotient(step, names[k], numerator, peri_series_pow(ephi2, (k + 1) / 2, 1));
        sum = peri_series_add(sum, peri_series_mul(peri_series_scale(regular, k, 1), cosines[k]));
    }
    return sum;
}

static series j_of_w(const peri_pn_step *step)
{
    series excess = FORMULA(step, "et2 - 1 + j", {"et2", element(step, "et2")});
    if (excess && !peri_series_is_zero(peri_series_truncate(excess, "eps", 1)))
        return peri_ring_fail(step->ring, PERI_ERR_DOMAIN, "et2 does not start with 1 - j");
    series w = SYMBOLIC(step, "w"), j = peri_series_truncate(w, "eps", 1);
    for (int n = 1; n <= PERI_PN_ORDER; n++)
        j = peri_series_add(w, SUBSTITUTE(excess, {"j", j}));
    return j;
}

static series eccentricity_ratio(const peri_pn_step *step, const char *square)
{
    return peri_series_pow(
        regular_quotient(step, square, element(step, square), element(step, "et2")), 1, 2);
}

void peri_pn_orbit(const peri_pn_step *step)
{
    series j = j_of_w(step);
    const peri_binding *in_w = PERI_WITH({"j", j});
    series ar = peri_series_substitute(FORMULA(step, "eps*ar", {"ar", element(step, "ar")}), in_w);
    series gt = peri_series_substitute(element(step, "gt"), in_w);
    series motion = peri_series_substitute(peri_pn_get(step, "published_motion"), in_w);
    series advance = peri_series_substitute(peri_pn_get(step, "published_advance"), in_w);
    series er_et = peri_series_substitute(eccentricity_ratio(step, "er2"), in_w);
    series ephi_et = peri_series_substitute(eccentricity_ratio(step, "ephi2"), in_w);

    series r = FORMULA(step, "ar*(1 + ratio*(chi - 1))", {"ar", ar}, {"ratio", er_et});
    series w_phi = FORMULA(step, "1 - ratio^2*(1 - w)", {"ratio", ephi_et});
    series over_chi_phi = FORMULA(step, "1/(1 + ratio*(chi - 1))", {"ratio", ephi_et});
    series dV = peri_series_mul(peri_series_pow(w_phi, 1, 2), over_chi_phi);
    const peri_binding *on_orbit = PERI_WITH(
        {"j", j}, {"e_cos_V", FORMULA(step, "a*b - 1", {"a", w_phi}, {"b", over_chi_phi})});
    series time_terms = peri_pn_substitute_by_order(
        step, harmonics_rate(step, peri_pn_time_harmonics), "eps", on_orbit);
    series angle_terms = peri_pn_substitute_by_order(
        step, harmonics_rate(step, peri_pn_angle_harmonics), "eps", on_orbit);

    /* Derivatives by u. K multiplies the harmonics of phi too. */
    series dl =
        FORMULA(step, "chi - gt + (gt + terms)*dV", {"gt", gt}, {"dV", dV}, {"terms", time_terms});
    series dphi =
        FORMULA(step, "K*(1 + terms)*dV", {"K", advance}, {"dV", dV}, {"terms", angle_terms});
    series udot2 = FORMULA(step, "n^2*dl^(-2)", {"n", motion}, {"dl", dl});
    series rdot2 = FORMULA(step, "(ar*ratio)^2*(2*chi - chi^2 - w)*udot2", {"ar", ar},
                           {"ratio", er_et}, {"udot2", udot2});

    peri_pn_put(step, "j_of_w_@", j);
    peri_pn_put(step, "orbit_dl_@", dl);
    peri_pn_put(step, "orbit_r_@", r);
    peri_pn_put(step, "orbit_dphi_@", peri_series_mul(motion, dphi));
    peri_pn_put(step, "orbit_rdot2_@", rdot2);
    peri_pn_put(step, "orbit_vv_@",
                FORMULA(step, "rdot2 + (r*dphi)^2*udot2", {"rdot2", rdot2}, {"r", r},
                        {"dphi", dphi}, {"udot2", udot2}));
}
