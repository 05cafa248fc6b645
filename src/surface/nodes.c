#include "surface/nodes.h"

#include "core/numeric.h"
#include "orbit/kerr/domain.h"

/* Steps of the R2 sequence, 1/x and 1/x^2 for x^3 = x + 1, which fills a square evenly. */
static const double STEP_ALONG = 0.7548776662466927, STEP_ACROSS = 0.5698402909980532;
static const double GOLDEN_STEP = 0.6180339887498949; /* does the same for a line */

/* Orbits lie from this share above the separatrix, out to this many times it. */
static const double NEAREST = 1e-7, WIDEST = 1e8;

/* Of each eight orbits, five lie on an edge of the domain, and the rest inside. */
enum {
    CIRCLE,
    CORNER,
    MOST_ECCENTRIC,
    NEAR_SEPARATRIX,
    WIDE,
    INSIDE,
    PERIOD = 8
};

double peri_surface_separatrix(const peri_orbit_params *orbit)
{
    if (!peri_orbit_needs_kerr(orbit))
        return 6 + 2 * fmpq_get_d(orbit->e);
    arb_t separatrix;
    arb_init(separatrix);
    peri_kerr_separatrix(separatrix, orbit, 64);
    const double p = peri_arb_double(separatrix);
    arb_clear(separatrix);
    return p;
}

/* Up, so that an orbit stays above the separatrix. */
static void round_up(fmpq_t decimal, double value, int digits)
{
    const slong exponent = (slong)floor(log10(value)) + 1 - digits;
    fmpq_set_si(decimal, 10, 1);
    fmpq_pow_si(decimal, decimal, exponent);
    fmpq_mul_si(decimal, decimal, (slong)ceil(value / pow(10, (double)exponent)));
}

static double spread(slong index, double step)
{
    return fmod(0.7 + (double)index * step, 1);
}

/* Circles go down to this radius: at the separatrix an orbit has the values of such a circle. */
static double least_periastron(const peri_orbit_params *domain)
{
    return peri_surface_separatrix(domain) / (1 + fmpq_get_d(domain->e));
}

/* Crowds 0..1 towards 1, as Chebyshev's nodes are. */
static double crowded(double x)
{
    return sin(PERI_PI / 2 * x);
}

static void set_e(peri_orbit_params *orbit, const peri_orbit_params *domain, double share)
{
    fmpq_set_si(orbit->e, (slong)ceil(1000 * share), 1000);
    fmpq_mul(orbit->e, orbit->e, domain->e);
}

/* p = nearest / root^2 */
static void set_p(peri_orbit_params *orbit, double nearest, double root)
{
    round_up(orbit->p, nearest * fmin(fmax(1 / (root * root), 1 + NEAREST), WIDEST), 9);
}

/* The ends of the range of p, at e_max and for circles, in turn. */
static void set_corner(peri_orbit_params *orbit, const peri_orbit_params *domain, slong turn,
                       double along)
{
    const double depth = 1 - along / 2;
    set_e(orbit, domain, turn % 2 ? 0 : 1);
    const double nearest = turn % 2 ? least_periastron(domain) : peri_surface_separatrix(domain);
    if (turn % 4 < 2)
        set_p(orbit, nearest, 1 - pow(NEAREST, depth));
    else
        set_p(orbit, nearest, pow(WIDEST, -depth / 2));
}

void peri_surface_node(peri_orbit_params *orbit, const peri_orbit_params *domain, slong index)
{
    const slong place = index % PERIOD, turn = index / PERIOD;
    const slong step = place < INSIDE ? turn : turn * (PERIOD - INSIDE) + place - INSIDE;
    const double along = spread(step, STEP_ALONG), across = spread(step, STEP_ACROSS);
    const double on_edge = spread(turn, GOLDEN_STEP);
    peri_orbit_params_set(orbit, domain);
    if (place == CORNER) {
        set_corner(orbit, domain, turn, spread(turn / 4, GOLDEN_STEP));
    } else if (place == CIRCLE) {
        fmpq_zero(orbit->e);
        set_p(orbit, least_periastron(domain), pow(crowded(on_edge), 2));
    } else if (place == MOST_ECCENTRIC) {
        set_p(orbit, peri_surface_separatrix(orbit), crowded(on_edge));
    } else if (place == WIDE) {
        set_e(orbit, domain, across);
        set_p(orbit, peri_surface_separatrix(orbit), pow(WIDEST, -(1 + on_edge) / 4));
    } else {
        set_e(orbit, domain, crowded(across));
        set_p(orbit, peri_surface_separatrix(orbit),
              place == NEAR_SEPARATRIX ? 1 - 0.03 * pow(1e-3, along) : pow(crowded(along), 1.25));
    }
}
