/* What all l of a batch share: its frequencies, and the radial equation.
 *
 * Teukolsky's function of spin weight -2 is R = exp(i Psi) y, where dPsi/dr = K/Delta and
 * K = omega (r^2 + a^2) - a m. Radii are given as s = r - r_plus, so that Delta = s (s + d). */
#ifndef PERI_TEUKOLSKY_FAST_WAVE_H
#define PERI_TEUKOLSKY_FAST_WAVE_H

#include "modes/teukolsky_fast/source.h"

/* Delta y'' + (slope Delta' + 2 i sense K) y' = (lambda + shift + 2 i sense power omega r) y, which
 * has a solution that tends to r^power. */
typedef struct {
    double slope, sense, shift, power;
} peri_wave_equation;

/* That of y, in which the outgoing wave is smooth, and that of y exp(2 i Psi)/Delta^2, in which the
 * ingoing one is. */
extern const peri_wave_equation peri_outgoing_equation, peri_ingoing_equation;

typedef struct {
    peri_arith *ar;
    peri_kerr_source *source;
    peri_harmonics harmonics;
    peri_lanes *omega, *minus_m, *c;   /* c = a omega */
    peri_lanes *K_plus;                /* K at the horizon */
    peri_lanes *indices[PERI_MOTIONS]; /* three in a row, the factors of a node's phases */
    struct {
        double omega[PERI_LANES], m[PERI_LANES], K_plus[PERI_LANES];
        double largest_omega, largest_c;
    } rough;
    double edges[PERI_BOUNDARIES]; /* the source's, unless a window ends sooner */
    bool is_static[PERI_LANES];    /* as far as the precision can tell */
    peri_lane_vector numbers;
} peri_wave;

void peri_wave_init(peri_wave *wave, peri_arith *ar, peri_kerr_source *source);
void peri_wave_clear(peri_wave *wave);
void peri_wave_set(peri_wave *wave, const peri_harmonics *harmonics, const peri_frequencies *omega);

static inline peri_strip_batch peri_wave_extremes(const peri_wave *wave, slong l, double bits)
{
    return peri_strip_batch_of(&wave->harmonics, wave->rough.omega[0],
                               wave->rough.omega[PERI_LANES - 1], l, bits);
}

static inline peri_lanes *peri_wave_number(const peri_wave *wave, peri_kerr_number number)
{
    return peri_kerr_source_number(wave->source, number);
}

/* As new numbers. */
peri_lanes *peri_wave_Delta(const peri_wave *wave, const peri_lanes *s);
peri_lanes *peri_wave_K(const peri_wave *wave, const peri_lanes *s);

/* 2 |K|/Delta, the rate at which the two waves fall out of phase. */
static inline double peri_wave_beat(const peri_wave *wave, int lane, double s)
{
    const peri_kerr_source *source = wave->source;
    const double K =
        wave->rough.K_plus[lane] + wave->rough.omega[lane] * s * (s + 2 * source->r_plus);
    return 2 * fabs(K) / (s * (s + source->d));
}

/* The angle by which they do so between two radii, in the lane where that is most. */
double peri_wave_beats(const peri_wave *wave, double inner, double outer);

/* A radius in each lane, with what is needed to measure solutions there. */
typedef struct {
    double s[PERI_LANES], beat[PERI_LANES], inverse_root[PERI_LANES], log2_Delta[PERI_LANES];
} peri_place;

/* Sets all but s from s. */
void peri_place_complete(peri_place *place, const peri_wave *wave);
void peri_place_set(peri_place *place, const peri_wave *wave, double s);

#endif
