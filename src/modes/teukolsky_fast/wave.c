#include "modes/teukolsky_fast/wave.h"

#include "core/numeric.h"

const peri_wave_equation peri_outgoing_equation = {.slope = -1, .sense = 1, .shift = 0, .power = 3};
const peri_wave_equation peri_ingoing_equation = {
    .slope = 3, .sense = -1, .shift = -4, .power = -5};

enum {
    NUMBERS = PERI_MOTIONS * PERI_PHASES + 2,
    NOISE_BITS = 4
};

void peri_wave_init(peri_wave *wave, peri_arith *ar, peri_kerr_source *source)
{
    *wave = (peri_wave){.ar = ar, .source = source};
    peri_lane_vector_reserve(ar, &wave->numbers, NUMBERS);
    for (slong kind = 0; kind < PERI_MOTIONS; kind++)
        wave->indices[kind] = peri_lanes_at(ar, wave->numbers.data, kind * PERI_PHASES);
    wave->omega = peri_lanes_at(ar, wave->indices[PERI_RADIAL], PERI_PHASE_T);
    wave->minus_m = peri_lanes_at(ar, wave->indices[PERI_RADIAL], PERI_PHASE_PHI);
    wave->c = peri_lanes_at(ar, wave->numbers.data, NUMBERS - 2);
    wave->K_plus = peri_lanes_at(ar, wave->numbers.data, NUMBERS - 1);
}

void peri_wave_clear(peri_wave *wave)
{
    peri_lane_vector_clear(wave->ar, &wave->numbers);
}

static void set_indices(peri_wave *wave, const peri_frequencies *omega)
{
    peri_arith *ar = wave->ar;
    double minus_m[PERI_LANES], own[PERI_MOTIONS][PERI_LANES];
    PERI_FOR_LANES (lane) {
        minus_m[lane] = -wave->rough.m[lane];
        own[PERI_RADIAL][lane] = (double)peri_lane_n(&wave->harmonics, lane);
        own[PERI_POLAR][lane] = (double)peri_lane_k(&wave->harmonics, lane);
    }
    for (int kind = 0; kind < PERI_MOTIONS; kind++) {
        peri_lanes *indices = wave->indices[kind];
        PERI_FOR_LANES (lane)
            ar->storage->copy_lane(ar, indices, lane, omega->number,
                                   FLINT_MIN(lane, wave->harmonics.count - 1));
        peri_lanes_set_doubles(ar, peri_lanes_at(ar, indices, PERI_PHASE_PHI), minus_m);
        peri_lanes_set_doubles(ar, peri_lanes_at(ar, indices, PERI_PHASE_MINO), own[kind]);
    }
}

static bool is_static(const peri_wave *wave, int lane)
{
    const double *frequencies = wave->source->frequencies;
    const double terms =
        wave->rough.m[lane] * fabs(frequencies[PERI_INDEX_M]) +
        fabs((double)peri_lane_k(&wave->harmonics, lane)) * frequencies[PERI_INDEX_K];
    return fabs(wave->rough.omega[lane]) <= ldexp(terms, NOISE_BITS - (int)wave->ar->max_bits);
}

/* K at the horizon is 2 r_plus omega - a m. */
void peri_wave_set(peri_wave *wave, const peri_harmonics *harmonics, const peri_frequencies *omega)
{
    peri_arith *ar = wave->ar;
    const peri_lanes *a = peri_wave_number(wave, PERI_KERR_A);
    const peri_lanes *r_plus = peri_wave_number(wave, PERI_KERR_R_PLUS);
    wave->harmonics = *harmonics;
    memcpy(wave->edges, wave->source->edges, sizeof wave->edges);
    wave->rough.largest_omega = omega->largest;
    wave->rough.largest_c = fabs(wave->source->a) * omega->largest;
    PERI_FOR_LANES (lane) {
        wave->rough.omega[lane] = omega->value[lane];
        wave->rough.m[lane] = (double)peri_lane_m(harmonics, lane);
        wave->is_static[lane] = is_static(wave, lane);
    }
    set_indices(wave, omega);
    peri_arith_set_bits(ar, INFINITY);
    PERI_SUM(ar, wave->c, TIMES(a, wave->omega));
    PERI_SUM(ar, wave->K_plus, TIMES(r_plus, wave->omega), TIMES(r_plus, wave->omega),
             TIMES(a, wave->minus_m));
    peri_lanes_get_doubles(ar, wave->rough.K_plus, wave->K_plus);
}

peri_lanes *peri_wave_Delta(const peri_wave *wave, const peri_lanes *s)
{
    peri_arith *ar = wave->ar;
    return NEW(TIMES(s, s), TIMES(s, peri_wave_number(wave, PERI_KERR_D)));
}

peri_lanes *peri_wave_K(const peri_wave *wave, const peri_lanes *s)
{
    peri_arith *ar = wave->ar;
    const peri_lanes *span = NEW(PLUS(s), SCALED(2, peri_wave_number(wave, PERI_KERR_R_PLUS)));
    return NEW(PLUS(wave->K_plus), TIMES(NEW(TIMES(wave->omega, s)), span));
}

/* Simpson's rule in log s. K is linear in the lane, so the first and the last decide. */
double peri_wave_beats(const peri_wave *wave, double inner, double outer)
{
    const double middle = sqrt(inner * outer);
    double most = 0;
    for (int lane = 0; lane < PERI_LANES; lane += PERI_LANES - 1)
        most = peri_max(most, inner * peri_wave_beat(wave, lane, inner) +
                                  4 * middle * peri_wave_beat(wave, lane, middle) +
                                  outer * peri_wave_beat(wave, lane, outer));
    return most / 6 * log(outer / inner);
}

void peri_place_complete(peri_place *place, const peri_wave *wave)
{
    PERI_FOR_LANES (lane) {
        const double s = place->s[lane], Delta = s * (s + wave->source->d);
        place->beat[lane] = peri_wave_beat(wave, lane, s);
        place->inverse_root[lane] = 1 / sqrt(Delta);
        place->log2_Delta[lane] = peri_rough_log2(Delta);
    }
}

void peri_place_set(peri_place *place, const peri_wave *wave, double s)
{
    PERI_FOR_LANES (lane)
        place->s[lane] = s;
    peri_place_complete(place, wave);
}
